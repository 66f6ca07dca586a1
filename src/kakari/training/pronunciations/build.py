"""Gather the dictionaries' facts into one model."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from kakari.models.core.store import Provenance
from kakari.models.morphology.normalise import normalise
from kakari.models.morphology.pronunciations import FORMAT, WORDS, Entry, Kind, as_arrays
from kakari.models.morphology.user_words import as_kana
from kakari.text.files import read_lines
from kakari.text.kana import KANJI, to_katakana
from kakari.text.tables import Row, read_rows
from kakari.training.datasets.edict import read_edict
from kakari.training.datasets.raw_text import sample_sentences
from kakari.training.pronunciations import latin, names, words
from kakari.training.provenance import UNRECORDED

_SENTENCES_A_FILE = 15_000
_PEOPLE_A_SIGHTING = 2_000  # a surname that this many bear weighs as one use of a name in the text


def build_pronunciations(
    edict: Path,
    output: Path,
    *,
    enamdict: Path | None = None,
    surnames: Path | None = None,
    categories: Path | None = None,
    corrections: Path | None = None,
    raw: Sequence[Path] = (),
    seed: int = 1,
    provenance: Provenance = UNRECORDED,
) -> None:
    """`corrections` outrank the rest. `raw` is running text, to count readings in."""
    FORMAT.check_destination(output)
    bearers = dict(read_surnames(surnames)) if surnames else {}
    corrected = dict(read_corrections(corrections)) if corrections else {}
    headwords, named = list(read_edict(edict)), list(read_edict(enamdict)) if enamdict else []

    standings = words.standings_of(headwords)
    compounds = list(words.compounds(standings))
    in_text = words.count_in_text(sample_sentences(raw, _SENTENCES_A_FILE, seed))
    first, later = words.count_parts(compounds)
    usages = words.usages_of(standings, in_text, first + words.count_bound_kanji(standings), later)

    known_names = names.names_of(named)
    sightings = names.sightings_of(known_names)
    frequencies = Counter({kana: count for (lemma, kana), count in in_text.items() if lemma in known_names})
    frequencies.update({kana: count // _PEOPLE_A_SIGHTING for (_, kana), count in bearers.items()})
    entries = [
        *compounds,
        *names.misread_names(known_names, sightings),
        *names.common_surnames(bearers, known_names, sightings),
        *((term, Entry(Kind.WORD, kana)) for term, kana in latin.listed_terms([*headwords, *named]).items()),
        *latin.english_like_romaji(headwords),
        *latin.long_vowels(frequencies),
    ]
    entries = [(spelling, entry) for spelling, entry in entries if spelling not in corrected or entry.kind not in WORDS]
    entries += [(spelling, Entry(Kind.CORRECTION, kana)) for spelling, kana in corrected.items()]
    FORMAT.save(output, as_arrays(entries, usages, read_topics(categories) if categories else ()), {}, provenance)


def read_surnames(path: Path) -> Iterator[tuple[tuple[str, str], int]]:
    """Rows of `spelling,bearers,reading`."""
    for number, line in enumerate(read_lines(path), 1):
        spelling, bearers, reading, *_ = cells = [*line.split(","), "", ""]
        if bearers.isdecimal() and reading:
            yield (spelling, to_katakana(reading)), int(bearers)
        elif line.strip():
            raise Row(f"{path}:{number}", cells).error("expected `surname,how many bear it,reading`")


def read_corrections(path: Path) -> Iterator[tuple[str, str]]:
    """Rows of a spelling and its reading."""
    for row in read_rows(path):
        if len(row.cells) != 2 or not (kana := as_kana(row.cells[1])):
            raise row.error("expected a word and its reading in kana")
        yield normalise(row.cells[0])[0], kana


def read_topics(path: Path) -> Iterator[tuple[str, str]]:
    """JUMAN's rows: word, part of speech, spellings, categories, domains."""
    for row in read_rows(path):
        _, _, spellings, categories, domains, *_ = [*row.cells, *[""] * 4]
        for index, spelling in enumerate(spellings.split("|")):
            if not index or all(map(KANJI.match, spelling)):
                yield from ((spelling, topic) for topic in f"{categories};{domains}".split(";") if topic)
