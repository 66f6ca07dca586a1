"""Case analysis: each predicate's arguments, their cases, its frame, and what is left unsaid."""

from collections.abc import Iterator, Sequence

from kakari.models.arrays import Array, softmax
from kakari.models.frames.dictionary import FrameDictionary
from kakari.models.frames.evidence import CHOICES, KINDS, traits_of, weigh
from kakari.models.frames.frame import GA2, OUTER
from kakari.models.frames.matching import FrameMatch
from kakari.models.links import Link
from kakari.models.parser.scores import CASES, NO_CASE, ParseScores
from kakari.models.phrases import Phrase
from kakari.protocol import Bunsetsu, Coordination, Predicate

METHODS = ("combined", "frames", "network")
_TIME = "時間"
_REPEATABLE = (OUTER, _TIME)
# How sure the parser must be that a pair has a case at all.
_SHARED_FROM_OUTSIDE, _SHARED_FROM_INSIDE, _MODIFIES = 0.05, 0.5, 0.3


class CaseAnalyzer:
    def __init__(self, dictionary: FrameDictionary, method: str = "combined") -> None:
        self._dictionary, self._weights, self._method = dictionary, dictionary.stored.arrays["weights"], method

    def __call__(
        self,
        bunsetsu: Sequence[Bunsetsu],
        phrases: Sequence[Phrase],
        links: dict[int, list[Link]],
        coordinations: Sequence[Coordination],
        scores: ParseScores | None,
    ) -> list[Predicate]:
        for predicate, link in _heard_links(bunsetsu, phrases, scores) if scores else ():
            if link not in links.setdefault(predicate, []):
                links[predicate].append(link)
        scores = None if self._method == "frames" else scores
        for predicate, link in list(_shared_links(links, coordinations, scores)):
            if not link.case or all(other.case != link.case for other in links[predicate]):
                links[predicate].append(link)
        predicates = (self._analyse(phrases, index, found, scores) for index, found in sorted(links.items()))
        return [found for found in predicates if found["arguments"] or phrases[found["bunsetsu"]].predicate]

    def _analyse(
        self, phrases: Sequence[Phrase], index: int, links: list[Link], scores: ParseScores | None
    ) -> Predicate:
        match, phrase = FrameMatch(self._dictionary, phrases, index, links), phrases[index]
        logits = [scores.case_logits(index, link.argument) if scores else None for link in links]
        cases = _plain_cases(match, logits) | self._hidden_cases(match, logits)
        frame, omitted = match.describe(cases)
        return {
            "bunsetsu": index,
            "lemma": phrase.predicate or phrase.head["lemma"],
            "voice": phrase.voice,
            "frame": frame,
            "arguments": [
                {"bunsetsu": links[i].argument, "case": cases[i], "marker": links[i].marker}
                for i in sorted(cases, key=lambda i: links[i].argument)
            ],
            "omitted": omitted,
        }

    def _hidden_cases(self, match: FrameMatch, logits: Sequence[Array | None]) -> dict[int, str]:
        assigned = match.assign()
        beliefs = {}
        for argument in assigned:
            if (own := logits[argument]) is not None:
                traits = traits_of(match, assigned, argument, own)
                weights = self._weights[KINDS.index(match.links[argument].kind)]
                beliefs[argument] = softmax(weigh(traits, weights) if self._method == "combined" else traits[:, 0])
        # The surest goes first, and a case that it takes is a less likely one for the others.
        for argument in sorted(beliefs, key=lambda argument: -beliefs[argument].max()):
            best = int(beliefs[argument].argmax())
            assigned[argument] = CHOICES[best]
            for belief in beliefs.values() if CHOICES[best] not in _REPEATABLE else ():
                belief[best] *= 0.3
        return assigned


def _plain_cases(match: FrameMatch, logits: Sequence[Array | None]) -> dict[int, str]:
    """A particle shows its case, unless it marks a time; a noun without one has a case if the parser hears it."""
    cases = dict(match.overt)
    for index, (link, own) in enumerate(zip(match.links, logits, strict=True)):
        heard = NO_CASE if own is None else CASES[int(own.argmax())]
        if (link.kind == "bare" and heard) or (link.case == "ニ" and heard == _TIME):
            cases[index] = heard
    subjects = sorted((index for index, case in cases.items() if case == "ガ"), key=lambda i: match.links[i].argument)
    return cases | dict.fromkeys(subjects[:-1], GA2)


def _heard_links(
    bunsetsu: Sequence[Bunsetsu], phrases: Sequence[Phrase], scores: ParseScores
) -> Iterator[tuple[int, Link]]:
    """Relative clauses that do not look it, which only the parser can tell: 最新の事例 against 日本の事例."""
    for index, (unit, phrase) in enumerate(zip(bunsetsu, phrases, strict=True)):
        head = unit["head"]
        is_plain = phrase.is_adnominal and head > 0 and phrase.predicate and phrases[head].is_noun  # linked already
        if (
            head > 0
            and not is_plain
            and unit["relation"] == "dependency"
            and (phrase.marker in ("", "の") or phrase.is_adnominal)
        ):
            logits = scores.case_logits(index, head)
            if logits is not None and logits[1:].max() > logits[0] - 3 and 1 - softmax(logits)[0] > _MODIFIES:
                yield index, Link(head, "relative", None, None, index)


def _shared_links(
    links: dict[int, list[Link]], coordinations: Sequence[Coordination], scores: ParseScores | None
) -> Iterator[tuple[int, Link]]:
    """What hangs on a coordination from outside belongs to every conjunct; what is inside one may serve the next."""
    for coordination in coordinations:
        start, heads = coordination["conjuncts"][0][0], [last for _, last in coordination["conjuncts"] if last in links]
        outside = [
            link for link in links.get(coordination["conjuncts"][-1][1], ()) if not start <= link.argument < heads[-1]
        ]
        for previous, predicate in zip([None, *heads], heads, strict=False):
            offers = [(link, _SHARED_FROM_OUTSIDE) for link in outside if predicate != heads[-1]]
            offers += [
                (link, _SHARED_FROM_INSIDE) for link in (links[previous] if previous is not None and scores else ())
            ]
            for link, least in offers:
                logits = scores.case_logits(predicate, link.argument) if scores and link.argument != predicate else None
                is_likely = least == _SHARED_FROM_OUTSIDE if logits is None else 1 - softmax(logits)[0] > least
                if is_likely and all(other.argument != link.argument for other in links[predicate]):
                    yield predicate, link._replace(through=-1)
