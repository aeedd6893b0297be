"""Multicast, broadcast, interfaces that come and go, and several boards."""

import random
import socket
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest
from harness import OPEN, connect, host, run, server, strips, until
from packets import ART_POLL, ART_SYNC, ARTNET, DDP, SACN, art_dmx, ddp, group, sacn_data, sacn_sync


def joined(device, inside=()):
    return run(f"ip maddress show dev {device}", inside).split()


def test_200_groups_are_joined_without_privileges_and_a_burst_loses_nothing(network, console):
    show = [random.Random(chip).randbytes(3600) for chip in range(25)]
    burst = [strip[start : start + 510] for strip in show for start in range(0, 3600, 510)]
    with (
        host(2) as inside,
        server(OPEN + strips(25, 1200), prefix=inside, address="10.9.0.2") as node,
    ):
        assert run("cat /proc/sys/net/ipv4/igmp_max_memberships", inside) == "20\n"
        packets = [(sacn_data(u, slots, 0), group(u)) for u, slots in enumerate(burst, 1)]
        for packet, to in packets:
            console.sendto(packet, (to, SACN))
        until(lambda: [node.lit(f"c{chip}") for chip in range(25)] == show)
        assert (node.input("sacn")["packets"], node.input("sacn")["kernel_drops"]) == (200, 0)


@pytest.mark.parametrize(
    ("setting", "on"),
    [
        ('listen = "127.0.0.1:5568"', "lo"),
        ('listen = "10.9.0.1:5568"', "lan"),
        ('interface = "lan"', "lan"),
    ],
)
def test_groups_are_joined_and_heard_on_the_chosen_interface_only(network, console, setting, on):
    with server(f"sacn.{setting}\n" + strips(1, 1)) as node:
        assert [name for name in ("lo", "lan") if group(1) in joined(name)] == [on]
        for level, (name, source) in enumerate({"lo": "127.0.0.1", "lan": "10.9.0.1"}.items(), 1):
            console.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(source))
            console.sendto(sacn_data(1, bytes([level, name == on]), level), (group(1), SACN))
        until(lambda: node.lit()[1] == 1)
        assert node.input("sacn")["packets"] == 1


def test_a_listener_on_one_address_hears_broadcast_too(network, console):
    config = OPEN + 'artnet.listen = "10.9.0.2:6454"\n' + strips(1, 1)
    with host(2) as inside, server(config, prefix=inside, address="10.9.0.2") as node:
        console.sendto(ART_SYNC, ("10.9.0.255", ARTNET))
        until(lambda: node.input("artnet")["packets"] == 1)
        console.sendto(art_dmx(1, b"\1\2\3"), ("10.9.0.2", ARTNET))
        until(lambda: node.request("universes/1")["sources"])
        console.sendto(ART_SYNC, ("10.9.0.255", ARTNET))
        until(lambda: node.lit() == b"\1\2\3")
        assert node.input("artnet")["packets"] == 3


def test_sacn_arrives_over_ipv6_and_ipv4_on_one_listener(network, console):
    config = OPEN + 'sacn.listen = "[::]:5568"\n' + strips(2, 1)
    run("ip address add fd00:9::1/64 dev lan nodad")
    with (
        host(2) as inside,
        server(config, prefix=inside, address="10.9.0.2") as node,
        socket.socket(socket.AF_INET6, socket.SOCK_DGRAM) as six,
    ):
        six.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_MULTICAST_IF, socket.if_nametoindex("lan"))
        until(lambda: "ff18::8300:1" in joined("eth0", inside))
        six.sendto(sacn_data(1, b"\6\6\6", 0), ("ff18::8300:1", SACN))
        console.sendto(sacn_data(2, b"\4\4\4", 0), (group(2), SACN))
        until(lambda: (node.lit("c0"), node.lit("c1")) == (b"\6\6\6", b"\4\4\4"))


def test_a_late_network_and_a_changed_address_are_followed(network, console):
    console.bind(("10.9.0.1", ARTNET))
    with host(2, connected=False) as inside, server(OPEN + strips(1, 1), prefix=inside) as node:
        assert node.log().count("cannot join sACN multicast groups") == 1
        for number in (2, 7):
            connect(number, inside)
            node.address = f"10.9.0.{number}"

            def lit(level=number):
                packet = sacn_data(1, bytes([level]), int(time.monotonic() * 40))
                console.sendto(packet, (group(1), SACN))
                return node.lit()[0] == level

            until(lit)
            until(lambda: node.request("status")["warnings"] == [])
            console.sendto(ART_POLL, ("10.9.0.255", ARTNET))
            reply, (sender, _) = console.recvfrom(1024)
            assert socket.inet_ntoa(reply[10:14]) == sender == node.address


