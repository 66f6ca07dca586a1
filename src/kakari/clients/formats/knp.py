"""KNP's tab format, as both rhoknp and pyknp read it.

A bunsetsu is one base phrase, unless it has several entities.
"""

import re
import zlib
from collections.abc import Iterator
from itertools import accumulate, pairwise

from kakari.clients.formats.entities import entities_of
from kakari.clients.formats.juman import juman_tags, knp_case
from kakari.clients.formats.terminal import one_line
from kakari.protocol import Bunsetsu, Entity, Predicate, Sentence, Token
from kakari.text.kana import FULL_WIDTH, to_hiragana
from kakari.text.spans import tokens_by_bunsetsu

_KINDS = {"dependency": "D", "coordination": "P", "apposition": "A"}
_PERSONS = {"writer": "著者", "reader": "読者"}  # the format has no word for "someone or something outside"
_SPACE_TAGS = "特殊 1 空白 6 * 0 * 0"
# Any whitespace but these two would end a field or a line for some reader.
_FIELD_ESCAPES = re.compile(r"[^\S　]")
# What pyknp takes for the start of another kind of line. The format has no escape, and JUMAN's text is full-width.
_RESERVED = re.compile(r"^(?:[*+#]|!(?=.)|;;|EOS)")
_NAME_ESCAPES = str.maketrans({">": r"\>", "\\": "＼"})
_TARGET_ESCAPES = _NAME_ESCAPES | str.maketrans({'"': "”", "<": "＜"})


def as_knp(sentence: Sentence) -> str:
    """A sentence without tokens gives nothing, since the format has no empty sentence."""
    if not sentence.get("bunsetsu"):
        return ""
    identifier, text, entities = sentence_id(sentence), sentence["text"], entities_of(sentence)
    groups = tokens_by_bunsetsu(sentence.get("tokens", []), sentence["bunsetsu"])
    edges = [_phrase_edges(unit, entities) for unit in sentence["bunsetsu"]]
    lasts = [count - 1 for count in accumulate(len(own) - 1 for own in edges)]  # each bunsetsu's last base phrase
    tags = [""] * (lasts[-1] + 1)
    for predicate in sentence.get("predicates", []):
        tags[lasts[predicate["bunsetsu"]]] = "".join(_predicate_tags(predicate, groups, lasts, identifier))
    lines = [f"# S-ID:{identifier}"]
    for unit, tokens, own, last in zip(sentence["bunsetsu"], groups, edges, lasts, strict=True):
        head, kind = unit["head"], _KINDS[unit["relation"]]
        lines.append(f"* {head}{kind}")
        for phrase, (start, end) in enumerate(pairwise(own), last + 2 - len(own)):
            arc = f"{phrase + 1}D" if phrase < last else f"{lasts[head] if head >= 0 else -1}{kind}"
            names = "".join(_entity_tag(sentence, entity) for entity in entities if start < entity["end"] <= end)
            lines.append(f"+ {arc} {tags[phrase]}{names}".rstrip())
            lines += _morphemes(text, start, end, _within(tokens, start, end))
    return "\n".join([*lines, "EOS\n"])


def _phrase_edges(unit: Bunsetsu, entities: list[Entity]) -> list[int]:
    """A base phrase has room for one entity's tag, so each but the first that ends in a bunsetsu starts another."""
    own = [entity for entity in entities if unit["start"] < entity["end"] <= unit["end"]]
    return [unit["start"], *(entity["start"] for entity in own[1:]), unit["end"]]


def _within(tokens: list[Token], start: int, end: int) -> list[Token]:
    return [token for token in tokens if start <= token["start"] < end]


def _entity_tag(sentence: Sentence, entity: Entity) -> str:
    """Readers find the entity by matching this name with the morphemes, so it is spelt as they are."""
    start, end = entity["start"], entity["end"]
    lines = _morphemes(sentence["text"], start, end, _within(sentence["tokens"], start, end))
    name = "".join(line.partition(" ")[0] for line in lines).replace(r"\␣", " ").replace(r"\t", "\t")
    return f"<NE:{entity['type'].upper()}:{name.translate(_NAME_ESCAPES)}>"


def sentence_id(sentence: Sentence) -> str:
    """Readers take all before the last hyphen for the document, so line and offset make one number."""
    file = sentence.get("file", "s")
    name = re.sub("[^A-Za-z0-9_]", "_", file)
    if not file.isascii():  # or 朝.txt and 夜.txt would be one document
        name += f"_{zlib.crc32(file.encode(errors='replace')):08x}"
    return f"{name}-{sentence['line']}{sentence['offset']:07}"


def _morphemes(text: str, start: int, end: int, tokens: list[Token]) -> Iterator[str]:
    """Whitespace is a morpheme here, so that the text can be put together again."""
    for token in tokens:
        yield from _spaces(text, start, token["start"])
        surface = _surface(token)
        words = surface, to_hiragana(token["kana"] or surface), token["lemma"]
        yield " ".join([*map(_field, words), juman_tags(token)])
        start = token["end"]
    yield from _spaces(text, start, end)


def _surface(token: Token) -> str:
    return _RESERVED.sub(lambda match: match[0].translate(FULL_WIDTH), one_line(token["surface"]))


def _spaces(text: str, start: int, end: int) -> Iterator[str]:
    for character in text[start:end]:
        if character not in "\r\n":
            yield " ".join([*[_field(character)] * 3, _SPACE_TAGS])


def _field(text: str) -> str:
    """pyknp reads a quotation mark as the start of a quoted field, unless it stands alone."""
    text = text if text == '"' else text.replace('"', "”")
    return _FIELD_ESCAPES.sub(lambda match: r"\t" if match[0] == "\t" else r"\␣", text)


def _predicate_tags(
    predicate: Predicate, groups: list[list[Token]], lasts: list[int], identifier: str
) -> Iterator[str]:
    """What stands on a predicate's `+` line."""
    implicit = predicate.get("implicit", [])  # an older daemon has none
    for argument in predicate["arguments"] + implicit:
        case, index = knp_case(argument["case"]), argument["bunsetsu"]
        if index is not None:
            yield f'<rel type="{case}" target="{_target(groups[index])}" sid="{identifier}" id="{lasts[index]}"/>'
    for absent in implicit:
        if absent["referent"] in _PERSONS:
            yield f'<rel type="{absent["case"]}" target="{_PERSONS[absent["referent"]]}"/>'


def _target(tokens: list[Token]) -> str:
    words = [token for token in tokens if not token["pos"].startswith(("助詞", "助動詞", "補助記号"))] or tokens
    surfaces = ("".join(_surface(word).split()) for word in words)
    return "".join(surfaces).translate(_TARGET_ESCAPES)
