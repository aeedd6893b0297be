//! This machine's names.

use std::path::Path;

/// The machine's name as one DNS label.
pub fn machine() -> String {
    let name =
        nix::unistd::gethostname().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    name.chars()
        .take_while(|c| *c != '.')
        .filter(|c| c.is_ascii_alphanumeric() || *c == '-')
        .take(40)
        .collect()
}

/// Ours differs from the machine's own `.local` name, which Avahi may be answering for.
pub fn announced_host() -> String {
    format!("lumabus-{}.local", machine())
}

/// The names under which this machine is reached without any set-up.
pub fn host_names() -> [String; 3] {
    [machine(), format!("{}.local", machine()), announced_host()]
}

/// It is the same at each start, and differs between boards, also those with copies of one SD card, and
/// between the servers of one board, which have `config` files of their own.
pub fn board_number(config: Option<&Path>) -> u32 {
    // Docker's bridges and the like make their addresses up, and mark them so.
    let is_burnt_in = |mac: &[u8; 6]| *mac != [0; 6] && mac[0] & 2 == 0;
    let links = nix::ifaddrs::getifaddrs()
        .into_iter()
        .flatten()
        .filter_map(|entry| entry.address?.as_link_addr().copied());
    let macs = links.filter_map(|link| Some((link.ifindex(), link.addr().filter(is_burnt_in)?)));
    let mut sum = crc32fast::Hasher::new();
    match macs.min() {
        Some((_, mac)) => sum.update(&mac),
        None => sum.update(
            &[std::fs::read("/etc/machine-id").unwrap_or_default(), machine().into()].concat(),
        ),
    }
    // The file itself may not be there yet, or be a link that is replaced with each edit.
    let in_real_folder = |path: &Path| {
        let path = std::path::absolute(path).ok()?;
        let folder = path.parent()?;
        Some(folder.canonicalize().as_deref().unwrap_or(folder).join(path.file_name()?))
    };
    let config = config.and_then(in_real_folder).unwrap_or_default();
    sum.update(config.as_os_str().as_encoded_bytes());
    sum.finalize()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_board_s_number_goes_by_its_file_however_that_is_reached() {
        let number = |path: &str| board_number(Some(Path::new(path)));
        assert_eq!(number("one.toml"), number("src/../one.toml"));
        assert_ne!(number("one.toml"), number("two.toml"));
    }
}
