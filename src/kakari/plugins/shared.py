"""What the built-in stages pass each other about a sentence, beside its layers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from kakari.plugins.work import Draft
from kakari.protocol import Validation

if TYPE_CHECKING:  # the broker imports the pipeline, and must load no model
    from kakari.models.grammar.lexemes import Words
    from kakari.models.grammar.links import Link
    from kakari.models.grammar.phrases import Phrase
    from kakari.models.morphology.tokenizer import Tokenizer
    from kakari.models.morphology.unidic import Located
    from kakari.models.parser.scores import ParseScores
    from kakari.models.reading.words import Spoken

KEY = "_kakari"

# From an analysed sentence and texts that might take its place, to their verdicts.
ValidateRewrites = Callable[[Draft, Sequence[str]], list[Validation | None]]


@dataclass(slots=True)
class Shared:
    """One sentence's private state. None of it is a layer, so a plugin can replace a stage without providing it."""

    validate_rewrites: ValidateRewrites  # with the stages that this sentence is going through
    tokenizer: "Tokenizer | None" = None  # it knows the user's words
    entries: "list[Located] | None" = None  # what it found, with UniDic's accents
    parse_scores: "ParseScores | None" = None
    spoken: "list[Spoken] | None" = None  # the words as the reading stage has read them
    is_revised: bool = False  # a plugin has had the sentence
    # Worked out from the layers when first asked for: see `builtin/views.py`.
    words: "Words | None" = None
    phrases: "list[Phrase] | None" = None
    links: "dict[int, list[Link]] | None" = None

    def forget_views(self) -> None:
        """Drop what was worked out from the layers, which a plugin may have changed."""
        self.words = self.phrases = self.links = None
        self.is_revised = True


def shared(sentence: Draft) -> Shared:
    found: Shared = sentence[KEY]
    return found
