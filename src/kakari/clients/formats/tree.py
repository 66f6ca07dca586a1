"""A sentence's tree for a person to read, one bunsetsu a line."""

from bisect import bisect_left

from wcwidth import wcswidth

from kakari.clients.formats.terminal import visible
from kakari.protocol import Bunsetsu, FunctionalExpression, Sentence

RELATION_NOTES = {"coordination": "並列", "apposition": "同格"}
_DEEPEST = 40  # rails past this share a column, so that a long list still fits a screen


def as_tree(sentence: Sentence) -> str:
    if not sentence.get("bunsetsu"):  # the whole sentence then stands on one line
        whole = Bunsetsu(start=0, end=len(sentence["text"]), head=-1, relation="dependency")
        sentence = {**sentence, "bunsetsu": [whole]}
    labels = _labels(sentence)
    width = max(map(wcswidth, labels))
    rails = _rails([bunsetsu["head"] for bunsetsu in sentence["bunsetsu"]])
    lines = [
        f"{label} {'─' * (width - wcswidth(label))}{rail} {' '.join(notes)}".rstrip()
        for label, rail, notes in zip(labels, rails, _notes(sentence), strict=True)
    ]
    return "\n".join(lines) + "\n\n"


def _labels(sentence: Sentence) -> list[str]:
    characters = list(sentence["text"])
    for expression in _compound_expressions(sentence):
        characters[expression["start"]] = f"〈{characters[expression['start']]}"
        characters[expression["end"] - 1] += "〉"
    labels = [visible("".join(characters[b["start"] : b["end"]]).strip()) for b in sentence["bunsetsu"]]
    for coordination in sentence.get("coordinations", []):
        for first, last in coordination["conjuncts"]:
            labels[first] = f"[{labels[first]}"
            labels[last] += "]"
    return labels


def _compound_expressions(sentence: Sentence) -> list[FunctionalExpression]:
    """Those of functional usage, less the single particles, which would mark nearly every line."""
    words = {(token["start"], token["end"]) for token in sentence.get("tokens", [])}
    expressions = sentence.get("functional_expressions", [])
    return [e for e in expressions if e["usage"] == "functional" and (e["start"], e["end"]) not in words]


def _notes(sentence: Sentence) -> list[list[str]]:
    bunsetsu = sentence["bunsetsu"]
    notes = [[RELATION_NOTES[b["relation"]]] if b["relation"] in RELATION_NOTES else [] for b in bunsetsu]
    ends = [b["end"] for b in bunsetsu]
    for expression in _compound_expressions(sentence):
        notes[bisect_left(ends, expression["end"])].append(f"〈{expression['canonical']}: {expression['meaning']}〉")
    for predicate in sentence.get("predicates", []):
        for argument in predicate["arguments"]:
            is_by_arc = bunsetsu[argument["bunsetsu"]]["head"] == predicate["bunsetsu"]
            notes[argument["bunsetsu"]].append(argument["case"] + ("" if is_by_arc else f"({predicate['lemma']})"))
        if predicate["omitted"]:
            notes[predicate["bunsetsu"]].append(f"省略:{','.join(predicate['omitted'])}")
    return notes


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
