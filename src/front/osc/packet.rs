//! Open Sound Control 1.0, over UDP.

use rosc::address::{Matcher, OscAddress};
use rosc::{OscPacket, OscType};

use crate::config::MAX_OSC_ADDRESS_BYTES;
use crate::control::Reason;

pub const LONGEST: usize = 8192;
/// For bundles, and for arrays among a message's arguments. The crate follows either to any depth.
const MAX_NESTING: usize = 8;
const MAX_MESSAGES: usize = 64;
/// Each multiplies the work of matching.
const MAX_WILDCARDS: usize = 4;
const BUNDLE: &[u8] = b"#bundle\0";
const TIME_TAG_BYTES: usize = 8;

#[derive(Debug)]
pub struct Message {
    pub address: String,
    /// Its first argument, if that is a number or a truth value.
    pub value: Option<f64>,
    pattern: Option<Matcher>,
}

impl Message {
    pub fn is_for(&self, address: &str) -> bool {
        match &self.pattern {
            Some(pattern) => {
                OscAddress::new(address.into()).is_ok_and(|address| pattern.match_address(&address))
            }
            None => self.address == address,
        }
    }

    pub fn is_pattern(&self) -> bool {
        self.pattern.is_some()
    }
}

/// A bundle's messages come in their order. Its time is not waited for.
pub fn parse(datagram: &[u8]) -> Result<Vec<Message>, Reason> {
    if datagram.len() > LONGEST {
        return Err(Reason::WrongLength);
    }
    let mut messages = Vec::new();
    read(datagram, 0, &mut messages).map(|()| messages)
}

fn read(element: &[u8], depth: usize, messages: &mut Vec<Message>) -> Result<(), Reason> {
    if depth > MAX_NESTING || messages.len() == MAX_MESSAGES {
        return Err(Reason::Unsupported);
    }
    let Some(bundle) = element.strip_prefix(BUNDLE) else {
        return message(element).map(|message| messages.push(message));
    };
    let mut rest = bundle.get(TIME_TAG_BYTES..).ok_or(Reason::TooShort)?;
    while let Some((length, after)) = rest.split_first_chunk() {
        let inner;
        (inner, rest) = after
            .split_at_checked(u32::from_be_bytes(*length) as usize)
            .ok_or(Reason::WrongLength)?;
        read(inner, depth + 1, messages)?;
    }
    Ok(())
}

fn message(bytes: &[u8]) -> Result<Message, Reason> {
    let mut strings = bytes.split(|byte| *byte == 0).filter(|string| !string.is_empty());
    let (address, tags) = (
        strings.next().filter(|_| bytes.starts_with(b"/")).ok_or(Reason::WrongHeader)?,
        strings.next(),
    );
    let count =
        |string: &[u8], wanted: &[u8]| string.iter().filter(|byte| wanted.contains(byte)).count();
    if address.len() > MAX_OSC_ADDRESS_BYTES
        || count(address, b"*{") > MAX_WILDCARDS
        || count(tags.unwrap_or_default(), b"[") > MAX_NESTING
    {
        return Err(Reason::Unsupported);
    }
    if !address.iter().all(u8::is_ascii_graphic) {
        return Err(Reason::Malformed);
    }
    // Older senders leave the type tags out where there is no argument.
    let first = match tags.map(|_| rosc::decoder::decode_udp(bytes)) {
        None => None,
        Some(Ok((_, OscPacket::Message(message)))) => message.args.into_iter().next(),
        Some(_) => return Err(Reason::Malformed),
    };
    let value = match first {
        Some(OscType::Int(value)) => Some(value.into()),
        Some(OscType::Long(value)) => Some(value as f64),
        Some(OscType::Float(value)) => Some(value.into()),
        Some(OscType::Double(value)) => Some(value),
        Some(OscType::Bool(value)) => Some(u8::from(value).into()),
        _ => None,
    };
    if value.is_some_and(f64::is_nan) {
        return Err(Reason::Malformed);
    }
    let is_pattern = count(address, b"*?[{") > 0;
    let address = String::from_utf8_lossy(address).into_owned();
    let pattern =
        is_pattern.then(|| Matcher::new(&address)).transpose().map_err(|_| Reason::Malformed)?;
    Ok(Message { address, value, pattern })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::packets::{osc, osc_bundle};

    #[test]
    fn osc_tells_a_press_from_a_release_however_it_is_sent() {
        for (datagram, is_press) in [
            (osc("/go", "", &[]), true),
            (b"/go\0".to_vec(), true),
            (osc("/go", "f", &1f32.to_be_bytes()), true),
            (osc("/go", "f", &0f32.to_be_bytes()), false),
            (osc("/go", "i", &[0, 0, 0, 1]), true),
            (osc("/go", "i", &[0; 4]), false),
            (osc("/go", "d", &[0; 8]), false),
            (osc("/go", "T", &[]), true),
            (osc("/go", "F", &[]), false),
            (osc("/go", "s", b"cue\0"), true),
            (osc_bundle(&[osc_bundle(&[osc("/g?", "", &[])])]), true),
        ] {
            let messages = parse(&datagram).unwrap();
            assert_eq!(
                (
                    messages.len(),
                    messages[0].is_for("/go"),
                    messages[0].is_for("/go/z"),
                    messages[0].value != Some(0.0)
                ),
                (1, true, false, is_press)
            );
        }
    }

    #[test]
    fn osc_has_limits() {
        let nested =
            |depth: usize| (0..depth).fold(osc("/go", "", &[]), |inner, _| osc_bundle(&[inner]));
        assert!(parse(&nested(8)).is_ok());
        for datagram in [
            nested(9),
            nested(3000),
            osc("/go", &"[".repeat(4000), &[]),
            osc(&"/*a".repeat(30), "", &[]),
            osc("/go", "f", &f32::NAN.to_be_bytes()),
        ] {
            assert!(parse(&datagram).is_err());
        }
    }
}
