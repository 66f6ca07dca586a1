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
