"""Parses of treebank sentences, by parsers that did not train on them.

A parser is nearly always right on what it trained on, and a model stacked on that would trust it blindly.
"""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from kakari.corpus.progress import progress
from kakari.models.core.folds import Fold
from kakari.models.parser.model import FORMAT
from kakari.protocol.errors import InputError
from kakari.training.analysis import Analysis, Parsed
from kakari.training.datasets.knp import GoldSentence
from kakari.training.parser.cache import open_cache


def parse_unseen(
    golds: Iterable[GoldSentence],
    parsers: Sequence[Path | None],
    vectors: Path | None,
    cache: Path | None = None,
    *,
    coordinates: bool = False,
) -> Iterator[tuple[GoldSentence, Parsed]]:
    """Parse each sentence once, with the parser that held its fold out, or else with one that holds none out.

    None stands for the shipped parser. Each is loaded in its turn, and its sentences come together.
    """
    folds = list(map(_held_out, parsers))
    shares: list[list[GoldSentence]] = [[] for _ in parsers]
    for gold in golds:
        shares[_parser_for(gold.text, folds)].append(gold)
    with open_cache(cache) as opened:
        for parser, share in zip(parsers, shares, strict=True):
            analysis = Analysis(parser, vectors, coordinates=coordinates, open_encoder=opened.encoder)
            parses = analysis.parse([gold.text for gold in share])
            yield from zip(share, progress(parses, "parsing", len(share)), strict=True)


def gold_indices(gold: GoldSentence, parsed: Parsed) -> dict[int, int]:
    """Our bunsetsu for each of the treebank's that ends at the same place."""
    ours = {unit["end"]: index for index, unit in enumerate(parsed.bunsetsu)}
    return {index: ours[unit.end] for index, unit in enumerate(gold.bunsetsu) if unit.end in ours}


def _held_out(parser: Path | None) -> Fold | None:
    fold = FORMAT.open(parser).config["held_out"]
    return Fold(*fold) if fold else None


def _parser_for(text: str, folds: Sequence[Fold | None]) -> int:
    for index, fold in enumerate(folds):
        if fold and fold.holds(text):
            return index
    if None not in folds:
        raise InputError("every parser given has trained on some sentence: give one for each fold")
    return folds.index(None)
