"""Label raw text with the averaged probabilities of teacher parsers."""

from collections.abc import Iterator, Sequence

import msgpack
import numpy as np

from kakari.corpus.progress import progress
from kakari.models.core.arrays import Array, sigmoid, softmax, starts_of
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.networks.tokens import TokenEncoder
from kakari.models.parser.features import Layout, by_slot, lay_out
from kakari.models.parser.fillers import filler_probabilities
from kakari.models.parser.model import Parser
from kakari.models.parser.outputs import (
    ARC,
    COLUMNS,
    CORE_CASES,
    DEPENDENT_CASE,
    DEPENDENT_FILLS,
    HEAD_CASE,
    HEAD_FILLS,
    REFERENTS,
    RELATION,
    Logits,
)
from kakari.models.parser.subwords import spans_of
from kakari.protocol import Token
from kakari.training.parser.cache import Cache
from kakari.training.parser.examples import Example, Labels

_BATCH_SENTENCES = 256


def distilled_examples(
    raw: Sequence[str], teachers: Sequence[Parser], encoder: TokenEncoder, cache: Cache
) -> Iterator[Example]:
    tokenize = shared_tokenizer()
    maker = " ".join(["labels", *(teacher.fingerprint for teacher in teachers)])
    for start in progress(range(0, len(raw), _BATCH_SENTENCES), "labelling"):
        tokenised = {text: tokens for text in raw[start : start + _BATCH_SENTENCES] if (tokens := tokenize(text))}
        yield from _examples(tokenised, teachers, encoder, cache, maker)


def _examples(
    tokenised: dict[str, list[Token]], teachers: Sequence[Parser], encoder: TokenEncoder, cache: Cache, maker: str
) -> Iterator[Example]:
    # Labels are by token, so they are kept under the text and its cuts.
    texts = {f"{text}\n{[token['start'] for token in tokens]}": text for text, tokens in tokenised.items()}

    def label(keys: list[str]) -> Iterator[bytes]:
        some = [texts[key] for key in keys]
        return map(_pack, averaged_labels(some, [tokenised[text] for text in some], teachers))

    for (text, tokens), packed in zip(tokenised.items(), cache.get(maker, list(texts), label), strict=True):
        yield Example(text, spans_of(tokens), encoder([tokens]), _unpack(packed))


def averaged_labels(
    texts: Sequence[str], sentences: Sequence[Sequence[Token]], teachers: Sequence[Parser]
) -> Iterator[Labels]:
    """The teachers agree on the bunsetsu first, so that they score the same arcs."""
    lengths = np.array([len(tokens) for tokens in sentences])
    readings = [teacher.read_tokens(texts, sentences) for teacher in teachers]
    starts = np.mean([sigmoid(reading.start_logits) for reading in readings], axis=0).astype(np.float16)
    starts[starts_of(lengths)] = 1
    layout = lay_out(readings[0].encoded, lengths, starts > 0.5)
    opinions = [
        _probabilities(teacher.network.score_arcs(reading.states, layout), layout)
        for teacher, reading in zip(teachers, readings, strict=True)
    ]
    arcs, referents = (np.mean(each, axis=0).astype(np.float16) for each in zip(*opinions, strict=True))
    bunsetsu_cuts = starts_of(layout.sizes)[1:]
    return map(
        Labels,
        np.split(starts, starts_of(lengths)[1:]),
        np.split(arcs, layout.dependents.searchsorted(bunsetsu_cuts)),
        np.split(referents, bunsetsu_cuts),
    )


def _probabilities(logits: Logits, layout: Layout) -> tuple[Array, Array]:
    """Those of fillers stay 0, which teaches nothing, if the teacher has no such outputs."""
    arcs = np.zeros((len(layout.heads), COLUMNS), np.float32)
    arcs[:, ARC] = softmax(by_slot(logits.arcs[:, ARC], layout))[layout.dependents, layout.slots]
    for columns in RELATION, DEPENDENT_CASE, HEAD_CASE:
        arcs[:, columns] = softmax(logits.arcs[:, columns])
    if (fillers := filler_probabilities(logits, layout)) is None:
        return arcs, np.zeros((len(layout.anchors), len(CORE_CASES), len(REFERENTS)))
    referents, arcs[:, DEPENDENT_FILLS], arcs[:, HEAD_FILLS] = fillers
    return arcs, referents


def _pack(labels: Labels) -> bytes:
    packed: bytes = msgpack.packb([array.tobytes() for array in labels])
    return packed


def _unpack(packed: bytes) -> Labels:
    starts, arcs, referents = (np.frombuffer(data, np.float16) for data in msgpack.unpackb(packed))
    return Labels(starts, arcs.reshape(-1, COLUMNS), referents.reshape(-1, len(CORE_CASES), len(REFERENTS)))
