//! Open Sound Control 1.0, over UDP.

use rosc::{OscPacket, OscType};

use super::pattern;
use crate::config::MAX_OSC_ADDRESS_BYTES;
use crate::control::Reason;

pub const LONGEST: usize = 8192;
/// The crate follows bundles to any depth.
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
}

impl Message {
    pub fn is_for(&self, address: &str) -> bool {
        if self.is_pattern() {
            pattern::matches(&self.address, address)
        } else {
            self.address == address
        }
    }

    pub fn is_pattern(&self) -> bool {
        self.address.contains(['*', '?', '[', '{'])
    }
}

/// A bundle's messages come in their order. Its time is not waited for. One that is at fault costs none of
/// the others, as it may be meant for another receiver.
pub fn parse(datagram: &[u8]) -> Vec<Result<Message, Reason>> {
    if datagram.len() > LONGEST {
        return vec![Err(Reason::WrongLength)];
    }
    let mut messages = Vec::new();
    read(datagram, 0, &mut messages).map_or_else(|reason| vec![Err(reason)], |()| messages)
}

fn read(
    element: &[u8],
    depth: usize,
    messages: &mut Vec<Result<Message, Reason>>,
) -> Result<(), Reason> {
    if depth > MAX_NESTING || messages.len() == MAX_MESSAGES {
        return Err(Reason::Unsupported);
    }
    let Some(bundle) = element.strip_prefix(BUNDLE) else {
        messages.push(message(element));
        return Ok(());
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

/// With what follows its padding.
fn string(bytes: &[u8]) -> (&[u8], &[u8]) {
    let length = bytes.iter().position(|byte| *byte == 0).unwrap_or(bytes.len());
    (&bytes[..length], bytes.get((length + 1).next_multiple_of(4)..).unwrap_or_default())
}

fn message(bytes: &[u8]) -> Result<Message, Reason> {
    let (address, rest) = string(bytes);
    let wildcards = address.iter().filter(|byte| b"*{".contains(byte)).count();
    if !address.starts_with(b"/") {
        return Err(Reason::WrongHeader);
    } else if address.len() > MAX_OSC_ADDRESS_BYTES || wildcards > MAX_WILDCARDS {
        return Err(Reason::Unsupported);
    } else if !address.iter().all(u8::is_ascii_graphic) {
        return Err(Reason::Malformed);
    }
    // Older senders leave the type tags out where there is no argument.
    let value = match string(rest) {
        ([b',', tag, ..], arguments) if b"ihfdTF".contains(tag) => Some(number(*tag, arguments)?),
        ([] | [b',', ..], _) => None,
        _ => return Err(Reason::Malformed),
    };
    Ok(Message { address: String::from_utf8_lossy(address).into_owned(), value })
}

/// The first argument alone is decoded, so the others may be of any type, encoding or depth.
fn number(tag: u8, arguments: &[u8]) -> Result<f64, Reason> {
    let alone = [b"/\0\0\0,", &[tag, 0, 0][..], arguments].concat();
    let Ok((_, OscPacket::Message(message))) = rosc::decoder::decode_udp(&alone) else {
        return Err(Reason::Malformed);
    };
    let value = match message.args[..] {
        [OscType::Int(value)] => value.into(),
        [OscType::Long(value)] => value as f64,
        [OscType::Float(value)] => value.into(),
        [OscType::Double(value)] => value,
        [OscType::Bool(value)] => u8::from(value).into(),
        _ => f64::NAN,
    };
    if value.is_nan() { Err(Reason::Malformed) } else { Ok(value) }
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
            (osc("/go", "S", b"\xfc\0\0\0"), true),
            (osc("/go", "is", b"\0\0\0\0\xfc\0\0\0"), false),
            (osc("/go", &"[".repeat(4000), &[]), true),
            (osc_bundle(&[osc_bundle(&[osc("/g?", "", &[])])]), true),
        ] {
            let messages = Vec::from_iter(parse(&datagram).into_iter().map(Result::unwrap));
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
        assert!(matches!(parse(&nested(8))[..], [Ok(_)]));
        let mixed = osc_bundle(&[osc("/track name", "", &[]), osc("/go", "", &[])]);
        assert!(matches!(parse(&mixed)[..], [Err(_), Ok(_)]));
        for datagram in [
            nested(9),
            nested(3000),
            osc("/go", "f", &[]),
            osc(&"/*a".repeat(30), "", &[]),
            osc("/go", "f", &f32::NAN.to_be_bytes()),
        ] {
            assert!(matches!(parse(&datagram)[..], [Err(_)]));
        }
    }
}
