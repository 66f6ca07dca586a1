"""Grow one predicate's frames, in the paper's steps. Its thresholds are retuned for cosines."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations, compress
from typing import NamedTuple, TypeVar

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

from kakari.models.case.frame import SELECTION, Frame, case_similarities, commonest, frame_similarities
from kakari.models.core.arrays import Array
from kakari.models.grammar.cases import GA, GA2, NI, OUTER, WO
from kakari.models.grammar.phrases import QUANTITY
from kakari.models.vectors.thesaurus import AGENT, FORMAL_NOUNS, Thesaurus
from kakari.training.structures import Structure

_CLUSTERING = 0.42
_HELP_FROM_OTHER_CASES = 0.1
_OUTER = 0.16  # 0.30
_INTERCHANGEABLE = 0.8  # 0.80
_USUAL_CASE = 0.8  # 0.90, lowered since doubtful arcs hide some arguments
_LEAST_FREQUENCY = 1.5  # 5
_LEAST_INTERCHANGEABLE_FREQUENCY = 5
_INTRANSITIVE = 0.1  # the most that ヲ may take of a predicate with ガ2
_STRAY_CASE = 0.15  # of its frame's frequency
_WORDS_TO_SELECT_BY = 30
_MOST_CLUSTERED = 250
_MOST_FRAMES = 32
_BASIC_CASES = {GA, WO, NI, GA2, OUTER}

T = TypeVar("T")
Weighted = Sequence[tuple[Structure, float]]


class Grown(NamedTuple):
    frames: list[Frame]
    outer: dict[str, bool]  # for each noun that its clauses modified, whether mostly in an outer relation


def grow(structures: Weighted, thesaurus: Thesaurus, is_first_order: bool) -> Grown:
    frames = _first_order(structures, thesaurus)
    outer = {}
    if frames and not is_first_order:
        with_hidden_case = [(one, weight) for one, weight in structures if one.topic or one.relative]
        selected = _select(frames, with_hidden_case, thesaurus)
        if _case_ratios(frames).get(WO, 0) < _INTRANSITIVE:  # or a frame might lack ヲ just for want of data
            _acquire_ga2(selected, thesaurus)
        outer = _acquire_outer(selected, thesaurus)
        for frame in frames:
            _find_interchangeable(frame, thesaurus)
    return Grown(_complete(frames), outer)


def _first_order(structures: Weighted, thesaurus: Thesaurus) -> list[Frame]:
    """3.1: one frame for each closest argument, then clustering."""
    groups: dict[tuple[str, str], Frame] = {}
    for structure, weight in structures:
        if case := structure.closest:
            groups.setdefault((case, structure.overt[case]), Frame(case)).add(structure.overt, weight)
    initial = sorted(groups.values(), key=lambda frame: -frame.frequency())
    frequent = [frame for frame in initial[:_MOST_CLUSTERED] if frame.frequency() >= _LEAST_FREQUENCY]
    if not frequent and sum(frame.frequency() for frame in initial) > _LEAST_FREQUENCY:
        frequent = initial[:_MOST_CLUSTERED]  # a rare predicate must make do with what it has
    frames = _cluster(frequent, thesaurus)
    # The rest are too rare to found a frame, but can fill the other cases of one that they match.
    rest = [(_closest_argument(frame), frame) for frame in initial[len(frequent) :]]
    for frame, _, rare in _select(frames, rest, thesaurus):
        frame.absorb(rare)
    return sorted(frames, key=lambda frame: -frame.frequency())[:_MOST_FRAMES]


def _closest_argument(initial: Frame) -> Structure:
    """Before clustering, a frame's closest case holds one word."""
    [word] = initial.cases[initial.closest]
    return Structure("", {initial.closest: word}, initial.closest, None, None)


def _cluster(frames: list[Frame], thesaurus: Thesaurus) -> list[Frame]:
    """Average-link agglomeration, among frames whose closest case is the same."""
    if len(frames) < 2:
        return frames
    # The same people load cargo and gain experience: other cases may part two frames, but hardly join them.
    limits = case_similarities([frame.cases[frame.closest] for frame in frames], thesaurus) + _HELP_FROM_OTHER_CASES
    similarities = np.minimum(frame_similarities(frames, thesaurus), limits)  # (frames, frames)
    closest = np.array([frame.closest for frame in frames])
    similarities[closest[:, None] != closest] = 0
    distances = squareform(np.maximum(1 - similarities, 0), checks=False)
    labels = fcluster(linkage(distances, "average"), 1 - _CLUSTERING, "distance")
    clusters: dict[int, Frame] = {}
    for frame, label in zip(frames, labels.tolist(), strict=True):
        if label in clusters:
            clusters[label].absorb(frame)
        else:
            clusters[label] = frame
    return list(clusters.values())


