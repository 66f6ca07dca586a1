"""The forms that the last word of an expression takes."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from kakari.text.conjugation import Paradigm, paradigm

_GODAN_IN_DISGUISE = ("かぎる", "まいる")
VOICED = {"て": "で", "た": "だ", "ち": "じ", "と": "ど"}


class Ending(NamedTuple):
    text: str
    style: str | None = None  # None keeps the headword's
    usual: str | None = None  # what to write for it, if it is casual or stiff
    adnominal: str | None = None  # the canonical ending, where derivation made an adnominal


def voice(text: str) -> str:
    return VOICED.get(text[0], text[0]) + text[1:]


def conjugation_type(kana: str) -> str:
    if kana.endswith("する"):
        return "サ行変格"
    if kana == "くる":
        return "カ行変格"
    if kana.endswith("い"):
        return "形容詞"
    is_ichidan = re.search("[いきぎじちにびみりえけげせぜてでねべめれ]る$", kana) and kana not in _GODAN_IN_DISGUISE
    return "下一段" if is_ichidan else "五段"


def endings_of(word: str, kind: str, mark: str) -> Iterator[Ending]:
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
    te, ta, cha = (verb.euphonic + (voice(ending) if verb.is_voiced else ending) for ending in ("て", "た", "ちゃ"))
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
