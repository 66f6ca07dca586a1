"""The rules that take a headword down the paper's levels to every form that text may hold.

A pattern is words between spaces. `{a/b}` is a choice, the standard one first, and `_` is where a
focus particle may go. On the last word, `*` conjugates it, `~` makes a compound particle of a verb
(について, につき), and `^` does so with its adnominal too (に関する).
"""

import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from kakari.models.functional.endings import VOICED, conjugation_type, endings_of, voice

_FOCUS_PARTICLES = ("は", "も", "さえ", "すら", "でも", "ばかり", "など", "こそ")
_SOUND_CHANGES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r"^て しまう", "ちゃう"),
        (r"^て しまう", "ちまう"),
        (r"^て おく", "とく"),
        (r"^て いる", "てる"),
        (r"^て いく", "てく"),
        (r"て は\b", "ちゃ"),
        (r"\bで は(?= )", "じゃ"),
        (r"なければ", "なきゃ"),
        (r"なければ", "なけりゃ"),
        (r"^の(?= (?:だ|で|じゃ|なら))", "ん"),
        (r"\bもの\b(?! (?:の|を|と|が))", "もん"),
        (r"\bところ(?= だ)", "とこ"),
        (r"^と (?=い[うっえ])", "って "),
        (r"に は(?= い[かけ])", "にゃ"),
    ]
]
_KANJI = {
    "こと": "事",
    "もの": "物",
    "ところ": "所",
    "わけ": "訳",
    "はず": "筈",
    "ため": "為",
    "よう": "様",
    "とき": "時",
    "ほど": "程",
    "まで": "迄",
    "ほう": "方",
    "ない": "無い",
    "なく": "無く",
    "ある": "有る 在る",
    "いる": "居る",
    "いい": "よい 良い",
    "いく": "行く",
    "くる": "来る",
    "みる": "見る",
    "できる": "出来る",
    "なる": "成る",
    "いう": "言う 云う",
    "いえ": "言え",
    "いえば": "言えば",
    "いって": "言って",
    "いった": "言った",
    "いったら": "言ったら",
    "いいます": "言います",
    "いかない": "行かない",
    "いえども": "言えども",
    "いわず": "言わず",
}
_SPELLING = re.compile(r"\{(?=[^{}]*[一-鿿])([^{}/]*)/[^{}]*\}")  # a choice with kanji in it
_CHOICE = re.compile(r"\{([^{}]*)\}")


class Derived(NamedTuple):
    text: str
    style: str | None
    rewritten: str  # in the standard words and spelling, but conjugated and voiced like this form
    adnominal: str | None


def standard_form(pattern: str) -> str:
    return next(derive(pattern, is_voiceable=False)).text


def derive(pattern: str, is_voiceable: bool, rewrite_as: str | None = None) -> Iterator[Derived]:
    """Every form of the pattern, the standard one first. `rewrite_as` is the pattern that it is a variant of."""
    body, mark = _split_mark(pattern)
    body = body.replace("_", f"{{/{'/'.join(_FOCUS_PARTICLES)}}}")
    # The kana spelling shows how the last word conjugates.
    kind = conjugation_type(max((choice.split()[-1] for choice in expand_choices(body)), key=_kana_share))
    standard_body = _SPELLING.sub(lambda choice: "{" + "/".join([choice[1]] * len(choice[0].split("/"))) + "}", body)
    for choice, standard in zip(expand_choices(body), expand_choices(standard_body), strict=True):
        if rewrite_as:
            standard = next(expand_choices(_split_mark(rewrite_as)[0].replace("_", "")))
        stem, _, last_word = standard.rpartition(" ")
        stem, standard_endings = stem.replace(" ", ""), list(endings_of(last_word, kind, mark))
        for changed, style in _sound_changes(choice):
            for *before, last in _spellings(changed):
                for ending, model in zip(endings_of(last, kind, mark), standard_endings, strict=False):
                    text, rewritten = "".join(before) + ending.text, stem + (model.usual or model.text)
                    form = Derived(text, style or ending.style, rewritten, model.adnominal and stem + model.adnominal)
                    yield form
                    if is_voiceable and text[0] in VOICED:
                        yield form._replace(text=voice(text), rewritten=voice(rewritten))


def _split_mark(pattern: str) -> tuple[str, str]:
    return (pattern[:-1], pattern[-1]) if pattern[-1] in "*~^" else (pattern, "")


def expand_choices(text: str) -> Iterator[str]:
    """`{a/b}c` gives `ac` and `bc`."""
    options = [part.split("/") if index % 2 else [part] for index, part in enumerate(_CHOICE.split(text))]
    return (" ".join("".join(chosen).split()) for chosen in product(*options))


def _sound_changes(words: str) -> list[tuple[str, str | None]]:
    forms: dict[str, str | None] = {words: None}
    for pattern, replacement in _SOUND_CHANGES:
        for form in list(forms):
            forms.setdefault(pattern.sub(replacement, form), "casual")
    return list(forms.items())


def _spellings(words: str) -> Iterator[tuple[str, ...]]:
    return product(*([word, *_KANJI.get(word, "").split()] for word in words.split()))


def _kana_share(word: str) -> float:
    return len(re.findall("[ぁ-ん]", word)) / len(word)