def test_three_boards_show_each_frame_on_its_sync_and_outlive_each_other(network, console):
    with ExitStack() as stack:
        boards = {}
        for universe in (1, 2, 3):
            inside = stack.enter_context(host(10 + universe))
            config = OPEN + strips(1, 1, first_universe=universe)
            address = f"10.9.0.{10 + universe}"
            boards[universe] = stack.enter_context(server(config, prefix=inside, address=address))
        sequence = iter(range(1, 10**6))

        def send(level):
            number = next(sequence)
            for universe in (1, 2, 3):
                packet = sacn_data(universe, bytes([level] * 3), number, sync=999)
                console.sendto(packet, (group(universe), SACN))

        def sync():
            console.sendto(sacn_sync(999, next(sequence)), (group(999), SACN))

        def all_hold(level):
            send(level)
            sources = [node.request(f"universes/{u}")["sources"] for u, node in boards.items()]
            return all(source and source[0]["awaiting_sync"] for source in sources)

        # The boards join the sync group when the data names it.
        until(lambda: sync() or all_hold(0))
        for level in range(1, 9):
            if level == 5:
                stopped = boards.pop(2).child
                stopped.terminate()
                assert stopped.wait() == 0
            until(lambda level=level: all_hold(level))
            assert {node.lit()[0] for node in boards.values()} == {level - 1}
            sync()
            until(lambda level=level: {node.lit()[0] for node in boards.values()} == {level})


def sharing(address, port):
    """Binds as QLC+ and the `sacn` package do."""
    udp = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    udp.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    udp.bind((address, port))
    udp.settimeout(30)
    return udp


@pytest.mark.parametrize(
    ("port", "packet"),
    [
        (ARTNET, lambda level: art_dmx(1, bytes([level]))),
        (SACN, lambda level: sacn_data(1, bytes([level]), level)),
        (DDP, lambda level: ddp(0, bytes([level]))),
    ],
)
def test_a_console_that_shares_the_port_takes_nothing_from_us(network, port, packet):
    with (
        host(2) as inside,
        server(strips(1, 1)) as node,
        sharing("0.0.0.0", port) as local,
    ):
        for level, address in enumerate(["127.0.0.1", "127.0.0.9"], 1):
            local.sendto(packet(level), (address, port))
            until(lambda level=level: node.lit()[0] == level)
        send = f"socket(type=SOCK_DGRAM).sendto({packet(9)!r}, ('10.9.0.1', {port}))"
        subprocess.run([*inside, sys.executable, "-c", f"from socket import *; {send}"], check=True)
        until(lambda: node.lit()[0] == 9)
        assert node.request("status")["warnings"] == []


def test_a_console_that_shares_the_port_finds_us():
    with server(strips(1, 1)), sharing("0.0.0.0", ARTNET) as local:
        local.sendto(ART_POLL, ("127.0.0.1", ARTNET))
        assert local.recv(1024)[8:10] == b"\0\x21"


def test_a_program_that_outranks_us_on_the_port_is_warned_of_while_it_does(network):
    with server(strips(1, 1)) as node, sharing("127.0.0.2", ARTNET):
        with sharing("127.0.0.1", ARTNET):
            until(lambda: "port 6454 at 127.0.0.1" in "".join(node.request("status")["warnings"]))
        until(lambda: node.request("status")["warnings"] == [])


@pytest.mark.parametrize(
    "shape", ["rate 10mbit burst 32kbit latency 400ms", "rate 500kbit burst 1600 limit 3000"]
)
def test_a_poll_lists_every_universe_over_a_slow_link(network, console, shape):
    with host(2) as inside, server(OPEN + strips(25, 1200), prefix=inside, address="10.9.0.2"):
        run(f"tc qdisc add dev eth0 root tbf {shape}", inside)
        # Not from Art-Net's port, so that every page is sent twice.
        console.sendto(ART_POLL, ("10.9.0.2", ARTNET))
        assert [console.recv(1024)[211] for _ in range(200)] == list(range(1, 201))


@pytest.mark.parametrize("has_gateway", [False, True])
def test_a_poll_from_another_subnet_is_answered_on_its_cable(network, console, has_gateway):
    run("ip address add 2.0.0.1/8 dev lan")
    with host(2) as inside, server(OPEN + strips(1, 1), prefix=inside, address="10.9.0.2") as node:
        run("sysctl -w net.ipv4.conf.all.rp_filter=0 net.ipv4.conf.eth0.rp_filter=0", inside)
        run(
            "ip route " + ("replace default via 10.9.0.99" if has_gateway else "del default"),
            inside,
        )
        console.bind(("2.0.0.1", ARTNET))
        console.sendto(ART_POLL, ("255.255.255.255", ARTNET))
        assert console.recv(1024)[10:14] == socket.inet_aton("10.9.0.2")
        (hint,) = node.request("status")["hints"]
        assert "polls from 2.0.0.1" in hint["message"]
