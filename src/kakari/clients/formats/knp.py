"""KNP's tab format. Each bunsetsu is one base phrase."""

import re
from collections.abc import Iterator

from kakari.clients.formats.juman import juman_tags
from kakari.protocol import Argument, Sentence, Token
from kakari.text.kana import to_hiragana
from kakari.text.spans import tokens_by_bunsetsu

_KINDS = {"dependency": "D", "coordination": "P", "apposition": "A"}
_SPACE_TAGS = "特殊 1 空白 6 * 0 * 0"
# Any whitespace but these two would end a field or a line for some reader.
_FIELD_ESCAPES = re.compile(r"[^\S　]")
_TARGET_ESCAPES = str.maketrans({'"': "”", ">": r"\>", "\\": "＼"})


def as_knp(sentence: Sentence) -> str:
    """A sentence without tokens gives nothing, since the format has no empty sentence."""
    if not sentence.get("bunsetsu"):
        return ""
    name = re.sub("[^A-Za-z0-9_]", "_", sentence.get("file", "s"))
    identifier = f"{name}_{sentence['line']}-{sentence['offset']}"
    groups = tokens_by_bunsetsu(sentence.get("tokens", []), sentence["bunsetsu"])
    relations = {
        predicate["bunsetsu"]: " " + "".join(_relation(a, groups, identifier) for a in predicate["arguments"])
        for predicate in sentence.get("predicates", [])
        if predicate["arguments"]
    }
    lines = [f"# S-ID:{identifier}"]
    for index, (unit, tokens) in enumerate(zip(sentence["bunsetsu"], groups, strict=True)):
        arc = f"{unit['head']}{_KINDS[unit['relation']]}"
        lines += [
            f"* {arc}",
            f"+ {arc}{relations.get(index, '')}",
            *_morphemes(sentence["text"], unit["start"], unit["end"], tokens),
        ]
    return "\n".join([*lines, "EOS\n"])


def _morphemes(text: str, start: int, end: int, tokens: list[Token]) -> Iterator[str]:
    """Whitespace is a morpheme here, so that the text can be put together again."""
    for token in tokens:
        yield from map(_space, text[start : token["start"]])
        words = token["surface"], to_hiragana(token["kana"] or token["surface"]), token["lemma"]
        yield " ".join([*map(_field, words), juman_tags(token)])
        start = token["end"]
    yield from map(_space, text[start:end])


def _space(character: str) -> str:
    return " ".join([*[_field(character)] * 3, _SPACE_TAGS])


def _field(text: str) -> str:
    return _FIELD_ESCAPES.sub(lambda match: r"\t" if match[0] == "\t" else r"\␣", text)


def _relation(argument: Argument, groups: list[list[Token]], identifier: str) -> str:
    case, index = argument["case"].replace("2", "２"), argument["bunsetsu"]
    return f'<rel type="{case}" target="{_target(groups[index])}" sid="{identifier}" id="{index}"/>'


def _target(tokens: list[Token]) -> str:
    words = [token for token in tokens if not token["pos"].startswith(("助詞", "助動詞", "補助記号"))] or tokens
    return "".join(word["surface"] for word in words).translate(_TARGET_ESCAPES)
