"""What the network reads: a sentence as chunks, each of content words, their endings and at most one particle.

Chunks are close to bunsetsu, but come from parts of speech alone, because a wrong particle often spoils the parse.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array, owners_of, starts_of
from kakari.models.grammar.lexemes import Lexeme
from kakari.models.grammar.verbs import LIGHT_VERBS
from kakari.models.vectors.model import lookup_key

PARTICLES = ("が", "を", "に", "で", "と", "へ", "から", "より")
NO_PARTICLE = len(PARTICLES)
HEAD, MODIFIER, ENDING, PARTICLE = range(4)  # a word's role in its chunk: 資料, 参考, など and を, in 参考資料などを
REACH = 10  # the chunks after a particle among which its predicate is sought

_FUNCTION_WORDS = ("助詞", "助動詞", "補助記号", "空白", "形状詞-助動詞語幹", "名詞-助動詞語幹")
_COMPOUNDING = ("名詞", "代名詞", "接頭辞", "接尾辞", "形状詞", "記号")
_FLAGS = "takes_particle is_function compounds may_assist takes_assistant is_light_verb takes_light_verb"
SYNTAX = np.dtype([("particle", np.int8), *((flag, bool) for flag in _FLAGS.split())])


def particle_places(words: Sequence[Lexeme]) -> list[int]:
    """Where a sentence has one of `PARTICLES` after something that may be a noun."""
    return [at for at, word in enumerate(words) if _is_particle(word) and at and _takes_particle(words[at - 1])]


def _is_particle(word: Lexeme) -> bool:
    # By its spelling: where it does not belong, MeCab may take で or に for a form of the copula.
    return word.surface in PARTICLES and word.classes.major in ("助詞", "助動詞")


def _takes_particle(word: Lexeme) -> bool:
    return not word.conjugation_type or (word.classes.is_verbal and word.conjugation_form == "連用形-一般")  # 遊びに


def syntax_of(lexemes: Sequence[Lexeme]) -> Array:
    """What chunking needs to know of each, as `SYNTAX`."""
    return np.array([_syntax(lexeme) for lexeme in lexemes], SYNTAX)


def _syntax(word: Lexeme) -> tuple[int, ...]:
    classes = word.classes
    return (
        PARTICLES.index(word.surface) if _is_particle(word) else NO_PARTICLE,
        _takes_particle(word),
        word.pos.startswith(_FUNCTION_WORDS),
        classes.major in _COMPOUNDING,
        classes.may_assist,
        bool(word.conjugation_type) or word.pos == "助詞-接続助詞",
        word.lemma in LIGHT_VERBS,
        classes.takes_light_verb,
    )


def feature_names(word: Lexeme) -> list[str]:
    """A name for each embedded feature. It starts with a letter that alone names that feature's unknown."""
    lemma = lookup_key(word.lemma or word.surface)
    return [f"w{lemma}/{word.classes.major}", f"p{word.pos}/{word.conjugation_form}", f"z{lemma[-1:]}"]


class Chunks(NamedTuple):
    """The chunks of a batch, numbered across its sentences."""

    owners: Array  # for each word, its chunk
    roles: Array  # and its role there
    sizes: Array  # for each sentence, how many chunks it has
    particles: Array  # for each chunk, the place in `PARTICLES` of the one that ends it, or `NO_PARTICLE`

    def bags(self) -> tuple[Array, Array, Array]:
        """The words that are no particle, the bag of each (one for each chunk and role), and its weight there."""
        words = np.flatnonzero(self.roles != PARTICLE)
        bags = self.owners[words] * PARTICLE + self.roles[words]
        return words, bags, (np.bincount(bags)[bags] ** -0.5).astype(np.float32)

    def neighbours(self) -> tuple[Array, Array, Array]:
        """The chunks that end in a particle, the one before each, and the `REACH` after it; -1 outside the sentence."""
        marked = np.flatnonzero(self.particles != NO_PARTICLE)
        sentences = owners_of(self.sizes)[marked]
        before = np.where(marked > starts_of(self.sizes)[sentences], marked - 1, -1)
        after = marked[:, None] + np.arange(1, REACH + 1)
        return marked, before, np.where(after < self.sizes.cumsum()[sentences, None], after, -1)


def chunk(syntax: Array, lengths: Array) -> Chunks:
    """`syntax` has the words of sentences of these `lengths`, none of them 0, end to end."""
    before, firsts = np.roll(syntax, 1), starts_of(lengths)
    is_particle = (syntax["particle"] != NO_PARTICLE) & before["takes_particle"]
    is_particle[firsts] = False
    is_particle &= ~np.roll(is_particle, 1)  # the second of からが starts a chunk
    must_start = np.roll(is_particle, 1)
    must_start[firsts] = True
    assists = syntax["may_assist"] & before["takes_assistant"] | syntax["is_light_verb"] & before["takes_light_verb"]
    is_content = must_start | ~(syntax["is_function"] | assists)
    is_compounded = is_content & ~must_start & syntax["compounds"] & before["compounds"] & np.roll(is_content, 1)
    is_start = is_content & ~is_compounded
    owners = is_start.cumsum() - 1
    roles = np.select([is_particle, ~is_content, np.roll(is_compounded, -1)], [PARTICLE, ENDING, MODIFIER], HEAD)
    particles = np.full(owners[-1] + 1, NO_PARTICLE)
    particles[owners[is_particle]] = syntax["particle"][is_particle]
    return Chunks(owners, roles, np.add.reduceat(is_start, firsts, dtype=int), particles)
