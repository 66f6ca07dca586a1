import asyncio
import queue
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice

import pytest
from support import rounded

import kakari

WORDS = ["morphology"]


@pytest.fixture(params=["daemon", "in process"])
def client(request, daemon, analyzer):
    with kakari.Client(daemon.endpoint) as client:
        yield client if request.param == "daemon" else analyzer


def test_a_stream_answers_each_text_before_the_next_arrives(client):
    texts = queue.Queue()
    stream = client.stream(iter(texts.get, None), WORDS)
    for text, sentences in ("雨だ。風だ。", 2), ("", 0), ("雪だ。", 1):
        texts.put(text)
        assert len(next(stream)) == sentences
    texts.put(None)
    assert list(stream) == []


def test_a_stream_reads_only_a_bounded_way_ahead(client):
    numbers = count()
    stream = client.stream((f"{number:0100}" for number in numbers), WORDS)
    assert [int(sentences[0]["text"]) for sentences in islice(stream, 500)] == list(range(500))
    assert next(numbers) < 500 + 50 * (client._backend.window + 4)


def test_what_came_before_a_failing_input_is_still_answered(client):
    stream = client.stream(["雨", b"bytes"], WORDS)
    assert next(stream)[0]["text"] == "雨"
    with pytest.raises(kakari.KakariError, match="not bytes"):
        next(stream)


def test_a_text_too_big_for_one_request_is_cut_and_rejoined(client):
    sentences = client.analyze("川沿いの道を走った。" * 3000 + "\n" + " " * 2_100_000 + "\n終わり", WORDS)
    assert [(s["line"], s["offset"]) for s in sentences] == [*((1, 10 * n) for n in range(3000)), (3, 0)]


def test_an_enormous_line_keeps_its_text_and_its_place(client):
    long, short = client.analyze("k7" * 1_500_000 + "\n雨", WORDS, split="line")
    assert (len(long["text"]), long["errors"][0]["code"], short["line"]) == (3_000_000, "too_long", 2)


@pytest.mark.parametrize(
    ("options", "code"),
    [({"stages": ["nope"]}, "unknown_stage"), ({"stages": "case"}, "bad_request"), ({"split": "x"}, "bad_request")],
)
def test_failures_carry_their_code(client, options, code):
    with pytest.raises(kakari.KakariError) as failure:
        client.analyze("雨", **options)
    assert failure.value.code == code


def test_threads_may_share_a_client(client):
    texts = [f"{number}個" for number in range(100)]
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda text: client.analyze(text)[0]["text"], texts)) == texts


def test_no_daemon_and_a_closed_client_are_unreachable(folder):
    with kakari.Client(f"ipc://{folder}/none", timeout=0.2) as client:
        with pytest.raises(kakari.KakariError, match="kakari serve") as failure:
            client.analyze("雨")
        assert failure.value.code == "unreachable"
    with pytest.raises(kakari.KakariError, match="closed"):
        client.analyze("雨")


def test_the_async_client_has_the_same_answers(daemon, analyzer):
    texts = [f"{number}個の箱を運ぶ。" for number in range(1500)]

    async def arriving():
        for text in texts:
            yield text

    async def ask():
        async with kakari.AsyncClient(daemon.endpoint) as client:
            return (
                await asyncio.gather(*(client.analyze(text, WORDS) for text in texts)),
                [sentences async for sentences in client.stream(texts, WORDS)],
                [sentences async for sentences in client.stream(arriving(), WORDS)],
            )

    assert asyncio.run(ask()) == (rounded(list(analyzer.stream(texts, WORDS))),) * 3
