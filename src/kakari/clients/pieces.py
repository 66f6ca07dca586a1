"""Cut the user's texts into pieces that fit a request, and put the answers back in their place."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from kakari.protocol.errors import KakariError
from kakari.protocol.limits import MAX_SENTENCE_CHARACTERS
from kakari.protocol.messages import Message
from kakari.protocol.sentence import Sentence, Split
from kakari.text.splitting import split_text, without_surrogates

_WHOLE_TEXT_CHARACTERS = 20_000
_ENOUGH_TO_REFUSE = MAX_SENTENCE_CHARACTERS + 1


class Piece(NamedTuple):
    header: Message  # the request, less its items; only pieces with equal headers share one
    item: object
    size: int
    place: dict[str, Any]  # what to write into its sentences, which the daemon saw out of context
    is_last: bool = True


def analysis_header(stages: Sequence[str] | None, split: Split) -> Message:
    if split not in ("auto", "line"):
        raise KakariError("bad_request", f"`split` is 'auto' or 'line', not {split!r}")
    if isinstance(stages, str):
        raise KakariError("bad_request", f"`stages` is a list of names: write [{stages!r}]")
    return {"op": "analyze", "stages": None if stages is None else list(stages), "split": split}


def several(texts: Iterable[str]) -> Iterable[str]:
    if isinstance(texts, str):
        raise KakariError("bad_request", "`stream` takes several texts; for one, call `analyze`")
    return texts


def text_pieces(text: str, header: Message, place: dict[str, Any]) -> Iterator[Piece]:
    if len(_checked(text)) <= _WHOLE_TEXT_CHARACTERS:
        yield Piece(header, without_surrogates(text), len(text), place)
        return
    one_by_one = {**header, "split": "line"}
    for sentence in split_text(text, header["split"]):
        sent = sentence["text"][:_ENOUGH_TO_REFUSE]
        yield Piece(one_by_one, sent, len(sent), {**sentence, **place}, is_last=False)
    yield Piece({**header, "split": "auto"}, "", 0, place)  # has no sentence, and marks the end


def validation_piece(paraphrase: str, source: str | None, place: dict[str, Any]) -> Piece:
    texts = {"paraphrase": paraphrase} | ({} if source is None else {"source": source})
    item = {key: without_surrogates(_checked(text)[:_ENOUGH_TO_REFUSE]) for key, text in texts.items()}
    return Piece({"op": "validate"}, item, sum(map(len, item.values())), place)


def request_for(pieces: list[Piece]) -> Message:
    header = pieces[0].header
    return {**header, "texts" if header["op"] == "analyze" else "items": [piece.item for piece in pieces]}


def placed(piece: Piece, sentences: list[Sentence]) -> list[Sentence]:
    for sentence in sentences if piece.place else ():
        sentence.update(piece.place)  # type: ignore[typeddict-item]
    return sentences


def _checked(text: str) -> str:
    if not isinstance(text, str):
        raise KakariError("bad_request", f"a text is a str, not {type(text).__name__}")
    return text
