//! Starts programs from tests.

use std::ffi::OsStr;
use std::process::Command;

/// Under an emulator, `LUMABUS_TEST_RUNNER` names what runs the programs that were built.
pub fn command_for(program: impl AsRef<OsStr>) -> Command {
    let runner = std::env::var("LUMABUS_TEST_RUNNER").unwrap_or_default();
    let mut words = runner.split_whitespace().map(OsStr::new).chain([program.as_ref()]);
    let mut command = Command::new(words.next().unwrap_or_default());
    command.args(words);
    command
}
