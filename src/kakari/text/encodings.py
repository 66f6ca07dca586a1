"""Tell which encoding Japanese text is in, from as little as one line.

General detectors weigh a hundred encodings and need paragraphs; a pipe gives us a line.
"""

import codecs
import re

from kakari.text.extensions import BAD_BYTES, MARK_BAD_BYTES

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",  # first, since it starts with UTF-16's
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_CANDIDATES = ("utf-8", "cp932", "euc_jp", "utf-16-le", "utf-16-be")  # ties go to the first
_BINARY_SIGNATURE = re.compile(rb"%PDF-\d|PK\x03\x04|\x89PNG|\xff\xd8\xff|\x7fELF|\xd0\xcf\x11\xe0|\x1f\x8b|\xfd7zXZ")
_JIS_ESCAPE = re.compile(rb"\x1b(?:\$[@B(]|\([IJ])")
_EVERYDAY = re.compile(r"[\t\n\r -~　-〜ぁ-ー！-～]")
_WINDOWS_EXTRA = re.compile("[①-⑳Ⅰ-Ⅹ㈱№℡髙﨑德濵]")  # the commonest of those that JIS lacks
_BROKEN = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd]")
# Other encodings seldom pass for UTF-8, and when they do it is as rare scripts: 猫 in EUC-JP reads as ǭ.
_LIKELY_UTF8 = re.compile("[^\0-\x7f\u0180-\u036f\u0460-\u07ff]")
_SAMPLE_BYTES = 4096


def could_be_any(data: bytes) -> bool:
    """Whether these bytes read the same in every encoding, so that the choice can wait."""
    return data.isascii() and b"\0" not in data and b"\x1b$" not in data and not _BINARY_SIGNATURE.match(data)


def detect_encoding(data: bytes) -> str | None:
    """Name the encoding of text that starts with `data`, or None if it is not text."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    if _BINARY_SIGNATURE.match(data):
        return None
    if data.isascii() and _JIS_ESCAPE.search(data):
        return "iso2022_jp_ext"
    sample = _telling_part(data)
    as_utf8 = _decode(sample, "utf-8")
    damaged = as_utf8.count("\ufffd") - sample.count("\ufffd".encode())
    if len(_LIKELY_UTF8.findall(as_utf8)) > 4 * damaged:
        return "utf-8"
    scores = {encoding: _plausibility(_decode(sample, encoding)) for encoding in _CANDIDATES}
    best = max(scores, key=scores.__getitem__)
    if scores[best] > 0.6:
        return best
    control_bytes = len(re.findall(rb"[\x00-\x08\x0e-\x1a]", sample))
    return None if control_bytes > max(4, len(sample) // 20) else best


def _telling_part(data: bytes) -> bytes:
    first = re.search(rb"[\0\x80-\xff]", data)
    start = max(0, first.start() - 64) & ~1 if first else 0  # even, to keep UTF-16 aligned
    return data[start : start + _SAMPLE_BYTES]


def _decode(sample: bytes, encoding: str) -> str:
    # An incremental decoder forgives the character that the sample's end cuts in two.
    return codecs.getincrementaldecoder(encoding)(MARK_BAD_BYTES).decode(sample).replace(BAD_BYTES, "\ufffd")


def _plausibility(text: str) -> float:
    return sum(map(_character_plausibility, text)) / max(len(text), 1)


def _character_plausibility(character: str) -> float:
    if _EVERYDAY.match(character):
        return 1
    if _BROKEN.match(character):
        return -2
    if b"\xb0" <= character.encode("euc_jp", "ignore") < b"\xd0":  # the common kanji, JIS level 1
        return 0.95
    if _WINDOWS_EXTRA.match(character):
        return 0.75
    return 0.7 if "｡" <= character <= "ﾟ" else 0
