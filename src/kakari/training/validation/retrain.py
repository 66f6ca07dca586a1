"""Put a validation model together: the corpus's part, new or kept, and the part that labels teach."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.core.arrays import Array
from kakari.models.core.store import Provenance
from kakari.models.validation.model import FORMAT
from kakari.models.validation.precedents import Example, unpack_examples
from kakari.models.validation.statistics import Statistics
from kakari.models.validation.triples import Triple
from kakari.training.validation.train import learn_from_labels


def save_validation(
    corpus: Mapping[str, Array] | None,
    examples: Sequence[Example],
    real: Sequence[Triple],
    keeps_shipped_labels: bool,
    frames: FrameDictionary,
    output: Path,
    provenance: Provenance,
) -> None:
    """What is not given comes from the shipped model."""
    if keeps_shipped_labels:
        shipped_examples, shipped_real = unpack_examples(FORMAT.open().arrays)
        relabelled = {example.triple for example in examples}
        examples, real = [*examples, *(e for e in shipped_examples if e.triple not in relabelled)], real or shipped_real
    if corpus is None:
        frames.thesaurus.vectors.check_trained_with(shipped := FORMAT.open())
        corpus = shipped.arrays
    learned, beta = learn_from_labels(examples, real, Statistics(corpus, frames.thesaurus), frames)
    FORMAT.save(
        output, {**corpus, **learned}, {"vectors": frames.thesaurus.vectors.fingerprint, "beta": beta}, provenance
    )
