"""What `kakari evaluate` measures, task by task."""

import math
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from kakari.clients.local import Analyzer
from kakari.corpus.progress import progress
from kakari.models.case.dictionary import load_dictionary
from kakari.models.core.folds import Fold
from kakari.models.parsed import BasicAnalysis, gold_indices, parse_unseen
from kakari.models.validation.model import shipped_statistics
from kakari.protocol import Sentence
from kakari.training.datasets.functional import read_labelled
from kakari.training.datasets.knp import read_treebanks
from kakari.training.datasets.labels import read_labels
from kakari.training.datasets.pairs import read_pairs
from kakari.training.evaluation import curve
from kakari.training.evaluation.expansion import score_expansion
from kakari.training.evaluation.treebank import Tally, score_treebank
from kakari.training.structures import is_reliable
from kakari.training.validation.active import simulate
from kakari.training.validation.texts import examples_from

_SIMULATIONS, _LABELS_A_STEP = 20, 100


class Evaluation(NamedTuple):
    analyzer: Analyzer
    files: Sequence[Path]
    stages: Sequence[str] | None
    hold_out: Fold | None
    precision: float

    def analyse(self, texts: list[str], stage: str | None = None) -> Iterator[Sentence]:
        stream = self.analyzer.stream(texts, self.stages or ([stage] if stage else None), split="line")
        return (sentences[0] for sentences in progress(stream, "analysing", len(texts)))

    def includes(self, text: str) -> bool:
        return self.hold_out is None or self.hold_out.holds(text)


def treebank(given: Evaluation) -> object:
    golds = [gold for gold in read_treebanks(given.files) if given.includes(gold.text)]
    return score_treebank(golds, given.analyse([gold.text for gold in golds]))


def structures(given: Evaluation) -> object:
    """How good the arcs are that case frames are built from, with the shipped parser and dictionary."""
    tally, analysis, known = Tally(), BasicAnalysis(), load_dictionary(None, None).predicates
    for gold, parsed in parse_unseen(list(read_treebanks(given.files)), [analysis]):
        ours = gold_indices(gold, parsed)
        heads = {ours[index]: ours.get(unit.head) for index, unit in enumerate(gold.bunsetsu) if index in ours}
        for predicate, links in analysis.links(parsed).items():
            if parsed.phrases[predicate].is_verb:
                tally.accuracy("verbs_with_frames", parsed.phrases[predicate].frame_key in known)
            for link in (link for link in links if link.kind != "bare"):
                is_right = heads.get(link.through) == parsed.bunsetsu[link.through]["head"]
                tally.accuracy("reliable_share", is_reliable(parsed, link))
                for name in ["precision", "reliable_precision"][: 1 + is_reliable(parsed, link)]:
                    tally.accuracy(name, is_right)
    return tally.percentages()


def functional(given: Evaluation) -> object:
    examples, tally = [example for file in given.files for example in read_labelled(file)], Tally()
    for example, sentence in zip(examples, given.analyse([e.text for e in examples], "functional"), strict=True):
        for mark in example.marks:
            for name in "accuracy", "functional_recall" if mark.is_functional else "content_recall":
                tally.accuracy(name, mark.is_met_by(sentence.get("functional_expressions", [])))
    return tally.percentages()


def synonyms(given: Evaluation) -> object:
    pairs = [pair for pair in read_pairs(given.files) if given.includes(pair[0])]
    sentences = given.analyse([text for text, _ in pairs], "synonyms")
    return {"pairs": len(pairs), **score_expansion(zip(sentences, (text for _, text in pairs), strict=True))}


def validation(given: Evaluation) -> object:
    labels = list(read_labels(given.files))
    scores = [given.analyzer.validate(label.paraphrase, label.source)["score"] for label in progress(labels, "judging")]
    scored = [(math.inf if score is None else score, label.is_ok) for score, label in zip(scores, labels, strict=True)]
    points = curve.recall_precision(scored)
    precise = [point for point in points if point.precision >= given.precision and math.isfinite(point.threshold)]
    return {
        "average_precision": round(100 * curve.average_precision(scored), 1),
        "scored": round(100 * sum(score is not None for score in scores) / max(len(scores), 1), 1),
        "precision_by_recall": {step / 10: round(value, 3) for step, value in enumerate(curve.eleven_points(points))},
        "for_wanted_precision": max(precise, key=lambda point: point.recall)._asdict() if precise else None,
    }


def active_learning(given: Evaluation) -> object:
    """Label the files' triples in each order, in simulation, and average the learning curves."""
    examples = list(examples_from(list(read_labels(given.files)), BasicAnalysis()))
    statistics = shipped_statistics()
    runs = [
        simulate(examples, statistics, _LABELS_A_STEP, seed) for seed in progress(range(_SIMULATIONS), "simulating")
    ]
    columns = "labels", "negatives", "average_precision"
    return {
        order: [
            dict(zip(columns, point, strict=True))
            for point in np.mean([run[order] for run in runs], axis=0).round(1).tolist()
        ]
        for order in runs[0]
    }


TASKS: dict[str, Callable[[Evaluation], object]] = {
    task.__name__.replace("_", "-"): task
    for task in (treebank, structures, functional, synonyms, validation, active_learning)
}
