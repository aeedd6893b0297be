//! `/dev/i2c-N`, with Linux's error numbers sorted into causes and remedies.

use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use embedded_hal::i2c::{ErrorType, I2c, Operation};
use linux_embedded_hal::I2cdev;
use linux_embedded_hal::i2cdev::linux::LinuxI2CError;
use nix::errno::Errno;

use crate::chips::ChipError;
use crate::config::is_i2c_device;

/// A CP2112 reports a NACK as a timeout, but at once. An adapter that really waits takes far longer.
const SHORTEST_TIMEOUT: Duration = Duration::from_millis(40);

/// `I2cdev` reopens its file whenever the address changes, so each chip has one of its own.
pub struct LinuxI2c {
    device: I2cdev,
    path: PathBuf,
}

impl LinuxI2c {
    pub fn open(path: &Path) -> Result<Self, ChipError> {
        let real = path.canonicalize().map_err(|error| explain(path, errno_of_io(&error)))?;
        if !real.to_str().is_some_and(is_i2c_device) {
            return Err(explain(path, Errno::ENOTTY));
        }
        let device = I2cdev::new(real).map_err(|error| match explain(path, errno_of(&error)) {
            ChipError::NoAnswer => explain(path, Errno::ENODEV),
            other => other,
        })?;
        Ok(Self { device, path: path.to_owned() })
    }
}

impl ErrorType for LinuxI2c {
    type Error = ChipError;
}

impl I2c for LinuxI2c {
    fn transaction(&mut self, address: u8, operations: &mut [Operation]) -> Result<(), ChipError> {
        let began = Instant::now();
        let outcome = self.device.transaction(address, operations);
        outcome
            .map_err(|error| explain_transfer(&self.path, errno_of(error.inner()), began.elapsed()))
    }
}

fn errno_of(error: &LinuxI2CError) -> Errno {
    match error {
        LinuxI2CError::Errno(number) => Errno::from_raw(*number),
        LinuxI2CError::Io(error) => errno_of_io(error),
    }
}

fn errno_of_io(error: &io::Error) -> Errno {
    Errno::from_raw(error.raw_os_error().unwrap_or(0))
}

/// For a transfer that failed after it `took` this long.
pub fn explain_transfer(path: &Path, errno: Errno, took: Duration) -> ChipError {
    if errno == Errno::ETIMEDOUT && took < SHORTEST_TIMEOUT {
        ChipError::NoAnswer
    } else {
        explain(path, errno)
    }
}

/// The crate's own `kind()` calls a Pi's NACK and a timeout `Other`.
fn explain(path: &Path, errno: Errno) -> ChipError {
    let bus = |what: &str| ChipError::Bus(format!("{} {what}", path.display()));
    match errno {
        // A Pi reports a NACK as the first; Rockchip, Allwinner and i2c-gpio as the others.
        Errno::EREMOTEIO | Errno::ENXIO | Errno::EIO => ChipError::NoAnswer,
        Errno::EBUSY => {
            ChipError::Refused("a kernel driver has this address, or the bus is busy".into())
        }
        Errno::EOPNOTSUPP | Errno::EINVAL | Errno::EMSGSIZE => ChipError::Refused(
            "the adapter refused the transfer: set the bus's `max_write` to its limit".into(),
        ),
        Errno::EAGAIN => bus(
            "lost arbitration: check that nothing holds SDA low (a short, an unpowered chip, missing pull-ups), and for a second controller",
        ),
        Errno::ENOENT => bus(
            "does not exist: enable the bus, load the i2c-dev module, and in Docker list it under `devices`",
        ),
        Errno::EACCES | Errno::EPERM => bus(
            "may not be opened (permission denied): add the user to the `i2c` group, or in Docker its number to `group_add`",
        ),
        Errno::ETIMEDOUT => {
            bus("timed out: check that nothing holds SDA or SCL low, and the pull-up resistors")
        }
        Errno::ENODEV | Errno::ESHUTDOWN => bus("is gone: check the adapter's cable"),
        Errno::ENOTTY => bus("is not an I2C device"),
        other => bus(&format!("failed: {}", other.desc())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_adapters_nack_is_one_chips_problem_and_a_timeout_the_buses() {
        let after = |millis, errno| {
            explain_transfer(Path::new("/dev/i2c-1"), errno, Duration::from_millis(millis))
        };
        let explained = |errno| after(1000, errno);
        assert_eq!(after(3, Errno::ETIMEDOUT), ChipError::NoAnswer);
        for nack in [Errno::EREMOTEIO, Errno::ENXIO, Errno::EIO] {
            assert_eq!(explained(nack), ChipError::NoAnswer);
        }
        assert!(matches!(explained(Errno::ETIMEDOUT), ChipError::Bus(_)));
        assert!(explained(Errno::EACCES).to_string().contains("add the user to the `i2c` group"));
        assert!(explained(Errno::EOPNOTSUPP).to_string().contains("max_write"));
    }

    #[test]
    fn other_files_are_not_opened() {
        let file = tempfile::NamedTempFile::new().unwrap();
        assert!(
            LinuxI2c::open(file.path())
                .is_err_and(|error| error.to_string().ends_with("is not an I2C device"))
        );
    }
}