def _select(
    frames: list[Frame], items: Sequence[tuple[Structure, T]], thesaurus: Thesaurus
) -> list[tuple[Frame, Structure, T]]:
    """3.2's choice of a frame by the closest argument, for many structures at once. Each keeps what came with it."""
    selected = []
    for case in sorted({frame.closest for frame in frames}):
        asked = [(structure, attached) for structure, attached in items if structure.closest == case]
        if not asked:
            continue
        own = [frame for frame in frames if frame.closest == case]
        examples = [(frame, word) for frame in own for word in commonest(frame.cases[case], _WORDS_TO_SELECT_BY)]
        arguments = thesaurus.matrix(structure.overt[case] for structure, _ in asked)
        similarities = arguments @ thesaurus.matrix(word for _, word in examples).T  # (asked, examples)
        nearest, is_near = similarities.argmax(axis=1).tolist(), (similarities.max(axis=1) >= SELECTION).tolist()
        for (structure, attached), example in compress(zip(asked, nearest, strict=True), is_near):
            frame, _ = examples[example]
            selected.append((frame, structure, attached))
    return selected


def _acquire_ga2(selected: Sequence[tuple[Frame, Structure, float]], thesaurus: Thesaurus) -> None:
    """4.1: a topic that has no case left to take is a second subject."""
    for frame, structure, weight in selected:
        if (
            structure.topic
            and GA in structure.overt
            and WO not in frame.cases
            and not thesaurus.is_time(structure.topic)
        ):
            frame.add({GA2: structure.topic}, weight)


def _acquire_outer(selected: Sequence[tuple[Frame, Structure, float]], thesaurus: Thesaurus) -> dict[str, bool]:
    """4.2: a modified noun that is like the words of no open case stands in an outer relation."""
    votes: Counter[str] = Counter()
    centres: dict[tuple[int, str], Array] = {}
    for frame, structure, weight in selected:
        noun = structure.relative
        if not noun or noun in FORMAL_NOUNS or GA not in frame.cases or not thesaurus.row(noun):
            continue
        if thesaurus.is_agent(noun) or thesaurus.is_time(noun) or noun.startswith(QUANTITY):
            continue
        open_cases = [case for case in (GA, WO, NI, GA2) if case in frame.cases and case not in structure.overt]
        for case in open_cases:
            if (id(frame), case) not in centres:  # CaseSim with one word comes to about its mean similarity
                examples = frame.cases[case]
                centres[id(frame), case] = np.average(thesaurus.matrix(examples), 0, list(examples.values()))
        vector = thesaurus.matrix([noun])[0]
        is_outer = all(
            noun not in frame.cases[case] and centres[id(frame), case] @ vector < _OUTER for case in open_cases
        )
        votes[noun] += 1 if is_outer else -1
        if is_outer:
            frame.add({OUTER: noun}, weight)
    return {noun: balance > 0 for noun, balance in votes.items()}


def _find_interchangeable(frame: Frame, thesaurus: Thesaurus) -> None:
    """4.3: two cases that hold like words can stand for each other."""
    cases = [
        case for case in frame.cases if frame.frequency(case) >= _LEAST_INTERCHANGEABLE_FREQUENCY and case != OUTER
    ]
    if len(cases) > 1:
        similarities = case_similarities([frame.cases[case] for case in cases], thesaurus)
        frame.interchangeable = [
            (one, other)
            for (i, one), (j, other) in combinations(enumerate(cases), 2)
            if similarities[i, j] > _INTERCHANGEABLE and not {one, other} <= _BASIC_CASES
        ]


def _complete(frames: list[Frame]) -> list[Frame]:
    """Section 5: drop frames that lack a case which the predicate nearly always has, and mark what is obligatory."""
    usual = {case for case, ratio in _case_ratios(frames).items() if ratio > _USUAL_CASE and case != GA}
    complete = [frame for frame in frames if usual <= frame.cases.keys()] or frames
    for frame in complete:
        frame.cases.setdefault(GA, {AGENT: 1})
        frequent = {case for case in frame.cases if frame.frequency(case) > 2 * frame.frequency() ** 0.5}
        frame.obligatory = {GA, frame.closest, *frequent, *usual, GA2, OUTER} & frame.cases.keys()
    return complete


def _case_ratios(frames: Sequence[Frame]) -> dict[str, float]:
    """格割合. One stray example in a large frame does not show that it takes the case."""
    ratios: dict[str, float] = {}
    total = sum(frame.frequency() for frame in frames)
    for frame in frames:
        for case in frame.cases:
            if frame.frequency(case) >= _STRAY_CASE * frame.frequency():
                ratios[case] = ratios.get(case, 0) + frame.frequency() / total
    return ratios
