"""Cut the user's texts into pieces that fit a request, and put the answers back in their place."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, get_args

from kakari.protocol.errors import KakariError
from kakari.protocol.limits import MAX_SENTENCE_CHARACTERS
from kakari.protocol.messages import Message
from kakari.protocol.sentence import Sentence, Split
from kakari.text.documents.passages import Passage
from kakari.text.lines import Origin, line_origins, locate
from kakari.text.ornaments import is_complete
from kakari.text.splitting import Range, sentence_ranges, without_surrogates

_WHOLE_TEXT_CHARACTERS = 20_000
_RUN_CHARACTERS = 2_000
_ENOUGH_TO_REFUSE = MAX_SENTENCE_CHARACTERS + 1
_LINE_ENDS_AS_SPACES = str.maketrans("\r\n", "  ")
_ONE_LINE = line_origins("")


class Piece(NamedTuple):
    header: Message  # the request, less its items; only pieces with equal headers share one
    item: object
    size: int
    place: dict[str, Any]  # what to write into its sentences, which the daemon saw out of context
    is_last: bool = True
    origins: Sequence[Origin] = ()  # of the text that it was cut from
    start: int = 0  # in that text


def analysis_header(stages: Sequence[str] | None, split: Split) -> Message:
    if split not in get_args(Split):
        raise KakariError("bad_request", f"`split` is 'auto', 'line' or 'paragraph', not {split!r}")
    if isinstance(stages, str):
        raise KakariError("bad_request", f"`stages` is a list of names: write [{stages!r}]")
    return {"op": "analyze", "stages": None if stages is None else list(stages), "split": split}


def several(texts: Iterable[str]) -> Iterable[str]:
    if isinstance(texts, str):
        raise KakariError("bad_request", "`stream` takes several texts; for one, call `analyze`")
    return texts


def text_pieces(text: str, header: Message, place: dict[str, Any], origins: Sequence[Origin] = ()) -> Iterator[Piece]:
    """Without `origins`, lines and offsets are the text's own."""
    text = without_surrogates(_checked(text))
    if len(text) <= _WHOLE_TEXT_CHARACTERS:
        yield Piece(header, text, len(text), place, origins=origins)
        return
    origins = origins or line_origins(text)
    is_by_line = header["split"] == "line"
    for start, end in sentence_ranges(text, "line") if is_by_line else _runs(text, header["split"]):
        whole = text[start:end]
        sent, restored = (whole[:_ENOUGH_TO_REFUSE], {"text": whole}) if is_by_line else (whole, {})
        yield Piece(header, sent, len(sent), restored | place, False, origins, start)
    yield Piece({**header, "split": "auto"}, "", 0, place)  # has no sentence, and marks the end


def passage_pieces(passage: Passage, header: Message, file: str | None) -> Iterator[Piece]:
    text, origins, row = passage
    place: dict[str, Any] = {} if file is None else {"file": file}
    if row is not None:
        place["row"] = row
        if header["split"] == "line":  # a row is one sentence, whatever line ends it holds
            place["text"], text = text, text.translate(_LINE_ENDS_AS_SPACES)
    return text_pieces(text, header, place, origins)


def _runs(text: str, split: Split) -> Iterator[Range]:
    """Runs of whole sentences.

    Only the daemon knows which full stops belong to the user's words, so a run ends after a predicate if it can.
    """
    run: Range | None = None
    for start, end in sentence_ranges(text, split):
        if run and (end - run[0] > _WHOLE_TEXT_CHARACTERS or _may_end(text, run)):
            yield run
            run = None
        run = (run[0] if run else start, end)
    if run:
        yield run


def _may_end(text: str, run: Range) -> bool:
    start, end = run
    return end - start > _RUN_CHARACTERS and (text[end] in "\r\n" or is_complete(text, end - 1))


def validation_piece(paraphrase: str, source: str | None, place: dict[str, Any]) -> Piece:
    texts = {"paraphrase": paraphrase} | ({} if source is None else {"source": source})
    item = {key: without_surrogates(_checked(text)[:_ENOUGH_TO_REFUSE]) for key, text in texts.items()}
    return Piece({"op": "validate"}, item, sum(map(len, item.values())), place)


def request_for(pieces: list[Piece]) -> Message:
    header = pieces[0].header
    return {**header, "texts" if header["op"] == "analyze" else "items": [piece.item for piece in pieces]}


def placed(piece: Piece, sentences: list[Sentence]) -> list[Sentence]:
    if piece.origins:
        _relocate(piece, sentences)
    for sentence in sentences if piece.place else ():
        sentence.update(piece.place)  # type: ignore[typeddict-item]
    return sentences


def _relocate(piece: Piece, sentences: list[Sentence]) -> None:
    """The daemon counted lines and offsets from the start of the piece."""
    lines = line_origins(str(piece.item)) if sentences and sentences[-1]["line"] > 1 else _ONE_LINE
    for sentence in sentences:
        position = piece.start + lines[sentence["line"] - 1].position + sentence["offset"]
        sentence["line"], sentence["offset"] = locate(piece.origins, position)


def _checked(text: str) -> str:
    if not isinstance(text, str):
        raise KakariError("bad_request", f"a text is a str, not {type(text).__name__}")
    return text
