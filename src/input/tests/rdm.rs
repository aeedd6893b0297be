//! RDM over Art-Net.

use super::*;

const FIXTURES: &str = r#"fixture = [
    { chip = "c", universe = 300, channel = 505, mode = "color" },
    { universe = 300, label = "Äpfel und Birnen an der Nordwand" },
    { universe = 301 },
]"#;

fn with(rdm: &str) -> Venue {
    Venue::new(&format!("artnet.rdm = '{rdm}'\n{FIXTURES}"))
}

fn answers(venue: &mut Venue, datagram: &[u8]) -> Vec<Vec<u8>> {
    venue.deliver(1, datagram);
    venue.replies().into_iter().map(|reply| reply.bytes).collect()
}

fn uids(venue: &mut Venue) -> Vec<Vec<u8>> {
    answers(venue, &art_tod_control(1, 300))[0][28..].chunks(6).map(Vec::from).collect()
}

/// The data of an ACK, or a NACK's reason.
fn ask(
    venue: &mut Venue,
    (fixture, sub_device): (usize, u16),
    class: u8,
    parameter: u16,
    data: &[u8],
) -> Result<Vec<u8>, u8> {
    let uid = uids(venue).remove(fixture);
    let answer =
        answers(venue, &art_rdm(300, (&uid, sub_device), class, parameter, data)).remove(0);
    let (message, sum) = answer[24..].split_last_chunk().unwrap();
    assert_eq!(answer[8..24], [0, 0x83, 0, 14, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 44]);
    assert_eq!(
        message[..15],
        [&[1, message.len() as u8 + 1, 0x7A, 0x70, 1, 2, 0, 0xC0][..], &uid, &[7]].concat()
    );
    assert_eq!(
        message[17..23],
        [
            &sub_device.to_be_bytes()[..],
            &[class + 1],
            &parameter.to_be_bytes(),
            &[message.len() as u8 - 23]
        ]
        .concat()
    );
    assert_eq!(
        u16::from_be_bytes(*sum),
        0xCC + message.iter().copied().map(u16::from).sum::<u16>()
    );
    if message[15] == 0 { Ok(message[23..].into()) } else { Err(message[24]) }
}

#[test]
fn each_port_has_a_table_of_its_fixtures() {
    let mut venue = with("read");
    let tables = answers(&mut venue, &art_tod_request(1, &[44, 45, 46]));
    assert_eq!(
        Vec::from_iter(tables.iter().map(|table| (&table[8..14], &table[20..28], table.len()))),
        [
            (&[0, 0x81, 0, 14, 1, 1][..], &[4, 1, 0, 44, 0, 2, 0, 2][..], 40),
            (&[0, 0x81, 0, 14, 1, 1], &[5, 1, 0, 45, 0, 1, 0, 1], 34),
        ]
    );
    assert_eq!(
        answers(&mut venue, &art_tod_request(0, &[1]))[0][24..],
        [0; 4],
        "a port of pixels has none"
    );
    let flags = |venue: &mut Venue| {
        Vec::from_iter(
            answers(venue, &art_poll(0, &[])).iter().map(|reply| (reply[23] & 2, reply[213] >> 7)),
        )
    };
    assert_eq!(flags(&mut venue)[2..4], [(2, 1), (2, 0)]);

    let (uid, mut venue) = (uids(&mut venue).remove(0), with("off"));
    assert_eq!(flags(&mut venue)[3], (0, 1));
    assert!(
        answers(&mut venue, &art_tod_control(1, 300)).is_empty()
            && answers(&mut venue, &art_rdm(300, (&uid, 0), GET, 0x60, &[])).is_empty()
    );
}

#[test]
fn a_long_table_goes_in_blocks() {
    let mut venue = Venue::new(&format!("fixture = [{}]", "{ universe = 300 },".repeat(256)));
    let blocks = answers(&mut venue, &art_tod_control(1, 300));
    assert_eq!([&blocks[0][24..28], &blocks[1][24..28]], [[1, 0, 0, 200], [1, 0, 1, 56]]);
    assert_eq!(
        std::collections::BTreeSet::from_iter(
            blocks.iter().flat_map(|block| block[28..].chunks(6))
        )
        .len(),
        256
    );
}

#[test]
fn a_uid_outlasts_edits_and_a_changed_table_is_sent_to_those_who_asked() {
    let mut venue = with("read");
    let before = uids(&mut venue);
    assert_eq!(before[0], [0x7F, 0xF0, 175, 89, 162, 177], "consoles remember it");
    venue.configure(&format!("fixture = [{{ universe = 300, channel = 9, mode = 'dimmer' }}, {{ chip = 'c', universe = 300, label = 'x' }}]\n{THREE_UNIVERSES}"));
    let told = venue.replies();
    assert_eq!(
        (told[0].bytes[28..].to_vec(), told[1].bytes[27]),
        ([&before[1][..], &before[0]].concat(), 0)
    );
}

