"""A sentence as boxes that wrap like words, one for each bunsetsu.

Each box draws its own slice of the arcs that pass over it, so the browser can fit any width and no script is needed.
"""

from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby

from kakari.clients.formats.notes import Note, corrections, notes_by_bunsetsu
from kakari.clients.formats.terminal import visible
from kakari.protocol import Bunsetsu, Sentence, Token
from kakari.text.spans import tokens_by_bunsetsu

_LEVEL, _BRACKET_LEVEL = 12, 6  # pixels
_TALLEST = 14  # levels; arcs past this share one

Stretch = tuple[int, int]  # the first and the last bunsetsu


def safe(text: str) -> str:
    return escape(visible(text))


def picture(sentence: Sentence) -> str:
    bunsetsu, meanings = sentence["bunsetsu"], _meanings(sentence)
    conjuncts = [(first, last) for found in sentence.get("coordinations", []) for first, last in found["conjuncts"]]
    brackets = dict(zip(conjuncts, _levels([(first, last + 1) for first, last in conjuncts]), strict=True))
    floor = _BRACKET_LEVEL * max(brackets.values(), default=0) + 2
    rails = _rails(bunsetsu)
    groups = tokens_by_bunsetsu(sentence.get("tokens", []), bunsetsu)
    boxes = []
    for index, (unit, tokens, notes) in enumerate(zip(bunsetsu, groups, notes_by_bunsetsu(sentence), strict=True)):
        heights = {rail: floor + _LEVEL * level + 4 for rail, level in rails.items() if rail[0] <= index <= rail[1]}
        shapes = "".join([*_arc_slices(index, unit, heights, floor), *_bracket_slices(index, brackets)])
        words = "".join(_words(sentence, unit, tokens, meanings))
        content = f'<div class="word"><svg aria-hidden="true">{shapes}</svg>{words}</div>{"".join(map(_note, notes))}'
        top = max(heights.values(), default=floor)
        boxes.append(f'<div class="bunsetsu" style="padding-top:{top}px">{content}</div>')
    return f'<div class="tree">{"".join(boxes)}</div>'


def _rails(bunsetsu: Sequence[Bunsetsu]) -> dict[Stretch, int]:
    """The arcs to one head share a rail, which starts at its first dependent. Gives each one's level."""
    firsts: dict[int, int] = {}
    for index, unit in enumerate(bunsetsu):
        if unit["head"] > index:
            firsts.setdefault(unit["head"], index)
    rails = [(first, head) for head, first in firsts.items()]
    return dict(zip(rails, _levels(rails), strict=True))


def _levels(spans: Sequence[tuple[int, int]]) -> list[int]:
    """From 1: each span is one above the highest that it contains."""
    highest: dict[int, int] = {}
    levels = {}
    for start, stop in sorted(spans, key=lambda span: span[1] - span[0]):
        levels[start, stop] = level = min(1 + max(highest.get(gap, 0) for gap in range(start, stop)), _TALLEST)
        highest |= dict.fromkeys(range(start, stop), level)
    return [levels[span] for span in spans]


def _arc_slices(index: int, unit: Bunsetsu, heights: dict[Stretch, int], floor: int) -> Iterator[str]:
    """An arc lands left of a box's middle, and leaves right of it. Heights count upwards from the top of the words."""
    for (first, head), height in heights.items():
        yield _line("arc", 60 if index == first else 0, height, 40 if index == head else 100, height)
        if index == head:
            yield _line("arc", 40, height, 40, floor)
            yield f'<svg x="40%" y="-{floor}"><path class="arc" d="M-3-5L0 0L3-5"/></svg>'
        elif unit["head"] == head:
            yield _line(f"arc {escape(unit['relation'])}", 60, floor, 60, height)


def _bracket_slices(index: int, brackets: dict[Stretch, int]) -> Iterator[str]:
    for (first, last), level in brackets.items():
        height = _BRACKET_LEVEL * level
        if first <= index <= last:
            yield _line("bracket", 6 if index == first else 0, height, 94 if index == last else 100, height)
        if index == first:
            yield _line("bracket conjunct", 6, height, 6, height - 5)
        if index == last:
            yield _line("bracket", 94, height, 94, height - 5)


def _line(kind: str, left: int, left_height: int, right: int, right_height: int) -> str:
    return f'<line class="{kind}" x1="{left}%" y1="-{left_height}" x2="{right}%" y2="-{right_height}"/>'


def _note(note: Note) -> str:
    kind, rest = ("label", "") if note.is_shown_by_arc else ("term", f" {safe(note.rest)}")
    return f'<div class="note">{safe(note.name)} <span class="{kind}">{safe(note.term)}</span>{rest}</div>'


def _meanings(sentence: Sentence) -> dict[int, str]:
    """For each character of a functional expression, what to say of it."""
    found = (e for e in sentence.get("functional_expressions", []) if e["usage"] == "functional")
    return {index: f"{e['canonical']} ({e['meaning']})" for e in found for index in range(e["start"], e["end"])}


def _words(sentence: Sentence, unit: Bunsetsu, tokens: list[Token], meanings: dict[int, str]) -> Iterator[str]:
    text, written = sentence["text"], unit["start"]
    better = {particle["start"]: suggestion for particle, suggestion in corrections(sentence.get("validation"))}
    for meaning, run in groupby(tokens, lambda token: meanings.get(token["start"])):
        words = ""
        for token in run:
            facts = "&#10;".join(f"{name}: {safe(fact)}" for name, fact in _facts(sentence, token, meaning) if fact)
            words += safe(text[written : token["start"]])
            word = f'<span class="token" tabindex="0" title="{facts}">{safe(token["surface"])}</span>'
            words += f"<del>{word}</del><ins>{safe(better[token['start']])}</ins>" if token["start"] in better else word
            written = token["end"]
        yield f'<span class="functional">{words}</span>' if meaning else words
    yield safe(text[written : unit["end"]])


def _facts(sentence: Sentence, token: Token, meaning: str | None) -> Iterator[tuple[str, str | None]]:
    """A tooltip on any page, and a card in the playground."""
    start, end = token["start"], token["end"]
    phrases = [p["reading"] for p in sentence.get("accent_phrases", []) if p["start"] < end and start < p["end"]]
    entries = [entry for entry in sentence.get("synonyms", []) if entry["start"] <= start < entry["end"]]
    yield "Lemma", token["lemma"]
    yield "Part of speech", token["pos"]
    yield "Conjugation", " ".join(filter(None, [token["conjugation_type"], token["conjugation_form"]]))
    yield "Reading", token["kana"]
    yield "Spoken in", " ".join(phrases)
    yield "Set phrase", meaning
    yield "Synonyms", "、".join(candidate["lemma"] for entry in entries for candidate in entry["candidates"])
