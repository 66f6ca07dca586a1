"""The labelling loop: ask about the most informative triple, keep the answer, and at the end retrain."""

from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import Literal

import numpy as np

from kakari.corpus.progress import note
from kakari.models.core.store import Provenance
from kakari.models.validation.model import FORMAT, shipped_statistics
from kakari.models.validation.negatives import classes_of
from kakari.models.validation.statistics import Statistics
from kakari.models.validation.triples import Triple
from kakari.training.analysis import Analysis
from kakari.training.datasets.labels import append_label, read_labels
from kakari.training.datasets.pairs import read_pool
from kakari.training.validation.active import Selector
from kakari.training.validation.texts import changes_in, examples_from
from kakari.training.validation.train import train_validation

Answer = Literal["ok", "ill_formed", "skip", "stop"]
Ask = Callable[[str, Triple], Answer]  # about a sentence, and one of its triples


def label_and_retrain(
    pool: Sequence[Path], labels: Path, output: Path, ask: Ask, provenance: Callable[[], Provenance] = Provenance
) -> None:
    """Each answer goes into `labels` at once. `provenance` is asked for at the end, when that file is complete."""
    FORMAT.check_destination(output)
    _collect_labels(list(read_pool(pool)), labels, ask)
    if labels.exists():
        count = train_validation([labels], output, provenance=provenance())
        note(f"retrained {output} with {count} triples of yours")


def _collect_labels(pairs: Sequence[tuple[str, str]], labels: Path, ask: Ask) -> None:
    analysis, statistics = Analysis(), shipped_statistics()
    answered = list(examples_from(list(read_labels([labels])), analysis)) if labels.exists() else []
    questions = _open_questions(pairs, {example.triple for example in answered}, analysis, statistics)
    right = [example.triple for example in answered if example.is_ok and statistics.covers(example.triple)]
    positives = np.vstack([FORMAT.open().arrays["positives"], classes_of(statistics.measure(right))])
    triples = list(questions)
    selector = Selector(statistics.measure(triples), positives)
    note(f"{len(triples)} triples to judge")
    while (index := selector.best()) is not None:
        triple = triples[index]
        source, paraphrase = questions[triple]
        answer = ask(paraphrase, triple)
        if answer == "stop":
            break
        selector.close(index, is_ok=answer == "ok")
        if answer != "skip":
            append_label(labels, source, paraphrase, triple, answer)


def _open_questions(
    pairs: Sequence[tuple[str, str]], answered: Collection[Triple], analysis: Analysis, statistics: Statistics
) -> dict[Triple, tuple[str, str]]:
    """Each triple that can be scored and has no label yet, with a source and paraphrase that show it."""
    return {
        placed.triple: pair
        for pair, changes in zip(pairs, changes_in(pairs, analysis), strict=True)
        for placed, _ in changes
        if placed.triple not in answered and statistics.covers(placed.triple)
    }