#[test]
fn it_describes_itself() {
    let mut venue = with("read");
    venue
        .shared
        .readings
        .lock()
        .insert("\nc\n1".into(), crate::input::Reading { milliamps: 123.4, fps: 26.5 });
    let mut get = |fixture, parameter, data: &[u8]| {
        ask(&mut venue, (fixture, 0), GET, parameter, data).unwrap()
    };
    assert_eq!(get(0, 0x60, &[])[10..], [0, 5, 2, 3, 1, 249, 0, 0, 2]);
    assert_eq!(
        (get(0, 0x82, &[]), get(1, 0x82, &[])),
        (b"c".into(), "Äpfel und Birnen an der Nordwan".into())
    );
    assert_eq!(get(0, 0xE1, &[3]), b"\x03\0\x0dEffects");
    assert_eq!(get(0, 0x120, &[])[..10], [0, 0, 0, 0, 1, 0, 1, 0, 2, 5]);
    assert_eq!((get(1, 0x120, &[]).len(), get(1, 0x121, &[0, 9])), (65, b"\0\x09Strobe".into()));
    assert_eq!(
        (get(0, 0x200, &[0])[..4].to_vec(), get(0, 0x201, &[0])[..3].to_vec()),
        (vec![0, 2, 5, 3], vec![0, 0, 123])
    );
    assert_eq!(
        (get(0, 0x200, &[1])[..4].to_vec(), get(0, 0x201, &[1])[..3].to_vec()),
        (vec![1, 3, 8, 1], vec![1, 1, 9])
    );
    for parameter in get(0, 0x50, &[]).chunks(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]]))
    {
        assert!(
            [&[][..], &[1], &[0, 1]].iter().any(|data| ask(
                &mut venue,
                (0, 0),
                GET,
                parameter,
                data
            )
            .is_ok()),
            "{parameter:x}"
        );
    }
}

#[test]
fn a_wrong_request_gets_its_nack() {
    let mut venue = with("write");
    for (sub_device, class, parameter, data, reason) in [
        (0, GET, 0x8000, &[][..], 0),
        (0, SET, 0x1001, &[1], 0),
        (0, GET, 0x60, &[1], 1),
        (0, GET, 0xE1, &[], 1),
        (0, SET, 0xF0, &[1], 1),
        (0, SET, 0x82, &[b'a'; 33], 1),
        (0, SET, 0x60, &[], 5),
        (0, SET, 0xF0, &[0, 0], 6),
        (0, SET, 0xF0, &[1, 253], 6),
        (0, SET, 0xE0, &[3], 6),
        (0, SET, 0xE0, &[0], 6),
        (0, SET, 0x82, b"a\nb", 6),
        (0, SET, 0x1000, &[2], 6),
        (0, GET, 0x201, &[255], 6),
        (0, GET, 0x121, &[0, 5], 6),
        (1, SET, 0x1000, &[1], 9),
        (0xFFFF, GET, 0x60, &[], 9),
    ] {
        assert_eq!(
            ask(&mut venue, (0, sub_device), class, parameter, data),
            Err(reason),
            "{parameter:x} {data:?}"
        );
    }
    assert!(venue.shared.edits.lock().is_empty());
}

#[test]
fn a_set_is_read_back_at_once_or_refused_as_write_protected() {
    let (mut open, mut protected) = (with("write"), with("read"));
    for (parameter, data) in [(0xF0, &[1, 244][..]), (0xE0, &[3]), (0x82, b"a\"b"), (0x82, b"")] {
        assert_eq!(ask(&mut protected, (0, 0), SET, parameter, data), Err(4));
        assert_eq!(ask(&mut open, (0, 0), SET, parameter, data), Ok(vec![]));
        assert_eq!(
            ask(&mut open, (0, 0), GET, parameter, &[])
                .unwrap()
                .into_iter()
                .take(data.len().max(1))
                .collect::<Vec<_>>(),
            data
        );
    }
    assert!(protected.shared.edits.lock().is_empty());
}

#[test]
fn a_broadcast_is_obeyed_and_not_answered_and_a_stranger_s_request_is_neither() {
    let mut venue = with("read");
    let mut damaged = art_rdm(300, (&uids(&mut venue)[0], 0), SET, 0x1000, &[1]);
    *damaged.last_mut().unwrap() ^= 1;
    let other_port = art_rdm(301, (&uids(&mut venue)[0], 0), SET, 0x1000, &[1]);
    for datagram in [
        damaged,
        other_port,
        art_rdm(300, (&[0x12, 0x34, 255, 255, 255, 255], 0), SET, 0x1000, &[1]),
    ] {
        assert!(answers(&mut venue, &datagram).is_empty() && venue.pictures.len() == 1);
    }
    assert!(answers(&mut venue, &art_rdm(300, (&[255; 6], 0), SET, 0x1000, &[1])).is_empty());
    assert!(venue.pictures.contains(&vec![64; 9]));
    assert_eq!(
        [0, 1].map(|fixture| ask(&mut venue, (fixture, 0), GET, 0x1000, &[])),
        [Ok(vec![1]), Ok(vec![1])]
    );
    [0, 1].into_iter().for_each(|fixture| _ = ask(&mut venue, (fixture, 0), SET, 0x1000, &[0]));
    assert_eq!((venue.lit(), venue.frame.changes_at), (vec![0; 9], None));
}

#[test]
fn identify_says_what_the_light_does_after_everything_is_told_and_after_a_fixture_goes() {
    let mut venue = with("read");
    for (fixture, is_on) in [(1, 1), (0, 1), (1, 0)] {
        ask(&mut venue, (fixture, 0), SET, 0x1000, &[is_on]).unwrap();
    }
    assert_eq!(ask(&mut venue, (0, 0), GET, 0x1000, &[]), Ok(vec![0]));
    ask(&mut venue, (0, 0), SET, 0x1000, &[1]).unwrap();
    assert!(venue.frame.changes_at.is_some());
    venue.configure(THREE_UNIVERSES);
    assert_eq!(venue.frame.changes_at, None);
}
