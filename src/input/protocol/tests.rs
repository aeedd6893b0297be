use super::*;
use crate::base::units::Universe;
use crate::testing::packets::{self, Sacn, art_dmx, art_poll};

fn with(mut datagram: Vec<u8>, offset: usize, bytes: &[u8]) -> Vec<u8> {
    datagram[offset..][..bytes.len()].copy_from_slice(bytes);
    datagram
}

fn art_slots(datagram: &[u8]) -> Result<(u16, Vec<u8>), Reason> {
    match artnet::parse(datagram)? {
        artnet::Packet::Dmx(dmx) => Ok((dmx.port_address, dmx.slots)),
        other => panic!("{other:?}"),
    }
}

#[test]
fn art_dmx_takes_the_least_of_its_length_its_bytes_and_512() {
    let four = art_dmx(0x1234, &[1, 2, 3, 4]);
    assert_eq!(art_slots(&with(four.clone(), 16, &[0, 3])), Ok((0x1234, vec![1, 2, 3])));
    assert_eq!(art_slots(&with(four.clone(), 16, &[2, 0])), Ok((0x1234, vec![1, 2, 3, 4])));
    assert_eq!(art_slots(&with(four, 15, &[0x92])), Ok((0x1234, vec![1, 2, 3, 4])));
    assert_eq!(art_slots(&art_dmx(0, &[7; 600])), Ok((0, vec![7; 512])));
}

#[test]
fn bad_art_net_has_its_reason() {
    let good = || art_dmx(1, &[1, 2]);
    let cases = [
        (good()[..18].to_vec(), Reason::TooShort),
        (with(good(), 0, b"Bart"), Reason::WrongHeader),
        (with(good(), 10, &[0, 13]), Reason::WrongVersion),
        (with(good(), 16, &[0, 0]), Reason::WrongLength),
        (with(good(), 8, &[0, 0x51]), Reason::StartCode),
        (with(good(), 8, &[0, 0x21]), Reason::Unsupported),
    ];
    cases
        .into_iter()
        .for_each(|(datagram, reason)| assert_eq!(artnet::parse(&datagram), Err(reason)));
}

#[test]
fn a_poll_may_stop_anywhere_after_14_bytes() {
    let poll =
        |target, wants_changes| Ok(artnet::Packet::Poll(artnet::Poll { target, wants_changes }));
    assert_eq!(artnet::parse(&art_poll(2, &[])), poll(None, true));
    assert_eq!(artnet::parse(&art_poll(0x20, &[0, 9])), poll(Some(0..=9), false));
    assert_eq!(
        artnet::parse(&art_poll(0x20, &[1, 0, 0, 5, 0, 0, 0, 0, 9, 9])),
        poll(Some(5..=256), false)
    );
}

#[test]
fn every_wrong_sacn_length_is_refused() {
    let source = Sacn { sync: 1, ..Sacn::new(1) };
    for (packet, layers) in [
        (source.data(0, 1, &[1; 8]), &[16, 38, 115][..]),
        (source.sync(0), &[16, 38]),
        (source.discovery(0, 0, &[1]), &[16, 38, 112]),
    ] {
        assert!(sacn::parse(&[&packet[..], b"trailing"].concat()).is_ok());
        for (layer, length) in
            layers.iter().flat_map(|layer| (0x7000..0x7100u16).map(move |length| (*layer, length)))
        {
            let damaged = with(packet.clone(), layer, &length.to_be_bytes());
            assert_eq!(
                sacn::parse(&damaged).is_ok(),
                damaged == packet,
                "length {length:#x} at {layer}"
            );
        }
        assert!((0..packet.len()).all(|end| sacn::parse(&packet[..end]).is_err()));
    }
}

#[test]
fn sacn_fields_that_must_be_so_are_checked() {
    let good = || Sacn::new(1).data(0, 1, &[1]);
    for (offset, bytes) in [
        (108, &[201][..]),
        (113, &[0, 0]),
        (113, &[0xFA, 0]),
        (117, &[3]),
        (118, &[0]),
        (120, &[1]),
        (122, &[2]),
    ] {
        assert_eq!(sacn::parse(&with(good(), offset, bytes)), Err(Reason::Malformed), "{offset}");
    }
    assert_eq!(sacn::parse(&with(good(), 4, b"B")), Err(Reason::WrongHeader));
    assert_eq!(sacn::parse(&Sacn::new(1).sync(0)), Err(Reason::Malformed), "sync address 0");
}

