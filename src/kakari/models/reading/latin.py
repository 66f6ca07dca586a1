"""Words in Latin letters: listed ones, romaji, English, and acronyms that are spelt out."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache, lru_cache

from kakari.models.morphology.pronunciations import WORDS, Kind, Pronunciations
from kakari.models.morphology.unidic import homographs_of
from kakari.models.reading.romaji import from_romaji, without_length
from kakari.text.kana import FULL_WIDTH, lengthened, pronounceable

_LETTERS = dict(
    zip(
        "abcdefghijklmnopqrstuvwxyz",
        """
        エー ビー シー ディー イー エフ ジー エイチ アイ ジェー ケー エル エム エヌ オー ピー キュー アール エス
        ティー ユー ブイ ダブリュー エックス ワイ ゼット
        """.split(),
        strict=True,
    )
)
_CONTRACTIONS = {"m": "ム", "re": "アー", "ve": "ブ", "ll": "ル", "d": "ド", "t": "ト", "s": "ズ"}
_APOSTROPHE = re.compile("['’]")
_PART = re.compile("[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_SILENT_E = re.compile("[^aeiou]{1,2}[aiou][^aeiou]e")  # Kate, Mike
_LONGEST_WORD = 24
_LONGEST_ACRONYM = 3
_VOWELS = re.compile(r"(?:[aeiou]|(?<=.)y)(?:(?<!ii)[aeiouy]){0,2}")
_ONSET = re.compile("[bcfgp]h?[lr]|[dt]h?[rw]|s?[ckpt]h?[lr]?|s[hlmnqw]|shr|[grwz]h|[gk]n|wr|[pt]s|.?")
_CODA = re.compile(r"[rw]?l?[mn]?(?:t?ch|[gpst]h|ck|ght|[cfpx]t|s[kpt]|tz|([bdfgptz])\1|[^jq])?s?")


def read_latin(text: str, lexicon: Pronunciations) -> str:
    """In katakana."""
    return "".join(_read_word(word, lexicon) for word in unicodedata.normalize("NFKC", text).split())


def spelt_out(letters: str) -> str:
    return "".join(_LETTERS.get(letter, "") for letter in letters.lower())


def listed(term: str, lexicon: Pronunciations) -> str:
    """The lexicon's reading of a term such as Wi-Fi, if it has one. Case tells only short ones apart: IT, it."""
    term = _APOSTROPHE.sub("'", term)
    is_short = len(term) <= _LONGEST_ACRONYM and term.isalpha()
    variants = [term, *([term.lower()] if term.istitle() else [])] if is_short else [term, term.lower()]
    entries = (entry for variant in variants for entry in lexicon.entries(variant.translate(FULL_WIDTH)))
    reading = next((entry.kana for entry in entries if entry.kind in WORDS), "")
    return reading.replace("エッチ", _LETTERS["h"]) if "H" in term else reading


@lru_cache(maxsize=2**12)
def _read_word(word: str, lexicon: Pronunciations) -> str:
    if reading := listed(word, lexicon) or _in_unidic(word) or _as_romaji(word, lexicon):
        return reading
    host, *endings = _APOSTROPHE.split(word)
    if len(endings) == 1 and endings[0].lower() in _CONTRACTIONS:
        return _contracted(host, endings[0].lower(), lexicon)
    parts = _PART.findall(unicodedata.normalize("NFKD", word).encode("ascii", "ignore").decode())
    if parts != [word]:  # CamelCase, O'Brien, café
        return "".join(_read_word(part, lexicon) for part in parts)
    return (_looks_like_a_word(word) and pronounceable(_transliterator()(word.lower()))) or spelt_out(word)


def _contracted(host: str, ending: str, lexicon: Pronunciations) -> str:
    if ending == "t" and host[-1:] in ("n", "N"):  # isn't
        return f"{_read_word(host[:-1], lexicon)}ント"
    reading = _read_word(host, lexicon)
    if ending == "s" and reading.endswith("ト"):
        return f"{reading[:-1]}ツ"
    return reading + ("ス" if ending == "s" and reading.endswith(("ク", "プ", "フ")) else _CONTRACTIONS[ending])


def _in_unidic(word: str) -> str:
    known = homographs_of(word.translate(FULL_WIDTH)) if len(word) > 1 else []
    return known[0].pronunciation if len({one.pronunciation for one in known}) == 1 else ""


def _as_romaji(word: str, lexicon: Pronunciations) -> str:
    """Empty for English that only looks like it. A name gets back the long vowels that its spelling drops."""
    lower, kana = word.lower(), from_romaji(word)
    if not kana or len(word) <= (_LONGEST_ACRONYM if word.isupper() else 2) or _SILENT_E.fullmatch(lower):
        return ""
    if any(entry.kind == Kind.ENGLISH for entry in lexicon.entries(lower.translate(FULL_WIDTH))):
        return ""
    names = [entry.kana for entry in lexicon.entries(without_length(kana)) if entry.kind == Kind.ROMAJI]
    if word.isupper() and len(word) <= _LONGEST_ACRONYM + 1 and not names:
        return ""
    return names[0] if names and "ー" not in kana else lengthened(kana)


def _looks_like_a_word(word: str) -> bool:
    """Whether to say it, not spell it. A short or capital one needs English syllables: NASA, net; not HTML, usb."""
    is_short, clusters = len(word) <= _LONGEST_ACRONYM, _VOWELS.split(word.lower())
    if not 1 < len(word) <= _LONGEST_WORD or len(clusters) == 1 or (is_short and word.isupper()):
        return False
    if not (is_short or word.isupper()):
        return True
    first, *inner, last = clusters
    return bool(_ONSET.fullmatch(first) and _CODA.fullmatch(last)) and all(0 < len(cluster) < 5 for cluster in inner)


@cache
def _transliterator() -> Callable[[str], str]:
    import e2k

    transliterate: Callable[[str], str] = e2k.C2K(model="turbo")
    return transliterate
