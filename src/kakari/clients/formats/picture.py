"""A sentence as SVG: arcs above the words, and brackets over conjuncts between the two."""

from collections.abc import Iterator, Sequence
from html import escape
from itertools import accumulate, groupby

from wcwidth import wcswidth

from kakari.clients.formats.terminal import visible
from kakari.clients.formats.tree import RELATION_NOTES
from kakari.protocol import Sentence

_HALF_WIDTH, _GAP, _LEVEL, _BRACKET_LEVEL, _LINE = 9, 22, 24, 9, 30  # pixels; the words are 18 high
_TALLEST = 14  # levels; arcs past this share one


def safe(text: str) -> str:
    return escape(visible(text))


def picture(sentence: Sentence) -> str:
    bunsetsu, text = sentence["bunsetsu"], sentence["text"]
    widths = [_HALF_WIDTH * max(wcswidth(visible(text[b["start"] : b["end"]])), 2) for b in bunsetsu]
    lefts = list(accumulate((width + _GAP for width in widths), initial=_GAP // 2))
    arcs = [(index, unit["head"]) for index, unit in enumerate(bunsetsu) if unit["head"] > index]
    conjuncts = [(first, last + 1) for found in sentence.get("coordinations", []) for first, last in found["conjuncts"]]
    arc_levels, bracket_levels = _levels(arcs), _levels(conjuncts)
    floor = _LEVEL * (max(arc_levels, default=0) + 0.6)
    top = floor + _BRACKET_LEVEL * max(bracket_levels, default=0) + 4

    shapes, labels = [], _arc_labels(sentence)
    for (dependent, head), level in zip(arcs, arc_levels, strict=True):
        start, end, y = (
            lefts[dependent] + widths[dependent] / 2 + 5,
            lefts[head] + widths[head] / 2 - 5,
            floor - _LEVEL * level + 6,
        )
        line = f"M{start} {floor}V{y + 6}q0-6 6-6H{end - 6}q6 0 6 6V{floor}m-3-5l3 5l3-5"
        shapes.append(f'<path class="arc {escape(bunsetsu[dependent]["relation"])}" d="{line}"/>')
        shapes.append(f'<text class="label" x="{start + 8}" y="{y - 4}">{safe(labels.get(dependent, ""))}</text>')
    for (first, stop), level in zip(conjuncts, bracket_levels, strict=True):
        y = top - _BRACKET_LEVEL * level + 2
        shapes.append(f'<path class="conjunct" d="M{lefts[first] - 3} {y + 6}v-6H{lefts[stop] - _GAP + 3}v6"/>')
    marks = _marks(sentence)
    for unit, left, width in zip(bunsetsu, lefts, widths, strict=False):
        runs = "".join(_runs(text, unit["start"], unit["end"], marks))
        shapes.append(f'<text class="word" x="{left + width / 2}" y="{top + 20}">{runs}</text>')
    for predicate in sentence.get("predicates", []):
        if predicate["omitted"]:
            x = lefts[predicate["bunsetsu"]] + widths[predicate["bunsetsu"]] / 2
            cases = safe(" ".join(predicate["omitted"]))
            shapes.append(f'<text class="omitted" x="{x}" y="{top + _LINE + 8}">省略 {cases}</text>')
    size = f'width="{lefts[-1]}" height="{top + _LINE + 14}"'
    return f'<svg {size} role="img" aria-label="{safe(text)}">{"".join(shapes)}</svg>'


def _levels(spans: Sequence[tuple[int, int]]) -> list[int]:
    """From 1: each span is one above the highest that it contains."""
    highest: dict[int, int] = {}
    levels = {}
    for start, stop in sorted(spans, key=lambda span: span[1] - span[0]):
        levels[start, stop] = level = min(1 + max(highest.get(gap, 0) for gap in range(start, stop)), _TALLEST)
        highest |= dict.fromkeys(range(start, stop), level)
    return [levels[span] for span in spans]


def _arc_labels(sentence: Sentence) -> dict[int, str]:
    """By dependent. ← marks a relative clause, whose head is the argument."""
    bunsetsu = sentence["bunsetsu"]
    labels = {
        index: RELATION_NOTES[b["relation"]] for index, b in enumerate(bunsetsu) if b["relation"] in RELATION_NOTES
    }
    for predicate in sentence.get("predicates", []):
        for argument in predicate["arguments"]:
            if bunsetsu[predicate["bunsetsu"]]["head"] == argument["bunsetsu"]:
                labels.setdefault(predicate["bunsetsu"], f"←{argument['case']}")
            elif argument["bunsetsu"] < predicate["bunsetsu"]:
                labels.setdefault(argument["bunsetsu"], argument["case"])
    return labels


def _marks(sentence: Sentence) -> dict[int, str]:
    """For each character of a functional expression, what to say of it."""
    found = (e for e in sentence.get("functional_expressions", []) if e["usage"] == "functional")
    return {index: f"{e['canonical']}: {e['meaning']}" for e in found for index in range(e["start"], e["end"])}


def _runs(text: str, start: int, end: int, marks: dict[int, str]) -> Iterator[str]:
    for note, indices in groupby(range(start, end), marks.get):
        run = safe("".join(text[index] for index in indices))
        yield f'<tspan class="functional"><title>{safe(note)}</title>{run}</tspan>' if note else run
