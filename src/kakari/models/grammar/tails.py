"""What the function words after a phrase's head say. The same few hundred sequences keep coming back."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from kakari.protocol.sentence import Voice

CASE_OF_PARTICLE = dict(
    zip("が を に で と へ の から より まで".split(), "ガ ヲ ニ デ ト ヘ ノ カラ ヨリ マデ".split(), strict=True)
)
_VOICES: dict[tuple[bool, bool], Voice] = {
    (False, False): "active",
    (False, True): "passive",
    (True, False): "causative",
    (True, True): "causative_passive",
}

_Marks = tuple[str, str | None]  # closing particles as written, and the case that they show


class _Word(NamedTuple):
    surface: str
    lemma: str
    pos: str
    conjugation_form: str | None


class Tail(NamedTuple):
    has_copula: bool
    voice: Voice
    marks: _Marks
    marks_after_nominaliser: _Marks | None  # を, in 読むのを
    ending: str


@lru_cache(maxsize=1 << 12)
def read_tail(tokens: tuple[tuple[str, str, str, str | None], ...], head_form: str | None) -> Tail:
    words = [word for word in map(_Word._make, tokens) if not word.pos.startswith("補助記号")]
    first = len(words)
    while first and words[first - 1].pos.startswith("助詞"):
        first -= 1
    particles, auxiliaries = words[first:], {word.lemma for word in words if word.pos == "助動詞"}
    lemma, form = (words[-1].lemma, words[-1].conjugation_form) if words else ("", head_form)
    return Tail(
        bool(auxiliaries) or any(word.lemma == "ある" for word in words),
        _VOICES[bool(auxiliaries & {"せる", "させる", "しめる"}), bool(auxiliaries & {"れる", "られる"})],
        _marks(particles),
        _marks(particles[1:]) if particles and particles[0].pos == "助詞-準体助詞" else None,
        f"{lemma} {(form or '').partition('-')[0]}",
    )


def _marks(particles: Sequence[_Word]) -> _Marks:
    cases = [CASE_OF_PARTICLE.get(word.lemma) for word in particles if word.pos != "助詞-接続助詞"]
    return "".join(word.surface for word in particles), next(filter(None, reversed(cases)), None)
