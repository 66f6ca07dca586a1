"""A sentence's tree for a person to read, one bunsetsu a line."""

from wcwidth import wcswidth

from kakari.clients.formats.notes import Note, compound_expressions, layer_lines, marked_corrections, notes_by_bunsetsu
from kakari.clients.formats.terminal import visible
from kakari.protocol import Sentence

_DEEPEST = 40  # rails past this share a column, so that a long list still fits a screen


def as_tree(sentence: Sentence) -> str:
    """The layers that a tree cannot show follow it, each under its name."""
    lines = _tree(sentence) if sentence.get("bunsetsu") else [visible(sentence["text"]).strip()]
    if sentence.get("tokens") and "bunsetsu" not in sentence:
        lines.append(visible("words: " + " ".join(token["surface"] for token in sentence["tokens"])))
    lines += [visible(f"{label}: {line}") for label, line in layer_lines(sentence)]
    return "\n".join(lines) + "\n\n"


def _tree(sentence: Sentence) -> list[str]:
    labels = _labels(sentence)
    width = max(map(wcswidth, labels))
    rails = _rails([bunsetsu["head"] for bunsetsu in sentence["bunsetsu"]])
    return [
        f"{label} {'─' * (width - wcswidth(label))}{rail} {'; '.join(map(_note, notes))}".rstrip()
        for label, rail, notes in zip(labels, rails, notes_by_bunsetsu(sentence), strict=True)
    ]


def _labels(sentence: Sentence) -> list[str]:
    characters = marked_corrections(sentence["text"], sentence.get("validation"))
    for expression in compound_expressions(sentence):
        characters[expression["start"]] = f"〈{characters[expression['start']]}"
        characters[expression["end"] - 1] += "〉"
    labels = [visible("".join(characters[b["start"] : b["end"]])).strip() for b in sentence["bunsetsu"]]
    for coordination in sentence.get("coordinations", []):
        for first, last in coordination["conjuncts"]:
            labels[first] = f"[{labels[first]}"
            labels[last] += "]"
    return labels


def _note(note: Note) -> str:
    return visible(f"{note.name} ({note.term}) {note.rest}").rstrip()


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
