"""Find the lexicon's forms in a sentence, and describe each one's surroundings."""

import unicodedata
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from kakari.models.functional.connection import connects, describe
from kakari.models.functional.lexicon import Entry, Lexicon
from kakari.models.grammar.lexemes import Lexeme, lexeme_for
from kakari.models.grammar.verbs import is_suru_verb

_LONGEST_FORM = 24
_LOOKAROUND = 6
_NO_WORD = lexeme_for("", "", "")
_FULL_STOP = lexeme_for("。", "。", "補助記号-句点")  # a sentence ends the same with or without one


class Match(NamedTuple):
    """A form of the lexicon in a sentence, in whichever usage."""

    first: int  # token indices; `stop` is exclusive
    stop: int
    entry: Entry
    connects: bool  # the word before is one that the entry may follow


class Context(NamedTuple):
    """A match and its surroundings: what is judged, and all that is kept of a labelled example."""

    form: str
    canonical: str
    headword: str
    type: str
    connects: str
    morphemes: str  # the parts of speech of the form's own tokens
    left_pos: str  # the paper's m-1
    left_form: str
    left_lemma: str
    right_pos: str  # and its m+1
    right_lemma: str
    earlier_particle: str  # the nearest before m-1: 本「を」机において shows a verb that has its object
    next_predicate: str


def find_matches(lexicon: Lexicon, words: Sequence[Lexeme]) -> Iterator[Match]:
    """At each token, the longest form of each headword. Like the paper, leave out forms of one character."""
    surfaces = [word.surface for word in words]
    text = "".join(surfaces)
    if not unicodedata.is_normalized("NFKC", text):
        surfaces = [unicodedata.normalize("NFKC", surface) for surface in surfaces]
        text = "".join(surfaces)
    token_at = {offset: index for index, offset in enumerate(accumulate(map(len, surfaces), initial=0))}
    for offset, first in token_at.items():
        if text[offset : offset + 2] not in lexicon.openings:
            continue
        headwords = []
        for form in reversed(lexicon.forms.prefixes(text[offset : offset + _LONGEST_FORM])):
            stop = token_at.get(offset + len(form))
            if stop and len(form) > 1:
                entries = _of_the_verb(words[stop - 1], lexicon.entries_of(form))
                entry, does_connect = _entry_after(words[first - 1] if first else None, entries)
                if entry.headword not in headwords:
                    headwords.append(entry.headword)
                    yield Match(first, stop, entry, does_connect)


def _of_the_verb(last: Lexeme, entries: Sequence[Entry]) -> Sequence[Entry]:
    """Where two verbs share a form, the entries of the one that stands here: てくれ is of てくれる and of てくる."""
    if len(entries) == 1 or last.classes.major != "動詞":
        return entries
    return [entry for entry in entries if entry.headword.endswith(last.lemma)] or entries


def _entry_after(before: Lexeme | None, entries: Sequence[Entry]) -> tuple[Entry, bool]:
    """The first of a form's entries that may follow that word, or else its very first; and which it is."""
    description = describe(before)
    for entry in entries:
        if connects(entry.after, description):
            return entry, True
    return entries[0], False


def context_of(match: Match, words: Sequence[Lexeme]) -> Context:
    first, stop, entry, _ = match
    left = words[first - 1] if first else _NO_WORD
    right = words[stop] if stop < len(words) else _FULL_STOP
    return Context(
        form=entry.form,
        canonical=entry.canonical,
        headword=entry.headword,
        type=entry.type,
        connects="yes" if match.connects else "no",
        morphemes=" ".join([word.pos for word in words[first:stop]]),
        left_pos=left.pos,
        left_form=left.conjugation_form.partition("-")[0],
        left_lemma=left.lemma,
        right_pos=right.pos,
        right_lemma=right.lemma,
        earlier_particle=_last_particle(words[max(first - _LOOKAROUND, 0) : max(first - 1, 0)]),
        next_predicate=_first_predicate(words[stop : stop + 2 * _LOOKAROUND]),
    )


def _last_particle(words: Sequence[Lexeme]) -> str:
    for word in reversed(words):
        if word.classes.major == "助詞":
            return word.lemma
    return ""


def _first_predicate(words: Sequence[Lexeme]) -> str:
    """The lemma that is likely to be the expression's head: 話す after について, or 説明 of 説明する."""
    for index, word in enumerate(words):
        is_adjective = word.classes.major == "形容詞" or word.pos == "形状詞-一般"
        if word.classes.major == "動詞" or (is_adjective and not _is_adverb(words, index)):
            return words[index - 1].lemma if index and is_suru_verb(words[index - 1], word) else word.lemma
    return ""


def _is_adverb(words: Sequence[Lexeme], index: int) -> bool:
    """Whether an adjective is in its adverbial form: 早く, 静かに."""
    return words[index].surface.endswith("く") or (index + 1 < len(words) and words[index + 1].surface == "に")
