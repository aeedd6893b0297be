//! What a chip tells when it is asked without its light being changed.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

#[derive(Clone, Debug, Default)]
pub struct Probe {
    pub id: Option<u8>,
    /// The ID is that of another model.
    pub is_other_model: bool,
    pub registers: BTreeMap<String, u8>,
    pub errors: BitErrors,
    pub warning: Option<String>,
}

impl Probe {
    /// Enough for a steady median of each transfer's time.
    pub const ROUNDS: usize = 31;
}

/// How what was read differed from what it should have been.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct BitErrors {
    pub bits_tested: u64,
    pub ones_read_as_zero: u64,
    pub zeros_read_as_one: u64,
    /// Of both, those in a byte's first bit, which follows any stretching of the clock.
    pub in_first_bit: u64,
}

impl BitErrors {
    pub fn compare(&mut self, expected: &[u8], found: &[u8]) {
        for (expected, found) in expected.iter().zip(found) {
            self.bits_tested += 8;
            self.ones_read_as_zero += u64::from((expected & !found).count_ones());
            self.zeros_read_as_one += u64::from((!expected & found).count_ones());
            self.in_first_bit += u64::from((expected ^ found) >> 7);
        }
    }

    pub fn add(&mut self, other: Self) {
        self.bits_tested += other.bits_tested;
        self.ones_read_as_zero += other.ones_read_as_zero;
        self.zeros_read_as_one += other.zeros_read_as_one;
        self.in_first_bit += other.in_first_bit;
    }

    pub fn total(self) -> u64 {
        self.ones_read_as_zero + self.zeros_read_as_one
    }
}
