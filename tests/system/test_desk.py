"""RDM as OLA speaks it, and the exports as other people's libraries read them."""

import io
import os
import re
import subprocess
import zipfile

import pygdtf
import pymvr
from harness import OPEN, host, olad, open_folder, run, server, strips, until

FIXTURES = '[[fixture]]\nchip = "c0"\nuniverse = 3\nmode = "color"\n'
FIXTURES += '[[fixture]]\nlabel = "All"\nuniverse = 3\nchannel = 100\n'


def test_ola_finds_describes_and_addresses_the_fixtures(network):
    config = OPEN + 'artnet.rdm = "write"\n' + strips(1, 100) + FIXTURES
    with (
        host(2) as board,
        host(3) as desk,
        server(config, prefix=board, address="10.9.0.2") as node,
        olad({"artnet": "ip = eth0\n"}, desk),
    ):
        device = re.search(r"Device (\d+): Art-?Net", run("ola_dev_info", desk))[1]
        run(f"ola_patch -d {device} -p 0 -u 3", desk)
        uids = [fixture["uid"] for fixture in node.request("fixtures")]
        until(lambda: run("ola_rdm_discover -u 3 --full", desk).split() == sorted(uids))

        def rdm(verb, request):
            return run(f"ola_rdm_{verb} -u 3 --uid {uids[0]} {request}", desk)

        for request, expected in [
            ("device_info", "DMX Footprint: 5"),
            ("supported_parameters", "sensor_value"),
            ("device_label", "c0"),
            ("manufacturer_label", "lumabus"),
            ("dmx_personality_description 3", "Effects"),
            ("slot_info", "additive red"),
            ("slot_description 4", "White"),
            ("default_slot_value", "255"),
            ("sensor_definition 0", "Estimated current"),
            ("sensor_value 1", "Present Value"),
            ("lamp_hours", "Unknown PID"),
        ]:
            assert expected in rdm("get", request)

        assert "out of range" in rdm("set", "dmx_start_address 510")
        for request in ["dmx_start_address 21", "dmx_personality 3", "device_label Door"]:
            assert "NACK" not in rdm("set", request)
        wanted = {"label": "Door", "chip": "c0", "universe": 3, "channel": 21, "mode": "effects"}
        until(lambda: node.request("config")["fixture"][0] == wanted)
        assert "Door" in (node.folder / "lumabus.toml").read_text()
        rdm("set", "identify_device 1")
        until(lambda: node.request("status")["chips"][0]["identifying"])

        edited = node.request("config")
        edited["artnet"]["rdm"] = "read"
        node.request("config", "PUT", edited)
        assert "Write protect" in rdm("set", "dmx_start_address 1")


def test_pymvr_and_pygdtf_count_the_channels_that_the_config_has():
    config = strips(1, 200) + FIXTURES
    for name, keys, patch in [
        ("straddling", "pixels = 200", "universe = 10\nchannels_per_universe = 512"),
        (
            "deep",
            "pixels = 90",
            "universe = 20\nchannel = 2\ndepth = 16\nchannels_per_universe = 512",
        ),
        ("<white> ü", 'pixels = 9\ncolor_order = "W"', "universe = 30\nchannel = 5"),
    ]:
        config += f'[[chip]]\nname = "{name}"\nbus = "b0"\nmodel = "is3752"\n{keys}\n'
        config += f'address = {19 + len(name)}\n[[patch]]\nchip = "{name}"\n{patch}\n'
    with open_folder() as folder:
        (folder / "lumabus.toml").write_text(config)
        command = [os.environ["LUMABUS_BIN"], "export", "mvr", "--output", "all.mvr"]
        subprocess.run(command, cwd=folder, check=True)
        scene = pymvr.GeneralSceneDescription(str(folder / "all.mvr")).scene
        files, found = zipfile.ZipFile(folder / "all.mvr"), []
        for fixture in scene.layers[0].child_list.fixtures:
            modes = pygdtf.FixtureType(io.BytesIO(files.read(fixture.gdtf_spec))).dmx_modes
            address = fixture.addresses.addresses[0]
            channels = modes.get_mode_by_name(fixture.gdtf_mode).dmx_channels_count
            found.append((fixture.name, address.universe, address.address, channels))
    assert found == [
        ("c0", 3, 1, 5),
        ("All", 3, 100, 13),
        ("c0 1-170", 1, 1, 510),
        ("c0 171-200", 2, 1, 90),
        ("straddling 1-171", 10, 1, 512),
        ("straddling 171-200", 11, 1, 88),
        ("deep 1-86", 20, 2, 511),
        ("deep 86-90", 21, 1, 29),
        ("<white> ü 1-9", 30, 5, 9),
    ]
