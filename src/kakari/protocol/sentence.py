"""The layout of a sentence: one plain mapping in a plugin, on the wire and in JSON.

Every `start` and `end` counts code points in the sentence's `text`; `end` is exclusive.
"""

from typing import Literal, NotRequired, Required, TypedDict

from kakari.protocol.errors import Code

Split = Literal["auto", "line", "paragraph"]
Relation = Literal["dependency", "coordination", "apposition"]
Usage = Literal["functional", "content"]
Voice = Literal["active", "passive", "causative", "causative_passive"]
Referent = Literal["phrase", "writer", "reader", "outside"]
PredicateFeature = Literal[
    "negative", "past", "polite", "honorific", "humble", "potential", "received", "request", "question"
]
Verdict = Literal["ok", "ill_formed", "unknown"]
EntityType = Literal["person", "location", "organization", "artifact", "date", "time", "money", "percent"]


class Span(TypedDict):
    start: int
    end: int


class Token(Span):
    surface: str
    lemma: str
    pos: str
    conjugation_type: str | None
    conjugation_form: str | None
    kana: str | None


class AccentPhrase(Span):
    reading: str
    nucleus: int
    pause: bool
    devoiced: NotRequired[list[int]]  # its moras, from 1, whose vowels are whispered; only with `devoicing`


class Furigana(Span):
    reading: str


class FunctionalExpression(Span):
    usage: Usage
    canonical: str
    meaning: str
    type: str
    style: str
    rewritten: NotRequired[str]  # the canonical form as it would be conjugated here, where that differs


class Bunsetsu(Span):
    head: int
    relation: Relation


class Coordination(TypedDict):
    conjuncts: list[list[int]]
    kind: Literal["nominal", "predicate"]
    score: float


class Argument(TypedDict):
    bunsetsu: int
    case: str
    marker: str | None


class ImplicitArgument(TypedDict):
    case: str
    referent: Referent
    bunsetsu: int | None
    score: float


class Predicate(TypedDict):
    bunsetsu: int
    lemma: str
    voice: Voice
    frame: str | None
    arguments: list[Argument]
    implicit: list[ImplicitArgument]
    omitted: list[str]
    features: list[PredicateFeature]


class Candidate(TypedDict):
    lemma: str
    score: float
    conjugation_type: NotRequired[str | None]


class Synonyms(Span):
    lemma: str
    candidates: list[Candidate]


class Triple(Span):
    verb: str
    case: str
    noun: str
    particle: NotRequired[Span]
    score: float
    suggestion: str | None


class Validation(TypedDict):
    verdict: Verdict
    score: float | None
    triples: list[Triple]


class Paraphrase(Span):
    text: str
    replacement: str
    kind: Literal["synonym", "functional"]
    score: float


class Entity(Span):
    type: EntityType
    score: float


class UdWord(TypedDict):
    upos: str
    head: int  # a token's index; -1 for the root
    deprel: str


class StageError(TypedDict):
    stage: str | None  # None where the sentence reached no stage
    code: Code
    message: str


class Sentence(TypedDict, total=False):
    """A layer is present, perhaps empty, exactly when its stage ran."""

    text: Required[str]
    line: int
    offset: int
    file: str
    row: int
    errors: list[StageError]
    tokens: list[Token]
    reading: str
    accent_phrases: list[AccentPhrase]
    unread: list[Span]
    furigana: list[Furigana]
    functional_expressions: list[FunctionalExpression]
    bunsetsu: list[Bunsetsu]
    coordinations: list[Coordination]
    predicates: list[Predicate]
    synonyms: list[Synonyms]
    validation: Validation
    paraphrases: list[Paraphrase]
    entities: list[Entity]
    ud: list[UdWord]
