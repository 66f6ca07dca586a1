"""Pairs of a good sentence and its twin with one wrong particle, and how well validation tells them apart."""

import math
import random
from collections.abc import Iterator, Sequence
from pathlib import Path

from kakari.protocol import Validation
from kakari.protocol.errors import InputError
from kakari.text.sheets import Headings, read_sheet
from kakari.training.datasets.knp import GoldBunsetsu, GoldSentence, read_treebanks
from kakari.training.evaluation.treebank import Tally

_SWAPPED = "がをにで"
_HEADINGS = Headings({"good": "good", "bad": "bad"}, required=("good", "bad"))


def read_twins(paths: Sequence[Path]) -> Iterator[tuple[str, str]]:
    """From tables with the columns `good` and `bad`, or from treebanks, whose sentences get a twin at random."""
    for path in paths:
        if path.suffix in (".tsv", ".csv"):
            sheet = read_sheet(path, _HEADINGS, is_data=lambda _: False)
            if not sheet.header:
                raise InputError(f"{path}: no header row with the columns good and bad")
            good, bad = sheet.columns["good"], sheet.columns["bad"]
            yield from ((row.cells[good], row.cells[bad]) for row in sheet.aligned_rows())
        else:
            yield from ((gold.text, twin) for gold in read_treebanks([path]) if (twin := _twin(gold)))


def _twin(gold: GoldSentence) -> str | None:
    """With a verb's が, を, に or で swapped for another of the four. A few such twins are still good Japanese."""
    places = [place for unit in gold.bunsetsu if (place := _particle_before_verb(gold, unit)) is not None]
    if not places:
        return None
    generator = random.Random(gold.text)
    place = generator.choice(places)
    return gold.text[:place] + generator.choice(_SWAPPED.replace(gold.text[place], "")) + gold.text[place + 1 :]


def _particle_before_verb(gold: GoldSentence, unit: GoldBunsetsu) -> int | None:
    if unit.head < 0 or unit.relation != "dependency":
        return None
    words = [word for word in unit.morphemes if word.subclass != "読点"]
    is_marked = len(words) > 1 and words[-1].surface in _SWAPPED and words[-1].subclass == "格助詞"
    has_verb = any(word.pos == "動詞" for word in gold.bunsetsu[unit.head].morphemes)
    return words[-1].start if is_marked and has_verb and words[-2].pos != "助詞" else None


def score_twins(
    twins: Sequence[tuple[str, str]], of_good: Sequence[Validation], of_bad: Sequence[Validation]
) -> dict[str, float]:
    tally = Tally()
    for (good, bad), right, wrong in zip(twins, of_good, of_bad, strict=True):
        place = next((at for at, (one, other) in enumerate(zip(good, bad, strict=False)) if one != other), len(bad))
        suggestions = [t["suggestion"] for t in wrong["triples"] if t["suggestion"] and t["start"] <= place < t["end"]]
        high, low = (math.inf if one["score"] is None else one["score"] for one in (right, wrong))
        tally.accuracy("caught", wrong["verdict"] == "ill_formed")
        tally.accuracy("corrected", good.startswith(tuple(suggestions), place))
        tally.accuracy("false_alarms", right["verdict"] == "ill_formed")
        tally.accuracy("good_higher", low < high < math.inf)
        tally.accuracy("good_unknown", right["verdict"] == "unknown")
    return {"pairs": len(twins), **tally.percentages()}
