from types import SimpleNamespace

from kakari.daemon.jobs import Job
from kakari.daemon.scheduler import Scheduler
from kakari.protocol.messages import Request


def size_of_a_bulk_batch(*arrivals):
    scheduler = Scheduler(requests_per_client=10)
    for client, sentences in arrivals:
        scheduler.admit(Job(client, Request("analyze", ["雨が降った。"] * sentences), lambda *_: None))
    return max(len(batch.slots) for batch in iter(scheduler.next_batch, None))


def test_batches_are_short_only_while_one_sentence_waits_behind_another_client():
    usual = size_of_a_bulk_batch((b"bulk", 1000))
    assert size_of_a_bulk_batch((b"bulk", 1000), (b"person", 1)) < usual / 10
    assert size_of_a_bulk_batch((b"bulk", 1), (b"bulk", 1000)) == usual
    assert size_of_a_bulk_batch((b"person", 1), (b"bulk", 1000)) == usual


def test_batches_stay_short_after_a_sentence_that_waited_long(monkeypatch):
    monkeypatch.setattr("kakari.daemon.scheduler.time", clock := SimpleNamespace(monotonic=lambda: clock.now, now=0))
    scheduler = Scheduler(requests_per_client=10)
    scheduler.admit(Job(b"bulk", Request("analyze", ["雨が降った。"] * 1000), lambda *_: None))
    scheduler.admit(single := Job(b"person", Request("analyze", ["雨だ。"]), lambda *_: None))
    clock.now += 5
    single.end(b"")
    scheduler.release(single)
    short = scheduler.next_batch()
    clock.now += 5
    assert len(short.slots) < len(scheduler.next_batch().slots) / 10


def test_a_request_a_little_over_a_batch_is_not_cut():
    usual = size_of_a_bulk_batch((b"bulk", 1000))
    assert size_of_a_bulk_batch((b"bulk", usual + 5)) == usual + 5
    assert size_of_a_bulk_batch((b"bulk", 2 * usual)) == usual
