"""Accuracy against a treebank. Bunsetsu are matched by offsets, so a segmentation error costs its arcs."""

from collections import Counter
from collections.abc import Iterable, Iterator, Set
from itertools import pairwise

from kakari.models.parser.outputs import CORE_CASES
from kakari.protocol import Sentence
from kakari.training.datasets.implied import gold_conjunct_pairs, hidden_cases
from kakari.training.datasets.knp import OPTIONAL, GoldSentence

_OUTER = "外の関係"


class Tally:
    """Counts for several named figures at once."""

    def __init__(self) -> None:
        self._right: Counter[str] = Counter()
        self._all: Counter[str] = Counter()

    def f1(self, name: str, wanted: Set[object], found: Set[object]) -> None:
        self._right[name] += 2 * len(wanted & found)
        self._all[name] += len(wanted) + len(found)

    def detection(self, name: str, is_wanted: object, is_found: object, is_right: bool) -> None:
        """One item of an F1."""
        self._right[name] += 2 * bool(is_wanted and is_found and is_right)
        self._all[name] += bool(is_wanted) + bool(is_found)

    def accuracy(self, name: str, is_right: bool) -> None:
        self._right[name] += is_right
        self._all[name] += 1

    def percentages(self) -> dict[str, float]:
        return {name: round(100 * self._right[name] / total, 1) for name, total in sorted(self._all.items()) if total}


def score_treebank(golds: Iterable[GoldSentence], sentences: Iterable[Sentence]) -> dict[str, float]:
    """The figures for the layers that the sentences have."""
    tally, layers = Tally(), set[str]()
    for gold, sentence in zip(golds, sentences, strict=True):
        layers |= sentence.keys()
        _score_dependencies(gold, sentence, tally)
        _score_coordinations(gold, sentence, tally)
        _score_cases(gold, sentence, tally)
        _score_fillers(gold, sentence, tally)
    return {name: figure for name, figure in tally.percentages().items() if _layer_of(name) in layers}


def _layer_of(figure: str) -> str:
    if figure.startswith("coordination"):
        return "coordinations"
    return "bunsetsu" if figure.startswith(("bunsetsu", "dependency", "attachment")) else "predicates"


def _score_dependencies(gold: GoldSentence, sentence: Sentence, tally: Tally) -> None:
    bunsetsu = sentence.get("bunsetsu", [])
    wanted, found = [(b.start, b.end) for b in gold.bunsetsu], [(b["start"], b["end"]) for b in bunsetsu]
    wanted_arcs = {wanted[i]: wanted[b.head] for i, b in enumerate(gold.bunsetsu) if 0 <= b.head < len(wanted)}
    found_arcs = {found[i]: found[b["head"]] for i, b in enumerate(bunsetsu) if b["head"] >= 0}
    tally.f1("bunsetsu_f1", set(wanted), set(found))
    tally.f1("dependency_f1", wanted_arcs.items(), found_arcs.items())
    for dependent, head in wanted_arcs.items():
        if dependent in found and head in found:
            tally.accuracy("attachment_on_shared_bunsetsu", found_arcs.get(dependent) == head)


def _score_coordinations(gold: GoldSentence, sentence: Sentence, tally: Tally) -> None:
    units, bunsetsu = gold.bunsetsu, sentence.get("bunsetsu", [])
    wanted = {
        (units[first].start, units[left].end, units[right].end) for first, left, right in gold_conjunct_pairs(gold)
    }
    pairs = [pair for found in sentence.get("coordinations", []) for pair in pairwise(found["conjuncts"])]
    scopes = set()
    for (first, left), (_, right) in pairs:
        # A treebank cannot tell ((A B) C) from (A B C), so both count as the flat list.
        first = max([first, *(inner[0] for _, inner in pairs if inner[1] == left)])
        scopes.add((bunsetsu[first]["start"], bunsetsu[left]["end"], bunsetsu[right]["end"]))
    tally.f1("coordination_scope_f1", wanted, scopes)
    tally.f1("coordination_ends_f1", {scope[1:] for scope in wanted}, {scope[1:] for scope in scopes})


def _score_cases(gold: GoldSentence, sentence: Sentence, tally: Tally) -> None:
    bunsetsu = sentence.get("bunsetsu", [])
    ends = [b["end"] for b in bunsetsu]
    linked = {frozenset((b["end"], ends[b["head"]])) for b in bunsetsu if b["head"] >= 0}
    cases = {
        (ends[predicate["bunsetsu"]], ends[argument["bunsetsu"]]): argument["case"]
        for predicate in sentence.get("predicates", [])
        for argument in predicate["arguments"]
    }
    for kind, predicate, argument, labels in hidden_cases(gold):
        pair = gold.bunsetsu[predicate].end, gold.bunsetsu[argument].end
        case = cases.get(pair)
        tally.accuracy(f"{kind}_case_from_raw_text", case in labels)
        if frozenset(pair) in linked:
            tally.accuracy(f"{kind}_case_given_arc", case in labels)
            if kind == "relative":
                is_outer = labels == {_OUTER} or (case == _OUTER and case in labels)
                tally.f1("outer_relation_f1", {pair} if is_outer else set(), {pair} if case == _OUTER else set())


def _score_fillers(gold: GoldSentence, sentence: Sentence, tally: Tally) -> None:
    """A filler is where its bunsetsu ends, or the name of a referent."""
    ends, units = [b["end"] for b in sentence.get("bunsetsu", [])], gold.bunsetsu
    ours: dict[tuple[int, str], int | str] = {}
    for predicate in sentence.get("predicates", []):
        verb = ends[predicate["bunsetsu"]]
        for implicit in predicate["implicit"]:
            index = implicit["bunsetsu"]
            ours[verb, implicit["case"]] = implicit["referent"] if index is None else ends[index]
        ours |= {(verb, argument["case"]): ends[argument["bunsetsu"]] for argument in predicate["arguments"]}
    arcs = {frozenset((unit.end, units[unit.head].end)) for unit in units if 0 <= unit.head < len(units)}
    for verb, case, inside, absent in _gold_slots(gold):
        found = ours.get((verb, case))
        on_arcs = {end for end in (*inside, found) if frozenset((verb, end)) in arcs}
        is_phrase, persons = isinstance(found, int), absent - {"outside"}
        tally.detection("argument_f1", inside, is_phrase, found in inside)
        is_distant = inside and not inside & on_arcs
        tally.detection("distant_f1", is_distant, is_phrase and found not in on_arcs, found in inside)
        tally.detection("omitted_f1", absent and not inside, isinstance(found, str), True)
        tally.detection("person_f1", persons and not inside, found in ("writer", "reader"), found in persons)


def _gold_slots(gold: GoldSentence) -> Iterator[tuple[int, str, set[int], set[str]]]:
    """For each verb that has arguments, and each core case that is not optional: its fillers inside and outside."""
    for index, unit in enumerate(gold.bunsetsu):
        slots = [(case, gold.fillers(index, case), unit.absent.get(case, set())) for case in CORE_CASES]
        if any(word.pos == "動詞" for word in unit.morphemes) and any(inside or absent for _, inside, absent in slots):
            for case, inside, absent in slots:
                if index not in inside and OPTIONAL not in absent:
                    yield unit.end, case, {gold.bunsetsu[filler].end for filler in inside}, absent
