"""Senders and decoders that others wrote."""

import subprocess

import pytest
import sacn
from harness import OPEN, host, olad, open_folder, process, run, server, strips, until
from packets import ART_POLL, ARTNET, art_dmx
from stupidArtnet import StupidArtnet

SHOW = bytes(level % 251 for level in range(600))
UNIVERSES = {1: SHOW[:510], 2: SHOW[510:]}


@pytest.mark.parametrize("multicast", [False, True])
@pytest.mark.parametrize("synced", [False, True])
def test_pypi_sacn_lights_the_right_leds(multicast, synced):
    with server(strips(1, 200)) as node:
        sender = sacn.sACNsender(source_name="PyPI sacn")
        sender.manual_flush = synced
        sender.start()
        try:
            for universe, slots in UNIVERSES.items():
                sender.activate_output(universe)
                sender[universe].multicast = multicast
                sender[universe].dmx_data = tuple(slots)

            def shown():
                if synced:
                    sender.flush()
                return node.lit() == SHOW

            until(shown)
            assert node.request("universes/2")["sources"][0]["name"] == "PyPI sacn"
        finally:
            sender.stop()


@pytest.mark.parametrize("target", ["10.9.0.2", "10.9.0.255"])
def test_stupid_artnet_lights_the_right_leds(network, target):
    config = OPEN + "artnet.universe_offset = 1\n" + strips(1, 200)
    with host(2) as inside, server(config, prefix=inside, address="10.9.0.2") as node:
        for universe, slots in UNIVERSES.items():
            sender = StupidArtnet(target, universe - 1, len(slots), broadcast=True)
            sender.set(bytearray(slots))
            sender.show()
        until(lambda: node.lit() == SHOW)


def test_stupid_artnet_with_one_counter_loses_nothing_and_closes_on_black():
    with server("artnet.universe_offset = 1\n" + strips(1, 200)) as node:
        sender = StupidArtnet("127.0.0.1", 0, 510)
        for level in range(1, 6):
            for universe in (0, 1):
                sender.set_universe(universe)
                sender.send(bytearray([level] * 510))
            until(lambda level=level: node.lit() == bytes([level] * 600))
        sender.blackout()
        until(lambda: node.lit() == bytes([5] * 510 + [0] * 90))
        assert node.request("universes/1")["sources"][0]["packets_lost"] == 0


@pytest.mark.parametrize(
    ("plugin", "settings", "protocol"),
    [
        # Without broadcast, olad sends only to the nodes that have answered its ArtPoll.
        ("artnet", "always_broadcast = false\n", "artnet"),
        ("e131", "", "sacn"),
    ],
)
def test_olad_drives_the_server(network, plugin, settings, protocol):
    with (
        host(2) as ours,
        host(3) as theirs,
        server(OPEN + strips(1, 200), prefix=ours, address="10.9.0.2") as node,
        olad({plugin: f"ip = 10.9.0.3\n{settings}"}, theirs),
    ):
        for port, universe in enumerate(UNIVERSES):
            run(f"ola_patch --device 1 --port {port} --universe {universe}", theirs)

        def shown():
            for universe, slots in UNIVERSES.items():
                levels = ",".join(map(str, slots))
                run(f"ola_set_dmx --universe {universe} --dmx {levels}", theirs)
            return node.lit() == SHOW

        until(shown)
        (source,) = node.request("universes/1")["sources"]
        assert (source["protocol"], source["address"]) == (protocol, "10.9.0.3")


def test_tshark_decodes_our_poll_replies(network, console):
    config = OPEN + 'artnet.short_name = "Roof"\n' + strips(1, 200, first_universe=0x12F)
    with (
        host(2) as inside,
        server(config, prefix=inside, address="10.9.0.2") as node,
        open_folder() as folder,
    ):
        capture = ["tshark", "-i", "lan", "-f", "udp and src 10.9.0.2", "-c", "2", "-w", "out"]
        with process(capture, folder) as tshark:
            console.bind(("10.9.0.1", ARTNET))

            def captured():
                console.sendto(art_dmx(0x130, b"\1\1"), ("10.9.0.2", ARTNET))
                console.sendto(ART_POLL, ("10.9.0.255", ARTNET))
                return tshark.poll() is not None

            until(captured)
        assert node.input("artnet")["packets"] >= 2

        fields = "ip_address port_nr short_name netswitch subswitch swout_1 good_output_1 mac"
        fields += " bind_ip_address bind_index"
        command = ["tshark", "-r", folder / "out", "-T", "fields"]
        command += [f"-eartnet.poll_reply.{field}" for field in fields.split()]
        rows = sorted(
            row.split() for row in subprocess.check_output(command, text=True).splitlines()
        )
        node_fields, mac = ["10.9.0.2", "6454", "Roof", "0x01"], "02:00:00:00:00:02"
        assert rows == [
            [*node_fields, "0x02", "0x0f", "0x00", mac, "10.9.0.2", "0x01"],
            [*node_fields, "0x03", "0x00", "0x80", mac, "10.9.0.2", "0x02"],
        ]
        assert run(f"tshark -r {folder}/out -Y _ws.malformed||_ws.expert") == ""
