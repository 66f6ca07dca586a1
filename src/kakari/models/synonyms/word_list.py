"""A user's own list of synonyms: on each row, words that may stand for one another."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import permutations
from pathlib import Path

from kakari.models.core.store import checksum
from kakari.models.grammar.verbs import suru_verb
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.synonyms.table import SynonymTable, pack_table
from kakari.models.synonyms.words import ADJECTIVE, ADVERB, NOUN, SURU_TYPE, VERB, Word
from kakari.text.inflection import NA_ADJECTIVE
from kakari.text.sheets import Headings, read_sheet, without_title

LISTED_SCORE = 0.99
_HEADINGS = Headings({"synonyms": r"(?:synonyms?|同義語|類義語|類語|言い換え)\d*"}, required=("synonyms",))


def open_domain(path: Path) -> SynonymTable:
    """A trained table's folder, or the file of a list."""
    return read_word_list(path) if path.is_file() else SynonymTable.open(path)


def read_word_list(path: Path) -> SynonymTable:
    table: defaultdict[Word, dict[Word, float]] = defaultdict(dict)
    for row in without_title(read_sheet(path, _HEADINGS, lambda cells: all(cells[:2]) and len(cells) > 1).rows):
        lemmas = list(dict.fromkeys(filter(None, row.cells)))
        if len(lemmas) < 2:
            raise row.error("expected two or more words with a tab, comma or semicolon between them")
        if not (pairs := list(listed_pairs(lemmas))):
            raise row.error(f"{lemmas[0]} and {lemmas[1]} differ in part of speech; give each in its dictionary form")
        for word, other in pairs:
            table[word][other] = LISTED_SCORE
    return SynonymTable(pack_table({word: list(found.items()) for word, found in table.items()}), checksum(path)[:16])


def listed_pairs(lemmas: Sequence[str]) -> Iterator[tuple[Word, Word]]:
    """Each lemma with each other, in every part of speech that they share."""
    for ones, others in permutations(map(words_spelt, lemmas), 2):
        yield from ((one, other) for one in ones for other in others if one.kind == other.kind)


def words_spelt(lemma: str) -> list[Word]:
    """What a dictionary form can be, by its last token: 送付 is a noun and the verb 送付する."""
    as_predicate = shared_tokenizer()(f"{lemma}。")[:-1]
    if not as_predicate:
        return []
    last = as_predicate[-1]
    kind = VERB if last["pos"].startswith(("動詞", "接尾辞-動詞的")) else ADJECTIVE if "形容詞" in last["pos"] else None
    if kind and last["lemma"] == last["surface"]:
        return [Word(lemma, kind, last["conjugation_type"] or "")]
    if last["pos"] == "副詞":
        return [Word(lemma, ADVERB)]
    words = [] if "形状詞-" in last["pos"] or "形状詞的" in last["pos"] else [Word(lemma, NOUN)]
    if "形状詞" in last["pos"]:
        words.append(Word(lemma, ADJECTIVE, NA_ADJECTIVE))
    if "サ変" in last["pos"]:
        words.append(Word(suru_verb(lemma), VERB, SURU_TYPE))
    return words
