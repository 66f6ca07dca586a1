"""The content words that synonyms are found for."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from kakari.models.grammar.lexemes import CAPACITY, Lexeme, lexemes_of
from kakari.models.grammar.verbs import SURU, is_assistant, is_light_verb, suru_verb
from kakari.protocol import Token
from kakari.text.inflection import NA_ADJECTIVE

VERB, NOUN, ADJECTIVE, ADVERB = KINDS = "verb", "noun", "adjective", "adverb"
SURU_TYPE = "サ行変格"
_NOMINAL = ("名詞-普通名詞", "名詞-固有名詞", "名詞-数詞", "接頭辞", "接尾辞-名詞的", "接尾辞-形状詞的", "形状詞-一般")


class Word(NamedTuple):
    """What a table of synonyms files a word under, whatever its form."""

    lemma: str
    kind: str
    conjugation_type: str = ""  # empty for a noun or an adverb

    @property
    def key(self) -> str:
        return "\t".join(self)


class Occurrence(NamedTuple):
    word: Word
    first: int  # token indices, inclusive
    last: int


def content_words(tokens: Sequence[Token], is_word: Callable[[Word], bool] | None = None) -> Iterator[Occurrence]:
    """A sentence's common nouns, verbs, adjectives and adverbs; no name, number, unit or counter.

    A word keeps its affixes (自動車, 積極的) and its する. Nouns in a row are one word, unless `is_word` denies it.
    """
    lexemes = lexemes_of(tokens)
    classes = list(map(_classify, lexemes))
    index, count = 0, len(lexemes)
    while index < count:
        is_nominal, word = classes[index]
        stop = index + 1
        if is_nominal:
            while stop < count and classes[stop][0] and tokens[stop]["start"] == tokens[stop - 1]["end"]:
                stop += 1
            yield from _words_of_run(lexemes, index, stop, is_word)
        elif word and not (index and word.kind != ADVERB and _only_helps(lexemes[index], lexemes[index - 1])):
            yield Occurrence(word, index, index)
        index = stop


@lru_cache(maxsize=CAPACITY)
def _classify(lexeme: Lexeme) -> tuple[bool, Word | None]:
    """Whether a lexeme can be part of a compound noun; and if not, the content word that it is, if any."""
    kind = {"動詞": VERB, "形容詞": ADJECTIVE, "副詞": ADVERB}.get(lexeme.classes.major)
    return lexeme.pos.startswith(_NOMINAL), Word(lexeme.lemma, kind, lexeme.conjugation_type) if kind else None


def _only_helps(word: Lexeme, before: Lexeme) -> bool:
    """Whether a verb or adjective is no word of its own here: いる in 読んでいる, and 待ち in お待ち."""
    if before.classes.major == "助詞" and before.lemma not in ("て", "で", "ば"):
        return False
    return is_assistant(word, before) or is_light_verb(word, before) or before.pos == "接頭辞"


def _words_of_run(
    lexemes: Sequence[Lexeme], first: int, stop: int, is_word: Callable[[Word], bool] | None
) -> Iterator[Occurrence]:
    """The words in a row of nouns and affixes."""
    starts = [first, *(index for index in range(first + 1, stop) if _starts_a_word(lexemes[index], lexemes[index - 1]))]
    has_name = any(map(_is_name_or_number, lexemes[first:stop]))
    if len(starts) > 1 and not has_name and "副詞可能" not in lexemes[starts[1] - 1].pos:  # not 毎日運動
        whole = _nominal(lexemes, first, stop)
        if whole and (is_word is None or is_word(whole.word)):
            yield whole
            return
    for start, end in zip(starts, [*starts[1:], stop], strict=True):
        found = _nominal(lexemes, start, end)
        if found and (found.word.kind != NOUN or not has_name):  # 3日会談した has a verb; 京都大学 and 千円 no noun
            yield found


def _is_name_or_number(lexeme: Lexeme) -> bool:
    """UniDic takes 10 and 2人 for common nouns."""
    return lexeme.pos.startswith(("名詞-固有名詞", "名詞-数詞")) or lexeme.surface[:1].isdigit()


def _starts_a_word(lexeme: Lexeme, before: Lexeme) -> bool:
    return lexeme.classes.major != "接尾辞" and before.pos != "接頭辞"


def _nominal(lexemes: Sequence[Lexeme], first: int, stop: int) -> Occurrence | None:
    """A noun with its affixes: a verb before する, and an adjective where the copula makes it one."""
    parts, head = lexemes[first:stop], lexemes[stop - 1]
    if parts[0].classes.major == "接尾辞" or head.pos == "接頭辞" or any(map(_is_name_or_number, parts)):
        return None
    lemma = "".join([part.surface for part in parts[:-1]]) + head.lemma
    following = lexemes[stop] if stop < len(lexemes) else None
    takes_suru = head.classes.is_nominal and "副詞可能" not in head.pos  # not 今日する
    if following and takes_suru and following.lemma == SURU:
        return Occurrence(Word(suru_verb(lemma), VERB, SURU_TYPE), first, stop)
    has_copula = following is None or following.pos in ("助動詞", "補助記号-句点")
    if not head.classes.is_nominal or ("形状詞可能" in head.pos and has_copula):
        return Occurrence(Word(lemma, ADJECTIVE, NA_ADJECTIVE), first, stop - 1)
    return Occurrence(Word(lemma, NOUN), first, stop - 1)
