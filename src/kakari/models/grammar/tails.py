"""What the function words after a phrase's head say. The same few hundred sequences keep coming back."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from kakari.models.grammar.cases import CASE_OF_PARTICLE
from kakari.models.grammar.lexemes import Lexeme
from kakari.protocol.sentence import Voice

_CAUSATIVES = frozenset({"せる", "させる", "しめる"})
_PASSIVES = frozenset({"れる", "られる"})


class Marks(NamedTuple):
    marker: str  # the closing particles, as written
    case: str | None  # the case that they show


class Tail(NamedTuple):
    has_copula: bool
    voice: Voice
    marks: Marks
    marks_after_nominaliser: Marks | None  # を, in 読むのを
    ending: str  # the last word's lemma and conjugation form


@lru_cache(maxsize=2**12)
def read_tail(lexemes: tuple[Lexeme, ...], head_form: str) -> Tail:
    words = [word for word in lexemes if word.classes.major != "補助記号"]
    first_particle = len(words)
    while first_particle and words[first_particle - 1].classes.major == "助詞":
        first_particle -= 1
    particles = words[first_particle:]
    is_nominalised = bool(particles) and particles[0].pos == "助詞-準体助詞"
    auxiliaries = {word.lemma for word in words if word.pos == "助動詞"}
    lemma, form = (words[-1].lemma, words[-1].conjugation_form) if words else ("", head_form)
    return Tail(
        has_copula=bool(auxiliaries) or any(word.lemma == "ある" for word in words),
        voice=_voice(auxiliaries),
        marks=_marks(particles),
        marks_after_nominaliser=_marks(particles[1:]) if is_nominalised else None,
        ending=f"{lemma} {form.partition('-')[0]}",
    )


def _voice(auxiliaries: set[str]) -> Voice:
    is_passive = bool(auxiliaries & _PASSIVES)
    if auxiliaries & _CAUSATIVES:
        return "causative_passive" if is_passive else "causative"
    return "passive" if is_passive else "active"


def _marks(particles: Sequence[Lexeme]) -> Marks:
    """Of several case particles, the last counts: からの shows ノ."""
    case = None
    for word in particles:
        if word.pos != "助詞-接続助詞":
            case = CASE_OF_PARTICLE.get(word.lemma, case)
    return Marks("".join(word.surface for word in particles), case)
