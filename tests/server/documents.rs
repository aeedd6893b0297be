//! The manual must say what the program does.

use std::fs;
use std::path::{Path, PathBuf};

use lumabus::Config;

use crate::support::*;

fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect()
}

fn pages() -> Vec<(PathBuf, String)> {
    let paths = files_in("docs", "md").into_iter().chain(["README.md".into()]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

#[test]
fn every_config_example_loads() {
    let pages = pages();
    let blocks = pages.iter().flat_map(|(path, text)| {
        text.split("```toml\n")
            .skip(1)
            .map(move |rest| (path.clone(), rest.split("```").next().unwrap().to_owned()))
    });
    let files = files_in("config", "toml")
        .into_iter()
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()));
    let examples: Vec<_> = blocks.chain(files).collect();
    assert!(examples.len() >= 7);
    for (path, text) in examples {
        text.parse::<Config>().unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    }
}

#[test]
fn every_key_and_route_is_in_the_manual() {
    let node = Node::start("");
    let (description, models) = (node.get("openapi.json"), node.get("models"));
    let tables =
        description["components"]["schemas"].as_object().unwrap().iter().filter(|(name, _)| {
            name.ends_with("Config") && !["Config", "EarlierConfig"].contains(&name.as_str())
                || *name == "Breath"
        });
    let schemas = tables
        .map(|(_, schema)| schema)
        .chain(models.as_array().unwrap().iter().map(|model| &model["options"]));
    let keys: Vec<_> = schemas
        .filter_map(|schema| schema["properties"].as_object())
        .flat_map(|keys| keys.keys())
        .collect();
    let (reference, api) = (
        fs::read_to_string("docs/configuration.md").unwrap(),
        fs::read_to_string("docs/api.md").unwrap(),
    );
    assert!(keys.len() > 80);
    keys.iter().for_each(|key| assert!(reference.contains(&format!("`{key}`")), "{key}"));
    description["paths"].as_object().unwrap().keys().for_each(|path| {
        assert!(api.contains(&format!("{}`", path.trim_start_matches("/api/v1"))), "{path}")
    });
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for (page, text) in pages() {
        for link in text
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap())
            .filter(|link| !link.starts_with("http"))
        {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.parent().unwrap_or(Path::new("")).join(file)
            };
            let anchor = |line: &str| {
                line.trim_start_matches(['#', ' '])
                    .to_lowercase()
                    .replace(' ', "-")
                    .replace(|c: char| !c.is_alphanumeric() && c != '-', "")
            };
            let has_heading = || {
                fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == heading)
            };
            assert!(
                target.exists() && (heading.is_empty() || has_heading()),
                "{}: {link}",
                page.display()
            );
        }
    }
}
