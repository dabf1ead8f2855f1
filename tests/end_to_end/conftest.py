import subprocess

import pytest
from support import SI2EMU, Server


@pytest.fixture
def serve():
    """Starts `si2emu serve` with the given arguments, and ends it after the test."""
    servers = []

    def start(*arguments, **options):
        command = [SI2EMU, "serve", "--json", *map(str, arguments)]
        servers.append(Server(subprocess.Popen(command, stdout=subprocess.PIPE, **options)))
        return servers[-1]

    yield start
    for server in servers:
        assert server.stop() == server.expected_status


@pytest.fixture
def scenario(tmp_path):
    """Writes a scenario, and gives its path."""

    def write(text, name="test.yaml"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write
