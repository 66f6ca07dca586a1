"""The formats that speech synthesisers read, one line for each sentence."""

import re

from kakari.protocol import AccentPhrase, Sentence
from kakari.text.kana import VOWEL, moras
from kakari.text.phonemes import phonemes

# The moras of two letters in VOICEVOX ENGINE's table (mora_mapping.py). Its parser takes any other for two.
_DIGRAPHS = frozenset(
    [consonant + glide for consonant in "キギシジチヂニヒビピミリテデ" for glide in "ャュョェ"]
    + [consonant + "ィ" for consonant in "キギニヒビピミリスズテデ"]
    + [consonant + glide for consonant in "ツフヴ" for glide in "ァィェォ"]
    + [consonant + glide for consonant in "クグ" for glide in "ァィゥェォヮ"]
    + "イェ ウィ ウゥ ウェ ウォ トゥ ドゥ ヴャ ヴュ ヴョ".split()
)
_QUESTION = re.compile(r"？|\?(?![!-~]*=)")  # not the query of a URL that was skipped
_ENLARGE = str.maketrans("ァィゥェォャュョヮ", "アイウエオヤユヨワ")


def as_kana(sentence: Sentence) -> str:
    return f"{sentence.get('reading', '')}\n"


def as_prosody(sentence: Sentence) -> str:
    body = _join(sentence, list(map(_with_pitch, sentence.get("accent_phrases", []))), "#", "_", "?")
    return f"^{body}$\n" if body else "\n"


def as_phonemes(sentence: Sentence) -> str:
    body = _join(sentence, list(map(_as_phonemes, sentence.get("accent_phrases", []))), "-#-", "-_-", "-?")
    return f"^-{body}-$\n" if body else "\n"


def as_voicevox(sentence: Sentence) -> str:
    return _join(sentence, list(map(_with_apostrophe, sentence.get("accent_phrases", []))), "/", "、", "？") + "\n"


def _join(sentence: Sentence, spelt: list[str], boundary: str, pause: str, question: str) -> str:
    phrases, text = sentence.get("accent_phrases", []), sentence["text"]
    parts = []
    for index, (phrase, spelling) in enumerate(zip(phrases, spelt, strict=True)):
        is_last = index == len(phrases) - 1
        gap = text[phrase["end"] : None if is_last else phrases[index + 1]["start"]]
        parts += [
            spelling,
            question * bool(_QUESTION.search(gap)),
            "" if is_last else pause if phrase["pause"] else boundary,
        ]
    return "".join(parts)


def _pitch_marks(phrase: AccentPhrase) -> list[str]:
    """What follows each mora: a rise, a fall or nothing."""
    marks, nucleus = [""] * len(moras(phrase["reading"])), phrase["nucleus"]
    if 0 < nucleus < len(marks):
        marks[nucleus - 1] = "]"
    if nucleus != 1 and len(marks) > 1:
        marks[0] = "["
    return marks


def _with_pitch(phrase: AccentPhrase) -> str:
    return "".join(mora + mark for mora, mark in zip(moras(phrase["reading"]), _pitch_marks(phrase), strict=True))


def _as_phonemes(phrase: AccentPhrase) -> str:
    symbols: list[str] = []
    for number, (sounds, mark) in enumerate(zip(phonemes(phrase["reading"]), _pitch_marks(phrase), strict=True), 1):
        *opening, vowel = sounds
        symbols += [*opening, vowel.upper() if number in phrase.get("devoiced", ()) else vowel, mark]
    return "-".join(filter(None, symbols))


def _with_apostrophe(phrase: AccentPhrase) -> str:
    marked: list[str] = []
    for number, mora in enumerate(moras(phrase["reading"]), 1):
        if mora[0] == "ー":
            before = marked[-1][-1] if marked else "ア"
            mora = VOWEL.get(before, before) + mora[1:]
        whisper = "_" * (number in phrase.get("devoiced", ()))
        marked.append(whisper + (mora if mora in _DIGRAPHS else mora.translate(_ENLARGE)))
    marked[phrase["nucleus"] - 1] += "'"  # a flat phrase, 0, marks its last mora
    return "".join(marked)
