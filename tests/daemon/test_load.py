from collections import Counter

import pytest
from support import Peer, wait_until

import kakari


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


def test_one_sentence_does_not_wait_behind_a_bulk_job(daemon):
    with Peer(daemon.endpoint) as bulk, kakari.Client(daemon.endpoint) as client:
        bulk.send(op="analyze", texts=["sleep" + " " * 1900] * 20, stages=["trouble"])
        wait_until(lambda: all(worker["busy"] for worker in daemon.status()["workers"]))
        assert client.analyze("雨だ。")
        assert not bulk.socket.poll(0)
        assert len(bulk.receive()["results"]) == 20


def test_a_client_that_stops_reading_harms_no_other_and_loses_nothing(daemon):
    with Peer(daemon.endpoint, rcvhwm=1, sndhwm=0) as deaf, kakari.Client(daemon.endpoint) as client:
        for number in range(1500):
            deaf.send(id=number, op="analyze", texts=["雨が降った。" * 5], stages=["morphology"])
        for _ in range(20):
            assert client.analyze("雨だ。")
        assert daemon.status()["counters"]["queued"] > 0
        assert Counter(deaf.receive()["id"] for _ in range(1500)) == Counter(range(1500))


def test_a_vanished_clients_work_is_dropped(daemon):
    before = daemon.status()["counters"]["sentences"]
    with Peer(daemon.endpoint) as gone:
        for _ in range(100):
            gone.send(op="analyze", texts=["sleep" + " " * 1900], stages=["trouble"])
        wait_until(lambda: daemon.status()["counters"]["queued"] > 50)
    wait_until(lambda: daemon.status()["counters"]["queued"] == 0)
    assert daemon.status()["counters"]["sentences"] - before < 50


def test_a_client_gives_up_after_its_timeout(daemon, folder):
    with kakari.Client(daemon.endpoint, timeout=0.5) as client:
        with pytest.raises(kakari.KakariError) as failure:
            client.analyze(f"gate {folder}/gate", ["trouble"])
        (folder / "gate").touch()
        wait_until(lambda: daemon.status()["counters"]["queued"] == 0)
        assert failure.value.code == "timeout"
        assert client.analyze("雨", ["morphology"])[0]["text"] == "雨"
