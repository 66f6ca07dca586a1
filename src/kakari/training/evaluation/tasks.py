"""What `kakari evaluate` measures: a function for each task, which returns its figures."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, cast

import numpy as np

from kakari.corpus.progress import progress
from kakari.models.case.dictionary import load_dictionary
from kakari.models.core.folds import Fold
from kakari.models.validation.model import shipped_statistics
from kakari.plugins.pipeline import Pipeline
from kakari.plugins.work import Work, drafts_of, whole_text
from kakari.protocol import Sentence, Validation
from kakari.protocol.messages import Request
from kakari.training.analysis import Analysis, batches
from kakari.training.datasets.conllu import read_conllu
from kakari.training.datasets.functional import read_labelled
from kakari.training.datasets.knp import read_treebanks
from kakari.training.datasets.labels import read_labels
from kakari.training.datasets.pairs import read_pairs
from kakari.training.datasets.readings import read_recorded
from kakari.training.datasets.substitutes import read_substitute_lists
from kakari.training.evaluation import curve
from kakari.training.evaluation.annotations import score_entities, score_ud
from kakari.training.evaluation.baseline import trivial_analysis
from kakari.training.evaluation.expansion import score_expansion
from kakari.training.evaluation.particles import read_twins, score_twins
from kakari.training.evaluation.readings import score_readings
from kakari.training.evaluation.treebank import Tally, score_treebank
from kakari.training.structures import is_reliable
from kakari.training.unseen import gold_indices, parse_unseen
from kakari.training.validation.active import Progress, simulate
from kakari.training.validation.texts import examples_from

_SIMULATIONS, _LABELS_A_STEP = 20, 100

Stages = Sequence[str] | None


def evaluate_treebank(
    files: Sequence[Path], pipeline: Pipeline, stages: Stages = None, fold: Fold | None = None
) -> dict[str, float]:
    """Bunsetsu, arcs, coordinations and hidden cases, as far as `stages` give them. With `fold`, of that alone."""
    golds = [gold for gold in read_treebanks(files) if fold is None or fold.holds(gold.text)]
    return score_treebank(golds, _analyse(pipeline, [gold.text for gold in golds], stages))


def evaluate_baseline(files: Sequence[Path], pipeline: Pipeline) -> dict[str, float]:
    """The same figures for trivial rules."""
    golds = list(read_treebanks(files))
    return score_treebank(golds, map(trivial_analysis, _analyse(pipeline, [gold.text for gold in golds], ["case"])))


def evaluate_structures(files: Sequence[Path]) -> dict[str, float]:
    """How good the arcs are that case frames are built from, with the shipped parser and dictionary."""
    tally, with_frames = Tally(), load_dictionary(None, None).predicates
    for gold, parsed in parse_unseen(read_treebanks(files), [None], None):
        ours = gold_indices(gold, parsed)
        heads = {ours[index]: ours.get(unit.head) for index, unit in enumerate(gold.bunsetsu) if index in ours}
        for predicate, links in parsed.links.items():
            if parsed.phrases[predicate].is_verb:
                tally.accuracy("verbs_with_frames", parsed.phrases[predicate].frame_key in with_frames)
            for link in (link for link in links if link.kind != "bare"):
                is_right = heads.get(link.through) == parsed.bunsetsu[link.through]["head"]
                tally.accuracy("precision", is_right)
                tally.accuracy("reliable_share", is_reliable(parsed, link))
                if is_reliable(parsed, link):
                    tally.accuracy("reliable_precision", is_right)
    return tally.percentages()


def evaluate_entities(files: Sequence[Path], pipeline: Pipeline, stages: Stages = None) -> dict[str, float]:
    golds = list(read_treebanks(files))
    return score_entities(golds, _analyse(pipeline, [gold.text for gold in golds], stages or ["entities"]))


def evaluate_ud(files: Sequence[Path], pipeline: Pipeline, stages: Stages = None) -> dict[str, float]:
    golds = list(read_conllu(files))
    return score_ud(golds, _analyse(pipeline, [gold.text for gold in golds], stages or ["ud"]))


def evaluate_functional(files: Sequence[Path], pipeline: Pipeline, stages: Stages = None) -> dict[str, float]:
    """How many marked expressions get the usage that they are marked with."""
    examples = [example for file in files for example in read_labelled(file)]
    sentences = _analyse(pipeline, [example.text for example in examples], stages or ["functional"])
    tally = Tally()
    for example, sentence in zip(examples, sentences, strict=True):
        for mark in example.marks:
            is_right = mark.is_met_by(sentence.get("functional_expressions", []))
            tally.accuracy("accuracy", is_right)
            tally.accuracy("accuracy_if_always_functional", mark.is_functional)
            tally.accuracy("functional_recall" if mark.is_functional else "content_recall", is_right)
    return tally.percentages()


def evaluate_synonyms(
    files: Sequence[Path], pipeline: Pipeline, stages: Stages = None, fold: Fold | None = None
) -> dict[str, float]:
    """How much nearer synonyms bring the verbs of each pair's first sentence to those of its second."""
    pairs = [(text, reference) for text, reference in read_pairs(files) if fold is None or fold.holds(text)]
    sentences = _analyse(pipeline, [text for text, _ in pairs], stages or ["synonyms"])
    references = [reference for _, reference in pairs]
    return {"pairs": len(pairs), **score_expansion(zip(sentences, references, strict=True))}


