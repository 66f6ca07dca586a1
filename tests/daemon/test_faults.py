import os
import signal
import subprocess
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from itertools import count

import msgpack
import pytest
from support import Peer, is_running, json_lines, run, wait_until

import kakari
from kakari.daemon.channel import Channel

STAGES = ["sequel", "dependency"]


def assert_isolated(sentences, code="stage_failed"):
    before, bad, after = sentences
    assert [(error["stage"], error["code"]) for error in bad["errors"]] == [("trouble", code)]
    assert bad.keys() == {"text", "line", "offset", "errors", "tokens", "bunsetsu"}
    assert before.keys() == after.keys() == {"text", "line", "offset", "tokens", "bunsetsu", "trouble", "sequel"}


def hold_a_worker(daemon, peer, gate, **request):
    busy = sum(worker["busy"] for worker in daemon.status()["workers"])
    peer.send(op="analyze", texts=[f"gate {gate}"], stages=["trouble"], **request)
    wait_until(lambda: sum(worker["busy"] for worker in daemon.status()["workers"]) > busy)


@pytest.mark.parametrize("fault", ["raise", "unpackable", "undeclared", "forgetful", "segfault"])
def test_a_failing_sentence_costs_only_the_layers_that_depend_on_the_failure(daemon, fault):
    with kakari.Client(daemon.endpoint) as client:
        assert_isolated(client.analyze(f"雨だ。\n{fault} 秘密\n風だ。", STAGES))
    assert "秘密" not in daemon.log


def test_the_same_holds_without_a_daemon(trouble):
    done = run("--local", "--stages", ",".join(STAGES), stdin="雨だ。\nraise\n風だ。", env=trouble)
    assert_isolated(json_lines(done))
    assert (done.returncode, done.err) == (1, "kakari: <stdin>:2: trouble: ValueError: raise\n")


def test_an_endless_loop_meets_the_deadline(start):
    with kakari.Client(start("--deadline", 1.5).endpoint) as client:
        assert_isolated(client.analyze("雨だ。\nspin\n風だ。", STAGES), "timeout")


def test_a_killed_workers_request_is_retried(daemon, folder):
    with Peer(daemon.endpoint) as peer:
        hold_a_worker(daemon, peer, folder / "gate")
        [victim] = [worker["pid"] for worker in daemon.status()["workers"] if worker["busy"]]
        os.kill(victim, signal.SIGKILL)
        (folder / "gate").touch()
        assert peer.receive()["results"][0][0]["trouble"] == "fine"
    assert victim not in daemon.worker_pids()


def test_a_crash_loop_backs_off_and_recovers(start, light, folder):
    (marker := folder / "marker").touch()
    daemon = start(env=light, config=f"[stages.trouble]\ndie_on_fork_while = '{marker}'")
    wait_until(lambda: len(daemon.events("worker_died")) >= 8)
    marker.unlink()
    # Two of any three deaths are in one worker's place, which waits 0.64 s or more from the sixth death on.
    sixth, _, eighth = (datetime.fromisoformat(death["timestamp"]) for death in daemon.events("worker_died")[5:8])
    assert (eighth - sixth).total_seconds() > 0.6
    with kakari.Client(daemon.endpoint) as client:
        assert "errors" not in client.analyze("雨だ。")[0]


def test_the_template_is_replaced_too(start, light):
    daemon = start(env=light)
    old = daemon.worker_pids()
    os.kill(int(subprocess.check_output(["ps", "-o", "ppid=", "-p", str(old[0])])), signal.SIGKILL)
    wait_until(lambda: set(daemon.worker_pids()).isdisjoint(old))
    with kakari.Client(daemon.endpoint) as client:
        assert client.analyze("雨だ。")[0]["tokens"]


def test_workers_die_with_the_broker_even_when_busy(start, light, folder):
    daemon = start(env=light)
    pids = daemon.worker_pids()
    with Peer(daemon.endpoint) as peer:
        hold_a_worker(daemon, peer, folder / "never")
        daemon.stop(signal.SIGKILL)
    wait_until(lambda: not any(map(is_running, pids)))


def test_sigterm_drains_and_exits_zero(start, light, folder):
    daemon = start(env=light)
    with Peer(daemon.endpoint) as peer:
        hold_a_worker(daemon, peer, folder / "gate", id="accepted")
        daemon.process.terminate()
        wait_until(lambda: daemon.events("stopping"))
        assert peer.ask(op="analyze", texts=["雨"])["error"]["code"] == "shutting_down"
        (folder / "gate").touch()
        assert peer.receive().items() >= {"id": "accepted", "ok": True}.items()
    assert daemon.process.wait(30) == 0
    assert not (folder / "socket").exists()


def test_sighup_reloads_with_no_failed_request_and_survives_bad_settings(start, light):
    daemon = start(env=light)
    with kakari.Client(daemon.endpoint) as client:
        labels = (found[0]["trouble"] for found in client.stream((f"{n}個" for n in count()), ["trouble"]))
        assert next(labels) == "fine"
        daemon.config.write_text("[stages.trouble]\nlabel = 'new'")
        daemon.process.send_signal(signal.SIGHUP)
        assert "new" in labels
        for failures, config in enumerate(["not toml", "[stages.trouble]\nrefuse = true"], 1):
            daemon.config.write_text(config)
            daemon.process.send_signal(signal.SIGHUP)
            wait_until(lambda failures=failures: len(daemon.events("reload_failed")) == failures)
            assert client.analyze("雨", ["trouble"])[0]["trouble"] == "new"
    assert daemon.status()["counters"].items() >= {"refusals": 0, "worker_deaths": 0, "reloads": 1}.items()


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGTERM])
def test_a_stream_spans_a_restart(start, light, how):
    daemon, lines = start(env=light), [f"{number}個の箱を運ぶ。" for number in range(12_000)]
    with kakari.Client(daemon.endpoint) as client, ThreadPoolExecutor() as pool:
        stream = client.stream(lines, ["morphology"])
        first = next(stream)
        daemon.stop(how)
        rest = pool.submit(list, stream)
        start(env=light)
        assert [sentences[0]["text"] for sentences in [first, *rest.result()]] == lines


def test_a_client_spreads_its_work_and_survives_losing_a_daemon(start, light, daemon):
    doomed, lines = start(env=light), [f"{number}個の箱を運ぶ。" for number in range(12_000)]
    with kakari.Client([daemon.endpoint, doomed.endpoint]) as client:
        found = []
        for sentences in client.stream(lines, ["morphology"]):
            found.append(sentences[0]["text"])
            if len(found) == 6000:
                assert doomed.status()["counters"]["sentences"] > 0
                doomed.stop(signal.SIGKILL)
    assert found == lines


def test_a_closed_channel_lets_go_of_its_buffer_without_the_collector():
    tracemalloc.start()
    channel = Channel(lambda _: None, lambda: None)
    channel.data_received(msgpack.packb({"results": bytes(2_000_000)}))
    channel.connection_lost(None)
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held < 100_000
