"""Words and names that UniDic cuts up or misreads, as EDICT and ENAMDICT read them."""

import re
from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import pairwise

from kakari.models.grammar.lexemes import Lexeme
from kakari.models.morphology.pronunciations import WORDS, Entry, Kind, Pronunciations
from kakari.models.reading.names import as_name, name_among
from kakari.models.reading.numerals import KANJI_NUMERALS
from kakari.models.reading.parts import Part, shared_out
from kakari.models.reading.units import COUNTERS
from kakari.models.reading.words import EDGE, Spoken, joins
from kakari.text.kana import to_katakana
from kakari.text.spans import shared_length

_MOST_TOKENS = 8
_OPENS_NOTHING = frozenset(["助詞", "助動詞", "補助記号", "edge"])
_FOLLOWS_ANYTHING = ("する", "達", "等", "共")  # 男達 is seldom おとこだて
_QUANTITY = re.compile(
    f"[０-９{KANJI_NUMERALS}]+(?:{'|'.join(COUNTERS)})?|.*[０-９].*"
)  # the rules of numbers read these


class Compounds:
    def __init__(self, lexicon: Pronunciations) -> None:
        self._lexicon = lexicon
        self._entries = lru_cache(maxsize=2**13)(lexicon.entries)

    def __call__(self, words: list[Spoken]) -> list[Spoken]:
        """The words, with each listed run of them settled: from the left, the longest that applies."""
        settled: list[Spoken] = []
        done = 0
        for first in self._openings([word.lexeme for word in words]):
            for stop, entries in reversed(self._listed_from(words, first) if first >= done else ()):
                before = words[first - 1].lexeme if first and words[first - 1].end == words[first].start else EDGE
                after = words[stop].lexeme if stop < len(words) else EDGE
                if parts := _read(before, [word.lexeme for word in words[first:stop]], after, entries):
                    settled += words[done:first] + placed(parts, words[first:stop])
                    done = stop
                    break
        return settled + words[done:] if done else words

    def _openings(self, lexemes: list[Lexeme]) -> list[int]:
        """The words that may begin an entry, or be one. This rules out most, at one look into the trie each."""
        lexicon, openings = self._lexicon, []
        for index, (own, after) in enumerate(pairwise([*lexemes, EDGE])):
            if own.classes.major in _OPENS_NOTHING:
                continue
            goes_on = lexicon.opens_phrase if after.classes.major in _OPENS_NOTHING else lexicon.has_prefix
            if own.surface in lexicon.single_words or not own.kana or goes_on(own.surface + after.surface[:1]):
                openings.append(index)
        return openings

    def _listed_from(self, words: Sequence[Spoken], first: int) -> list[tuple[int, list[Entry]]]:
        """The stop and the entries of each run from this word that the lexicon has. Its last word may conjugate."""
        found, spelling, position = [], "", words[first].start
        for stop, (start, end, lexeme, is_settled) in enumerate(words[first : first + _MOST_TOKENS], first + 1):
            if is_settled or start != position:
                break
            if stop > first + 2 and not self._lexicon.has_prefix(spelling + lexeme.surface[0]):
                break
            if spelling or lexeme.surface in self._lexicon.single_words or not lexeme.kana:
                for last in dict.fromkeys([lexeme.surface, _citation_form(lexeme)]):
                    if entries := self._entries(spelling + last):
                        found.append((stop, entries))
            spelling, position = spelling + lexeme.surface, end
        return found


def _read(before: Lexeme, lexemes: Sequence[Lexeme], after: Lexeme, entries: Sequence[Entry]) -> list[Part]:
    """Empty if the entries do not apply here."""
    listed = [entry for entry in entries if entry.kind in WORDS]
    if len(listed) < len(entries) and (name := name_among(before, lexemes, after, entries, is_word=bool(listed))):
        if name.kind == Kind.PROPER_NOUN:
            return shared_out(lexemes, name.kana)
        return [(len(lexemes), as_name(lexemes, name))]
    if not listed or not _is_one_word(before, lexemes, after, listed[0].kind):
        return []
    readings = [kana for entry in listed if (kana := _conjugated(entry.kana, lexemes[-1]))]
    if "".join([lexeme.kana for lexeme in lexemes]) in readings:
        return [(1, lexeme) for lexeme in lexemes] * (len(readings) == 1)  # among several, the model chooses
    return min((shared_out(lexemes, kana) for kana in readings), key=partial(_changes, lexemes), default=[])


def _is_one_word(before: Lexeme, lexemes: Sequence[Lexeme], after: Lexeme, kind: str) -> bool:
    """Whether tokens that spell a listed word are that word, and not the ends of their neighbours or a number."""
    first, last = lexemes[0], lexemes[-1]
    if before.classes.is_number or (last.classes.is_number and (after.classes.is_number or after.surface in COUNTERS)):
        return False
    if kind == Kind.CORRECTION:
        return True
    if len(lexemes) == 1 or _QUANTITY.fullmatch("".join(lexeme.surface for lexeme in lexemes)):
        return False
    if (first.pos.startswith("接尾辞") and joins(before)) or (last.pos == "接頭辞" and joins(after)):
        return False
    if kind != Kind.COMMON_WORD and last.lemma in _FOLLOWS_ANYTHING:
        return False
    if not any(lexeme.pos.startswith("助") for lexeme in lexemes):
        return True
    is_bare = sum(not lexeme.pos.startswith("助") for lexeme in lexemes) == 1  # 後で, 何か
    is_loose_pair = len(lexemes) == 3 and lexemes[1].surface == "の" and kind != Kind.COMMON_WORD  # 木の下
    return not (is_bare or is_loose_pair or joins(before) or (joins(last) and joins(after)))


def _citation_form(lexeme: Lexeme) -> str:
    return lexeme.lemma if lexeme.conjugation_form and lexeme.conjugation_type != "カ行変格" else lexeme.surface


def _conjugated(kana: str, last: Lexeme) -> str:
    """An entry's reading with the ending that its last word has here; empty if it has no such ending."""
    if not last.conjugation_form:
        return kana
    shared = shared_length(last.surface, _citation_form(last))
    cited, written = (to_katakana(form[shared:]) for form in (_citation_form(last), last.surface))
    if kana.endswith(cited):
        return kana.removesuffix(cited) + written
    return kana if kana.endswith(written) else ""


def _changes(lexemes: Sequence[Lexeme], parts: Sequence[Part]) -> int:
    """How far the parts are from MeCab's words: a new word counts for more than another reading."""
    return sum(
        count**2 * (2 - (part.pos in {word.pos for word in lexemes})) for count, part in parts if part not in lexemes
    )


def placed(parts: Sequence[Part], words: Sequence[Spoken]) -> list[Spoken]:
    """The parts as settled words, where the words that they cover stand."""
    settled, first = [], 0
    for count, lexeme in parts:
        settled.append(Spoken(words[first].start, words[first + count - 1].end, lexeme, is_settled=True))
        first += count
    return settled
