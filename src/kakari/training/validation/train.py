"""Put a validation model together: the part that raw text gives, and the part that labels give."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from kakari.corpus.executors import start_workers
from kakari.corpus.progress import note
from kakari.models.case.dictionary import load_dictionary
from kakari.models.core.arrays import Array
from kakari.models.core.store import Provenance
from kakari.models.validation.model import FORMAT
from kakari.models.validation.precedents import unpack_examples
from kakari.models.validation.statistics import Statistics
from kakari.models.validation.triples import Triple
from kakari.models.vectors.thesaurus import Thesaurus
from kakari.training.analysis import Analysis
from kakari.training.datasets.knp import read_treebanks
from kakari.training.datasets.labels import read_labels
from kakari.training.observations import RawText, count_structures, observe
from kakari.training.provenance import UNRECORDED, building_on
from kakari.training.structures import CONFIDENCE
from kakari.training.validation.adding import add_triples
from kakari.training.validation.label_model import learn_from_labels
from kakari.training.validation.rivals import find_rivals
from kakari.training.validation.texts import count_triples, examples_from, triples_in

_MOST_REAL_SENTENCES = 6000


def train_validation(
    labels: Sequence[Path],
    output: Path,
    *,
    raw: RawText | None = None,
    treebanks: Sequence[Path] = (),
    from_scratch: bool = False,
    frames: Path | None = None,
    parser: Path | None = None,
    vectors: Path | None = None,
    seed: int = 1,
    provenance: Provenance = UNRECORDED,
) -> int:
    """Returns how many triples `labels` gave. Labels and text add to the shipped model's.

    `from_scratch` leaves out the shipped labels, and the shipped statistics too if there is `raw` text.

    The `treebanks` serve as well-formed text that `raw` does not include, which sets the scale of the scores.
    """
    FORMAT.check_destination(output)
    analysis, dictionary = Analysis(parser, vectors), load_dictionary(frames, vectors)
    thesaurus = dictionary.thesaurus
    labelled = list(read_labels(labels))
    own = list(examples_from(labelled, analysis))
    note(f"{len(own)} triples in {len(labelled)} labelled sentences")
    examples, real = own, _real_triples(treebanks, analysis)
    if not from_scratch:
        shipped_examples, shipped_real = unpack_examples(FORMAT.open().arrays)
        relabelled = {example.triple for example in own}
        examples = own + [example for example in shipped_examples if example.triple not in relabelled]
        real = real or shipped_real
    if raw:
        corpus = _learn_corpus_part(_count(raw, parser, vectors), from_scratch, thesaurus, seed)
    else:
        corpus = _shipped_corpus_part(thesaurus)
    learned, beta = learn_from_labels(examples, real, Statistics(corpus, thesaurus), dictionary)
    config = {"vectors": thesaurus.vectors.fingerprint, "beta": beta}
    provenance = building_on(None if raw and from_scratch else FORMAT.open(), replace(provenance, seed=seed))
    FORMAT.save(output, {**corpus, **learned}, config, provenance)
    return len(own)


def _real_triples(treebanks: Sequence[Path], analysis: Analysis) -> list[Triple]:
    texts = [gold.text for gold in read_treebanks(treebanks)]
    step = len(texts) // _MOST_REAL_SENTENCES + 1
    return [
        placed.triple
        for triples in triples_in(texts[::step], analysis)
        for placed in triples
        if placed.confidence >= CONFIDENCE
    ]


def _count(raw: RawText, parser: Path | None, vectors: Path | None) -> dict[Triple, float]:
    with start_workers(raw.workers, raw.scheduler) as workers:
        return count_triples(count_structures(observe(raw, parser, vectors, workers)))


def _learn_corpus_part(
    counts: Mapping[Triple, float], from_scratch: bool, thesaurus: Thesaurus, seed: int
) -> Mapping[str, Array]:
    if from_scratch:
        from kakari.training.validation.corpus_model import learn_from_triples  # only this part needs torch

        arrays = learn_from_triples(counts, thesaurus, seed)
    else:
        arrays = add_triples(FORMAT.open().arrays, counts, thesaurus, seed)
    return arrays | find_rivals(arrays, thesaurus)


def _shipped_corpus_part(thesaurus: Thesaurus) -> Mapping[str, Array]:
    shipped = FORMAT.open()
    thesaurus.vectors.check_trained_with(shipped)
    return shipped.arrays
