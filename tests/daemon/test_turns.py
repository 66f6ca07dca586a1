"""No client holds up the rest, and no work goes on for one that has stopped waiting."""

import asyncio
import threading
import time
from contextlib import aclosing, closing
from types import SimpleNamespace

import pytest
import zmq
from support import Peer, wait_until

import kakari
from kakari.clients import connection
from kakari.daemon import supply
from kakari.daemon.jobs import Job
from kakari.daemon.pace import Pace
from kakari.daemon.scheduler import Scheduler
from kakari.plugins.work import BATCH_CHARACTERS, drafts_of
from kakari.protocol.limits import MAX_REQUEST_CHARACTERS
from kakari.protocol.messages import Request, pack, unpack

TIMEOUT = {"stage": None, "code": "timeout", "message": ""}
DEATH = {"stage": None, "code": "stage_failed", "message": ""}


def admit(scheduler, client, texts, on_end=lambda *_: None, **options):
    scheduler.admit(job := Job(client, Request("analyze", texts), on_end, **options))
    return job


def clients_of(batch):
    return [job.client for job in batch.jobs]


def is_at_rest(daemon):
    status = daemon.status()
    return not status["counters"]["queued"] and [worker["busy"] for worker in status["workers"]] == [False, False]


def test_others_are_served_while_a_large_request_is_being_split(monkeypatch):
    may_finish = threading.Event()

    def slowly(request, words):
        assert len(request.texts[0]) < 10 or may_finish.wait(30)
        yield from drafts_of(request, words)

    async def serve():
        scheduler, has_more = Scheduler(10), asyncio.Event()
        admit(scheduler, b"large", ["\n" * 20_000 + "風だ。"], on_more=has_more.set)
        admit(scheduler, b"small", ["雨だ。"])
        assert (clients_of(scheduler.next_batch()), scheduler.next_batch()) == ([b"small"], None)
        may_finish.set()
        await has_more.wait()
        [(_, _, draft)] = scheduler.next_batch().slots
        assert (draft["text"], draft["line"]) == ("風だ。", 20_001)

    monkeypatch.setattr(supply, "drafts_of", slowly)
    asyncio.run(serve())


def test_a_text_that_cannot_be_split_is_refused_and_not_cut_short(monkeypatch):
    monkeypatch.setattr(supply, "drafts_of", lambda *_: (1 / 0 for _ in range(1)))
    scheduler, outcomes = Scheduler(10), []
    admit(scheduler, b"client", ["雨だ。"], lambda _, outcome: outcomes.append(outcome.code))
    scheduler.next_batch().complete([])
    assert outcomes == ["stage_failed"]


def test_a_large_request_comes_back_whole_and_may_be_exactly_the_limit(daemon):
    lines = [f"{number}個の箱を運ぶ。" for number in range(4000)]
    text = "\n".join(lines)
    blank = (" " * 999 + "\n") * 2000
    with Peer(daemon.endpoint) as peer:
        request = {"op": "analyze", "stages": ["morphology"]}
        found, nothing = peer.ask(texts=[text, blank[: MAX_REQUEST_CHARACTERS - len(text)]], **request)["results"]
        assert ([sentence["text"] for sentence in found], nothing) == (lines, [])
        assert peer.ask(texts=[blank, "あ"], **request)["error"]["code"] == "too_long"


def test_retries_take_turns_and_end_with_their_request():
    scheduler = Scheduler(10)
    hanging = admit(scheduler, b"hanging", ["spin"] * 20)
    scheduler.retry(scheduler.next_batch(), TIMEOUT)
    admit(scheduler, b"other", ["雨だ。"])
    assert [clients_of(scheduler.next_batch()) for _ in range(3)] == [[b"hanging"], [b"other"], [b"hanging"]]
    scheduler.withdraw(hanging, kakari.KakariError("cancelled", ""))
    assert scheduler.next_batch() is None


def test_the_oldest_sentence_is_retried_first():
    scheduler = Scheduler(10)
    admit(scheduler, b"client", ["一", "二"])
    older = scheduler.next_batch()
    admit(scheduler, b"client", ["三"])
    for batch in older, scheduler.next_batch():
        scheduler.retry(batch, DEATH)
    scheduler.retry(scheduler.next_batch(), DEATH)
    assert [batch.slots[0].draft["text"] for batch in iter(scheduler.next_batch, None)] == ["一", "二", "三"]


def test_quick_retries_share_a_turn():
    scheduler, order = Scheduler(10), []
    admit(scheduler, b"unlucky", ["雨だ。"] * 6)
    scheduler.retry(scheduler.next_batch(), DEATH)
    admit(scheduler, b"other", ["雨だ。"])
    while batch := scheduler.next_batch():
        order += clients_of(batch)
        scheduler.charge(batch, 0.3)
    assert order == [b"unlucky"] * 4 + [b"other"] + [b"unlucky"] * 2


@pytest.mark.parametrize(("cause", "failures"), [(DEATH, 3), (TIMEOUT, 2)])
def test_a_stage_is_blamed_for_a_timeout_sooner_than_for_a_death(cause, failures):
    scheduler, blamed = Scheduler(10), []
    admit(scheduler, b"client", ["雨だ。"])
    batch = scheduler.next_batch()
    for _ in range(failures):
        scheduler.retry(batch, cause | {"stage": "case"})
        blamed.append(bool((batch := scheduler.next_batch()).failed))
    assert blamed == [False] * (failures - 1) + [True]


