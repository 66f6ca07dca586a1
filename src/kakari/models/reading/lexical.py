"""Give every word of a text a reading, by dictionary and by rule. The model chooses among homographs afterwards."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial

from kakari.models.morphology.pronunciations import Pronunciations
from kakari.models.morphology.tokenizer import Tokenizer
from kakari.models.morphology.unidic import Located
from kakari.models.morphology.user_words import USER
from kakari.models.reading.compounds import Compounds, placed
from kakari.models.reading.expressions import MAY_HOLD_NUMBERS, number_expressions
from kakari.models.reading.given import MAY_GIVE_READINGS, Given, without_readings
from kakari.models.reading.latin import read_latin
from kakari.models.reading.leftovers import with_leftovers
from kakari.models.reading.parts import shared_out
from kakari.models.reading.symbols import MAY_ABBREVIATE, abbreviations
from kakari.models.reading.terms import MAY_HOLD_TERMS, terms
from kakari.models.reading.words import Spoken, made_up
from kakari.protocol import Token
from kakari.text.kana import pronounceable, to_katakana

_LETTER = "[A-Za-zÀ-ÖØ-öø-ɏ]"
_LATIN_WORD = re.compile(f"{_LETTER}+(?:['’]{_LETTER}+)?")
_MAY_BE_WIDE = re.compile("[^ -~、。ぁ-ゖァ-ー一-鿿]")
_KANA = re.compile("[ぁ-ゖァ-ヶー]*")
_new_word = partial(tuple.__new__, Spoken)  # several times faster than calling the class


class WordReader:
    """Turns a text into its words, each with a reading."""

    def __init__(self, lexicon: Pronunciations, urls: str = "full") -> None:
        self._lexicon, self._urls = lexicon, urls
        self.compounds = Compounds(lexicon)

    def __call__(self, text: str, tokenizer: Tokenizer, entries: Sequence[Located] | None = None) -> list[Spoken]:
        """`entries` are the tokenizer's, if it has been over the text already."""
        if not MAY_GIVE_READINGS(text) or (plain := without_readings(text, self._lexicon)).text == text:
            return self._read(text, from_dictionary(tokenizer.entries(text) if entries is None else entries), tokenizer)
        words = from_dictionary(tokenizer.entries(plain.text))
        obeyed = [_as_given(given, words, plain.text, tokenizer) for given in plain.given]
        words = self._read(plain.text, list(_spliced(plain.text, words, filter(None, obeyed), tokenizer)), tokenizer)
        return [
            word._replace(start=plain.positions[word.start], end=plain.positions[word.end - 1] + 1) for word in words
        ]

    def _read(self, text: str, words: list[Spoken], tokenizer: Tokenizer) -> list[Spoken]:
        """Each step leaves alone what is settled before it."""

        def replace(found: Iterable[list[Spoken]]) -> list[Spoken]:
            return list(_spliced(text, words, _unsettled(some, words), tokenizer)) if (some := list(found)) else words

        copy = _MAY_BE_WIDE.sub(lambda match: _narrow(match[0]), text)
        if MAY_HOLD_TERMS(copy):
            words = replace(terms(copy, self._lexicon, self._urls))
        if MAY_ABBREVIATE(copy):
            words = replace(abbreviations(copy))
        words = self.compounds(words)
        if MAY_HOLD_NUMBERS(copy) and (numbers := list(number_expressions(copy, words))):
            words = list(_spliced(text, words, numbers, tokenizer))
        if _LATIN_WORD.search(copy):
            words = replace(self._latin_words(copy, words))
        return with_leftovers(words, text, lambda part: self(part, tokenizer), self._lexicon)

    def _latin_words(self, copy: str, words: Sequence[Spoken]) -> Iterator[list[Spoken]]:
        """MeCab cuts one where it recognises a part. One that it knows whole keeps UniDic's accent."""
        known = {word[:2]: word for word in words}
        for match in _LATIN_WORD.finditer(_without_settled(copy, words)):
            reading, word = read_latin(match[0], self._lexicon), known.get(match.span())
            if reading and not (word and word.reading == reading):
                yield [made_up(*match.span(), reading)]


def with_revised_kana(entries: Sequence[Located], tokens: Sequence[Token]) -> list[Located]:
    """The entries, where a word whose token a plugin has given other kana is read as a user's word would be."""
    kana_at = {(token["start"], token["end"]): token.get("kana") for token in tokens}
    revised = []
    for start, end, lexeme in entries:
        kana = kana_at.get((start, end)) or lexeme.kana
        if kana != lexeme.kana and pronounceable(kana):
            lexeme = lexeme.revised(kana=kana, pronunciation=pronounceable(kana), origin=USER, accent="")
        revised.append((start, end, lexeme))
    return revised


def from_dictionary(entries: Sequence[Located], offset: int = 0) -> list[Spoken]:
    """Each with the dictionary's reading, which is settled only for the user's own words."""
    return [_new_word((offset + start, offset + end, lexeme, lexeme.origin == USER)) for start, end, lexeme in entries]


def _as_given(given: Given, words: Sequence[Spoken], text: str, tokenizer: Tokenizer) -> list[Spoken]:
    """The words that the text gives a reading for, with the kana that finish the last of them."""
    start, end, kana = given
    covering = [word for word in words if word.start < end and word.end > start]
    ending = text[end : covering[-1].end] if covering else ""
    if covering and covering[0].start == start and _KANA.fullmatch(ending):
        kana += to_katakana(ending)
    else:
        covering = from_dictionary(tokenizer.entries(text[start:end]), start)
    return placed(shared_out([word.lexeme for word in covering], kana), covering) if covering else []


def _unsettled(found: Iterable[list[Spoken]], words: Sequence[Spoken]) -> Iterator[list[Spoken]]:
    settled = {place for word in words if word.is_settled for place in range(word.start, word.end)}
    return (some for some in found if settled.isdisjoint(range(some[0].start, some[-1].end)))


def _without_settled(copy: str, words: Sequence[Spoken]) -> str:
    characters = list(copy)
    for start, end, _, is_settled in words:
        if is_settled:
            characters[start:end] = "〓" * (end - start)
    return "".join(characters)


def _spliced(
    text: str, words: Sequence[Spoken], found: Iterable[list[Spoken]], tokenizer: Tokenizer
) -> Iterator[Spoken]:
    """The words, with those `found` in place of what they cover. The rest of a cut word is analysed again."""
    index = position = 0
    for some in [*found, []]:
        start, end = (some[0].start, some[-1].end) if some else (len(text), len(text))
        if start < position:
            continue
        while index < len(words) and words[index].start < start:
            word = words[index]
            if position <= word.start and word.end <= start:
                yield word
            elif word.end > position:
                left = max(word.start, position)
                yield from from_dictionary(tokenizer.entries(text[left : min(word.end, start)]), left)
            if word.end > start:
                break
            index += 1
        yield from some
        position = end


@lru_cache(maxsize=2**12)
def _narrow(character: str) -> str:
    """In its plainest form of one character. ² and ① stay, or they would join the number beside them."""
    plain = unicodedata.normalize("NFKC", character)
    return plain if len(plain) == 1 and not unicodedata.category(character).startswith(("No", "Nl")) else character
