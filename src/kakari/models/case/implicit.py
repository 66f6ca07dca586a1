"""The ガ, ヲ and ニ that no argument fills: the parser's opinion of each, weighed with the frames and the grammar."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, get_args

import numpy as np

from kakari.models.case.clauses import Clause
from kakari.models.case.fillers import Fillers as SeenFillers
from kakari.models.case.valency import Valency
from kakari.models.core.arrays import Array, softmax
from kakari.models.grammar.cases import GA2, HE, OUTER
from kakari.models.parser.fillers import CANDIDATES
from kakari.models.parser.outputs import CORE_CASES, IMPOSSIBLE, REFERENTS
from kakari.protocol.sentence import ImplicitArgument, PredicateFeature, Referent

# A slot's options: the referents, the parser's likeliest bunsetsu, and any other bunsetsu, which is never answered.
NOTHING, ABSENT, PHRASES = 0, slice(1, len(REFERENTS)), slice(len(REFERENTS), len(REFERENTS) + CANDIDATES)
OPTIONS = PHRASES.stop + 1
KIND_OF_OPTION = [*range(len(REFERENTS)), *[len(REFERENTS)] * CANDIDATES, len(REFERENTS) + 1]

_GRAMMAR = (*get_args(PredicateFeature), "passive", "causative", "verb", "noun", "last", GA2, OUTER, HE, "ニヨッテ")
_COLUMN_OF = {name: column for column, name in enumerate((*_GRAMMAR, *CORE_CASES))}
_ABSENT_REFERENTS: tuple[Referent, ...] = ("writer", "reader", "outside")
_LEAST_CANDIDATE = 0.02
# Against saying nothing: an argument that is missed costs a translator more than one that is not needed.
_ABSENT_PREFERENCE, _PHRASE_PREFERENCE = 2.0, 1.6
_USUAL_SHARE = 0.3


class Slots(NamedTuple):
    """The core cases that a batch's clauses leave open, and what is known of their options."""

    clauses: Array  # (slots,)
    cases: Array  # (slots,): places in `CORE_CASES`
    candidates: Array  # (slots, candidates): bunsetsu, or -1
    parser: Array  # (slots, options): log probabilities
    of_slot: Array  # (slots, features), each with a weight for every kind of option
    of_candidates: Array  # (slots, candidates, features)


class Weights(NamedTuple):
    """Each has a row for each core case."""

    parser: Array  # (core cases,)
    of_slot: Array  # (core cases, features, kinds of option)
    of_candidates: Array  # (core cases, features)

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Array]) -> "Weights":
        return cls(*(arrays[f"implicit_{name}"] for name in cls._fields))

    def to_arrays(self) -> dict[str, Array]:
        return {f"implicit_{name}": array for name, array in self._asdict().items()}


def open_slots(clauses: Sequence[Clause], valency: Valency, seen: SeenFillers) -> Slots:
    """Every clause must have the parser's `fillers`."""
    grammar = np.zeros((len(clauses), len(_COLUMN_OF)), np.float32)
    is_obligatory = np.zeros((len(clauses), len(CORE_CASES)), np.float32)
    for number, clause in enumerate(clauses):
        for name in _grammar(clause):
            if name in _COLUMN_OF:
                grammar[number, _COLUMN_OF[name]] = 1
        for case in clause.obligatory:
            is_obligatory[number, CORE_CASES.index(case)] = 1
    owners, cases = np.nonzero(grammar[:, -len(CORE_CASES) :] == 0)
    shares = valency.shares([clause.head.frame_key for clause in clauses])
    frames = [np.ones(len(owners)), shares[owners].any(axis=1), is_obligatory[owners, cases]]
    of_slot = np.column_stack([*frames, shares[owners, cases], np.sqrt(shares[owners, cases]), grammar[owners]])

    fillers = (clause.fillers for clause in clauses if clause.fillers)
    probabilities, offsets = (np.array(part)[owners, cases] for part in zip(*fillers, strict=True))
    is_likely = probabilities[:, PHRASES] > _LEAST_CANDIDATE
    candidates = np.where(is_likely, offsets + np.array([c.head.bunsetsu for c in clauses])[owners, None], -1)
    probabilities[:, PHRASES] *= is_likely
    parser = np.log(np.column_stack([probabilities, 1 - probabilities.sum(axis=1)]).clip(1e-4))
    parser[:, PHRASES][~is_likely] = IMPOSSIBLE
    return Slots(owners, cases, candidates, parser, of_slot, _of_candidates(clauses, owners, cases, candidates, seen))


