"""The lexicon: read from a table of headwords, held as tries of all their forms."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import StringIndex
from kakari.models.functional.connection import CONNECTIONS
from kakari.models.functional.derivation import derive, standard_form
from kakari.models.functional.table import read_lexicon_rows
from kakari.protocol.errors import unknown_name

SHIPPED_LEXICON = Path(__file__).with_name("lexicon.tsv")
TYPES = ["case", "conjunctive", "adnominal", "conjunction", "auxiliary", "nominal", "focus", "topic"]
STYLES = ["plain", "formal", "casual", "polite"]
_PATTERN = re.compile(r"(?:[\w ]|\{[\w /]*\})*(?:[^\W_]|\{\w+(?:/\w+)*\})[*~^]?")


class Entry(NamedTuple):
    """A form with one meaning."""

    form: str
    canonical: str
    headword: str
    meaning: str
    type: str
    style: str
    after: str  # names of `CONNECTIONS`, between spaces
    rewritten: str  # what to write in its place


def read_entries(path: Path) -> Iterator[Entry]:
    for row in read_lexicon_rows(path):
        try:
            yield from _entries_of(*row.cells)
        except ValueError as error:
            raise row.error(error) from error


def _entries_of(pattern: str, meaning: str, kind: str, style: str, after: str, variants: str) -> Iterator[Entry]:
    _check("type", [kind], TYPES)
    _check("style", [style], STYLES)
    _check("connection", after.split() or [""], list(CONNECTIONS))
    headword = ""
    for label, _, variant in (text.strip().rpartition(":") for text in [pattern, *filter(None, variants.split(","))]):
        # A casual or stiff variant is rewritten as the headword, unless ! says that it connects differently.
        rewrite_as = pattern if label in ("casual", "formal") else None
        label = label.removesuffix("!")
        _check("label", label.split(), [*STYLES, "adnominal"])
        if not _PATTERN.fullmatch(variant):
            raise ValueError(f"{variant!r} is not a pattern")
        headword = headword or standard_form(variant)
        for form in derive(variant, after == "te", rewrite_as):
            adnominal = standard_form(variant) if label == "adnominal" else form.adnominal
            canonical, own_kind = (adnominal, "adnominal") if adnominal else (headword, kind)
            own_style = form.style or (label if label in STYLES else style)
            yield Entry(form.text, canonical, headword, meaning, own_kind, own_style, after, form.rewritten)


def _check(kind: str, names: list[str], choices: list[str]) -> None:
    for name in names:
        if name not in choices:
            raise ValueError(unknown_name(kind, name, choices))


class Lexicon:
    def __init__(self, forms: Array, entries: Array) -> None:
        self.forms = StringIndex(forms)
        self._entries = StringIndex(entries)
        self.entries_of = lru_cache(maxsize=4096)(self._entries_of)
        self.openings = frozenset(form[:2] for form, _ in self.forms.items())  # most tokens begin no form

    @classmethod
    def build(cls, entries: Iterable[Entry]) -> "Lexicon":
        unique: dict[tuple[str, ...], Entry] = {}
        for entry in entries:
            unique.setdefault((entry.form, entry.headword, entry.meaning, entry.type), entry)
        by_form: dict[str, list[Entry]] = {}
        # A headword's own form comes before the same string derived from another: てください, のだろう.
        # A plain form comes before a contraction: てき is of てくる, not of てく.
        for entry in sorted(
            unique.values(), key=lambda entry: (entry.form != entry.canonical, entry.style == "casual")
        ):
            by_form.setdefault(entry.form, []).append(entry)
        records = ("\t".join([*entry, str(rank)]) for found in by_form.values() for rank, entry in enumerate(found))
        return cls(StringIndex.build(by_form).array, StringIndex.build(records).array)

    @property
    def arrays(self) -> dict[str, Array]:
        return {"forms": self.forms.array, "entries": self._entries.array}

    def __iter__(self) -> Iterator[Entry]:
        return (entry for form in sorted(self.forms.strings()) for entry in self._entries_of(form))

    def _entries_of(self, form: str) -> list[Entry]:
        records = [record.split("\t") for record in self._entries.starting_with(f"{form}\t")]
        return [Entry(*record[:-1]) for record in sorted(records, key=lambda record: int(record[-1]))]
