"""Train the coordination model on a treebank."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from kakari.corpus.executors import start_workers
from kakari.models.coordination.arcs import ArcEvidence
from kakari.models.coordination.cooccurrence import find_collocations
from kakari.models.coordination.features import Knowledge, SentenceFeatures
from kakari.models.coordination.model import FORMAT
from kakari.models.coordination.search import Design, possible_ends
from kakari.models.core.arrays import Array
from kakari.models.core.linear import LinearModel
from kakari.models.core.store import Provenance
from kakari.models.grammar.conjuncts import ConjunctPair
from kakari.models.vectors.model import load_vectors
from kakari.protocol.errors import InputError
from kakari.training.analysis import Parsed
from kakari.training.coordination.perceptron import Example, fit_perceptron
from kakari.training.datasets.implied import gold_conjunct_pairs
from kakari.training.datasets.knp import GoldSentence, read_treebanks
from kakari.training.observations import RawText, observe
from kakari.training.provenance import UNRECORDED, building_on
from kakari.training.unseen import gold_indices, parse_unseen


def train_coordination(
    treebanks: Sequence[Path],
    output: Path,
    *,
    raw: RawText | None = None,
    epochs: int = 5,
    without: Collection[str] = (),
    parser: Path | None = None,
    fold_parsers: Sequence[Path] = (),
    cache: Path | None = None,
    vectors: Path | None = None,
    seed: int = 1,
    provenance: Provenance = UNRECORDED,
) -> None:
    """Collocations are counted in `raw`, or else are the shipped ones. `without` names parts of `Design`."""
    FORMAT.check_destination(output)
    design = Design(**dict.fromkeys(without, False))
    golds = list(read_treebanks(treebanks))
    word_vectors = load_vectors(vectors)
    collocations = _count_collocations(raw, parser, vectors) if raw else _shipped_collocations()
    knowledge = Knowledge.of(word_vectors, collocations) if design.knowledge else None
    examples = list(_examples(parse_unseen(golds, fold_parsers or [parser], vectors, cache), knowledge, design))
    if not any(example.pairs for example in examples):
        raise InputError("no coordination to learn from: no bunsetsu of kind P lines up with our own")
    weights = fit_perceptron(examples, design, epochs, seed)
    arrays = LinearModel.from_names(list(weights), np.array(list(weights.values()))).to_arrays() | collocations
    config = {"vectors": word_vectors.fingerprint, "design": design._asdict()}
    FORMAT.save(output, arrays, config, building_on(None if raw else FORMAT.open(), replace(provenance, seed=seed)))


def _count_collocations(raw: RawText, parser: Path | None, vectors: Path | None) -> dict[str, Array]:
    adjacent, dependent = [], []
    with start_workers(raw.workers, raw.scheduler) as workers:
        for shard in observe(raw, parser, vectors, workers):
            adjacent.append(shard.adjacent)
            dependent.append(shard.dependent)
    return {"adjacent": find_collocations(adjacent), "dependent": find_collocations(dependent)}


def _shipped_collocations() -> dict[str, Array]:
    arrays = FORMAT.open().arrays
    return {"adjacent": arrays["adjacent"], "dependent": arrays["dependent"]}


def _examples(
    parses: Iterable[tuple[GoldSentence, Parsed]], knowledge: Knowledge | None, design: Design
) -> Iterator[Example]:
    for gold, parsed in parses:
        pairs = _aligned_pairs(gold, parsed)
        if pairs is None or len(parsed.phrases) < 2:
            continue
        arcs = ArcEvidence.of_parse(parsed.scores) if design.parser else None
        if ends := possible_ends(parsed.phrases, arcs):
            yield Example(SentenceFeatures(parsed.phrases, arcs, knowledge), ends, len(parsed.phrases), pairs)


def _aligned_pairs(gold: GoldSentence, parsed: Parsed) -> set[ConjunctPair] | None:
    """The treebank's pairs in our bunsetsu, or None if the edge of some conjunct is no edge of ours."""
    ours = gold_indices(gold, parsed) | {-1: -1}  # a conjunct starts where the bunsetsu before it ends
    try:
        return {
            ConjunctPair(ours[first - 1] + 1, ours[left], ours[right])
            for first, left, right in gold_conjunct_pairs(gold)
        }
    except KeyError:
        return None
