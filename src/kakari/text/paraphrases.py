"""What a table of sentences and their paraphrases looks like, wherever one is read."""

import re

from kakari.text.ornaments import is_complete
from kakari.text.sheets import Headings, filled

PAIR_HEADINGS = Headings(
    {
        "source": "src|original|before|(?:sentence|text|文)[1a]|原文|元の?文|言い?換え前",
        "paraphrase": "target|tgt|after|candidate|sentence|text|(?:sentence|text|文)[2b]|言い?換え[後文]?|候補|文",
    },
    required=("paraphrase",),
)
JAPANESE = re.compile("[ぁ-ヿ一-鿿ｦ-ﾟ]")
_DELIMITER = re.compile(r'"?[,;] ?"?(?=\S)')


def is_sentence(text: str) -> bool:
    """As against a heading, a name or a number."""
    return bool(JAPANESE.search(text)) and (text[-1] in "。．！？!?」" or is_complete(text, len(text)))


def is_title(cells: list[str], below: list[str]) -> bool:
    """For a table's first row, where a row may also be one sentence."""
    return filled(cells) == 1 < filled(below) and not any(map(is_sentence, cells))


def joins_two_sentences(line: str) -> bool:
    """By a comma or a semicolon, as a row of CSV does."""
    return "\t" not in line and sum(is_sentence(part) for part in _DELIMITER.split(line.strip('"'), 8)) > 1
