"""What EDICT says of words: their senses, and the compounds and idioms that they are pieces of."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from kakari.models.grammar.verbs import SURU
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.synonyms.spans import LONGEST_PHRASE
from kakari.models.synonyms.words import ADJECTIVE, ADVERB, NOUN, VERB, Word, content_words
from kakari.text.conjugation import paradigm
from kakari.text.kana import to_hiragana
from kakari.training.datasets.edict import Headword, Sense

_TAGS_OF_KIND = {
    NOUN: re.compile(r"n(-adv|-t)?|adj-no|pn"),
    VERB: re.compile(r"v[15kz].*|vs.*"),
    ADJECTIVE: re.compile(r"adj-(i|ix|na|no)"),
    ADVERB: re.compile(r"adv(-to)?|n-adv"),
}
_DISUSED = frozenset({"arch", "obs", "obsc", "ok", "oK", "ik", "iK", "io"})
_REMARK = re.compile(r"\([^()]*\)")
_FUNCTION_WORDS = frozenset("to be a an the one one's oneself of in on at for with someone something".split())
_SUFFIX = re.compile(r"(?<=\w{3})(?:ations?|ions?|ments?|ness|ing|ed|ly|ate|es?|s)$")
_SHORTEST_PHRASE = 3
_UNLIKELY_ENTRY = 0.35  # the weight of a homograph that the tokenizer does not take the word for


class Dictionary:
    def __init__(self, headwords: Iterable[Headword]) -> None:
        self._by_spelling: defaultdict[str, list[Headword]] = defaultdict(list)
        self._headwords = list(headwords)
        for entry in self._headwords:
            for spelling in {entry.spelling, entry.reading}:
                self._by_spelling[spelling].append(entry)

    def __bool__(self) -> bool:
        return bool(self._headwords)

    def lists(self, word: Word) -> bool:
        return bool(self._entries(word))

    def readings(self, word: Word) -> list[str]:
        return [entry.reading for entry in self._entries(word) if not entry.tags & {"ik", "ok"}]

    def common_entries(self) -> Iterator[Headword]:
        return (entry for entry in self._headwords if "P" in entry.tags)

    def adjectives(self) -> Iterator[Headword]:
        return (entry for entry in self._headwords if not entry.tags.isdisjoint({"adj-i", "adj-na"}))

    def is_common(self, word: Word) -> bool:
        return any("P" in entry.tags and word.lemma.startswith(tuple(entry.spellings)) for entry in self._entries(word))

    def senses(self, word: Word) -> list[tuple[Sense, float]]:
        """Those of the word's kind, each with a guess at how usual it is, from 0 to 1."""
        entries = self._entries(word)
        if len(entries) > 1:
            headword, kana = (text.removesuffix(SURU).removesuffix("為る") or text for text in identity(word))
            merits = [
                (entry.reading == kana, entry.spelling in (word.lemma, headword), "P" in entry.tags)
                for entry in entries
            ]
            weights = [1 if merit == max(merits) else _UNLIKELY_ENTRY * merit[-1] for merit in merits]
        else:
            weights = [1] * len(entries)
        found: dict[str, tuple[Sense, float]] = {}
        for entry, weight in sorted(zip(entries, weights, strict=True), key=lambda item: -item[1]):
            senses = [sense for sense in entry.senses() if _is_of_kind(sense.tags, word.kind)] if weight else []
            for rank, sense in enumerate(senses):
                usual = weight / (1 + rank / 2) * (0.3 if sense.tags & _DISUSED else 1)
                found.setdefault("/".join(sense.glosses), (sense, usual))
        return list(found.values())

    def set_phrases(self) -> Iterator[str]:
        """Compounds and idioms, and every stem of those that conjugate."""
        for entry in self._headwords:
            if entry.tags & _DISUSED and "P" not in entry.tags:
                continue
            conjugates = _is_of_kind(entry.tags - {"vs"}, VERB) or "adj-i" in entry.tags
            for spelling in entry.spellings:
                if _SHORTEST_PHRASE <= len(spelling) <= LONGEST_PHRASE:
                    yield from self._forms(spelling, entry) if conjugates else [spelling]

    def _forms(self, spelling: str, entry: Headword) -> list[str]:
        tokens = shared_tokenizer()(spelling)
        words = [found.word for found in content_words(tokens)]
        has_particle = any(token["pos"] == "助詞-格助詞" for token in tokens)
        if len(tokens) == 1 or (has_particle and len(words) == 2 and self._is_sum_of(entry, words)):
            return []
        stems = paradigm(spelling, tokens[-1]["conjugation_type"] or "")
        return [stem for stem in stems or [spelling] if isinstance(stem, str) and stem]

    def _is_sum_of(self, phrase: Headword, words: Iterable[Word]) -> bool:
        """Whether it has one sense, in which each word's own glosses show: 生活を送る, but not 腹が立つ."""
        senses = phrase.senses()
        return len(senses) == 1 and all(
            _terms(senses) & _terms(sense for sense, _ in self.senses(word)) for word in words
        )

    def _entries(self, word: Word) -> list[Headword]:
        entries = self._by_spelling.get(word.lemma, [])
        if word.kind == VERB and word.lemma.endswith(SURU):
            entries = entries + self._by_spelling.get(word.lemma.removesuffix(SURU), [])
        return [entry for entry in entries if _is_of_kind(entry.tags, word.kind)]


@cache
def _is_of_kind(tags: frozenset[str], kind: str) -> bool:
    return any(map(_TAGS_OF_KIND[kind].fullmatch, tags))


@cache
def identity(word: Word) -> tuple[str, str]:
    """UniDic's headword and reading, which a word's spellings share: 掴む and つかむ."""
    entries = [entry for _, _, entry in shared_tokenizer().entries(word.lemma + ("が" if word.kind == NOUN else "。"))]
    headword = "".join(entry.headword or entry.surface for entry in entries[:-1])
    return headword or word.lemma, to_hiragana("".join(entry.kana or entry.surface for entry in entries[:-1]))


@cache
def stems_of(gloss: str) -> tuple[str, ...]:
    """A gloss without remarks, function words or suffixes, so that `to understand` meets `understanding`."""
    words = re.findall(r"[\w']+", _REMARK.sub("", _REMARK.sub("", gloss)).lower())
    return tuple(_SUFFIX.sub("", word) for word in words if word not in _FUNCTION_WORDS)


def _terms(senses: Iterable[Sense]) -> set[str]:
    return {stem for sense in senses for gloss in sense.glosses for stem in stems_of(gloss)}
