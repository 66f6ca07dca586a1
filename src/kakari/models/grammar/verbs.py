"""When two words make one predicate: a noun with a light verb, or a verb with an assistant."""

from collections.abc import Sequence

from kakari.models.grammar.lexemes import Lexeme

SURU = "する"
LIGHT_VERBS = frozenset({SURU, "できる", "出来る", "いたす", "致す", "なさる", "す"})
# Polite ways to have another do a thing, or to do it for them: ご確認ください, ご連絡申し上げます.
_COURTESIES = frozenset(
    "くださる 下さる いただく 頂く 戴く いただける 頂ける 願う 願える 申し上げる 申しあげる 賜る".split()
)
_AFTER_ADJECTIVES = frozenset("なる 成る なれる する できる ある ござる すぎる 過ぎる".split())
_FORMAL_NOUNS = frozenset("こと 事 はず 筈 わけ 訳 つもり もの もん ところ ため 為 次第 まま".split())


def is_light_verb(word: Lexeme, before: Lexeme) -> bool:
    """Whether `word` only makes a verb of the word before: 勉強する, 勉強できる, 活性化いたす."""
    return (word.lemma in LIGHT_VERBS or word.lemma in _COURTESIES) and before.classes.takes_light_verb


def is_suru_verb(noun: Lexeme, verb: Lexeme) -> bool:
    """Whether the two are the plainest such pair, a noun and する itself, which dictionaries list as one verb."""
    return verb.lemma == SURU and noun.classes.major == "名詞"


def suru_verb(noun: str) -> str:
    """The lemma that a noun has with any light verb."""
    return noun + SURU


def is_assistant(word: Lexeme, before: Lexeme) -> bool:
    """Whether a verb or adjective merely helps the word before, as いる does in 読んでいる."""
    if before.classes.major == "形容詞" and word.classes.major == "動詞":  # in 早く行く, the verb is the predicate
        return word.lemma in _AFTER_ADJECTIVES and (before.surface, word.lemma) != ("よく", SURU)
    return (word.classes.may_assist or word.lemma in _COURTESIES) and before.classes.takes_assistant


def is_helper(words: Sequence[Lexeme], index: int) -> bool:
    """Whether a word of a bunsetsu only adds to a predicate before it: こと and できる, in 読むことができる."""
    word, before = words[index], words[index - 1]
    if is_assistant(word, before):
        return True
    if (before.lemma, word.lemma) == ("か", "どう"):
        return True
    if word.lemma in _FORMAL_NOUNS:
        return bool(before.conjugation_type) and any(later.conjugation_type for later in words[index + 1 :])
    follows_function_word = before.classes.major in ("助詞", "助動詞")  # しれる, in 読むかもしれない
    return follows_function_word and bool(word.conjugation_type) and any(w.conjugation_type for w in words[:index])
