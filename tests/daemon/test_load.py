import math
from collections import Counter

import pytest
from support import Peer, wait_until

import kakari
from kakari.plugins.work import BATCH_CHARACTERS

LONG = 1900  # characters


def held_until(gate):
    """A long line that keeps its worker busy until the file `gate` exists."""
    return f"gate {gate}".ljust(LONG)


def unless_late(client, text):
    """On a busy machine, any request may outlast a short timeout."""
    try:
        return client.analyze(text, ["morphology"])
    except kakari.KakariError as error:
        if error.code != "timeout":
            raise


def busy_workers(daemon):
    return sum(worker["busy"] for worker in daemon.status()["workers"])


def test_a_full_queue_refuses_and_status_still_answers(start, folder):
    daemon = start(config="queue = 3")
    with Peer(daemon.endpoint) as peer:
        for number in range(10):
            peer.send(id=number, op="analyze", texts=[f"gate {folder}/gate"], stages=["trouble"])
        assert [peer.receive()["error"]["code"] for _ in range(7)] == ["overloaded"] * 7
        assert peer.ask(op="status")["counters"]["queued"] == 3
        (folder / "gate").touch()
        assert sorted(peer.receive()["id"] for _ in range(3)) == [0, 1, 2]

    lines = [f"{number}個の箱を運ぶ。" for number in range(5000)]
    with kakari.Client(daemon.endpoint) as client:
        assert [sentences[0]["text"] for sentences in client.stream(lines, ["dependency"])] == lines
    assert daemon.status()["counters"]["refusals"] > 7, "our client had to back off"


def test_one_sentence_does_not_wait_behind_a_bulk_job(daemon, folder):
    batch_for_each_worker = [held_until(folder / "first")] * 2 * math.ceil(BATCH_CHARACTERS / LONG)
    texts = batch_for_each_worker + [held_until(folder / "rest")] * 14
    with Peer(daemon.endpoint) as bulk, Peer(daemon.endpoint) as single:
        bulk.send(op="analyze", texts=texts, stages=["trouble"], split="line")
        wait_until(lambda: busy_workers(daemon) == 2)
        single.send(op="analyze", texts=["雨だ。"])
        wait_until(lambda: daemon.status()["counters"]["queued"] == 2)
        (folder / "first").touch()
        assert single.receive()["ok"]
        assert not bulk.socket.poll(0)
        (folder / "rest").touch()
        assert len(bulk.receive()["results"]) == len(texts)


def test_a_client_that_stops_reading_harms_no_other_and_loses_nothing(daemon):
    with Peer(daemon.endpoint, rcvhwm=1, sndhwm=0) as deaf, kakari.Client(daemon.endpoint) as client:
        for number in range(1500):
            deaf.send(id=number, op="analyze", texts=["雨が降った。" * 5], stages=["morphology"])
        for _ in range(20):
            assert client.analyze("雨だ。")
        assert daemon.status()["counters"]["queued"] > 0
        assert Counter(deaf.receive()["id"] for _ in range(1500)) == Counter(range(1500))


def test_a_vanished_clients_work_is_dropped(daemon, folder):
    before = daemon.status()["counters"]["sentences"]
    with Peer(daemon.endpoint) as gone:
        for gate in ["first"] * 10 + ["rest"] * 90:
            gone.send(op="analyze", texts=[held_until(folder / gate)], stages=["trouble"], split="line")
        wait_until(lambda: daemon.status()["counters"]["queued"] == 100)
    assert busy_workers(daemon) == 2
    (folder / "first").touch()  # the daemon learns of the loss when it has a reply to send
    wait_until(lambda: daemon.status()["counters"]["queued"] == 0)
    (folder / "rest").touch()
    wait_until(lambda: not busy_workers(daemon))
    assert daemon.status()["counters"]["sentences"] - before < 50


def test_a_client_gives_up_after_its_timeout(daemon, folder):
    with kakari.Client(daemon.endpoint, timeout=0.5) as client:
        with pytest.raises(kakari.KakariError) as failure:
            client.analyze(f"gate {folder}/gate", ["trouble"])
        (folder / "gate").touch()
        wait_until(lambda: daemon.status()["counters"]["queued"] == 0)
        assert failure.value.code == "timeout"
        assert wait_until(lambda: unless_late(client, "雨"))[0]["text"] == "雨"
