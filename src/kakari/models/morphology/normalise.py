"""The copy of a text that MeCab sees, and the way back to the user's offsets.

UniDic was built from composed, full-width text, and MeCab stops at NUL.
"""

import re
import unicodedata
from functools import lru_cache

from kakari.text.kana import FULL_WIDTH

_PLACEHOLDER = "〓"  # a symbol that UniDic knows, for characters that MeCab must not see
_ALREADY_NORMAL = re.compile("[ぁ-ゖァ-ー一-鿿、。々「」『』！-～]*")
_NUMBER_PUNCTUATION = re.compile("(?<=[０-９])(?:．(?=[０-９])|，(?=[０-９]{3}(?![０-９])))")
_HALF_WIDTH_VOICING = {"ﾞ": "\u3099", "ﾟ": "\u309a"}


def normalise(text: str) -> tuple[str, list[int] | None]:
    """Return the copy, and the offset in `text` of each of its positions and of its end.

    The offsets are None where they are the same in both.
    """
    offsets = None
    if not _ALREADY_NORMAL.fullmatch(text):
        text, offsets = _fold(text)
    # With a digit for its point, ３．１４ stays one number.
    return _NUMBER_PUNCTUATION.sub("０", text), offsets


def _fold(text: str) -> tuple[str, list[int] | None]:
    folded = list(map(_fold_character, text))
    if "" not in folded:
        return "".join(folded), None
    copy: list[str] = []
    offsets = []
    for offset, character in enumerate(folded):
        if character or not copy or copy[-1] == " ":
            copy.append(character or _PLACEHOLDER)
            offsets.append(offset)
        else:
            mark = _HALF_WIDTH_VOICING.get(text[offset], text[offset])
            copy[-1] = unicodedata.normalize("NFC", copy[-1] + mark)[0]
    return "".join(copy), [*offsets, len(text)]


@lru_cache(maxsize=2**14)
def _fold_character(character: str) -> str:
    """One character, or none for a mark that belongs to the character before it."""
    category = unicodedata.category(character)
    if character.isspace():
        return " "
    if category in ("Mn", "Me", "Cf") or character in _HALF_WIDTH_VOICING:
        return ""
    if category in ("Cc", "Cs"):
        return _PLACEHOLDER
    compatible = unicodedata.normalize("NFKC", character)
    # … and ㈱ would become several tokens, and ① or ² would join the number beside it.
    return character if len(compatible) > 1 or category == "No" else compatible.translate(FULL_WIDTH)
