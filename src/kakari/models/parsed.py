"""Tokens, tree and phrases together, for the trainers of the models that build on the parser."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from kakari.corpus.progress import progress
from kakari.models.functional.model import FORMAT as FUNCTIONAL
from kakari.models.functional.model import load_analyzer
from kakari.models.grammar.links import Link, links_of
from kakari.models.grammar.phrases import Phrase, phrases_of
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.parser.model import load_parser
from kakari.models.parser.scores import ParseScores
from kakari.models.vectors.model import load_vectors
from kakari.protocol import Bunsetsu, Token
from kakari.protocol.errors import InputError
from kakari.training.datasets.knp import GoldSentence

_BATCH_SENTENCES = 128
_MAY_HOLD_COMPOUND_PARTICLE = re.compile("[にをと][ぁ-ん一-鿿]{1,4}[てり]|に[関対]し")


class Parsed(NamedTuple):
    text: str
    tokens: list[Token]
    bunsetsu: list[Bunsetsu]
    scores: ParseScores
    confidence: list[float]  # of each bunsetsu's head
    phrases: list[Phrase]


class BasicAnalysis:
    def __init__(self, parser: Path | None = None, vectors: Path | None = None) -> None:
        self.parser = load_parser(load_vectors(vectors), parser)
        self.fingerprints = {"parser": self.parser.fingerprint}
        self._find_expressions = load_analyzer(FUNCTIONAL.open(), load_vectors())

    def parse(self, texts: Sequence[str]) -> Iterator[Parsed]:
        tokenised = list(map(shared_tokenizer(), texts))
        for text, tokens, (bunsetsu, scores) in zip(texts, tokenised, self.parser.parse(texts, tokenised), strict=True):
            confidence = scores.confidence([unit["head"] for unit in bunsetsu])
            yield Parsed(text, tokens, bunsetsu, scores, confidence, phrases_of(tokens, bunsetsu))

    def links(self, parsed: Parsed) -> dict[int, list[Link]]:
        expressions = self._find_expressions(parsed.tokens) if _MAY_HOLD_COMPOUND_PARTICLE.search(parsed.text) else []
        return links_of(parsed.text, parsed.bunsetsu, parsed.phrases, expressions)


def parse_unseen(
    golds: Sequence[GoldSentence], analyses: Sequence[BasicAnalysis]
) -> Iterator[tuple[GoldSentence, Parsed]]:
    """Parse each sentence with the parser that held its fold out, or else with one that holds none out.

    A parser is nearly always right on what it trained on, and a model stacked on that would trust it blindly.
    """
    assigned: list[list[GoldSentence]] = [[] for _ in analyses]
    folds = [analysis.parser.held_out for analysis in analyses]
    for gold in golds:
        suitable = [i for i, fold in enumerate(folds) if fold and fold.holds(gold.text)]
        suitable += [i for i, fold in enumerate(folds) if not fold]
        if not suitable:
            raise InputError("every parser given has trained on some sentence: give one for each fold")
        assigned[suitable[0]].append(gold)
    for analysis, share in zip(analyses, assigned, strict=True):
        for start in progress(range(0, len(share), _BATCH_SENTENCES), "parsing"):
            batch = share[start : start + _BATCH_SENTENCES]
            yield from zip(batch, analysis.parse([gold.text for gold in batch]), strict=True)


def gold_indices(gold: GoldSentence, parsed: Parsed) -> dict[int, int]:
    """Our bunsetsu for each of the treebank's that ends at the same place."""
    ours = {unit["end"]: index for index, unit in enumerate(parsed.bunsetsu)}
    return {index: ours[unit.end] for index, unit in enumerate(gold.bunsetsu) if unit.end in ours}