#[test]
fn damaged_sacn_data_is_judged_as_the_sacn_crate_judges_it() {
    use ::sacn::packet::{AcnRootLayerProtocol, E131RootLayerData};

    let (mut random, mut accepted) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..50_000 {
        let slots = vec![7; [0, 1, 512, 513][random.usize(..4)]];
        let mut packet = Sacn::new(1).data(0, 1, &slots);
        for _ in 0..random.usize(1..3) {
            // The name is ours to judge.
            let at = if random.bool() { random.usize(16..44) } else { random.usize(108..126) };
            packet[at] =
                if random.bool() { random.u8(..) } else { packet[at] ^ 1 << random.u8(..8) };
        }
        let ours = match sacn::parse(&packet) {
            Err(Reason::WrongLength) => continue,
            Ok(sacn::Packet::Data(data)) => Some((
                (
                    data.cid,
                    data.universe.0,
                    data.priority,
                    data.sequence,
                    data.sync_address.map_or(0, |at| at.0),
                ),
                [data.preview, data.terminated, data.runs_without_sync],
                [&[data.start_code], data.slots].concat(),
            )),
            _ => None,
        };
        let theirs =
            AcnRootLayerProtocol::parse(&packet).ok().and_then(|root| match root.pdu.data {
                E131RootLayerData::DataPacket(data) => Some((
                    (
                        root.pdu.cid,
                        data.universe,
                        data.priority,
                        data.sequence_number,
                        data.synchronization_address,
                    ),
                    [data.preview_data, data.stream_terminated, data.force_synchronization],
                    data.data.property_values.to_vec(),
                )),
                _ => None,
            });
        accepted += usize::from(ours.is_some());
        assert_eq!(ours, theirs);
    }
    assert!(accepted > 5000);
}

#[test]
fn any_bytes_make_a_source_name() {
    for (name, shown) in [
        (&b"B\xfchne\x1b[2J"[..], "B\u{fffd}hne\u{fffd}[2J".to_owned()),
        (&[b'x'; 64], "x".repeat(64)),
    ] {
        let datagram = Sacn { name, ..Sacn::new(1) }.data(0, 1, &[1]);
        let Ok(sacn::Packet::Data(data)) = sacn::parse(&datagram) else { panic!() };
        assert_eq!(name_from(data.name), shown);
    }
}

#[test]
fn what_we_send_is_laid_out_as_the_standards_say() {
    let source = Sacn { sync: 7, options: 0x60, priority: 50, ..Sacn::new(3) };
    let (data, sync) = (source.data(9, 258, &[1, 2, 3]), source.sync(4));
    let (Ok(sacn::Packet::Data(parsed)), Ok(sacn::Packet::Sync(parsed_sync))) =
        (sacn::parse(&data), sacn::parse(&sync))
    else {
        panic!()
    };
    assert_eq!(
        (sacn::Data { name: b"desk", ..parsed }.encode(), parsed_sync.encode()),
        (Some(data.clone()), Some(sync))
    );
    assert_eq!(sacn::ipv4_group(Universe(258)).to_string(), "239.255.1.2");
    assert_eq!(sacn::ipv6_group(Universe(258)).to_string(), "ff18::8300:102");

    let dmx = artnet::Dmx { port_address: 258, sequence: 5, physical: 1, slots: vec![1, 2] };
    assert_eq!(dmx.encode(), Some(packets::art_dmx_from(1, 5, 258, &[1, 2])));
    assert_eq!(artnet::encode_sync(), packets::art_sync());
}

#[test]
fn ddp_is_bytes_whatever_its_type_and_sequence() {
    let data = |bytes, push| Ok(ddp::Packet::Data(ddp::Data { offset: 6, bytes, push }));
    for header in [[0, 0x00], [3, 0x01], [3, 0x0B], [15, 0x1B], [0, 0x80]] {
        assert_eq!(
            ddp::parse(&with(packets::ddp(6, &[1, 2, 3], true), 1, &header)),
            data(&[1, 2, 3], true)
        );
    }
    let with_timecode =
        [&[0x50, 0, 0, 255, 0, 0, 0, 6, 0, 1][..], &[9; 4], &[7], b"padding"].concat();
    assert_eq!(ddp::parse(&with_timecode), data(&[7], false));
    assert_eq!(ddp::parse(&packets::ddp(6, &[1, 2, 3], true)[..12]), Err(Reason::WrongLength));
    assert_eq!(
        ddp::parse(&with(packets::ddp(6, &[], true), 0, &[0x81])),
        Err(Reason::WrongVersion)
    );
    assert_eq!(ddp::parse(&with(packets::ddp_query(251), 0, &[0x45])), Err(Reason::Unsupported));
}

#[test]
fn a_ddp_config_answer_fits_and_adds_up_however_many_patches_there_are() {
    for (count, pixels) in (1..=300).flat_map(|count| [7, 600, 1200].map(|pixels| (count, pixels)))
    {
        let ports: Vec<_> = (0..count).map(|port| (150 + 3 * pixels * port, pixels)).collect();
        let answer = ddp::Query::Config.answer(&ports);
        assert!(answer.len() < 1024, "{count} of {pixels}");
        let body: serde_json::Value = serde_json::from_slice(&answer[10..]).unwrap();
        let told = body["config"]["ports"].as_array().unwrap();
        let mut next = 150;
        for port in told {
            assert_eq!(port["ss"], next.to_string());
            next += 3 * port["l"].as_str().unwrap().parse::<usize>().unwrap();
        }
        assert_eq!(next, 150 + 3 * count * pixels);
        assert!(told.len() >= count.min(9));
    }
}
