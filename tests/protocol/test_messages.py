import msgpack
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kakari import KakariError
from kakari.protocol import limits
from kakari.protocol.messages import Request, pack_refusal, pack_result, read_id, read_request, unpack_reply

ANALYZE = {"v": 1, "id": 7, "op": "analyze", "texts": ["雨"]}
values = st.recursive(
    st.none() | st.booleans() | st.integers(-5, 5) | st.floats() | st.text() | st.binary(),
    lambda inner: st.lists(inner) | st.dictionaries(st.sampled_from(["paraphrase", "source", "x"]), inner),
    max_leaves=5,
)


def test_unknown_keys_are_ignored():
    assert read_request(msgpack.packb({**ANALYZE, "later": {1: []}})) == Request("analyze", ["雨"])


@pytest.mark.parametrize(
    ("change", "code", "words"),
    [
        ({"v": 2}, "unsupported_version", "version 1"),
        ({"v": True}, "bad_request", "`v`"),
        ({"op": "analyse"}, "bad_request", "Did you mean 'analyze'"),
        ({"texts": "雨"}, "bad_request", "array of strings"),
        ({"texts": [b"rain"]}, "bad_request", "array of strings"),
        ({"stages": "case"}, "bad_request", "`stages`"),
        ({"split": "word"}, "bad_request", "auto, line"),
        ({"op": "validate", "items": [{"source": "雨"}]}, "bad_request", "`paraphrase`"),
        ({"texts": [""] * (limits.MAX_TEXTS + 1)}, "too_long", "items"),
        ({"texts": ["a" * limits.MAX_REQUEST_CHARACTERS, "a"]}, "too_long", "characters"),
        ({"padding": bytes(limits.MAX_MESSAGE_BYTES)}, "too_long", "bytes"),
        ({"padding": [[{}] * 10_000] * 10}, "too_long", "maps and arrays"),
    ],
)
def test_a_refusal_names_its_cause_and_keeps_the_id(change, code, words):
    frame = msgpack.packb({**ANALYZE, **change})
    with pytest.raises(KakariError, match=words) as refusal:
        read_request(frame)
    assert (refusal.value.code, read_id(frame)) == (code, 7)


def test_deep_nesting_is_refused():
    with pytest.raises(KakariError, match="nested"):
        read_request(b"\x91" * 5000 + b"\x01")


@given(st.dictionaries(st.sampled_from([*ANALYZE, "stages", "split", "items"]), values), st.data())
def test_any_frame_is_a_request_or_a_refusal(change, data):
    frame = bytearray(msgpack.packb({**ANALYZE, "op": data.draw(st.sampled_from(["analyze", "validate"])), **change}))
    for _ in range(data.draw(st.integers(0, 2))):
        frame[data.draw(st.integers(0, len(frame) - 1))] = data.draw(st.integers(0, 255))
    try:
        outcome = read_request(bytes(frame)).op
    except KakariError as error:
        outcome = msgpack.unpackb(pack_refusal(read_id(bytes(frame)), error))["error"]["code"]
    assert outcome in ("analyze", "validate", "status", "bad_request", "unsupported_version", "too_long")


@given(st.dictionaries(st.none() | st.integers(0, 9) | st.text() | st.binary(), values | st.just(msgpack.Timestamp(5))))
def test_a_result_is_plain_msgpack_whichever_library_packs_it(result):
    assert pack_result(result) == msgpack.packb(result)
    assert msgpack.packb(unpack_reply(pack_result(result))) == msgpack.packb(result)
