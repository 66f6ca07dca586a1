"""Find words by a mark that they hold, such as a space, in a time that does not grow with their number."""

import re
from collections import defaultdict
from collections.abc import Iterable

LONGEST_WORD = 100  # of a user's


class MarkedWords:
    """Words without the mark are not kept."""

    def __init__(self, words: Iterable[str], mark: re.Pattern[str]) -> None:
        self.words: set[str] = set()
        # By a mark and the character before it: how far words reach back from the mark, and on from it.
        self._reaches: defaultdict[str, set[tuple[int, int]]] = defaultdict(set)
        for word in filter(mark.search, words):
            self.words.add(word)
            for at in (found.start() for found in mark.finditer(word)):
                self._reaches[word[max(at - 1, 0) : at + 1]].add((at, len(word) - at))

    def around(self, text: str, at: int) -> list[tuple[int, int]]:
        """The spans of the words that hold the mark at this position."""
        keys = {text[max(at - 1, 0) : at + 1], text[at]}
        spans = [(at - back, at + on) for key in keys for back, on in self._reaches.get(key, ())]
        return [
            (start, end) for start, end in spans if start >= 0 and end <= len(text) and text[start:end] in self.words
        ]
