//! The `lumabus` program.

fn main() -> std::process::ExitCode {
    lumabus::main()
}
