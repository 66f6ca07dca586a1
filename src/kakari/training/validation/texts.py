"""Triples of texts that come without an analysis: labelled files, pools and counted raw text."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from kakari.models.parsed import BasicAnalysis
from kakari.models.validation.model import Change, changed_triples
from kakari.models.validation.precedents import Example
from kakari.models.validation.triples import PARTICLES, Placed, Triple, triples_of
from kakari.training.datasets.labels import Label
from kakari.training.structures import read_structure

_BATCH_SENTENCES = 128


def triples_in(texts: Sequence[str], analysis: BasicAnalysis) -> Iterator[list[Placed]]:
    for start in range(0, len(texts), _BATCH_SENTENCES):
        for parsed in analysis.parse(texts[start : start + _BATCH_SENTENCES]):
            yield triples_of(parsed.bunsetsu, parsed.phrases, analysis.links(parsed))


def changes_in(pairs: Sequence[tuple[str, str]], analysis: BasicAnalysis) -> Iterator[list[Change]]:
    """For each source, which may be empty, and its paraphrase."""
    before, after = (triples_in([pair[side] for pair in pairs], analysis) for side in range(2))
    return (changed_triples(new, old) for old, new in zip(before, after, strict=True))


def examples_from(labels: Sequence[Label], analysis: BasicAnalysis) -> Iterable[Example]:
    """An ill-formed sentence teaches only if it is clear which triple is to blame."""
    for label, changes in zip(labels, changes_in([label[:2] for label in labels], analysis), strict=True):
        meant = [change for change in changes if change[0].triple.noun == label.noun] or changes
        if (label.is_ok and not label.noun) or len(meant) == 1:
            yield from (Example(placed.triple, source, label.is_ok) for placed, source in meant)


def count_triples(structures: Mapping[str, float]) -> dict[Triple, float]:
    counts: defaultdict[Triple, float] = defaultdict(float)
    for record, count in structures.items():
        structure = read_structure(record)
        if structure.predicate.partition("/")[0][-1:] not in ("", "だ", "い"):  # not an adjective or a copula
            for case in structure.overt.keys() & PARTICLES.keys():
                counts[Triple(structure.predicate, case, structure.overt[case])] += count
    return counts