def test_retries_that_hang_leave_a_worker_for_others_and_go_with_their_sender(start, light, folder):
    daemon = start("--deadline", 600, env=light)
    with Peer(daemon.endpoint) as sender, Peer(daemon.endpoint) as other:
        sender.send(op="analyze", texts=["segfault", *[f"gate {folder}/never"] * 3], stages=["trouble"])
        wait_until(lambda: daemon.status()["counters"]["worker_deaths"] == 3)
        assert other.ask(op="analyze", texts=["雨だ。"])["ok"]
    wait_until(lambda: is_at_rest(daemon))
    assert daemon.status()["counters"]["worker_deaths"] == 3


def test_cancelling_stops_the_work_of_a_task_and_of_a_stream(daemon, folder):
    async def cancel():
        async with kakari.AsyncClient(daemon.endpoint) as client:

            async def stream():
                async with aclosing(client.stream([f"gate {folder}/never".ljust(1900)] * 9, ["trouble"])) as results:
                    await anext(results)

            single = client.analyze(f"gate {folder}/never", ["trouble"])
            tasks = [asyncio.create_task(single), asyncio.create_task(stream())]
            await asyncio.to_thread(wait_until, lambda: daemon.status()["counters"]["queued"] >= 4)
            for task in tasks:
                task.cancel()
            await asyncio.to_thread(wait_until, lambda: is_at_rest(daemon), 20)
            assert await client.analyze("雨", ["morphology"])

    asyncio.run(cancel())


def test_a_stream_sends_what_comes_while_it_awaits_a_reply(daemon, folder):
    def texts():
        yield f"gate {folder}/gate"
        wait_until(lambda: daemon.status()["counters"]["queued"])
        before = daemon.status()["counters"]["sentences"]
        yield "雨"
        try:
            wait_until(lambda: daemon.status()["counters"]["sentences"] > before)
        finally:
            (folder / "gate").touch()

    with kakari.Client(daemon.endpoint) as client:
        assert [found["trouble"] for [found] in client.stream(texts(), ["trouble"], "line")] == ["fine", "fine"]


def test_only_its_sender_can_cancel_a_request_and_both_get_a_reply(daemon, folder):
    with Peer(daemon.endpoint) as sender, Peer(daemon.endpoint, zmq.REQ) as other:
        sender.send(id=["slow"], op="analyze", texts=[f"gate {folder}/gate"], stages=["trouble"])
        wait_until(lambda: daemon.status()["counters"]["queued"])
        assert other.ask(op="cancel", ids=[["slow"]])["cancelled"] == 0
        refusal, reply = sender.ask(id=2, op="cancel", ids=[["slow"], "unknown"]), sender.receive()
    (folder / "gate").touch()
    assert (refusal["id"], refusal["error"]["code"], reply["id"], reply["cancelled"]) == (["slow"], "cancelled", 2, 1)


@pytest.mark.parametrize("characters_a_second", [20, 100, 500, 50_000])
def test_batches_fit_the_deadline_at_any_speed_and_are_full_when_they_can_be(characters_a_second):
    scheduler, pace, sizes = Scheduler(1000), Pace(deadline=30), []
    for _ in range(10):
        admit(scheduler, b"bulk", ["犬と猫が庭で遊んでいる。"] * 500)
    while batch := scheduler.next_batch(pace.budget):
        sizes.append(sum(supply.size_of(slot.draft) for slot in batch.slots))
        pace.record(batch, sizes[-1] / characters_a_second)
    assert max(sizes) / characters_a_second < 15
    assert max(sizes) >= min(BATCH_CHARACTERS, 4 * characters_a_second)


def test_a_slow_stage_is_not_taken_for_one_that_hangs(start, light):
    daemon = start("--deadline", 3, env=light, config="[stages.trouble]\nseconds_a_sentence = 0.01")
    with kakari.Client(daemon.endpoint) as client:
        assert [sentence["trouble"] for sentence in client.analyze("雨だ。" * 400, ["trouble"])] == ["fine"] * 400
    assert daemon.status()["counters"]["worker_deaths"] == 0


def test_time_behind_a_clients_own_requests_is_not_held_against_the_next(folder):
    """The daemon is played by hand, and so is the clock."""

    with zmq.Context() as context, context.socket(zmq.ROUTER) as router, pytest.MonkeyPatch.context() as patch:
        router.bind(endpoint := f"ipc://{folder}/socket")
        patch.setattr(connection, "time", clock := SimpleNamespace(monotonic=lambda: clock.now, now=time.monotonic()))
        with closing(connection.Connection(endpoint, timeout=100)) as client:
            replies = [client.submit({"op": "status"}) for _ in range(4)]
            requests = [router.recv_multipart() for _ in replies]
            for reply, (sender, request) in zip(replies[:3], requests, strict=False):
                clock.now += 60
                router.send_multipart([sender, pack({"id": unpack(request)["id"], "ok": True})])
                assert reply.result()["ok"]
            clock.now += 101
            assert replies[3].exception().code == "timeout"
            assert unpack(router.recv_multipart()[1])["ids"] == [4]
