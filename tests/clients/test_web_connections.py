"""How the web server treats connections, and what it says of the daemon's health."""

import http.client
import json
import os
import signal
import socket
import subprocess
from contextlib import ExitStack, closing

import pytest
import uvicorn
from support import KAKARI, Daemon, wait_until

from kakari.clients.cli import web


@pytest.fixture(scope="module")
def service(tmp_path_factory, light):
    """A daemon whose new workers die while the file `marker` exists, and the address of its web server."""
    marker = tmp_path_factory.mktemp("web") / "marker"
    config = f"[stages.trouble]\ndie_on_fork_while = '{marker}'"
    daemon = Daemon(marker.parent, endpoint="tcp://127.0.0.1:*", env=light, config=config)
    command = [*KAKARI, "web", "--port", "0", "--connect", daemon.endpoint]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        yield daemon, marker, process.stderr.readline().split("//")[1].strip("/\n")
        process.kill()
    daemon.stop()


def send(address, *texts):
    connection = http.client.HTTPConnection(address)
    connection.request("POST", "/analyze", json.dumps({"texts": texts, "stages": ["trouble"]}))
    return connection


def health(address):
    with closing(http.client.HTTPConnection(address)) as connection:
        connection.request("GET", "/healthz")
        return connection.getresponse().status


def test_idle_connections_are_no_load_but_too_many_requests_are_and_leaving_cancels_them(service, folder):
    daemon, _, address = service
    with ExitStack() as stack:
        for _ in range(300):
            stack.enter_context(socket.create_connection(address.split(":")))
        assert (health(address), send(address, "雨").getresponse().status) == (200, 200)
        for _ in range(256):
            stack.enter_context(closing(send(address, f"gate {folder}/never")))
        wait_until(lambda: daemon.status()["counters"]["queued"] == 256)
        refusal = send(address, "雨").getresponse()
        assert (refusal.status, json.load(refusal)["error"]["code"], health(address)) == (503, "overloaded", 200)
    wait_until(lambda: daemon.status()["counters"]["queued"] == 0, 20)
    assert send(address, "雨").getresponse().status == 200


def test_a_layer_that_is_not_json_fails_only_its_sentence(service):
    results = json.load(send(service[2], "bytes", "nested 252", "雨").getresponse())["results"]
    assert [found.get("trouble") or len(found["errors"]) for [found] in results] == [1, 1, "fine"]


def test_with_no_worker_nothing_says_ready(service):
    daemon, marker, address = service
    marker.touch()
    for pid in daemon.worker_pids():
        os.kill(pid, signal.SIGKILL)
    wait_until(lambda: daemon.status()["state"] == "recovering")
    assert health(address) == 503
    marker.unlink()
    wait_until(lambda: health(address) == 200)


def test_replies_are_not_held_back_for_acknowledgements(daemon, monkeypatch):
    found = []

    def run(_server, listeners):
        with socket.create_connection(listeners[0].getsockname()), listeners[0].accept()[0] as accepted:
            found.append(bool(accepted.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)))

    monkeypatch.setattr(uvicorn.Server, "run", run)
    web.command(["--port", "0", "--connect", daemon.endpoint], standalone_mode=False)
    assert found == [True]
