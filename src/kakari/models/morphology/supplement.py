"""What we know of words beyond UniDic: casual adjectives for MeCab, and set phrases for the parser."""

from pathlib import Path

from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import ModelFormat

FORMAT = ModelFormat("supplement", 1)


def write_dictionary(folder: Path) -> Path:
    """MeCab reads a dictionary only from a file of its own."""
    path = folder / "supplement.dic"
    FORMAT.open().arrays["dictionary"].tofile(path)
    return path


def set_phrases() -> StringIndex:
    return StringIndex(FORMAT.open().arrays["set_phrases"])
