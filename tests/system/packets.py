"""Datagrams built by hand, so that they owe nothing to the server's own encoders."""

import struct

ARTNET, SACN, DDP = 6454, 5568, 4048
ART_POLL = b"Art-Net\0\x00\x20\x00\x0e\0\0"
ART_SYNC = b"Art-Net\0\x00\x52\x00\x0e\0\0"


def art_dmx(universe: int, slots: bytes) -> bytes:
    address, length = struct.pack("<H", universe), struct.pack(">H", len(slots))
    return b"Art-Net\0\x00\x50\x00\x0e\0\0" + address + length + slots


def _pdu(*parts: bytes) -> bytes:
    body = b"".join(parts)
    return (0x7002 + len(body)).to_bytes(2, "big") + body


def _acn(vector: int, *framing: bytes) -> bytes:
    cid = b"a test's console"
    return b"\0\x10\0\0ASC-E1.17\0\0\0" + _pdu(vector.to_bytes(4, "big"), cid, _pdu(*framing))


def sacn_data(universe: int, slots: bytes, sequence: int, sync: int = 0) -> bytes:
    framing = struct.pack(">I64sBHBBH", 2, b"test", 100, sync, sequence % 256, 0, universe)
    addressing = struct.pack(">BBHHH", 2, 0xA1, 0, 1, 1 + len(slots))
    return _acn(4, framing, _pdu(addressing, b"\0", slots))


def sacn_sync(address: int, sequence: int) -> bytes:
    return _acn(8, struct.pack(">IBH2x", 1, sequence % 256, address))


def ddp(offset: int, data: bytes) -> bytes:
    return struct.pack(">BBBBIH", 0x41, 0, 0x0B, 1, offset, len(data)) + data


def group(universe: int) -> str:
    return "239.255.{}.{}".format(*universe.to_bytes(2, "big"))
