"""Starts servers, olad and further hosts inside the private network that `isolated` makes."""

import atexit
import functools
import json
import os
import shutil
import subprocess
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from email.utils import parsedate_to_datetime
from pathlib import Path
from typing import Any

PATIENCE = 30.0
NOBODY = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"]
# For a server that the tests reach across the LAN.
OPEN = 'http = { listen = "0.0.0.0:8080", allow_without_token = true, mdns = false }\n'
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def require_isolation() -> None:
    if os.environ.get("LUMABUS_ISOLATED") != os.readlink("/proc/self/ns/net"):
        raise SystemExit("This sends multicast and broadcast: start it with tests/system/isolated.")


def run(command: str, prefix: Sequence[str] = ()) -> str:
    return subprocess.check_output([*prefix, *command.split()], text=True)


def until(holds: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not holds():
        if time.monotonic() > deadline:
            raise TimeoutError(f"{holds} never held")
        time.sleep(0.02)


def peak_megabytes(pid: int) -> float:
    return int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024


@contextmanager
def open_folder() -> Iterator[Path]:
    """A temporary folder that an unprivileged user can write to."""
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o777)
        yield Path(folder)


@contextmanager
def mounted(how: str, where: Path) -> Iterator[Path]:
    run(f"mount {how} {where}")
    try:
        yield where
    finally:
        run(f"umount {where}")


@contextmanager
def process(command: Sequence[str], folder: Path) -> Iterator[subprocess.Popen[bytes]]:
    """Its output goes to `log` in the folder."""
    with open(folder / "log", "ab") as log:
        child = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log)
    try:
        yield child
    finally:
        child.kill()
        child.wait()


def strips(count: int, pixels: int, buses: int = 1, first_universe: int = 1) -> str:
    """A config of RGB strips c0, c1… on simulated buses, each starting a new universe."""
    text = "".join(f'[[bus]]\nname = "b{bus}"\ndevice = "sim"\n' for bus in range(buses))
    for chip in range(count):
        text += f'[[chip]]\nname = "c{chip}"\nbus = "b{chip % buses}"\nmodel = "is3752"\n'
        text += f"address = {18 + chip // buses}\npixels = {pixels}\n"
        text += f'[[patch]]\nchip = "c{chip}"\n'
        text += f"universe = {first_universe + chip * -(-pixels // 170)}\n"
    return text


class Server:
    def __init__(self, child: subprocess.Popen[bytes], folder: Path, address: str) -> None:
        self.child, self.folder, self.address = child, folder, address
        self.token = ""

    def request(self, path: str, method: str = "GET", body: object = None) -> Any:
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        headers = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        url = f"http://{self.address}:8080/api/v1/{path}"
        with _DIRECT.open(urllib.request.Request(url, data, headers, method=method)) as answer:
            return json.loads(answer.read() or "null")

    def year(self) -> int:
        """By the server's wall clock."""
        with _DIRECT.open(f"http://{self.address}:8080/healthz") as answer:
            return parsedate_to_datetime(answer.headers["Date"]).year

    def lit(self, chip: str = "c0") -> bytes:
        pixels = self.request(f"chips/{chip}/pixels")["pixels"]
        return bytes(level for pixel in pixels for level in pixel)

    def input(self, protocol: str) -> Any:
        return next(one for one in self.request("status")["inputs"] if one["protocol"] == protocol)

    def log(self) -> str:
        return (self.folder / "log").read_text()

    def is_up(self) -> bool:
        if self.child.poll() is not None:
            raise RuntimeError(self.log())
        return "Panel:" in self.log()


@functools.cache
def _public_copy() -> str:
    """The binary, where an unprivileged user can run it."""
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder)
    os.chmod(folder, 0o755)
    return shutil.copy(os.environ["LUMABUS_BIN"], folder)


@contextmanager
def server(
    config: str | None,
    arguments: Sequence[str] = (),
    prefix: Sequence[str] = (),
    address: str = "127.0.0.1",
    environment: Sequence[str] = (),
) -> Iterator[Server]:
    """Runs the binary with no privileges, and with no config file if there is no text for one."""
    with open_folder() as folder:
        program = _public_copy()
        if config is not None:
            (folder / "lumabus.toml").write_text(config)
        command = [*prefix, *NOBODY, "env", *environment, program, *arguments]
        with process(command, folder) as child:
            started = Server(child, folder, address)
            until(started.is_up)
            yield started


@contextmanager
def olad(plugins: dict[str, str], prefix: Sequence[str] = ()) -> Iterator[subprocess.Popen[bytes]]:
    """Runs olad with these plugins and their settings. The others would send on their own."""
    with open_folder() as folder:
        for library in Path("/usr/lib").glob("**/libola*.so.0"):
            name = library.name.removeprefix("libola").removesuffix(".so.0")
            for spelling in {name, name.replace("usbpro", "usbserial")}:
                (folder / f"ola-{spelling}.conf").write_text("enabled = false\n")
        for name, settings in plugins.items():
            (folder / f"ola-{name}.conf").write_text(f"enabled = true\n{settings}")
        command = ["olad", f"--config-dir={folder}", "--no-http", "--no-register-with-dns-sd"]
        with process([*prefix, *NOBODY, *command], folder) as child:
            listing = [*prefix, "ola_dev_info"]
            until(
                lambda: "Device" in subprocess.run(listing, capture_output=True, text=True).stdout
            )
            yield child


@contextmanager
def lan() -> Iterator[None]:
    """A bridge on which this namespace is 10.9.0.1."""
    run("ip link add lan address 02:00:00:00:00:01 type bridge mcast_snooping 0")
    try:
        run("ip address add 10.9.0.1/24 broadcast + dev lan")
        run("ip link set lan up")
        run("ip route replace 224.0.0.0/4 dev lan")
        yield
    finally:
        run("ip link delete lan")
        run("ip route replace 224.0.0.0/4 dev lo src 127.0.0.1")


@contextmanager
def host(number: int, connected: bool = True) -> Iterator[list[str]]:
    """A namespace with eth0 on the LAN. Gives the prefix that runs a command in it."""
    name = f"host{number}"
    inside = ["ip", "netns", "exec", name]
    run(f"ip netns add {name}")
    try:
        mac = f"02:00:00:00:00:{number:02x}"
        run(f"ip link add {name} master lan up type veth peer eth0 address {mac} netns {name}")
        run("ip link set lo up", inside)
        if connected:
            connect(number, inside)
        yield inside
    finally:
        run(f"ip link delete {name}")
        run(f"ip netns delete {name}")


def connect(number: int, inside: Sequence[str]) -> None:
    """Gives the host 10.9.0.`number` in place of any address that it had."""
    run("ip -4 address flush dev eth0", inside)
    run(f"ip address add 10.9.0.{number}/24 broadcast + dev eth0", inside)
    run("ip link set eth0 up", inside)
    run("ip route replace default via 10.9.0.1", inside)
