"""Quotations and brackets, inside which a sentence does not end."""

import re
from collections import Counter

_OPENERS = "「『（(［[｛{〈《【〔“〝｢"
CLOSERS = "」』）)］]｝}〉》】〕”〟｣"
_SAME_BRACKET = str.maketrans("([{｢", "（［｛「")  # people mix the widths within one pair
_OPENER_OF = dict(zip(CLOSERS, _OPENERS.translate(_SAME_BRACKET), strict=True))
_BRACKET = re.compile(f'[{re.escape(_OPENERS + CLOSERS)}"]')


def outermost_brackets(line: str) -> list[tuple[int, int]]:
    """The spans of matched brackets, in order. One without a partner encloses nothing."""
    spans: list[tuple[int, int]] = []
    stack: list[tuple[str, int]] = []
    open_now: Counter[str] = Counter()
    for match in _BRACKET.finditer(line):
        mark = match[0]
        wanted = mark if mark == '"' and open_now[mark] else _OPENER_OF.get(mark)
        if wanted is None:
            stack.append((mark.translate(_SAME_BRACKET), match.start()))
            open_now[stack[-1][0]] += 1
        elif open_now[wanted]:
            opener, start = "", 0
            while opener != wanted:
                opener, start = stack.pop()
                open_now[opener] -= 1
            while spans and spans[-1][0] > start:
                spans.pop()
            spans.append((start, match.end()))
    return spans
