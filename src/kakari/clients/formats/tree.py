"""A sentence's tree for a person to read, one bunsetsu a line."""

from wcwidth import wcswidth

from kakari.clients.formats.terminal import visible
from kakari.protocol import Sentence

_RELATION_NOTES = {"coordination": "並列", "apposition": "同格"}
_DEEPEST = 40  # rails past this share a column, so that a long list still fits a screen


def as_tree(sentence: Sentence) -> str:
    if not sentence.get("bunsetsu"):
        words = [token["surface"] for token in sentence.get("tokens", [])]
        return f"{visible(' '.join(words) or sentence['text'])}\n\n"
    labels = _labels(sentence)
    width = max(map(wcswidth, labels))
    rails = _rails([bunsetsu["head"] for bunsetsu in sentence["bunsetsu"]])
    lines = [
        f"{label} {'─' * (width - wcswidth(label))}{rail} {' '.join(notes)}".rstrip()
        for label, rail, notes in zip(labels, rails, _notes(sentence), strict=True)
    ]
    return "\n".join(lines) + "\n\n"


def _labels(sentence: Sentence) -> list[str]:
    text = sentence["text"]
    return [visible(text[bunsetsu["start"] : bunsetsu["end"]].strip()) for bunsetsu in sentence["bunsetsu"]]


def _notes(sentence: Sentence) -> list[list[str]]:
    return [
        [_RELATION_NOTES[bunsetsu["relation"]]] if bunsetsu["relation"] in _RELATION_NOTES else []
        for bunsetsu in sentence["bunsetsu"]
    ]


def _rails(heads: list[int]) -> list[str]:
    """Each head has a vertical rail, one column right of its dependents' own, that runs down to its line."""
    columns = [0] * len(heads)
    for dependent, head in enumerate(heads):
        if head > dependent:
            columns[head] = max(columns[head], min(columns[dependent] + 2, 2 * _DEEPEST))
    running: set[int] = set()
    rows = []
    for column, head in zip(columns, heads, strict=True):
        end = columns[head] if head >= 0 else column
        row = ["─" if x < end else "│" if x in running else " " for x in range(max(columns) + 1)]
        if column:
            row[column] = "┴" if head >= 0 else "┘"
        if head >= 0:
            row[end] = "┤" if end in running else "┐"
        running = running - {column} | {end}
        rows.append("".join(row))
    return rows
