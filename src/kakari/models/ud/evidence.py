"""What the earlier stages' layers say of each token, and of each candidate arc."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array, ranges
from kakari.models.grammar.cases import DE, GA, GA2, NI, OUTER, TIME, TO, WO
from kakari.models.parser.features import Layout
from kakari.protocol import Sentence

_CASES = (GA, WO, NI, TO, DE, GA2, OUTER, TIME)
_TYPES = ("auxiliary", "conjunctive", "case", "focus", "conjunction", "adnominal", "topic", "nominal")
# A model's weights are in this order. What is not listed, such as a rare case, leaves no mark.
MARKS = (
    *("first", "last", "root", "head is next", "dependency", "coordination", "apposition"),
    *("active", "passive", "causative", "causative_passive", "argument", "modified argument"),
    *(f"{role} {case}" for role in ("fills", "head fills", "has") for case in _CASES),
    *("functional", "content", "continues functional", "continues content", *_TYPES),
)
_COLUMNS = {name: column for column, name in enumerate(MARKS)}
_SENTENCE_WIDTH = 1 << 20  # characters: with each sentence moved on by this, one search places a whole batch's spans

# Where a candidate head lies in the bunsetsu tree, seen from the dependent.
_SAME, _HEAD, _ENDS_IN_HEAD, _GRANDPARENT, _SIBLING, _SHORT, _BEYOND = range(7)
PLACES = 7 * 2 * 2  # and whether each of the two is the last of its bunsetsu


class Evidence(NamedTuple):
    """Token by token, so that sentences can be laid end to end."""

    marks: Array  # (tokens, marks)
    steps: Array  # (tokens, 2): how many bunsetsu ahead its bunsetsu's head is, and that one's head; 0 for none


def evidence_of(sentences: Sequence[Sentence]) -> Evidence:
    starts, bunsetsu_starts, steps, marked = [], [], [], []
    for number, sentence in enumerate(sentences):
        shift, bunsetsu = number * _SENTENCE_WIDTH, sentence["bunsetsu"]
        starts += [shift + token["start"] for token in sentence["tokens"]]
        bunsetsu_starts += [shift + unit["start"] for unit in bunsetsu]
        for index, unit in enumerate(bunsetsu):
            head = unit["head"]
            steps.append((max(head - index, 0), max(bunsetsu[head]["head"] - index, 0)))
        marked += [(shift + a, shift + b, _COLUMNS[name]) for a, b, name in _marks(sentence) if name in _COLUMNS]

    marks = np.zeros((len(starts), len(MARKS)), bool)
    token_starts, spans = np.array(starts), np.array(marked)
    firsts, stops = token_starts.searchsorted(spans[:, :2]).T
    marks[ranges(firsts, stops - firsts), spans[:, 2].repeat(stops - firsts)] = True
    owners = np.searchsorted(bunsetsu_starts, token_starts, side="right") - 1
    marks[:, _COLUMNS["first"]] = np.diff(owners, prepend=-1) != 0
    marks[:, _COLUMNS["last"]] = np.diff(owners, append=-1) != 0
    token_steps = np.array(steps, np.int16)[owners]
    marks[:, _COLUMNS["root"]], marks[:, _COLUMNS["head is next"]] = token_steps[:, 0] == 0, token_steps[:, 0] == 1
    return Evidence(marks, token_steps)


def _marks(sentence: Sentence) -> Iterator[tuple[int, int, str]]:
    """Stretches of text, each with a mark for the tokens that start in it."""
    bunsetsu = sentence["bunsetsu"]
    for unit in bunsetsu:
        yield unit["start"], unit["end"], unit["relation"]
    for predicate in sentence["predicates"]:
        own = bunsetsu[predicate["bunsetsu"]]
        yield own["start"], own["end"], predicate["voice"]
        for argument in predicate["arguments"]:
            filler, case = bunsetsu[argument["bunsetsu"]], argument["case"]
            if own["head"] == argument["bunsetsu"]:  # 読んだ → 本
                yield own["start"], own["end"], f"head fills {case}"
                yield filler["start"], filler["end"], "modified argument"
            else:
                yield own["start"], own["end"], f"has {case}"
                yield filler["start"], filler["end"], "argument"
                if filler["head"] == predicate["bunsetsu"]:
                    yield filler["start"], filler["end"], f"fills {case}"
    for expression in sentence["functional_expressions"]:
        start, end, usage = expression["start"], expression["end"], expression["usage"]
        yield start, start + 1, usage
        yield start + 1, end, f"continues {usage}"
        if usage == "functional":
            yield start, end, expression["type"]


def places_in_tree(evidence: Evidence, layout: Layout) -> Array:
    """One of `PLACES` for each candidate arc.

    A chunk may be a part of a bunsetsu (京都, in 京都大学の) or run over several (読む ことが できる), and then
    its head is reckoned from the last of them.
    """
    owners = evidence.marks[:, _COLUMNS["first"]].cumsum()
    firsts, lasts = layout.anchors[:, 0], layout.anchors[:, -1]
    entered, left = owners[firsts], owners[lasts]  # bunsetsu, for each chunk
    parents, grandparents = left + evidence.steps[lasts].T
    ends_bunsetsu = evidence.marks[lasts, _COLUMNS["last"]]

    dependents, heads = layout.dependents, layout.heads
    parent, grandparent, first, last = parents[dependents], grandparents[dependents], entered[heads], left[heads]
    conditions = {
        _SAME: first == left[dependents],
        _HEAD: first == parent,
        _ENDS_IN_HEAD: (first < parent) & (parent <= last),
        _GRANDPARENT: (first <= grandparent) & (grandparent <= last),
        _SIBLING: parents[heads] == parent,
        _SHORT: last < parent,
    }
    places = np.select(list(conditions.values()), list(conditions), _BEYOND)
    with_ends: Array = 4 * places + 2 * ends_bunsetsu[dependents] + ends_bunsetsu[heads]
    return with_ends
