"""The demo, listening beyond loopback, mounts, full disks and the wall clock."""

import os
import re
import stat
import urllib.error
from pathlib import Path

import pytest
from harness import host, mounted, open_folder, run, server, strips, until
from packets import ARTNET, art_dmx
from zeroconf import ServiceBrowser, Zeroconf


def refusal(node, *request):
    with pytest.raises(urllib.error.HTTPError) as refused:
        node.request(*request)
    return refused.value.code, refused.value.read().decode()


def with_gamma(node):
    config = node.request("config")
    config["chip"][0]["gamma"] = 2.5
    return config


def test_with_no_arguments_the_demo_moves_until_a_console_speaks(console):
    with server(None) as node:
        assert "http://127.0.0.1:8080/" in node.log()
        first = node.lit("roof")
        until(lambda: node.lit("roof") != first)
        console.sendto(art_dmx(1, b"\1\2\3"), ("127.0.0.1", ARTNET))
        until(lambda: node.lit("roof") == b"\1\2\3".ljust(1530, b"\0"))


def test_beyond_loopback_a_token_is_made_kept_and_needed(network):
    with host(2) as inside, open_folder() as state:
        arguments, tokens = ["--listen", "0.0.0.0:8080", "--state-dir", str(state)], set()
        for _ in range(2):
            with server(None, arguments, inside, "10.9.0.2") as node:
                assert refusal(node, "status")[0] == 401
                (node.token,) = re.findall(r"http://10.9.0.2:8080/#token=(\w{32})\n", node.log())
                assert node.request("status")["chips"]
                tokens.add(node.token)
        assert tokens == {(state / "token").read_text().strip()}
        assert stat.S_IMODE((state / "token").stat().st_mode) == 0o600


def test_removing_the_token_makes_a_fresh_one_known_and_a_token_file_may_be_utf16(network):
    with host(2) as inside, open_folder() as state:
        (state / "token").write_text("earlier\r\n", encoding="utf-16")
        arguments = ["--state-dir", str(state)]
        with server('http.listen = "0.0.0.0:8080"', arguments, inside, "10.9.0.2") as node:
            node.token = "earlier"
            config = node.request("config")
            config["http"]["token"] = "chosen"
            assert "token" not in node.request("config", "PUT", config)
            node.token, config["http"]["token"] = "chosen", ""
            fresh = node.request("config", "PUT", config)["token"]
            for revoked in ["earlier", "chosen"]:
                node.token = revoked
                assert refusal(node, "status")[0] == 401
            node.token = fresh
            assert node.request("status")["version"]
            until(lambda: f"http://10.9.0.2:8080/#token={fresh}" in node.log())
        assert (state / "token").read_text().strip() == fresh


def test_the_panel_is_announced_by_mdns(network):
    found = []
    with (
        host(2) as inside,
        server('http.listen = "0.0.0.0:8080"', prefix=inside),
        Zeroconf(interfaces=["10.9.0.1"]) as zeroconf,
    ):
        ServiceBrowser(zeroconf, "_http._tcp.local.", [lambda name, **_: found.append(name)])
        until(lambda: found)
        service = zeroconf.get_service_info("_http._tcp.local.", found[0], timeout=30_000)
        assert (service.parsed_addresses(), service.port) == (["10.9.0.2"], 8080)
        assert found[0].startswith("lumabus")


def test_a_device_without_permission_says_what_to_do():
    with mounted("-t tmpfs -o mode=755 devices", "/dev"):
        os.mknod("/dev/i2c-1", stat.S_IFCHR | 0o600, os.makedev(1, 3))
        with server(strips(1, 1).replace('"sim"', '"/dev/i2c-1"')) as node:
            until(lambda: "add the user to the `i2c` group" in node.log())


def test_a_bind_mounted_config_is_saved_in_place():
    with open_folder() as folder:
        real, seen = folder / "real.toml", folder / "seen.toml"
        real.write_text("# Mine\n" + strips(1, 1))
        real.chmod(0o666)
        seen.touch()
        with mounted(f"--bind {real}", seen), server(None, ["--config", str(seen)]) as node:
            node.request("config", "PUT", with_gamma(node))
        assert real.read_text().startswith("# Mine\n") and "gamma = 2.5" in real.read_text()
        assert [file.name for file in (folder / "seen.state").iterdir()] == ["history"]


@pytest.mark.parametrize("trouble", ["No space left", "Read-only"])
def test_a_full_or_read_only_disk_keeps_the_old_file_and_the_lights(console, trouble):
    with open_folder() as folder, mounted("-t tmpfs -o size=8k,mode=777 disk", folder):
        config = folder / "lumabus.toml"
        config.write_text(strips(1, 1))
        config.chmod(0o666)
        (folder / "filler").write_bytes(bytes(4096))
        if trouble == "Read-only":
            run(f"mount -o remount,ro {folder}")
        with server(None, ["--config", str(config)]) as node:
            for request in [("config", "PUT", with_gamma(node)), ("scenes/s", "PUT")]:
                status, problem = refusal(node, *request)
                assert status == 507 and trouble in problem
            console.sendto(art_dmx(1, b"\1\2\3"), ("127.0.0.1", ARTNET))
            until(lambda: node.lit() == b"\1\2\3")
        assert config.read_text() == strips(1, 1)


def test_a_jump_of_the_wall_clock_has_no_effect(console):
    (library,) = Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1")
    with open_folder() as folder:
        offset = folder / "offset"
        offset.write_text("+0")
        faked = [f"LD_PRELOAD={library}", f"FAKETIME_TIMESTAMP_FILE={offset}"]
        faked += ["FAKETIME_NO_CACHE=1", "FAKETIME_DONT_FAKE_MONOTONIC=1"]
        loss = 'input = { on_loss = "blackout", loss_after_seconds = 3600 }\n'
        with server(loss + strips(2, 1), environment=faked) as node:
            year = node.year()
            console.sendto(art_dmx(1, b"\11\11\11"), ("127.0.0.1", ARTNET))
            for level, jump in enumerate(["+10y", "-10y"], 1):
                offset.write_text(jump)
                console.sendto(art_dmx(2, bytes([level])), ("127.0.0.1", ARTNET))
                until(lambda level=level: node.lit("c1")[0] == level)
                assert node.lit("c0") == b"\11\11\11"
                assert node.year() != year


def test_a_receive_buffer_that_cannot_hold_a_frame_is_warned_of():
    # More universes than fit the buffer that the server asks for, however much the host allows.
    with server(strips(600, 1200, buses=24)) as node:
        until(lambda: "a frame has 4800; run `sysctl -w net.core.rmem_max=" in node.log())
