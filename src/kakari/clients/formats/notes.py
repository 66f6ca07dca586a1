"""What the tree and the picture say about a sentence, in words that need no legend.

To show something new about a bunsetsu, add a function to `_NOTE_MAKERS`; about the sentence, to `_LAYER_LINES`.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from kakari.clients.formats.entities import entities_of, has_entities
from kakari.protocol import FunctionalExpression, Sentence, Span, Triple, UdWord, Validation

_ROLES = {
    "ガ": "subject",
    "ガ2": "outer subject",
    "ヲ": "object",
    "ニ": "target or place",
    "デ": "place or means",
    "ト": "partner or content",
    "ヘ": "direction",
    "カラ": "source",
    "マデ": "limit",
    "ヨリ": "comparison",
    "時間": "time",
}
_OUTER_RELATION = "外の関係"  # 魚を焼く匂い: the noun fills no case of its clause
_OMITTED = {"writer": "omitted: the writer", "reader": "omitted: the reader", "outside": "omitted"}
_RELATIONS = {"coordination": ("coordinated", "並列", "with"), "apposition": ("in apposition", "同格", "to")}
WARNINGS = ("no reading", "doubtful", "error")  # among the labels of `layer_lines`
_PLACE = {"text", "line", "offset", "file", "row"}
_DRAWN = {"tokens", "bunsetsu", "coordinations", "predicates", "functional_expressions", "accent_phrases", "synonyms"}


class Note(NamedTuple):
    """It reads `subject (ガ) of 作る`."""

    bunsetsu: int
    name: str
    term: str  # as the JSON or a grammar has it
    rest: str
    is_shown_by_arc: bool = False  # `rest` only names the head


def notes_by_bunsetsu(sentence: Sentence) -> list[list[Note]]:
    notes: list[list[Note]] = [[] for _ in sentence["bunsetsu"]]
    for make in _NOTE_MAKERS:
        for note in make(sentence):
            notes[note.bunsetsu].append(note)
    return notes


def compound_expressions(sentence: Sentence) -> list[FunctionalExpression]:
    """Those of functional usage, less the single particles, which would mark nearly every bunsetsu."""
    words = {(token["start"], token["end"]) for token in sentence.get("tokens", [])}
    expressions = sentence.get("functional_expressions", [])
    return [e for e in expressions if e["usage"] == "functional" and (e["start"], e["end"]) not in words]


def role(case: str) -> str:
    return _ROLES.get(case, "complement")


def _relations(sentence: Sentence) -> Iterator[Note]:
    for index, unit in enumerate(sentence["bunsetsu"]):
        if unit["relation"] in _RELATIONS:
            name, term, preposition = _RELATIONS[unit["relation"]]
            partner = _phrase(sentence, unit["head"])
            yield Note(index, name, term, f"{preposition} {partner}", is_shown_by_arc=True)


def _arguments(sentence: Sentence) -> Iterator[Note]:
    for predicate in sentence.get("predicates", []):
        for argument in predicate["arguments"]:
            index, case = argument["bunsetsu"], argument["case"]
            is_by_arc = sentence["bunsetsu"][index]["head"] == predicate["bunsetsu"]
            name, preposition = ("described", "by") if case == _OUTER_RELATION else (role(case), "of")
            yield Note(index, name, case, f"{preposition} {predicate['lemma']}", is_by_arc)


def _implicit_arguments(sentence: Sentence) -> Iterator[Note]:
    for predicate in sentence.get("predicates", []):
        found = {argument["case"]: argument for argument in predicate.get("implicit", [])}  # an older daemon has none
        for case in dict.fromkeys([*found, *predicate["omitted"]]):
            index, referent = (found[case]["bunsetsu"], found[case]["referent"]) if case in found else (None, "outside")
            rest = _OMITTED[referent] if index is None else f"understood: {_phrase(sentence, index)}"
            yield Note(predicate["bunsetsu"], role(case), case, rest)


def _phrase(sentence: Sentence, index: int) -> str:
    return _stretch(sentence, sentence["bunsetsu"][index]).strip().rstrip("、。")


def _expressions(sentence: Sentence) -> Iterator[Note]:
    ends = [unit["end"] for unit in sentence["bunsetsu"]]
    for found in compound_expressions(sentence):
        meaning = found["meaning"].replace("_", " ")
        yield Note(bisect_left(ends, found["end"]), "set phrase", found["canonical"], f"for “{meaning}”")


def _entities(sentence: Sentence) -> Iterator[Note]:
    ends = [unit["end"] for unit in sentence["bunsetsu"]]
    for entity in entities_of(sentence):
        yield Note(bisect_left(ends, entity["end"]), entity["type"], _stretch(sentence, entity), "")


_NOTE_MAKERS = (_entities, _relations, _arguments, _implicit_arguments, _expressions)


def layer_lines(sentence: Sentence) -> Iterator[tuple[str, str]]:
    """A label and a line of text, for the layers that no tree shows. A plugin's are among them."""
    for layer, value in sentence.items():
        if layer in _LAYER_LINES:
            label, lines = _LAYER_LINES[layer]
            yield from ((label, line) for line in lines(sentence) if line)
        elif layer == "entities" and has_entities(sentence):
            if "bunsetsu" not in sentence:  # which otherwise have them as notes
                yield from ((entity["type"], _stretch(sentence, entity)) for entity in sentence["entities"])
        elif layer == "ud" and _has_ud(sentence):
            yield layer, " ".join(_ud_arcs(sentence))
        elif layer not in _PLACE and layer not in _DRAWN:
            yield layer, _described(sentence, value)


