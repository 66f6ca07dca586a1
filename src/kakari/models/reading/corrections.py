"""Words that UniDic misreads, and how to say them."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from kakari.models.morphology.normalise import normalise
from kakari.models.reading.words import Spoken, made_up
from kakari.text.tables import read_rows

_LONGEST_CORRECTION = 4  # tokens


@cache
def _corrections() -> dict[str, tuple[str, str] | None]:
    """By spelling, the reading and accent of each word that UniDic misreads; None for what only begins one."""
    rows = read_rows(Path(__file__).with_name("corrections.tsv"))
    whole = {normalise(surface)[0]: (reading, accent) for _, (surface, reading, accent) in rows}
    return dict.fromkeys(surface[:stop] for surface in whole for stop in range(1, len(surface))) | whole


def with_corrections(words: list[Spoken]) -> list[Spoken]:
    """The words, with each run that `corrections.tsv` lists made into one."""
    corrections = _corrections()
    openings = [index for index, word in enumerate(words) if word.lexeme.surface in corrections]
    corrected: list[Spoken] = []
    done = 0
    for index in openings:
        if index < done or (index and words[index - 1].lexeme.classes.is_number):
            continue
        if found := _longest_correction(words[index : index + _LONGEST_CORRECTION]):
            word, length = found
            corrected += [*words[done:index], word]
            done = index + length
    return corrected + words[done:]


def _longest_correction(words: Sequence[Spoken]) -> tuple[Spoken, int] | None:
    """The corrected word that these begin with, and how many of them it replaces."""
    corrections = _corrections()
    surface, longest = "", None
    for length, word in enumerate(words, 1):
        surface += word.lexeme.surface
        if word.is_settled or surface not in corrections:
            break
        if correction := corrections[surface]:
            reading, accent = correction
            whole = made_up(words[0].start, word.end, reading, surface=surface)
            longest = whole.revised(accent=accent, combination="C1"), length
    return longest
