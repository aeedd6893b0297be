"""What it costs to receive sACN: beside olad, at ten times the size, and with a second console.

Every channel changes in every frame. docs/performance.md has the command.
"""

import random
import socket
import time
from pathlib import Path

from harness import lan, olad, peak_megabytes, require_isolation, run, server, strips
from packets import SACN, sacn_data

FPS, WARM_UP, SECONDS = 40, 2, 10
# Its priority, and whether it sends per-address priorities.
SECOND_CONSOLES = {"backup": (50, False), "HTP": (100, False), "0xDD": (100, True)}


def cpu_seconds(pid: int) -> float:
    tasks = Path(f"/proc/{pid}/task").iterdir()
    return sum(int((task / "schedstat").read_text().split()[0]) for task in tasks) / 1e9


def kernel_drops() -> int:
    rows = (row.split() for row in Path("/proc/net/udp").read_text().splitlines()[1:])
    return sum(int(row[-1]) for row in rows if row[1].endswith(f":{SACN:04X}"))


def second_console(packet: bytearray, priority: int, per_address: bool) -> list[bytearray]:
    """The same levels under another CID, with per-address priorities before them if wanted."""
    levels = bytearray(packet)
    levels[22], levels[108] = 0, priority
    priorities = levels[:125] + bytes([0xDD] + [priority] * 510)
    return [priorities, levels] if per_address else [levels]


def measure(name: str, pid: int, universes: int, second: tuple[int, bool] | None = None) -> None:
    noise = random.Random(1)
    looks = [
        [bytearray(sacn_data(1 + index, noise.randbytes(510), 0)) for index in range(universes)]
        for _ in range(7)
    ]
    if second is not None:
        # Another look than the first console's. Like ETC's desks, it repeats its priorities slowly.
        priority, per_address = second
        others = [
            [
                extra
                for packet in looks[number - 1]
                for extra in second_console(packet, priority, per_address and number == 0)
            ]
            for number in range(len(looks))
        ]
        looks = [own + other for own, other in zip(looks, others, strict=True)]
    # olad joins no more than 20 groups, so this is unicast.
    address = ("127.0.0.1", SACN)
    start, before = time.monotonic(), (0.0, 0, 0.0)
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as console:
        for frame in range((WARM_UP + SECONDS) * FPS):
            time.sleep(max(0.0, start + frame / FPS - time.monotonic()))
            if frame == WARM_UP * FPS:
                before = cpu_seconds(pid), kernel_drops(), time.monotonic()
            for packet in looks[frame % len(looks)]:
                packet[111] = frame % 256
                console.sendto(packet, address)
    time.sleep(1 / FPS)
    took = time.monotonic() - before[2]
    cpu = (cpu_seconds(pid) - before[0]) / took
    lost = (kernel_drops() - before[1]) / (universes * SECONDS * FPS)
    rate = SECONDS * FPS / took
    print(f"{name:22}{universes:10}{rate:6.1f}{cpu:8.1%}{peak_megabytes(pid):7.1f}{lost:8.2%}")


def main() -> None:
    require_isolation()
    print(f"{'':22}{'universes':>10}{'Hz':>6}{'cpu':>8}{'MB':>7}{'lost':>8}")
    with lan(), olad({"e131": "ip = 10.9.0.1\ninput_ports = 200\noutput_ports = 0\n"}) as daemon:
        for port in range(200):
            run(f"ola_patch --device 1 --port {port} --input --universe {port + 1}")
        measure("olad", daemon.pid, 200)
    # Reading the packets and throwing them away is the least that any receiver must do.
    with server(strips(0, 1200)) as node:
        measure("lumabus, no patch", node.child.pid, 200)
    for chips, buses in ((25, 1), (250, 10)):
        with server(strips(chips, 1200, buses)) as node:
            measure(f"lumabus, {chips} chips", node.child.pid, 8 * chips)
    for name, second in SECOND_CONSOLES.items():
        with server(strips(25, 1200)) as node:
            measure(f"25 chips, {name}", node.child.pid, 200, second)


if __name__ == "__main__":
    main()
