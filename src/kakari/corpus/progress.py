"""Tell the user, on standard error, how long work is going."""

import sys
from collections.abc import Iterable
from typing import TypeVar

from tqdm import tqdm

from kakari.text.controls import harmless

T = TypeVar("T")


def progress(items: Iterable[T], label: str, total: int | None = None) -> Iterable[T]:
    """Show a bar, on a terminal only."""
    return tqdm(items, label, total, leave=False, disable=None, delay=1)


def note(message: object) -> None:
    tqdm.write(harmless(str(message)), sys.stderr)