def _has_ud(sentence: Sentence) -> bool:
    """Ours, not a plugin's layer of that name."""
    layer, fields = sentence["ud"], UdWord.__annotations__.keys()
    is_ours = isinstance(layer, list) and all(isinstance(word, dict) and word.keys() == fields for word in layer)
    return is_ours and 0 < len(layer) == len(sentence.get("tokens", []))


def _ud_arcs(sentence: Sentence) -> Iterator[str]:
    """In UD's own notation: nsubj(走る, 犬)."""
    words = [*(token["surface"] for token in sentence["tokens"]), "ROOT"]
    return (f"{word['deprel']}({words[word['head']]}, {words[index]})" for index, word in enumerate(sentence["ud"]))


def corrections(validation: Validation | None) -> list[tuple[Span, str]]:
    """Each wrong particle, with the one that validation suggests."""
    triples = validation["triples"] if validation else []
    return [(t["particle"], t["suggestion"]) for t in triples if t["suggestion"] and "particle" in t]


def marked_corrections(text: str, validation: Validation | None) -> list[str]:
    """The text's characters, where a wrong particle's read 〔を→に〕."""
    characters = list(text)
    for particle, better in corrections(validation):
        characters[particle["start"]] = f"〔{characters[particle['start']]}"
        characters[particle["end"] - 1] += f"→{better}〕"
    return characters


def _doubts(sentence: Sentence) -> Iterator[str]:
    validation = sentence["validation"]
    if validation["verdict"] == "ill_formed":
        worst = min(validation["triples"], key=lambda triple: triple["score"], default=None)
        doubted = [triple for triple in validation["triples"] if triple is worst or triple["suggestion"]]
        yield from list(map(_doubt, doubted)) or ["the sentence"]


def _doubt(triple: Triple) -> str:
    advice = f"; try {triple['suggestion']}" if triple["suggestion"] else ""
    return f"{triple['noun']} {triple['case']} {triple['verb']}{advice}"


_LAYER_LINES: dict[str, tuple[str, Callable[[Sentence], Iterable[str]]]] = {
    "reading": ("reading", lambda s: [s["reading"]]),
    "furigana": ("furigana", lambda s: [f"{_stretch(s, span)} {span['reading']}" for span in s["furigana"]]),
    "unread": ("no reading", lambda s: [_stretch(s, span) for span in s["unread"]]),
    "validation": ("doubtful", _doubts),
    "paraphrases": ("paraphrase", lambda s: [paraphrase["text"] for paraphrase in s["paraphrases"]]),
    "errors": ("error", lambda s: [f"{error['stage'] or error['code']}: {error['message']}" for error in s["errors"]]),
}


def _described(sentence: Sentence, value: object, depth: int = 4) -> str:
    """Any value, with a span as the text that it covers."""
    if not isinstance(value, list | dict) or not value:
        return "none" if value in (None, [], {}) else str(value)
    if not depth:
        return "…"
    if isinstance(value, list):
        return ", ".join(_described(sentence, item, depth - 1) for item in value)
    is_span = isinstance(value.get("start"), int) and isinstance(value.get("end"), int)
    keys = [key for key in value if not (is_span and key in ("start", "end"))]
    fields = ", ".join(f"{key}={_described(sentence, value[key], depth - 1)}" for key in keys)
    return f"{_stretch(sentence, value) if is_span else ''} {f'({fields})' if fields else ''}".strip()


def _stretch(sentence: Sentence, span: Any) -> str:
    return sentence["text"][span["start"] : span["end"]]