def evaluate_substitutes(files: Sequence[Path], pipeline: Pipeline) -> dict[str, float]:
    """How often a word alone gets one of its listed substitutes, among its first one and five candidates."""
    rows = list(read_substitute_lists(files))
    sentences = _analyse(pipeline, [f"{word}。" for word, _ in rows], ["synonyms"])
    found = [[c["lemma"] for word in one.get("synonyms", [])[:1] for c in word["candidates"]] for one in sentences]
    counts = {
        f"hit_at_{first}": sum(not right.isdisjoint(own[:first]) for (_, right), own in zip(rows, found, strict=True))
        for first in (1, 5)
    }
    counts["covered"] = sum(map(bool, found))
    return {name: round(100 * count / max(len(rows), 1), 1) for name, count in counts.items()}


def evaluate_reading(files: Sequence[Path], pipeline: Pipeline, stages: Stages = None) -> dict[str, float]:
    """The kana error rate and, where the lists have prosody marks, the F1 of accent phrases."""
    recorded = [sentence for file in files for sentence in read_recorded(file)]
    sentences = _analyse(pipeline, [sentence.text for sentence in recorded], stages or ["reading"])
    return score_readings(zip(recorded, sentences, strict=True))


def evaluate_validation(files: Sequence[Path], pipeline: Pipeline, precision: float = 0.8) -> dict[str, Any]:
    """How well low scores find the ill-formed, and the threshold that finds most of them at `precision`."""
    labels = list(read_labels(files))
    validations = _validate(pipeline, [label.paraphrase for label in labels], [label.source for label in labels])
    scores = [validation["score"] for validation in validations]
    scored = [(math.inf if score is None else score, label.is_ok) for score, label in zip(scores, labels, strict=True)]
    points = curve.recall_precision(scored)
    precise = [point for point in points if point.precision >= precision and math.isfinite(point.threshold)]
    return {
        "average_precision": round(100 * curve.average_precision(scored), 1),
        "scored": round(100 * sum(score is not None for score in scores) / max(len(scores), 1), 1),
        "precision_by_recall": {step / 10: round(value, 3) for step, value in enumerate(curve.eleven_points(points))},
        "for_wanted_precision": max(precise, key=lambda point: point.recall)._asdict() if precise else None,
    }


def evaluate_particles(files: Sequence[Path], pipeline: Pipeline) -> dict[str, float]:
    """How many wrong particles are caught and corrected, and how many good sentences are doubted."""
    twins = list(read_twins(files))
    validations = list(_validate(pipeline, [text for twin in twins for text in twin]))
    return score_twins(twins, validations[::2], validations[1::2])


def evaluate_active_learning(files: Sequence[Path]) -> dict[str, list[dict[str, float]]]:
    """Label the files' triples in each order, in simulation, and average the learning curves."""
    examples = list(examples_from(list(read_labels(files)), Analysis()))
    statistics = shipped_statistics()
    seeds = progress(range(_SIMULATIONS), "simulating")
    runs = [simulate(examples, statistics, _LABELS_A_STEP, seed) for seed in seeds]
    curves = {order: np.mean([run[order] for run in runs], axis=0).round(1).tolist() for order in runs[0]}
    return {order: [Progress(*point)._asdict() for point in points] for order, points in curves.items()}


def _analyse(pipeline: Pipeline, texts: Sequence[str], stages: Stages) -> Iterator[Sentence]:
    """Each text as one sentence."""
    names = tuple(stages) if stages else None
    for batch in batches(map(whole_text, progress(texts, "analysing"))):
        yield from cast(list[Sentence], pipeline.run(Work("analyze", names, batch)))


def _validate(pipeline: Pipeline, texts: list[str], sources: Sequence[str] = ()) -> Iterator[Validation]:
    request = Request("validate", texts, [*sources] or [None] * len(texts))
    for batch in batches(draft for _, draft in progress(drafts_of(request), "judging", len(texts))):
        yield from cast(list[Validation], pipeline.run(Work("validate", None, batch)))
