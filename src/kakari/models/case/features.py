"""What a predicate's form says: negation, tense, politeness, ability and mood."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from kakari.models.case.linking import Linked
from kakari.models.grammar.lexemes import Lexeme
from kakari.models.grammar.verbs import SURU
from kakari.protocol import FunctionalExpression
from kakari.protocol.sentence import PredicateFeature

RESPECT_PREFIXES = ("お", "ご", "御")
_GIVING = frozenset("くれる くださる 下さる".split())
_RECEIVING = frozenset("もらう 貰う もらえる 貰える いただく 頂く 戴く いただける 頂ける 賜る".split())
_BY_LEMMA: dict[PredicateFeature, frozenset[str]] = {
    "polite": frozenset("ます です ござる".split()),
    "honorific": frozenset("なさる くださる 下さる いらっしゃる おっしゃる 仰る 召し上がる ご覧".split()),
    "humble": frozenset(
        """いたす 致す 申す 申し上げる 申しあげる 参る 伺う 存ずる 存じる 差し上げる 拝見 承る
        いただく 頂く 戴く いただける 頂ける 賜る""".split()
    ),
    "potential": frozenset("できる 出来る".split()),
}
_NEGATIONS = frozenset("ない 無い ぬ ず まい".split())
# Expressions that hold a negative word and deny nothing: なければならない, かもしれない, てくれませんか.
_AFFIRMING = frozenset(
    """obligation possibility certainty no_choice compulsion intensity only permission request suggestion conjecture
    advice""".split()
)
_POTENTIAL_ENDINGS = dict(zip("えけげせてねべめれ", "うくぐすつぬぶむる", strict=True))


def features_of(sentence: Linked, group: range) -> frozenset[PredicateFeature]:
    """Those of a predicate and the bunsetsu that help it. れる is left to `voice.py`."""
    phrase = sentence.phrases[group.start]
    words = tuple(phrase.words) if len(group) == 1 else tuple(w for i in group for w in sentence.phrases[i].words)
    features, may_deny = _read_words(words, phrase.head_index)
    return features | {"negative"} if may_deny and _is_negative(sentence, group) else features


@lru_cache(maxsize=2**13)
def _read_words(words: tuple[Lexeme, ...], head: int) -> tuple[frozenset[PredicateFeature], bool]:
    """The features that need no context, and whether some word may make the predicate negative."""
    features = frozenset(_plain_features(words, head))
    if {"request", "question"} <= features:  # 貸してくれない？ denies nothing
        return features, False
    may_deny = any(word.lemma in _NEGATIONS or word.lemma == "な" for word in words[head:])
    return features, may_deny


def _plain_features(words: Sequence[Lexeme], head: int) -> Iterator[PredicateFeature]:
    lemmas = {word.lemma for word in words[max(head - 1, 0) :] if word.surface != "なさい"}
    helpers = {word.lemma for before, word in pairwise(words[max(head - 1, 0) :]) if _may_be_helped(before)}
    ending = [word for word in words[head:] if word.conjugation_type]
    is_question = any(_asks(word) for word in words[head + 1 :])
    is_command = bool(ending) and ending[-1].conjugation_form.startswith("命令形") and words[-1].lemma != "と"
    yield from (feature for feature, own in _BY_LEMMA.items() if own & lemmas)
    if words[0].lemma in RESPECT_PREFIXES and head <= 2:
        if SURU in helpers and not helpers & _GIVING and not lemmas & {"れる", "られる"}:
            yield "humble"
        elif "なる" in lemmas and len(words) > 3 and words[2].surface == "に":
            yield "honorific"
    if any(word.lemma == "た" and not word.conjugation_form.startswith("仮定形") for word in ending):
        yield "past"
    if any(map(_is_potential_verb, ending)) or helpers & {"得る", "うる"}:
        yield "potential"
    if helpers & _RECEIVING:
        yield "received"
    if is_command or helpers & {"願う", "願える"} or (is_question and _asks_a_favour(helpers, lemmas)):
        yield "request"
    if is_question:
        yield "question"


def _may_be_helped(word: Lexeme) -> bool:
    return word.classes.major != "接頭辞" and word.pos != "助詞-格助詞"


def _asks(word: Lexeme) -> bool:
    return word.surface in ("?", "？") or (word.pos == "助詞-終助詞" and word.lemma in ("か", "かしら", "っけ", "け"))


def _asks_a_favour(helpers: set[str], lemmas: set[str]) -> bool:
    """てくれますか and てもらえますか do; てくれましたか and てもらいますか do not."""
    return "た" not in lemmas and any(
        lemma in _GIVING or lemma.endswith(("える", "ける")) for lemma in helpers & (_GIVING | _RECEIVING)
    )


def _is_potential_verb(word: Lexeme) -> bool:
    """UniDic files 読める under 読む."""
    return (
        word.lemma.endswith("る")
        and word.conjugation_type.startswith("下一段")
        and (word.headword[-1:] == _POTENTIAL_ENDINGS.get(word.lemma[-2:-1]) and word.headword[-2:] != word.lemma[-2:])
    )


def _is_negative(sentence: Linked, group: range) -> bool:
    """An odd number of negations: ないことはない affirms."""
    start, end = sentence.phrases[group.start].head_span["start"], sentence.bunsetsu[group[-1]]["end"]
    expressions = [
        e for e in sentence.expressions if e["usage"] == "functional" and start < e["end"] and e["start"] < end
    ]
    count = sum(e["meaning"] == "prohibition" and e["canonical"] == "な" for e in expressions)
    for token in sentence.tokens:
        if start <= token["start"] < end and token["lemma"] in _NEGATIONS:
            is_plea = sentence.text.startswith("で", token["end"]) and token["surface"] == "ない"  # ないでください
            count += is_plea or not any(_cancels(expression, token["start"]) for expression in expressions)
    return count % 2 == 1


def _cancels(expression: FunctionalExpression, negation: int) -> bool:
    if expression["type"] == "auxiliary":
        return expression["meaning"] in _AFFIRMING and expression["start"] <= negation < expression["end"]
    return expression["start"] < negation < expression["end"]  # にもかかわらず, だけでなく
