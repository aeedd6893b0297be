//! Scenarios on a simulated clock: datagrams go in, and pictures and replies come out.

mod art_net;
mod ddp;
mod delay;
mod framing;
mod node;
mod rdm;
mod sacn;
mod sequence;
mod triggers;
mod trouble;

use std::net::Ipv4Addr;

use super::net::Outgoing;
use super::protocol::{Protocol, Reason};
use crate::base::units::Universe;
use crate::control::store::SavedState;
use crate::testing::packets::*;
use crate::testing::venue::{THREE_UNIVERSES, Venue};
