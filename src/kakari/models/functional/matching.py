"""Find the lexicon's forms in a sentence, and describe each one's surroundings."""

import unicodedata
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from kakari.models.functional.connection import connects, describe
from kakari.models.functional.lexicon import Entry, Lexicon
from kakari.protocol import Token

_LONGEST_FORM = 24
_LOOKAROUND = 6


class Match(NamedTuple):
    first: int  # token indices; `stop` is exclusive
    stop: int
    entry: Entry
    connects: bool


class Context(NamedTuple):
    """All that is kept of a labelled example."""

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


def find_matches(lexicon: Lexicon, tokens: Sequence[Token]) -> Iterator[Match]:
    """At each token, the longest form of each headword. Like the paper, leave out forms of one character."""
    surfaces = [token["surface"] for token in tokens]
    if not unicodedata.is_normalized("NFKC", text := "".join(surfaces)):
        surfaces = [unicodedata.normalize("NFKC", surface) for surface in surfaces]
        text = "".join(surfaces)
    token_at = {offset: index for index, offset in enumerate(accumulate(map(len, surfaces), initial=0))}
    openings = lexicon.openings
    for offset in [offset for offset in token_at if text[offset : offset + 2] in openings]:
        first, headwords = token_at[offset], []
        for form in reversed(lexicon.forms.prefixes(text[offset : offset + _LONGEST_FORM])):
            if len(form) > 1 and (stop := token_at.get(offset + len(form))):
                before, entries = describe(tokens[first - 1] if first else None), lexicon.entries_of(form)
                fitting = next((entry for entry in entries if connects(entry.after, before)), None)
                entry = fitting or entries[0]
                if entry.headword not in headwords:
                    headwords.append(entry.headword)
                    yield Match(first, stop, entry, fitting is not None)


def context_of(match: Match, tokens: Sequence[Token]) -> Context:
    first, stop, entry, _ = match
    left, right = tokens[first - 1] if first else None, tokens[stop] if stop < len(tokens) else None
    earlier = reversed(tokens[max(first - _LOOKAROUND, 0) : max(first - 1, 0)])
    return Context(
        entry.form,
        entry.canonical,
        entry.headword,
        entry.type,
        "yes" if match.connects else "no",
        " ".join([token["pos"] for token in tokens[first:stop]]),
        left["pos"] if left else "",
        (left["conjugation_form"] or "").partition("-")[0] if left else "",
        left["lemma"] if left else "",
        right["pos"] if right else "補助記号-句点",  # a sentence ends the same with or without its 。
        right["lemma"] if right else "。",
        next((token["lemma"] for token in earlier if token["pos"].startswith("助詞")), ""),
        _next_predicate(tokens[stop : stop + 2 * _LOOKAROUND]),
    )


def _next_predicate(tokens: Sequence[Token]) -> str:
    """話す after について, or 歩く: it is likely to be the phrase's head."""
    for index, token in enumerate(tokens):
        if token["pos"].startswith("動詞") or (
            token["pos"].startswith(("形容詞", "形状詞-一般")) and not _is_adverb(tokens, index)
        ):
            is_light = token["lemma"] == "する" and index > 0 and tokens[index - 1]["pos"].startswith("名詞")
            return tokens[index - is_light]["lemma"]
    return ""


def _is_adverb(tokens: Sequence[Token], index: int) -> bool:
    return tokens[index]["surface"][-1] == "く" or any(t["surface"] == "に" for t in tokens[index + 1 : index + 2])
