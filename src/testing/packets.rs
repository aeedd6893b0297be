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
