"""Build a case-frame dictionary from raw text."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

from kakari.corpus.executors import start_workers
from kakari.corpus.progress import note, progress
from kakari.models.case.clauses import CHOICES
from kakari.models.case.dictionary import FORMAT, FrameDictionary, load_dictionary, pack
from kakari.models.core.store import Provenance, StoredModel
from kakari.models.vectors.model import load_vectors
from kakari.models.vectors.thesaurus import Thesaurus, thesaurus_of
from kakari.protocol.errors import InputError
from kakari.training.datasets.knp import read_treebanks
from kakari.training.frames.growth import Grown, grow
from kakari.training.frames.joining import joined
from kakari.training.frames.weights import fit_weights
from kakari.training.observations import RawText, count_structures, observe
from kakari.training.provenance import UNRECORDED, building_on
from kakari.training.structures import read_structure
from kakari.training.unseen import parse_unseen

_STRUCTURES_PER_TASK = 50_000
_MOST_CASES = 26
_OUTER_PREDICATES = 30  # the paper's 100, in a smaller corpus
_OUTER_SHARE = 0.8

_Task = dict[str, dict[str, float]]  # by predicate, the count of each structure


def train_frames(
    raw: RawText,
    output: Path,
    *,
    first_order: bool = False,
    from_scratch: bool = False,
    treebanks: Sequence[Path] = (),
    parser: Path | None = None,
    fold_parsers: Sequence[Path] = (),
    cache: Path | None = None,
    vectors: Path | None = None,
    provenance: Provenance = UNRECORDED,
) -> None:
    """Unless `from_scratch`, what `raw` teaches is added to the shipped frames.

    The weights that join the frames with the parser are fitted on `treebanks`, or else are the shipped ones.
    """
    FORMAT.check_destination(output)
    golds = list(read_treebanks(treebanks))
    thesaurus = thesaurus_of(load_vectors(vectors))
    shipped = load_dictionary(None, None)
    arrays, config = shipped.stored.arrays, shipped.stored.config
    if raw.files:
        grown = _grow(raw, first_order, parser, vectors)
        own = _pack(grown, None if from_scratch else shipped.cases, thesaurus, output)
        note(f"{len(own.predicates)} predicates have {own.slots['is_closest'].sum()} frames from the text")
        if from_scratch:
            _warn_if_small(own, shipped)
            arrays, config = arrays | own.stored.arrays, own.stored.config
        else:
            arrays = arrays | joined(shipped, own)
            config = own.stored.config | {"outer_nouns": sorted(shipped.outer_nouns | own.outer_nouns)}
    if golds:  # the case stage sees the tree that coordination has revised
        parses = list(parse_unseen(golds, fold_parsers or [parser], vectors, cache, coordinates=True))
        arrays = arrays | fit_weights(FrameDictionary(StoredModel(output, config, arrays, ""), thesaurus), parses)
    FORMAT.save(output, arrays, config, building_on(None if from_scratch else shipped.stored, provenance))


def _grow(raw: RawText, first_order: bool, parser: Path | None, vectors: Path | None) -> dict[str, Grown]:
    grown: dict[str, Grown] = {}
    with start_workers(raw.workers, raw.scheduler) as workers:
        tasks = enumerate(_tasks(count_structures(observe(raw, parser, vectors, workers))))
        for _, part in progress(workers.map(partial(_grow_all, vectors, first_order), tasks), "growing"):
            grown |= part
    return grown


def _pack(grown: Mapping[str, Grown], cases: list[str] | None, thesaurus: Thesaurus, folder: Path) -> FrameDictionary:
    """Without `cases`, the commonest are kept."""
    frames = {predicate: found.frames for predicate, found in grown.items() if found.frames}
    if not frames:
        raise InputError("no frame: no predicate occurs twice with an argument that the parser is sure of")
    used = Counter(case for predicate in sorted(frames) for frame in frames[predicate] for case in frame.cases)
    cases = cases or list(dict.fromkeys([*CHOICES, *(case for case, _ in used.most_common())]))[:_MOST_CASES]
    config = {"vectors": thesaurus.vectors.fingerprint, "cases": cases, "outer_nouns": _outer_nouns(grown.values())}
    return FrameDictionary(StoredModel(folder, config, pack(frames, cases, thesaurus), ""), thesaurus)


def _warn_if_small(own: FrameDictionary, shipped: FrameDictionary) -> None:
    if len(own.predicates) < len(shipped.predicates) / 2:
        note(
            f"warning: the shipped frames know {len(shipped.predicates)} predicates, so this text is too small to "
            "replace them; leave out --from-scratch to add to them"
        )


def _tasks(counts: Mapping[str, float]) -> Iterator[_Task]:
    """Whole predicates, in lots that are worth sending to a worker."""
    by_predicate: _Task = {}
    for record, count in counts.items():
        by_predicate.setdefault(record.partition("\t")[0], {})[record] = count
    task: _Task = {}
    size = 0
    while by_predicate:
        predicate, records = by_predicate.popitem()
        task[predicate] = records
        size += len(records)
        if size >= _STRUCTURES_PER_TASK or not by_predicate:
            yield task
            task, size = {}, 0


def _grow_all(vectors: Path | None, is_first_order: bool, task: _Task) -> dict[str, Grown]:
    thesaurus = thesaurus_of(load_vectors(vectors))
    return {
        predicate: grow([(read_structure(record), n) for record, n in records.items()], thesaurus, is_first_order)
        for predicate, records in task.items()
    }


def _outer_nouns(grown: Iterable[Grown]) -> list[str]:
    """Those in an outer relation with many predicates are so with all (4.2)."""
    votes = Counter(vote for found in grown for vote in found.outer.items())
    frequent = [noun for (noun, is_outer), count in votes.items() if is_outer and count >= _OUTER_PREDICATES]
    return sorted(
        noun for noun in frequent if votes[noun, True] >= _OUTER_SHARE * (votes[noun, True] + votes[noun, False])
    )
