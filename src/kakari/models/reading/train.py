"""Learn homographs' readings, and accent phrases' boundaries and nuclei."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from pathlib import Path

from kakari.models.arrays import Array, NamedWeights
from kakari.models.logistic import Choice, fit_named_choices
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.parser.model import Parser
from kakari.models.progress import note, progress
from kakari.models.reading.accent_features import boundary_features, joints_of, nucleus_options
from kakari.models.reading.alignment import align
from kakari.models.reading.examples import Recorded
from kakari.models.reading.homographs import alternatives, homograph_features
from kakari.models.reading.lexical import spoken_words
from kakari.models.reading.model import FORMAT, breath_groups
from kakari.models.reading.words import Spoken
from kakari.models.store import Provenance
from kakari.protocol.errors import InputError
from kakari.text.kana import sounds

_PENALTIES = {"homographs": 0.12, "boundaries": 1.0, "nuclei": 0.7}
_TREEBANK_WEIGHT = 0.15  # its readings were mostly chosen by a program, and are those of writing
_SMALLEST_WEIGHT = 0.03
_KANJI = re.compile("[一-鿿]")

_Aligned = tuple[Recorded, list[Spoken], list[tuple[str, bool]], float]


def train_reading(
    recorded: Sequence[Recorded],
    from_treebanks: Sequence[Recorded],
    parser: Parser,
    output: Path,
    provenance: Provenance,
) -> None:
    aligned = [*_align_all(recorded, 1.0), *_align_all(from_treebanks, _TREEBANK_WEIGHT)]
    note(f"{len(aligned)} of {len(recorded) + len(from_treebanks)} sentences align with their readings")
    learned = _new_readings(aligned)
    choices: dict[str, list[Choice]] = {name: [] for name in _PENALTIES}
    for sentence, words, parts, weight in progress(aligned, "features"):
        for index, options in enumerate(
            [alternatives(w, shared_tokenizer(), learned.get(w.entry.surface, ())) for w in words]
        ):
            readings = [sounds(option.pronunciation) for option in options]
            if len(options) > 1 and sounds(parts[index][0]) in readings:
                choices["homographs"].append(
                    Choice(homograph_features(words, index, options), readings.index(sounds(parts[index][0])), weight)
                )
        if sentence.nuclei:
            _add_accent_choices(sentence, _as_recorded(words, parts), parser, choices)
    if not choices["nuclei"]:
        raise InputError("no sentence with prosody marks (^, #, ] and $) aligns with its words")

    arrays: dict[str, Array] = {}
    for name, penalty in _PENALTIES.items():
        weights = fit_named_choices(choices[name], penalty).items()
        arrays |= NamedWeights.pack({feature: w for feature, w in weights if abs(w) >= _SMALLEST_WEIGHT}, f"{name}_")
    FORMAT.save(output, arrays, {"learned_readings": learned}, provenance)


def _align_all(sentences: Sequence[Recorded], weight: float) -> Iterator[_Aligned]:
    tokenizer = shared_tokenizer()
    for sentence in progress(sentences, "aligning"):
        words = spoken_words(sentence.text, tokenizer)
        options = [[entry.pronunciation for entry in alternatives(word, tokenizer, ())] for word in words]
        if parts := align(
            options, [len(word.entry.surface) if word.reading else 0 for word in words], sentence.reading
        ):
            yield sentence, words, parts, weight


def _new_readings(aligned: Sequence[_Aligned]) -> dict[str, list[str]]:
    """Those that UniDic does not list, if they were seen enough to be no slip of alignment."""
    seen: Counter[tuple[str, str]] = Counter()
    for _, words, parts, weight in aligned:
        for word, (reading, is_listed) in zip(words, parts, strict=True):
            if not is_listed and not word.is_settled and _KANJI.search(word.entry.surface):
                seen[word.entry.surface, reading] += 3 if weight == 1 else 1
    learned: defaultdict[str, list[str]] = defaultdict(list)
    for surface, reading in sorted(pair for pair, count in seen.items() if count >= 3):
        learned[surface].append(reading)
    return dict(learned)


def _as_recorded(words: Sequence[Spoken], parts: Sequence[tuple[str, bool]]) -> list[Spoken]:
    chosen = []
    for word, (reading, _) in zip(words, parts, strict=True):
        options = alternatives(word, shared_tokenizer(), ())
        entry = next((o for o in options if o.pronunciation == reading), word.entry._replace(pronunciation=reading))
        chosen.append(word._replace(entry=entry))
    return chosen


def _add_accent_choices(
    sentence: Recorded, words: Sequence[Spoken], parser: Parser, choices: Mapping[str, list[Choice]]
) -> None:
    [(bunsetsu, _)] = parser.parse([sentence.text], [shared_tokenizer()(sentence.text)])
    phrase_starts, position = {start for start, _ in sentence.nuclei}, 0
    for group, _ in breath_groups(words):
        edges = list(accumulate((len(word.reading) for word in group), initial=position))
        position = edges[-1]
        for edge, features in zip(edges[1:], boundary_features(group, joints_of(bunsetsu)), strict=False):
            choices["boundaries"].append(Choice([[], features], int(edge in phrase_starts), 1))
        for (start, end), nucleus in sentence.nuclei.items():
            if start < end and start in edges and end in edges:
                options = nucleus_options([word.entry for word in group[edges.index(start) : edges.index(end)]])
                if nucleus in options:
                    choices["nuclei"].append(Choice(list(options.values()), list(options).index(nucleus), 1))
