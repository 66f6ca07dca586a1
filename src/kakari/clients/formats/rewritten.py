"""Each line with its functional expressions made canonical, and otherwise untouched."""

from kakari.clients.formats.terminal import one_line
from kakari.protocol import Sentence
from kakari.text.inflection import canonical_edits


def as_rewritten(sentence: Sentence) -> str:
    text = sentence["text"]
    for edit in reversed(list(canonical_edits(sentence))):
        text = edit.applied_to(text)
    return f"{one_line(text)}\n"
