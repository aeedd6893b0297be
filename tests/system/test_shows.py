"""Stored shows on several boards, on a disk that fills up, and through a kill."""

import random
import struct
import time
import urllib.error
from contextlib import ExitStack

import pytest
from harness import OPEN, host, mounted, open_folder, peak_megabytes, server, strips, until
from packets import DDP, ddp

STEP_MS = 50


def fseq(channels, frames):
    """Version 1.0. Each level is its frame's number."""
    head = struct.pack("<4sHBBHIIB9x", b"PSEQ", 28, 0, 1, 28, channels, frames, STEP_MS)
    return head + b"".join(bytes([frame % 256]) * channels for frame in range(frames))


def started_at(node):
    """When position 0 was due. A slow answer only makes it seem later, so the earliest counts."""
    return min(-node.request("player")["position_seconds"] + time.monotonic() for _ in range(30))


def test_three_boards_keep_within_a_frame_by_multicast(network):
    with ExitStack() as stack:
        boards = []
        for number, role in enumerate(["lead", "follow", "follow"], 2):
            listen = "10.9.0.4" if number == 4 else "0.0.0.0"
            multisync = f'multisync = {{ role = "{role}", listen = "{listen}:32320" }}\n'
            config = OPEN + multisync + strips(1, 100)
            inside = stack.enter_context(host(number))
            boards.append(
                stack.enter_context(server(config, prefix=inside, address=f"10.9.0.{number}"))
            )
            boards[-1].request("sequences/carol", "PUT", fseq(300, 6000))

        def spread():
            starts = [started_at(board) for board in boards]
            return max(starts) - min(starts)

        for command, body in ("play", {"sequence": "carol"}), ("seek", {"position_seconds": 100}):
            boards[0].request(f"player/{command}", "POST", body)
            until(lambda: all(board.request("player")["state"] == "playing" for board in boards))
            until(lambda: spread() < STEP_MS / 1000)
            time.sleep(3)
            print(f"after {command}: {spread() * 1000:.1f} ms apart")
            assert spread() < STEP_MS / 1000
        boards[0].request("player/pause", "POST", {})
        boards[0].request("player/seek", "POST", {"position_seconds": 2.125})
        until(lambda: [board.lit() for board in boards] == [bytes([42]) * 300] * 3)


def test_a_long_show_is_uploaded_and_played_in_little_memory():
    with server(strips(25, 1200)) as node:
        node.request("player/stop", "POST", {})
        before = peak_megabytes(node.child.pid)
        node.request("sequences/long", "PUT", fseq(90_000, 2000))  # 180 MB
        node.request("player/play", "POST", {"sequence": "long", "loop": True})
        until(lambda: node.request("player")["position_seconds"] > 3)
        node.request("player/pause", "POST", {})
        for frame in 1900, 300, 1100:
            position = (frame + 0.5) * STEP_MS / 1000
            node.request("player/seek", "POST", {"position_seconds": position})
            until(lambda: node.lit("c24") == bytes([frame % 256]) * 3600)  # noqa: B023
        more = peak_megabytes(node.child.pid) - before
        print(f"{more:.1f} MB more")
        assert more < 25


def test_a_recording_outlasts_a_kill(console):
    with open_folder() as state:
        with server(strips(1, 1), ["--state-dir", str(state)]) as node:
            console.sendto(ddp(0, b"\1\2\3"), ("127.0.0.1", DDP))
            until(lambda: node.lit() == b"\1\2\3")
            node.request("recorder/start", "POST", {"name": "take"})
            until(lambda: node.request("recorder")["seconds"] > 3)
        with server(strips(1, 1), ["--state-dir", str(state)]) as node:
            assert node.request("player/play", "POST", {"sequence": "take"})["length_seconds"] >= 2
            node.request("player/play", "POST", {"sequence": "take", "loop": True})
            until(lambda: node.lit() == b"\1\2\3")


def test_neither_an_upload_nor_a_recording_fills_the_disk(console):
    noise = random.Random(1)
    with (
        open_folder() as folder,
        mounted("-t tmpfs -o size=400k,mode=777 none", folder) as state,
        server(strips(1, 480), ["--state-dir", str(state)]) as node,
    ):
        node.request("sequences/carol", "PUT", fseq(1440, 100))
        with pytest.raises(urllib.error.HTTPError) as refused:
            node.request("sequences/carol", "PUT", fseq(1440, 180))
        assert refused.value.code == 507

        def has_stopped():
            console.sendto(ddp(0, noise.randbytes(1440)), ("127.0.0.1", DDP))
            return node.request("recorder")["state"] == "stopped"

        node.request("recorder/start", "POST", {"name": "take"})
        until(has_stopped)
        assert "too full" in node.request("recorder")["error"]
        carol, take = node.request("sequences")
        assert (carol["frames"], take["error"]) == (100, None)
        node.request("player/play", "POST", {"sequence": "take", "from_seconds": take["seconds"]})
        assert "save_error" not in node.request("master", "PATCH", {"brightness": 0.5})
