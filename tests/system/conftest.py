import socket

import pytest
from harness import lan, require_isolation


def pytest_configure():
    require_isolation()


@pytest.fixture
def network():
    with lan():
        yield


@pytest.fixture
def console():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as udp:
        udp.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        udp.settimeout(30)
        yield udp
