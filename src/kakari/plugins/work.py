"""The unit of work for a pipeline, and how a request becomes its sentences."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from kakari.protocol.messages import Request
from kakari.protocol.sentence import StageError
from kakari.text.endings import WholeWords
from kakari.text.splitting import split_text, without_surrogates
from kakari.text.wrapping import is_wrapped, rewrap, unwrap

Draft = dict[str, Any]  # a sentence on its way through the stages, private keys and all

BATCH_CHARACTERS = 5_000  # enough to keep numpy efficient, and as much as our clients put in a request
SENTENCE_OVERHEAD = 8  # what a sentence costs beyond its characters, so that blank ones count


class Work(NamedTuple):
    op: str
    stages: tuple[str, ...] | None
    sentences: list[Draft]
    failed: tuple[StageError, ...] = ()  # stages known to fail on this sentence, which are not run again
    has_analysed_sources: bool = False  # each `_source` has its layers already


def drafts_of(request: Request, words: WholeWords | None = None) -> Iterator[tuple[int, Draft]]:
    """Each sentence to analyse, with the index of the text that it comes from."""
    for index, text in enumerate(request.texts):
        if request.op == "analyze":
            yield from ((index, _unwrapped(dict(sentence))) for sentence in split_text(text, request.split, words))
            continue
        draft = whole_text(text)
        if source := request.sources[index]:
            draft["_source"] = whole_text(source)
        yield index, draft


def result_of(op: str, draft: Draft) -> Draft:
    """What the client gets for a sentence."""
    if op == "analyze":
        result = {key: value for key, value in draft.items() if key[:1] != "_"}
        return rewrap(result, draft["_wrapped"]) if "_wrapped" in draft else result
    verdict = draft.get("validation") or {"verdict": "unknown", "score": None, "triples": []}
    errors = draft.get("errors", []) + draft.get("_source", {}).get("errors", [])
    return {**verdict, "errors": errors} if errors else verdict


def whole_text(text: str) -> Draft:
    """A text as one sentence, unsplit."""
    return {"text": without_surrogates(text), "line": 1, "offset": 0}


def _unwrapped(draft: Draft) -> Draft:
    """Stages never see a line end inside a sentence."""
    text = draft["text"]
    return {**draft, "text": unwrap(text)[0], "_wrapped": text} if is_wrapped(text) else draft
