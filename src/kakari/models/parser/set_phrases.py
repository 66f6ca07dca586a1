"""Set phrases that UniDic cuts up, such as 食わず嫌い, stay in one bunsetsu."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import StringIndex
from kakari.protocol import Token

LONGEST_PHRASE = 16


def join_set_phrases(phrases: StringIndex, text: str, tokens: Sequence[Token], is_start: Array) -> None:
    """Where one opens a bunsetsu and ends with a token, clear the starts inside it."""
    for first, following in pairwise(is_start.nonzero()[0].tolist()):
        start = tokens[first + tokens[first]["pos"].startswith("補助記号-括弧開")]["start"]
        for phrase in phrases.prefixes(text[start : start + LONGEST_PHRASE]):
            end = start + len(phrase)
            if end > tokens[following]["start"]:
                last = bisect_left(tokens, end, following, key=lambda token: token["end"])
                if last < len(tokens) and tokens[last]["end"] == end:
                    is_start[first + 1 : last + 1] = False
