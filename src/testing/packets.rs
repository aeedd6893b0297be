//! Datagrams laid out byte by byte, so that they owe nothing to the code under test.

fn art_net(opcode: u16, rest: &[u8]) -> Vec<u8> {
    [b"Art-Net\0", &opcode.to_le_bytes()[..], &[0, 14], rest].concat()
}

pub fn art_dmx(universe: u16, slots: &[u8]) -> Vec<u8> {
    art_dmx_from(0, 0, universe, slots)
}

pub fn art_dmx_from(physical: u8, sequence: u8, universe: u16, slots: &[u8]) -> Vec<u8> {
    art_net(
        0x5000,
        &[
            &[sequence, physical][..],
            &universe.to_le_bytes(),
            &(slots.len() as u16).to_be_bytes(),
            slots,
        ]
        .concat(),
    )
}

pub fn art_sync() -> Vec<u8> {
    art_net(0x5200, &[0, 0])
}

/// `rest` follows the flags and the priority.
pub fn art_poll(flags: u8, rest: &[u8]) -> Vec<u8> {
    art_net(0x2000, &[&[flags, 0], rest].concat())
}

pub fn art_address(bind_index: u8, short_name: &str, command: u8) -> Vec<u8> {
    let mut rest = [0; 95];
    (rest[0], rest[1], rest[94]) = (0x7F, bind_index, command);
    rest[2..][..short_name.len()].copy_from_slice(short_name.as_bytes());
    art_net(0x6000, &rest)
}

pub fn art_trigger(oem_code: u16, key: u8, subkey: u8) -> Vec<u8> {
    art_net(0x9900, &[&[0, 0][..], &oem_code.to_be_bytes(), &[key, subkey], &[0; 512]].concat())
}

pub fn art_tod_request(net: u8, addresses: &[u8]) -> Vec<u8> {
    art_net(0x8000, &[&[0; 9][..], &[net, 0, addresses.len() as u8], addresses].concat())
}

pub fn art_tod_control(command: u8, universe: u16) -> Vec<u8> {
    art_net(0x8200, &[&[0; 9][..], &[(universe >> 8) as u8, command, universe as u8]].concat())
}

pub const GET: u8 = 0x20;
pub const SET: u8 = 0x30;

/// From 7a70:010200c0, as its transaction 7.
pub fn art_rdm(
    universe: u16,
    (uid, sub_device): (&[u8], u16),
    class: u8,
    parameter: u16,
    data: &[u8],
) -> Vec<u8> {
    let head = [&[1, 24 + data.len() as u8], uid, &[0x7A, 0x70, 1, 2, 0, 0xC0, 7, 1, 0]].concat();
    let message = [
        &head[..],
        &sub_device.to_be_bytes(),
        &[class],
        &parameter.to_be_bytes(),
        &[data.len() as u8],
        data,
    ]
    .concat();
    let sum = 0xCC + message.iter().copied().map(u16::from).sum::<u16>();
    art_net(
        0x8300,
        &[
            &[1][..],
            &[0; 8],
            &[(universe >> 8) as u8, 0, universe as u8],
            &message,
            &sum.to_be_bytes(),
        ]
        .concat(),
    )
}

/// `arguments` are the bytes for its `tags`.
pub fn osc(address: &str, tags: &str, arguments: &[u8]) -> Vec<u8> {
    let padded = |text: &str| [text.as_bytes(), &[0; 4][text.len() % 4..]].concat();
    [padded(address), padded(&format!(",{tags}")), arguments.into()].concat()
}

pub fn osc_bundle(elements: &[Vec<u8>]) -> Vec<u8> {
    let elements = elements
        .iter()
        .flat_map(|element| [&(element.len() as u32).to_be_bytes(), &element[..]].concat());
    b"#bundle\0\0\0\0\0\0\0\0\x01".iter().copied().chain(elements).collect()
}

fn layer(parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [&(0x7002 + body.len() as u16).to_be_bytes()[..], &body].concat()
}

/// An sACN source, with the fields of its next packet.
#[derive(Clone)]
pub struct Sacn {
    pub cid: u128,
    pub name: &'static [u8],
    pub priority: u8,
    pub sync: u16,
    pub options: u8,
    pub start_code: u8,
}

impl Sacn {
    pub fn new(cid: u128) -> Self {
        Self { cid, name: b"desk", priority: 100, sync: 0, options: 0, start_code: 0 }
    }

    fn root(&self, vector: u8, framing: &[&[u8]]) -> Vec<u8> {
        [
            b"\0\x10\0\0ASC-E1.17\0\0\0",
            &layer(&[&[0, 0, 0, vector], &self.cid.to_be_bytes(), &layer(framing)])[..],
        ]
        .concat()
    }

    fn name_field(&self) -> Vec<u8> {
        [self.name, &[0; 64][self.name.len()..]].concat()
    }

    pub fn data(&self, sequence: u8, universe: u16, slots: &[u8]) -> Vec<u8> {
        let dmp = layer(&[
            &[2, 0xA1, 0, 0, 0, 1],
            &(1 + slots.len() as u16).to_be_bytes(),
            &[self.start_code],
            slots,
        ]);
        let (sync, universe) = (self.sync.to_be_bytes(), universe.to_be_bytes());
        self.root(
            4,
            &[
                &[0, 0, 0, 2],
                &self.name_field(),
                &[self.priority],
                &sync,
                &[sequence, self.options],
                &universe,
                &dmp,
            ],
        )
    }

    pub fn sync(&self, sequence: u8) -> Vec<u8> {
        self.root(8, &[&[0, 0, 0, 1, sequence], &self.sync.to_be_bytes(), &[0, 0]])
    }

    pub fn discovery(&self, page: u8, last_page: u8, universes: &[u16]) -> Vec<u8> {
        let universes: Vec<_> =
            universes.iter().flat_map(|universe| universe.to_be_bytes()).collect();
        self.root(
            8,
            &[
                &[0, 0, 0, 2],
                &self.name_field(),
                &[0; 4],
                &layer(&[&[0, 0, 0, 1, page, last_page], &universes]),
            ],
        )
    }
}

pub fn ddp(offset: u32, bytes: &[u8], push: bool) -> Vec<u8> {
    [
        &[0x40 | u8::from(push), 0, 0x0B, 1][..],
        &offset.to_be_bytes(),
        &(bytes.len() as u16).to_be_bytes(),
        bytes,
    ]
    .concat()
}

pub fn ddp_query(id: u8) -> Vec<u8> {
    vec![0x42, 0, 0, id, 0, 0, 0, 0, 0, 0]
}
