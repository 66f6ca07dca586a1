"""Which stretches of a sentence count as words, given what the tables know."""

from collections.abc import Iterator, Sequence

from kakari.models.core.lookup import StringIndex
from kakari.models.synonyms.table import SynonymTable
from kakari.models.synonyms.words import NOUN, Occurrence, Word, content_words
from kakari.protocol import Token

LONGEST_PHRASE = 12
_Span = tuple[int, int]  # its first and last token


class WordSpotter:
    def __init__(self, domains: Sequence[SynonymTable], general: SynonymTable, set_phrases: StringIndex) -> None:
        """`set_phrases` holds the dictionary's compounds and idioms, in every form."""
        self._tables, self._set_phrases = [general, *domains], set_phrases
        words = [Word(*key.split("\t")) for table in domains for key in table.words.strings()]
        terms = [word.lemma for word in words if word.kind == NOUN]
        self._terms, self._longest_term = StringIndex.build(terms), max(map(len, terms), default=0)

    def __call__(self, text: str, tokens: Sequence[Token]) -> list[Occurrence]:
        """The content words and the user's terms, less the pieces of set phrases and of longer words."""
        found = list(content_words(tokens, self._knows))
        if self._longest_term:
            found = self._with_terms(found, text, tokens)
        fixed = [span for span in _spans(self._set_phrases, LONGEST_PHRASE, text, tokens) if span[0] < span[1]]
        return [word for word in found if not any(_cuts(word[1:], span) for span in fixed)]

    def _knows(self, word: Word) -> bool:
        return any(word.key in table.words for table in self._tables)

    def _with_terms(self, found: list[Occurrence], text: str, tokens: Sequence[Token]) -> list[Occurrence]:
        """A domain's noun may be anything, even a name or a phrase, so it is also looked for as it is written."""
        for span in _spans(self._terms, self._longest_term, text, tokens):
            if not any(word[1:] == span or _cuts(span, word[1:]) for word in found):
                term = Word(text[tokens[span[0]]["start"] : tokens[span[1]]["end"]], NOUN)
                found = [*(word for word in found if not _cuts(word[1:], span)), Occurrence(term, *span)]
        return sorted(found, key=lambda word: word.first)


def _spans(strings: StringIndex, longest: int, text: str, tokens: Sequence[Token]) -> Iterator[_Span]:
    """Wherever one of the strings is made of whole tokens."""
    ending_at = {token["end"]: index for index, token in enumerate(tokens)}
    for first, token in enumerate(tokens):
        start = token["start"]
        for string in strings.prefixes(text[start : start + longest]):
            if start + len(string) in ending_at:
                yield first, ending_at[start + len(string)]


def _cuts(word: _Span, other: _Span) -> bool:
    """Whether `other` holds part of the word, and something else too."""
    (first, last), (start, end) = word, other
    return start <= last and first <= end and (start < first or last < end)
