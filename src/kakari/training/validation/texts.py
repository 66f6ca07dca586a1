"""Triples of texts that come without an analysis: labelled files, pools and counted raw text."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from kakari.models.case.dictionary import load_dictionary
from kakari.models.case.valency import Valency
from kakari.models.case.voice import Voices
from kakari.models.validation.precedents import Example
from kakari.models.validation.triples import PARTICLES, Change, Placed, Triple, changed_triples, triples_of
from kakari.training.analysis import Analysis
from kakari.training.datasets.labels import Label
from kakari.training.structures import read_structure


def triples_in(texts: Sequence[str], analysis: Analysis) -> Iterator[list[Placed]]:
    """Those whose noun is parsed as an argument."""
    frames = load_dictionary(None, None)
    voices = Voices(frames, Valency(frames))
    for parsed in analysis.parse(texts):
        yield [placed for placed in triples_of(parsed.linked, voices) if placed.is_argument]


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


def lemma_and_variant(slot: str) -> tuple[str, int]:
    """The verb of `読む/passive ガ`, and a number for its case and for whether it is active."""
    verb, case = slot.rsplit(" ", 1)
    lemma, _, voice = verb.partition("/")
    return lemma, list(PARTICLES).index(case) + (len(PARTICLES) if voice else 0)
