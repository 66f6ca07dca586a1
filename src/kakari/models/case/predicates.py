"""Which bunsetsu are predicates, and the word that means something in each."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from kakari.models.case.features import RESPECT_PREFIXES, features_of
from kakari.models.case.linking import Linked
from kakari.models.grammar.lexemes import Lexeme
from kakari.models.grammar.links import Link
from kakari.models.grammar.phrases import Phrase, frame_key
from kakari.models.grammar.verbs import SURU, suru_verb
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.protocol.sentence import PredicateFeature, Voice

_GREETING = re.compile(
    r"[「『（]?(?:ありがと|有り?難う|おはよう|おめでとう|す[みい]ません|(?:ごめん|おやすみ|お[帰かえ]+り)なさい|いらっしゃいませ"
    r"|(?:はじ|初)めまして|(?:お疲れ|おつかれ|ご苦労|ごちそう)(?:様|さま)|[行い]ってらっしゃい|どういたしまして|かしこまりました)"
)
# Auxiliary expressions that start so stay helpers even where they make bunsetsu of their own: 行く|つもりだ.
_HELPING_EXPRESSIONS = tuple("こと たこと ということ はず わけ つもり ものだ ところ かも に違い にちがい".split())
_PARTICLE_TYPES = ("case", "adnominal", "conjunction")
_KATAKANA = re.compile("[ァ-ヴー]+")


@dataclass(slots=True)
class Head:
    """A predicate, before its arguments are analysed."""

    bunsetsu: int
    phrase: Phrase
    links: list[Link]
    word: str  # the dictionary's name for it, which has no prefix
    prefix: str
    inflects: bool
    voice: Voice
    features: frozenset[PredicateFeature]

    @property
    def frame_key(self) -> str:
        return frame_key(self.word, self.inflects, self.voice)


def heads_of(sentence: Linked) -> list[Head]:
    """In the order of the text. Helpers give their arguments to the word that they help."""
    phrases, links = sentence.phrases, sentence.links
    last_helpers = dict(_helpers(sentence))
    helping = {index for main, last in last_helpers.items() for index in range(main + 1, last + 1)}
    heads = []
    for index in sorted(links.keys() | last_helpers.keys()):
        if index not in helping and not _is_idle(sentence, index):
            group = range(index, last_helpers.get(index, index) + 1)
            own = {link.argument: link for at in group for link in links.get(at, ()) if link.argument not in group}
            phrase, features = phrases[index], features_of(sentence, group)
            word, inflects = _word(phrase, list(own.values()), is_helped=len(group) > 1)
            heads.append(
                Head(index, phrase, list(own.values()), word, _prefix(phrase), inflects, phrase.voice, features)
            )
    return heads


def _helpers(sentence: Linked) -> Iterator[tuple[int, int]]:
    """Each predicate whose helpers run on into later bunsetsu, with the last of those."""
    bunsetsu, phrases = sentence.bunsetsu, sentence.phrases
    for found in sentence.expressions:
        if found["type"] == "auxiliary" and found["canonical"].startswith(_HELPING_EXPRESSIONS):
            main = next((i for i, unit in enumerate(bunsetsu) if unit["end"] >= found["start"]), 0)
            last = next((i for i, unit in enumerate(bunsetsu) if unit["end"] >= found["end"]), 0)
            if main < last and phrases[main].predicate and found["usage"] == "functional":
                yield main, last
    for index, phrase in enumerate(phrases[1:]):
        if phrase.predicate == "なる" and phrases[index].marker == "に" and _respected_verb(phrases[index]):
            yield index, index + 1  # お読みに|なる


def _is_idle(sentence: Linked, index: int) -> bool:
    """Whether it only looks like a predicate: a greeting, or an adjective used as an adverb."""
    unit, phrase = sentence.bunsetsu[index], sentence.phrases[index]
    if _GREETING.match(sentence.text, unit["start"], unit["end"]):
        return True
    if phrase.is_verb or phrase.is_noun or unit["relation"] != "dependency" or unit["head"] < 0:
        return False
    after = "".join(word.surface for word in phrase.words[phrase.head_index + 1 :])
    is_adverbial = after.rstrip("、，はも") in ("", "に", "と") and not phrase.head.conjugation_form.startswith(
        ("終止", "連体")
    )
    return is_adverbial and not any(link.kind in ("overt", "topic") for link in sentence.links.get(index, ()))


def is_in_a_particle(sentence: Linked, phrase: Phrase) -> bool:
    """おける in 日本における, and な in なので."""
    start = phrase.head_span["start"]
    return any(
        found["start"] <= start < found["end"] and found["usage"] == "functional" and found["type"] in _PARTICLE_TYPES
        for found in sentence.expressions
    )


def _word(phrase: Phrase, links: Sequence[Link], is_helped: bool) -> tuple[str, bool]:
    """Its name in the dictionary, and whether it inflects by itself."""
    if (phrase.is_verb or (is_helped and not phrase.predicate)) and (verb := _respected_verb(phrase)):
        return verb, True
    if phrase.is_bare_verbal_noun and any(link.kind == "overt" for link in links):
        return suru_verb(phrase.word), True
    return phrase.predicate or phrase.head.lemma, bool(phrase.head.conjugation_type)


def _respected_verb(phrase: Phrase) -> str | None:
    """The verb behind a noun with お or ご: 届ける in お届けする, 出席する in ご出席になる."""
    words = phrase.words
    if len(words) < 3 or words[0].lemma not in RESPECT_PREFIXES or phrase.head_index > 2:
        return None
    if words[1].conjugation_type:
        return words[1].lemma
    if words[0].lemma != "お" and "サ変" in words[1].pos:
        return suru_verb(words[1].lemma)
    return _verb_with_stem(words[1].surface)


@lru_cache(maxsize=2**10)
def _verb_with_stem(stem: str) -> str | None:
    first = shared_tokenizer()(f"{stem}ます")[0]
    return first["lemma"] if first["surface"] == stem and first["pos"].startswith("動詞") else None


def _prefix(phrase: Phrase) -> str:
    """What belongs to the word but stands before its name: 非 in 非推奨, アン in アンインストールする."""
    words, name = phrase.words, (phrase.predicate or phrase.head.lemma).removesuffix(SURU)
    first = phrase.head_index
    if first and phrase.head.lemma != (phrase.predicate or phrase.head.lemma):  # the name has several tokens
        first = next((i for i in range(first - 1, -1, -1) if _spelt(words[i : first + 1]).startswith(name)), first - 1)
    start = first
    while start and _is_prefix(words[start - 1], words[start]):
        start -= 1
    return _spelt(words[start:first])


def _is_prefix(word: Lexeme, after: Lexeme) -> bool:
    if word.classes.major == "接頭辞":
        return word.lemma not in RESPECT_PREFIXES
    if word.classes.is_verbal and after.classes.is_verbal:  # a compound that UniDic lacks: 撃ち|落とす
        return word.conjugation_form.startswith("連用形-一般")
    return bool(_KATAKANA.fullmatch(word.surface + after.surface))


def _spelt(words: Sequence[Lexeme]) -> str:
    return "".join(word.surface for word in words)
