"""How a word is joined to what follows it. A synonym must go in the same construction: 普通の, but not 平凡の."""

from collections.abc import Sequence

from kakari.models.grammar.lexemes import Lexeme
from kakari.models.synonyms.words import ADJECTIVE, ADVERB, NOUN, VERB, Occurrence

_PARTICLES = ("が", "を", "に", "で", "と", "の")
_OF_NOUNS = (*_PARTICLES, "other", "copula", "light verb", "modifier", "head", "bare", "end")
_OF_AUXILIARY = {
    **dict.fromkeys(["れる", "られる"], "passive"),
    **dict.fromkeys(["せる", "させる"], "causative"),
    **dict.fromkeys(["ない", "ず", "ぬ"], "negative"),
    **dict.fromkeys(["てる", "でる", "いる", "おる"], "progressive"),
    **dict.fromkeys(["ください", "くださる", "下さる", "なさる", "くれる", "もらう", "いただく"], "favour"),
    "たい": "volitional",
    "た": "past",
    "だ": "past",
}
CONSTRUCTIONS = {
    NOUN: _OF_NOUNS,
    ADVERB: _OF_NOUNS,
    VERB: (*dict.fromkeys(_OF_AUXILIARY.values()), "te", "te with verb", "stem", "adnominal", "other"),
    ADJECTIVE: ("adnominal", "adverbial", "の", "stem", "other"),
}
MOST_CONSTRUCTIONS = max(map(len, CONSTRUCTIONS.values()))
_NOUN_PARTS = ("名詞", "接頭辞", "接尾辞")


def construction_of(found: Occurrence, lexemes: Sequence[Lexeme]) -> str:
    """One of the `CONSTRUCTIONS` of the word's kind."""
    last, following = lexemes[found.last], lexemes[found.last + 1 : found.last + 3]
    if found.word.kind == VERB:
        return _of_verb(last, following)
    if found.word.kind == ADJECTIVE:
        return _of_adjective(last, following[0] if following else None)
    if found.word.kind == NOUN and found.first and lexemes[found.first - 1].classes.major in _NOUN_PARTS:
        return "head"
    return _of_noun(last, following[0]) if following else "end"


def _of_noun(noun: Lexeme, following: Lexeme) -> str:
    major = following.classes.major
    if major in ("助詞", "助動詞"):
        return following.surface if following.surface in _PARTICLES else "other" if major == "助詞" else "copula"
    if following.pos == "動詞-非自立可能":
        return "light verb"
    if major in _NOUN_PARTS and noun.pos != "副詞" and "副詞可能" not in noun.pos:
        return "modifier"
    return "end" if following.pos in ("補助記号-句点", "補助記号-括弧閉") else "bare"


def _of_verb(verb: Lexeme, following: Sequence[Lexeme]) -> str:
    if verb.conjugation_form.startswith(("意志推量形", "命令形")):
        return "volitional"
    if not following:
        return "other"
    first, second = following[0], following[-1]
    if first.pos == "助詞-接続助詞" and first.lemma in ("て", "で"):
        return _OF_AUXILIARY.get(second.lemma, "te with verb") if second.classes.may_assist else "te"
    if first.pos == "助動詞":
        return _OF_AUXILIARY.get((second if first.lemma == "ます" else first).lemma, "other")
    if verb.conjugation_form.startswith("連用形"):
        return "te" if first.pos == "補助記号-読点" else "stem"
    return "adnominal" if first.classes.major in _NOUN_PARTS else "other"


def _of_adjective(adjective: Lexeme, following: Lexeme | None) -> str:
    if following is None:
        return "other"
    is_before_noun = following.classes.major in _NOUN_PARTS
    if not adjective.conjugation_form:
        by_copula = {"な": "adnominal", "に": "adverbial", "の": "の"}
        return by_copula.get(following.surface, "stem" if is_before_noun or following.classes.is_verbal else "other")
    if adjective.conjugation_form == "連用形-一般" and following.lemma not in ("て", "ない", "は", "も"):
        return "adverbial"
    if adjective.conjugation_form.startswith("語幹"):
        return "stem"
    return "adnominal" if is_before_noun else "other"
