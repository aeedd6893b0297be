//! This machine's names.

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
