"""Share a compound's reading out among its tokens, so that each keeps what UniDic knows of its accent."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from kakari.models.grammar.lexemes import Lexeme
from kakari.models.morphology.unidic import homographs_of
from kakari.models.reading.words import CANNOT_BEGIN, new_word, read_as
from kakari.text.kana import KANJI, voiced

_PLOSIVE = str.maketrans("ハヒフヘホ", "パピプペポ")
_VOICED_AS_SPELT = str.maketrans("チツ", "ヂヅ")

Part = tuple[int, Lexeme]  # how many tokens it covers, and the word that they are


def shared_out(lexemes: Sequence[Lexeme], kana: str) -> list[Part]:
    """見積書 as ミツモリ and ショ. The tokens in the middle that no known readings fit become one word."""
    heads, tails = _runs(lexemes, kana, is_forward=True), _runs(lexemes, kana, is_forward=False)
    for head, rest in heads:
        if len(head) == len(lexemes) and not rest:
            return [(1, lexeme) for lexeme in head]
    ways = [
        (head, tail[::-1], rest[: len(rest) - len(kana) + len(left)])
        for head, rest in heads
        for tail, left in tails
        if len(head) + len(tail) < len(lexemes) and len(rest) + len(left) > len(kana)
    ]
    head, tail, middle = max(
        (way for way in ways if not way[0] or way[2][0] not in CANNOT_BEGIN + "ンッ"),
        key=lambda way: len(way[0]) + len(way[1]),
    )
    unknown = lexemes[len(head) : len(lexemes) - len(tail)]
    spelling = "".join(lexeme.surface for lexeme in unknown)
    word = read_as(unknown[0], middle) if len(unknown) == 1 else new_word(spelling, middle, unknown[-1])
    return [*((1, lexeme) for lexeme in head), (len(unknown), word), *((1, lexeme) for lexeme in tail)]


def _runs(lexemes: Sequence[Lexeme], kana: str, is_forward: bool) -> list[tuple[list[Lexeme], str]]:
    """Each way to read some tokens from one end, with the kana that it leaves. MeCab's own readings come first."""
    runs: list[tuple[list[Lexeme], str]] = [([], kana)]
    for run, rest in runs:  # grows as it goes
        if len(run) < len(lexemes):
            remove = rest.removeprefix if is_forward else rest.removesuffix
            options = _readings(lexemes[len(run) if is_forward else -1 - len(run)])
            runs += [([*run, option], left) for option in options if (left := remove(option.kana)) != rest]
    return runs


@lru_cache(maxsize=2**12)
def _readings(lexeme: Lexeme) -> list[Lexeme]:
    """The word with each reading that UniDic has for its spelling, and with their sound changes."""
    if not KANJI.search(lexeme.surface):
        return [lexeme if lexeme.kana else read_as(lexeme, lexeme.surface)]
    others = sorted(homographs_of(lexeme.surface), key=lambda other: (other.pos != lexeme.pos, "固" in other.pos))
    found: dict[str, Lexeme] = {}
    for option in [lexeme, *others]:
        found.setdefault(option.kana, option)
    for option in list(found.values()):
        for kana in sound_changes(option.kana):
            if kana not in found:
                found[kana] = read_as(option, kana)
    return [option for kana, option in found.items() if kana]


def sound_changes(kana: str) -> Iterator[str]:
    yield voiced(kana)
    yield kana[:1].translate(_VOICED_AS_SPELT) + kana[1:]
    yield kana[:1].translate(_PLOSIVE) + kana[1:]
    if len(kana) > 1 and kana[-1] in "キクチツ":
        yield f"{kana[:-1]}ッ"
