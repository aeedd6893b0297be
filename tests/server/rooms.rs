//! The source keeps the shape that docs/architecture.md describes.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// Each room, and those that it may import.
const ROOMS: [(&str, &[&str]); 12] = [
    ("base", &[]),
    ("chips", &["base"]),
    ("sim", &["base"]),
    ("config", &["base", "chips"]),
    ("input", &["base", "config"]),
    ("compose", &["base", "chips", "config", "input"]),
    ("show", &["base", "config", "input", "compose"]),
    ("output", &["base", "chips", "sim", "config", "compose"]),
    ("control", &["base", "chips", "config", "input", "compose", "show", "output"]),
    ("front", &["base", "config", "control"]),
    ("server", &["base", "sim", "config", "input", "control", "front"]),
    (
        "cli",
        &[
            "base", "chips", "sim", "config", "input", "compose", "show", "output", "control",
            "front", "server",
        ],
    ),
];

/// The product's code in a file or below a folder, without comments and tests.
fn code(path: &Path) -> String {
    if path.file_stem().is_some_and(|name| name == "tests") {
        String::new()
    } else if path.is_dir() {
        entries(path).iter().map(|entry| code(entry)).collect()
    } else {
        let text = fs::read_to_string(path).unwrap();
        let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
        lines
            .filter(|line| !line.trim_start().starts_with("//"))
            .flat_map(|line| [line, "\n"])
            .collect()
    }
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The first name of each path after `prefix`, also of those in braces.
fn names_after<'a>(code: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    code.split(prefix).skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => Vec::from_iter(words(list.split(';').next().unwrap())),
        None => Vec::from_iter(words(rest).next()),
    })
}

#[test]
fn each_room_imports_only_those_below_it() {
    let names = ROOMS.map(|(name, _)| name);
    for (place, (room, allowed)) in ROOMS.into_iter().enumerate() {
        assert!(allowed.iter().all(|other| names[..place].contains(other)));
        let code = code(&Path::new("src").join(room));
        for other in names_after(&code, "crate::").filter(|other| names.contains(other)) {
            assert!(other == room || allowed.contains(&other), "{room} imports {other}");
        }
    }
    let folders = entries("src".as_ref()).into_iter().filter(|path| path.is_dir());
    assert_eq!(folders.count(), ROOMS.len() + 1, "the one more is `testing`");
}

/// For each module of a folder, the others there that it uses, directly or as `mod.rs` exports them.
fn imports(folder: &Path) -> BTreeMap<String, BTreeSet<String>> {
    let modules = entries(folder)
        .into_iter()
        .map(|path| (path.file_stem().unwrap().to_str().unwrap().to_owned(), path));
    let modules: BTreeMap<_, _> = modules.filter(|(name, _)| name != "mod").collect();
    let parent = code(&folder.join("mod.rs"));
    let home_of = |name: &str| {
        let statements =
            parent.split(';').filter(|statement| words(statement).any(|word| word == "use"));
        let mut naming = statements.filter(|statement| words(statement).any(|word| word == name));
        let exporter =
            naming.find_map(|statement| words(statement).find(|word| modules.contains_key(*word)));
        modules.contains_key(name).then_some(name).or(exporter).map(str::to_owned)
    };
    let full_path = format!(
        "crate::{}::",
        folder.strip_prefix("src").unwrap().to_str().unwrap().replace('/', "::")
    );
    let used_by = |(name, path): (&String, &PathBuf)| {
        let (all, own) =
            (code(path), code(&if path.is_dir() { path.join("mod.rs") } else { path.clone() }));
        let used =
            names_after(&own, "super::").chain(names_after(&all, &full_path)).filter_map(home_of);
        (name.clone(), used.filter(|other| other != name).collect())
    };
    modules.iter().map(used_by).collect()
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let mut folders = Vec::from_iter(ROOMS.map(|(room, _)| Path::new("src").join(room)));
    assert!(imports("src/input/merge".as_ref())["stream"].contains("sync"), "imports are found");
    while let Some(folder) = folders.pop() {
        let mut left = imports(&folder);
        loop {
            let imports_none = |(_, used): &(&String, &BTreeSet<String>)| {
                used.iter().all(|other| !left.contains_key(other))
            };
            let is_unused = |name: &&String| left.values().all(|used| !used.contains(*name));
            let end = left
                .iter()
                .find(imports_none)
                .map(|(name, _)| name)
                .or_else(|| left.keys().find(is_unused));
            let Some(end) = end.cloned() else { break };
            left.remove(&end);
        }
        assert!(left.is_empty(), "in {}: {left:?}", folder.display());
        folders.extend(
            entries(&folder).into_iter().filter(|path| path.is_dir() && !path.ends_with("tests")),
        );
    }
}
