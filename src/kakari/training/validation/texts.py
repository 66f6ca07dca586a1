"""Triples of texts that come without an analysis: labelled files, pools and counted raw text."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from kakari.models.validation.model import Change, changed_triples
from kakari.models.validation.precedents import Example
from kakari.models.validation.triples import PARTICLES, Placed, Triple, triples_of
from kakari.training.analysis import Analysis
from kakari.training.datasets.labels import Label
from kakari.training.structures import read_structure


def triples_in(texts: Sequence[str], analysis: Analysis) -> Iterator[list[Placed]]:
    return (triples_of(parsed.bunsetsu, parsed.phrases, parsed.links) for parsed in analysis.parse(texts))


def changes_in(pairs: Sequence[tuple[str, str]], analysis: Analysis) -> Iterator[list[Change]]:
    """For each source, which may be empty, and its paraphrase."""
    before = triples_in([source for source, _ in pairs], analysis)
    after = triples_in([paraphrase for _, paraphrase in pairs], analysis)
    return (changed_triples(new, old) for old, new in zip(before, after, strict=True))


def examples_from(labels: Sequence[Label], analysis: Analysis) -> Iterable[Example]:
    """An ill-formed sentence teaches only if it is clear which triple is to blame."""
    pairs = [(label.source, label.paraphrase) for label in labels]
    for label, changes in zip(labels, changes_in(pairs, analysis), strict=True):
        meant = [(placed, source) for placed, source in changes if placed.triple.noun == label.noun] or changes
        if (label.is_ok and not label.noun) or len(meant) == 1:
            yield from (Example(placed.triple, source, label.is_ok) for placed, source in meant)


def count_triples(structures: Mapping[str, float]) -> dict[Triple, float]:
    counts: defaultdict[Triple, float] = defaultdict(float)
    for record, count in structures.items():
        structure = read_structure(record)
        lemma = structure.predicate.partition("/")[0]
        if lemma and not lemma.endswith(("だ", "い")):  # not a copula or an adjective
            for case in structure.overt.keys() & PARTICLES.keys():
                counts[Triple(structure.predicate, case, structure.overt[case])] += count
    return counts
