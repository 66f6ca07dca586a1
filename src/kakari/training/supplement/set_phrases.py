"""Choose the dictionary's phrases that are one bunsetsu, though UniDic cuts them up."""

from collections import Counter
from collections.abc import Iterable, Sequence

from kakari.models.core.lookup import StringIndex
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.parser.set_phrases import LONGEST_PHRASE
from kakari.protocol import Token
from kakari.training.datasets.edict import Headword
from kakari.training.datasets.knp import GoldSentence

_NOMINAL_TAGS = {"n", "exp", "adj-no", "adj-na", "adv"}
_IDIOM_TAGS = {"id", "proverb", "yoji"}
_NOUNS = ("名詞", "接尾辞", "接頭辞", "形状詞")
_MAY_END_BUNSETSU = ("助詞", "助動詞", "動詞", "形容詞", "連体詞", "副詞")
_OLD_NEGATIVES = ("ず", "ぬ", "ん")


def choose_set_phrases(headwords: Sequence[Headword], treebank: Iterable[GoldSentence]) -> list[str]:
    """The treebank has the last word on those that occur in it: 子供の頃 is in the dictionary, but is two bunsetsu."""
    words = {spelling for word in headwords for spelling in (word.spelling, word.reading)}
    phrases = StringIndex.build(
        spelling
        for word in headwords
        if word.tags & _NOMINAL_TAGS
        and not any(tag.startswith(("v1", "v5", "vk", "vs-", "adj-i")) for tag in word.tags)
        for spelling in word.spellings
        if 2 < len(spelling) <= LONGEST_PHRASE and _is_set(shared_tokenizer()(spelling), word, words)
    )
    votes: Counter[str] = Counter()
    for gold in treebank:
        for morpheme in gold.morphemes:
            for phrase in phrases.prefixes(gold.text[morpheme.start :]):
                is_cut = any(0 < unit.start - morpheme.start < len(phrase) for unit in gold.bunsetsu)
                votes[phrase] += -1 if is_cut else 1
    return [phrase for phrase in phrases.strings() if votes[phrase] >= 0]


def _is_set(tokens: Sequence[Token], word: Headword, words: set[str]) -> bool:
    """Whether it acts as one word, and is more than a modifier and its noun."""
    joints = [index for index, token in enumerate(tokens[:-1], 1) if token["pos"].startswith(_MAY_END_BUNSETSU)]
    if not joints or tokens[0]["pos"].startswith(("助", "接尾辞")):
        return False
    if not tokens[-1]["pos"].startswith(_NOUNS):  # 至れり尽くせり, 飲まず食わず; but not a clause with its arguments
        is_frozen = word.tags & {"n", "adj-no", "adj-na"} or tokens[-1]["surface"] in ("ず", "つ", "り")
        return bool(is_frozen) and not any(token["pos"] in ("助詞-格助詞", "助詞-係助詞") for token in tokens)
    modifier, head = tokens[joints[-1] - 1], tokens[joints[-1] :]
    is_compound = (
        "".join(token["surface"] for token in head) not in words  # 者勝ち
        or head[0]["pos"].startswith("接尾辞")
        or (modifier["conjugation_form"] or "").startswith("連用形")
        or (modifier["pos"] == "助動詞" and modifier["surface"] in _OLD_NEGATIVES)
    )
    return is_compound or bool(word.tags & _IDIOM_TAGS) or ("P" in word.tags and "exp" not in word.tags)
