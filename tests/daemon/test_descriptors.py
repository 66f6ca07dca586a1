"""More clients than the daemon has descriptors for."""

import os
import signal
import socket
from contextlib import ExitStack

import pytest
from support import Peer, wait_until

from kakari.daemon.descriptors import raise_limit


def crowd_in(stack, endpoint, count):
    is_ipc, (host, _, port) = endpoint.startswith("ipc://"), endpoint.removeprefix("tcp://").rpartition(":")
    for _ in range(count):
        connection = stack.enter_context(socket.socket(socket.AF_UNIX if is_ipc else socket.AF_INET))
        connection.connect(endpoint.removeprefix("ipc://") if is_ipc else (host, int(port)))


def is_answered(peer):
    return peer.ask(op="analyze", texts=["雨"], stages=["morphology"])["results"][0][0]["text"] == "雨"


@pytest.mark.parametrize(("endpoint", "limit"), [(None, 80), ("tcp://127.0.0.1:*", 80), (None, 4096)])
def test_a_crowd_costs_the_daemon_neither_its_life_nor_its_workers(start, light, endpoint, limit):
    if raise_limit() < limit + 500:
        pytest.skip("the test itself needs more descriptors")
    daemon = start(endpoint=endpoint, env=light, before=f"ulimit -n {limit}")
    with Peer(daemon.endpoint) as early, ExitStack() as crowd:
        victims = {worker["pid"] for worker in wait_until(lambda: early.ask(op="status")["workers"])}
        crowd_in(crowd, daemon.endpoint, limit + 40)
        for pid in victims:
            os.kill(pid, signal.SIGKILL)
        wait_until(lambda: len({worker["pid"] for worker in early.ask(op="status")["workers"]} - victims) == 2)
        daemon.process.send_signal(signal.SIGHUP)
        wait_until(lambda: daemon.events("reloaded"))
        assert is_answered(early)
        crowd.close()
        wait_until(lambda: early.ask(op="status")["state"] == "ready")
    with Peer(daemon.endpoint) as late:
        assert is_answered(late)
    assert daemon.stop() == 0


def test_the_soft_limit_is_raised(start, light):
    daemon = start(env=light, before="ulimit -Sn 40")
    with ExitStack() as stack:
        assert all(is_answered(stack.enter_context(Peer(daemon.endpoint))) for _ in range(60))


def test_through_the_relay_the_excess_waits_and_a_last_reply_arrives_whole(start, light, folder):
    daemon = start(env=light, before="ulimit -n 48")
    with ExitStack() as stack:
        room = daemon.events("few_descriptors")[0]["most_clients"]
        peers = [stack.enter_context(Peer(daemon.endpoint)) for _ in range(room)]
        assert all(map(is_answered, peers))
        waiting = stack.enter_context(Peer(daemon.endpoint))
        waiting.send(op="analyze", texts=[f"gate {folder}/gate", *["雨が降った。"] * 3000], stages=["trouble"])
        assert peers[0].ask(op="status")["counters"]["queued"] == 0
        peers[1].socket.close()
        wait_until(lambda: peers[0].ask(op="status")["counters"]["queued"])
        daemon.process.terminate()
        wait_until(lambda: daemon.events("stopping"))
        (folder / "gate").touch()
        assert len(waiting.receive()["results"]) == 3001
    assert (daemon.process.wait(30), (folder / "socket").exists()) == (0, False)