def option_probabilities(slots: Slots, weights: Weights | None) -> Array:
    """(slots, options). Without weights, the parser speaks alone."""
    if weights is None:
        return softmax(slots.parser)
    scores = weights.parser[slots.cases, None] * slots.parser
    scores += np.einsum("sf,sfk->sk", slots.of_slot, weights.of_slot[slots.cases])[:, KIND_OF_OPTION]
    scores[:, PHRASES] += np.einsum("scf,sf->sc", slots.of_candidates, weights.of_candidates[slots.cases])
    return softmax(scores)


def implicit_arguments(slots: Slots, probabilities: Array) -> Iterator[tuple[int, ImplicitArgument]]:
    """Each with its clause. Whether a case is absent is decided first, and then who is meant."""
    absent, phrases = probabilities[:, ABSENT], probabilities[:, PHRASES]
    stakes = [
        probabilities[:, NOTHING],
        _ABSENT_PREFERENCE * absent.sum(axis=1),
        _PHRASE_PREFERENCE * phrases.max(axis=1),
    ]
    choices = np.argmax(stakes, axis=0)
    for slot in np.flatnonzero(choices).tolist():
        is_phrase = choices[slot] == 2
        own = (phrases if is_phrase else absent)[slot].tolist()
        best = own.index(max(own))
        yield (
            slots.clauses.item(slot),
            {
                "case": CORE_CASES[slots.cases.item(slot)],
                "referent": "phrase" if is_phrase else _ABSENT_REFERENTS[best],
                "bunsetsu": slots.candidates.item(slot, best) if is_phrase else None,
                "score": round(own[best], 2),
            },
        )


def obligatory_arguments(clauses: Sequence[Clause], valency: Valency) -> Iterator[tuple[int, ImplicitArgument]]:
    """What the frames say alone: an obligatory case that the predicate often has is filled from outside."""
    all_shares = valency.shares([clause.head.frame_key for clause in clauses]).tolist()
    for number, (clause, shares) in enumerate(zip(clauses, all_shares, strict=True)):
        for case, share in zip(CORE_CASES, [1.0, *shares[1:]], strict=True):  # a subject is seldom written
            if case in clause.obligatory and share > _USUAL_SHARE:
                yield number, {"case": case, "referent": "outside", "bunsetsu": None, "score": round(share, 2)}


def _grammar(clause: Clause) -> list[str]:
    head = clause.head
    names = [*head.features, *head.voice.split("_"), *clause.cases.values()]
    names.append("verb" if head.phrase.is_verb else "noun" if head.phrase.is_noun else "adjective")
    return [*names, "last"] if head.bunsetsu == len(clause.sentence.bunsetsu) - 1 else names


def _of_candidates(
    clauses: Sequence[Clause], owners: Array, cases: Array, candidates: Array, seen: SeenFillers
) -> Array:
    slots, places = np.nonzero(candidates >= 0)
    rows, keys, names, nouns = [], [], [], []
    for owner, column, index in zip(
        *(a.tolist() for a in (owners[slots], cases[slots], candidates[slots, places])), strict=True
    ):
        clause, case = clauses[owner], CORE_CASES[column]
        phrase, bunsetsu, at = clause.sentence.phrases[index], clause.sentence.bunsetsu, clause.head.bunsetsu
        governor = clause.neighbours.get(bunsetsu[at]["head"])
        rows.append(
            (
                index in clause.cases,  # it has another case of this predicate
                bunsetsu[index]["head"] == at or bunsetsu[at]["head"] == index,
                index > at,
                phrase.marker.endswith("は"),
                phrase.case == case,
                phrase.is_noun,
                governor is not None and governor.get(index) == case,  # 兄は焼いて食べた
                any(other.get(index) == case for other in clause.neighbours.values()),
            )
        )
        keys.append(clause.head.frame_key)
        names.append(case)
        nouns.append(phrase.word)
    features = np.zeros((*candidates.shape, 9), np.float32)
    if rows:
        features[slots, places] = np.column_stack([rows, seen.fit(keys, names, nouns)])
    return features
