"""Learn what れる means from labelled lines of raw text."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from kakari.corpus.progress import note
from kakari.models.case.dictionary import load_dictionary
from kakari.models.case.predicates import heads_of
from kakari.models.case.valency import Valency
from kakari.models.case.voice import FORMAT, Voices
from kakari.models.core.arrays import owners_of
from kakari.models.core.hashing import feature_keys
from kakari.models.core.linear import LinearModel
from kakari.models.core.store import Provenance
from kakari.text.files import read_lines
from kakari.training.analysis import Analysis
from kakari.training.logistic import Choices, fit_sparse_choices
from kakari.training.provenance import UNRECORDED

_PENALTY = 1.0
_FOLDS = 5


class _Example(NamedTuple):
    options: dict[str, list[str]]  # each sense's features
    sense: str


def train_voices(labels: Path, raw: Sequence[Path], output: Path, provenance: Provenance = UNRECORDED) -> None:
    """`labels` names lines of `raw` by their hashes, so that it need not quote them."""
    FORMAT.check_destination(output)
    examples = list(_examples(labels, raw))
    note(f"cross-validated, by labelled and predicted sense: {dict(sorted(_cross_validate(examples).items()))}")
    FORMAT.save(output, _fit(examples).to_arrays(), {}, provenance)


def _examples(labels: Path, raw: Sequence[Path]) -> Iterator[_Example]:
    _header, *rows = (line.split("\t") for line in read_lines(labels) if not line.startswith("#"))
    wanted = {digest for digest, _, _ in rows}
    lines = (line for path in raw for line in read_lines(path) if "れ" in line)
    texts = {digest: line for line in lines if (digest := hashlib.sha256(line.encode()).hexdigest()[:10]) in wanted}
    rows = [row for row in rows if row[0] in texts]
    dictionary = load_dictionary(None, None)
    voices = Voices(dictionary, Valency(dictionary), LinearModel.from_keys(np.zeros(0, np.uint64), np.zeros(0)))
    parses = Analysis(coordinates=True).parse([texts[digest] for digest, _, _ in rows])
    for (_, offset, sense), parsed in zip(rows, parses, strict=True):
        sentence = parsed.linked
        for head in heads_of(sentence):
            unit = sentence.bunsetsu[head.bunsetsu]
            is_labelled = head.voice == "passive" and unit["start"] <= int(offset) < unit["end"]
            if is_labelled and sense in (options := voices.options(sentence, head)):
                yield _Example(options, sense)


def _fit(examples: Sequence[_Example]) -> LinearModel:
    options = [names for example in examples for names in example.options.values()]
    choices = Choices(
        feature_keys(list(chain.from_iterable(options))),
        owners_of(np.array(list(map(len, options)))),
        np.array([len(example.options) for example in examples]),
        np.array([list(example.options).index(example.sense) for example in examples]),
        np.ones(len(examples)),
    )
    return LinearModel.from_keys(*fit_sparse_choices(choices, _PENALTY))


def _cross_validate(examples: Sequence[_Example]) -> Counter[tuple[str, str]]:
    outcomes: Counter[tuple[str, str]] = Counter()
    for fold in range(_FOLDS):
        model = _fit([example for number, example in enumerate(examples) if number % _FOLDS != fold])
        for options, sense in examples[fold::_FOLDS]:
            outcomes[sense, list(options)[np.argmax(model.scores(options.values()))]] += 1
    return outcomes
