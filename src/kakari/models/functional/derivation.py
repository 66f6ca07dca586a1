"""The rules that take a headword down the paper's levels to every form that text may hold.

A pattern is words between spaces. `{a/b}` is a choice, the standard one first, and `_` is where a
focus particle may go. On the last word, `*` conjugates it, `~` makes a compound particle of a verb
(について, につき), and `^` does so with its adnominal too (に関する).
"""

import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from kakari.text.conjugation import Paradigm, paradigm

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
_GODAN_IN_DISGUISE = ("かぎる", "まいる")
_VOICED = {"て": "で", "た": "だ", "ち": "じ", "と": "ど"}
_SPELLING = re.compile(r"\{(?=[^{}]*[一-鿿])([^{}/]*)/[^{}]*\}")  # a choice with kanji in it
_CHOICE = re.compile(r"\{([^{}]*)\}")


class Ending(NamedTuple):
    text: str
    style: str | None = None  # None keeps the headword's
    usual: str | None = None  # what to write for it, if it is casual or stiff
    adnominal: str | None = None  # the canonical ending, where derivation made an adnominal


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
    kind = _conjugation_type(max((choice.split()[-1] for choice in expand_choices(body)), key=_kana_share))
    standard_body = _SPELLING.sub(lambda choice: "{" + "/".join([choice[1]] * len(choice[0].split("/"))) + "}", body)
    for choice, standard in zip(expand_choices(body), expand_choices(standard_body), strict=True):
        if rewrite_as:
            standard = next(expand_choices(_split_mark(rewrite_as)[0].replace("_", "")))
        stem, _, last_word = standard.rpartition(" ")
        stem, standard_endings = stem.replace(" ", ""), list(_endings(last_word, kind, mark))
        for changed, style in _sound_changes(choice):
            for *before, last in _spellings(changed):
                for ending, model in zip(_endings(last, kind, mark), standard_endings, strict=False):
                    text, rewritten = "".join(before) + ending.text, stem + (model.usual or model.text)
                    form = Derived(text, style or ending.style, rewritten, model.adnominal and stem + model.adnominal)
                    yield form
                    if is_voiceable and text[0] in _VOICED:
                        yield form._replace(text=_voice(text), rewritten=_voice(rewritten))


def _split_mark(pattern: str) -> tuple[str, str]:
    return (pattern[:-1], pattern[-1]) if pattern[-1] in "*~^" else (pattern, "")


def _voice(text: str) -> str:
    return _VOICED.get(text[0], text[0]) + text[1:]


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


def _conjugation_type(kana: str) -> str:
    if kana.endswith("する"):
        return "サ行変格"
    if kana == "くる":
        return "カ行変格"
    if kana.endswith("い"):
        return "形容詞"
    is_ichidan = re.search("[いきぎじちにびみりえけげせぜてでねべめれ]る$", kana) and kana not in _GODAN_IN_DISGUISE
    return "下一段" if is_ichidan else "五段"


def _endings(word: str, kind: str, mark: str) -> Iterator[Ending]:
    if not mark:
        return iter([Ending(word)])
    if word == "だ":
        return _copula_endings()
    stems = paradigm(word, kind)
    if stems is None:
        raise ValueError(f"{word} is marked {mark} but does not conjugate")
    if mark != "*":
        return _particle_endings(stems, has_adnominal=mark == "^")
    return _adjective_endings(stems) if kind == "形容詞" else _verb_endings(stems)


def _styled(style: str | None, *texts: str) -> Iterator[Ending]:
    return (Ending(text, style) for text in texts if text)


def _particle_endings(verb: Paradigm, has_adnominal: bool) -> Iterator[Ending]:
    te, ta, cha = (verb.euphonic + (_voice(ending) if verb.is_voiced else ending) for ending in ("て", "た", "ちゃ"))
    for form, style in (te, None), (f"{verb.continuative}まして", "polite"):
        yield from (Ending(form + particle, style, te + particle) for particle in ("", "は", "も"))
        yield Ending(f"{form}の", style, f"{te}の", adnominal=f"{te}の")
    yield Ending(verb.continuative, "formal", te)
    yield Ending(cha, "casual", f"{te}は")
    if has_adnominal:
        yield Ending(verb.plain, adnominal=verb.plain)
        yield Ending(ta, adnominal=verb.plain)
        yield Ending(f"{verb.continuative}ます", "polite", verb.plain, adnominal=verb.plain)


def _verb_endings(verb: Paradigm) -> Iterator[Ending]:
    yield from _styled(None, verb.plain, verb.negative, verb.passive, verb.continuative, verb.euphonic)
    yield from _styled(None, verb.conditional, verb.imperative, verb.volitional)
    if verb.plain.endswith("さる"):
        yield Ending(f"{verb.plain[:-1]}り")  # くださり, beside くださいます
    if verb.conditional.endswith("れ"):
        yield Ending(f"{verb.conditional[:-1]}りゃ", "casual", f"{verb.conditional}ば")
    yield from _styled("polite", *(verb.continuative + masu for masu in ("ます", "まし", "ませ", "ましょう")))


def _adjective_endings(adjective: Paradigm) -> Iterator[Ending]:
    yield from _styled(None, adjective.plain, adjective.continuative, adjective.euphonic)
    yield from _styled(None, adjective.conditional, adjective.volitional)
    yield from _styled("polite", f"{adjective.plain}です", f"{adjective.plain}でしょう")
    if adjective.plain in ("ない", "無い"):
        yield from _styled("polite", "ありません", "ございません")
        yield Ending("ねえ", "casual", "ない")
    elif adjective.plain.endswith("ない"):
        stem = adjective.plain[:-2]
        yield Ending(stem[:-1] + stem[-1].translate(str.maketrans("かがばまらわ", "きぎびみりい")) + "ません", "polite")
        yield Ending(f"{stem}ぬ", "formal", adjective.plain)
        yield from _styled("formal", f"{stem}ず", f"{stem}まい")
        for casual in f"{stem}ん", f"{stem}ねえ", re.sub("[られ]$", "ん", stem) + "ない":
            yield Ending(casual, "casual", adjective.plain)


def _copula_endings() -> Iterator[Ending]:
    yield from _styled(None, "だ", "だっ", "だろう")
    yield from _styled("polite", "です", "でし", "でしょう", "であります", "でございます")
    yield from _styled("formal", "である", "であっ", "であり", "であれ", "であろう")
