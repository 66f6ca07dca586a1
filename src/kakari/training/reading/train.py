"""Learn homographs' readings, and accent phrases' boundaries and nuclei."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import numpy as np

from kakari.corpus.progress import note, progress
from kakari.models.core.hashing import NO_FEATURE
from kakari.models.core.linear import LinearModel
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import Provenance
from kakari.models.grammar.lexemes import Lexeme
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.reading.boundaries import boundary_features, bunsetsu_joints, joints_in
from kakari.models.reading.homographs import Homographs, homograph_features
from kakari.models.reading.lexical import spoken_words
from kakari.models.reading.model import FORMAT
from kakari.models.reading.nuclei import nucleus_options
from kakari.models.reading.speech import Speech
from kakari.models.reading.words import Spoken, breath_groups
from kakari.protocol import Bunsetsu
from kakari.protocol.errors import InputError
from kakari.text.kana import KANJI, sounds
from kakari.training.analysis import Analysis
from kakari.training.datasets.knp import read_treebanks
from kakari.training.datasets.readings import Recorded, from_treebank, from_word_list, read_recorded
from kakari.training.logistic import Choice, fit_sparse_choices
from kakari.training.provenance import UNRECORDED
from kakari.training.reading.alignment import align

_PENALTIES = {"homographs": 0.12, "boundaries": 1.0, "nuclei": 0.7}
_TREEBANK_WEIGHT = 0.15  # its readings were mostly chosen by a program, and are those of writing
_SMALLEST_WEIGHT = 0.03
_UNIDIC = Homographs({})


class _Aligned(NamedTuple):
    sentence: Recorded
    words: list[Spoken]
    parts: list[tuple[str, bool]]  # each word's true reading, and whether UniDic lists it
    weight: float


def train_reading(
    lists: Sequence[Path],
    output: Path,
    *,
    treebanks: Sequence[Path] = (),
    words: Sequence[Path] = (),
    provenance: Provenance = UNRECORDED,
) -> None:
    """`lists` teach readings and, where they have prosody marks, accents; `treebanks` and `words` only readings."""
    FORMAT.check_destination(output)
    recorded = [sentence for path in lists for sentence in read_recorded(path)]
    recorded += [word for path in words for word in from_word_list(path)]
    from_treebanks = [sentence for gold in read_treebanks(treebanks) for sentence in from_treebank(gold)]
    aligned = [*_align_all(recorded, 1.0), *_align_all(from_treebanks, _TREEBANK_WEIGHT)]
    note(f"{len(aligned)} of {len(recorded) + len(from_treebanks)} sentences align with their readings")
    learned = _new_readings(aligned)
    marked = [one for one in aligned if one.sentence.nuclei]
    parses = zip(marked, Analysis().parse([one.sentence.text for one in marked]), strict=True)
    choices = {
        "homographs": list(_homograph_choices(aligned, Homographs(learned))),
        "boundaries": [choice for one, parsed in parses for choice in _boundary_choices(one, parsed.bunsetsu)],
        "nuclei": [choice for one in marked for choice in _nucleus_choices(one)],
    }
    if not choices["nuclei"]:
        raise InputError("no sentence with prosody marks (^, #, ] and $) aligns with its words")

    arrays = {"contested": StringIndex.build(_misread(aligned)).array}
    for name, penalty in _PENALTIES.items():
        fitted = fit_sparse_choices(choices[name], penalty)
        keys, weights = np.array(list(fitted), np.uint64), np.array(list(fitted.values()))
        matters = abs(weights) >= _SMALLEST_WEIGHT
        arrays |= LinearModel.from_keys(keys[matters], weights[matters]).to_arrays(f"{name}_")
    FORMAT.save(output, arrays, {"learned_readings": learned}, provenance)


def _align_all(sentences: Sequence[Recorded], weight: float) -> Iterator[_Aligned]:
    for sentence in progress(sentences, "aligning"):
        words = spoken_words(sentence.text, shared_tokenizer())
        options = [[lexeme.pronunciation for lexeme in _UNIDIC.of(word)] for word in words]
        guessable = [len(word.lexeme.surface) if word.reading else 0 for word in words]
        if parts := align(options, guessable, sentence.reading):
            yield _Aligned(sentence, words, parts, weight)


def _new_readings(aligned: Sequence[_Aligned]) -> dict[str, list[str]]:
    """Those that UniDic does not list, if they were seen enough to be no slip of alignment."""
    seen: Counter[tuple[str, str]] = Counter()
    for _, words, parts, weight in aligned:
        for word, (reading, is_listed) in zip(words, parts, strict=True):
            if not is_listed and not word.is_settled and KANJI.search(word.lexeme.surface):
                seen[word.lexeme.surface, reading] += 3 if weight == 1 else 1
    learned: defaultdict[str, list[str]] = defaultdict(list)
    for surface, reading in sorted(pair for pair, count in seen.items() if count >= 3):
        learned[surface].append(reading)
    return dict(learned)


def _misread(aligned: Sequence[_Aligned]) -> Iterator[str]:
    for _, words, parts, _ in aligned:
        for word, (reading, _) in zip(words, parts, strict=True):
            if KANJI.search(word.lexeme.surface) and sounds(reading) != sounds(word.reading):
                yield word.lexeme.surface


def _homograph_choices(aligned: Sequence[_Aligned], homographs: Homographs) -> Iterator[Choice]:
    for _, words, parts, weight in progress(aligned, "features"):
        for index, options in homographs.in_doubt(words):
            readings, wanted = [sounds(option.pronunciation) for option in options], sounds(parts[index][0])
            if wanted in readings:
                keys, owners = homograph_features([(words, index, options)])
                features = [keys[owners == option].tolist() for option in range(len(options))]
                yield Choice(features, readings.index(wanted), weight)


def _boundary_choices(aligned: _Aligned, bunsetsu: Sequence[Bunsetsu]) -> Iterator[Choice]:
    phrase_starts = {start for start, _ in aligned.sentence.nuclei}
    for group, offsets in _recorded_groups(aligned):
        joints = np.array(joints_in(group, bunsetsu_joints(bunsetsu)))
        words, features = boundary_features(Speech([word.lexeme for word in group]), joints)
        for word, keys in zip(words, features.T.tolist(), strict=True):
            yield Choice([[], keys], int(offsets[word] in phrase_starts), 1)


def _nucleus_choices(aligned: _Aligned) -> Iterator[Choice]:
    """For the phrases that begin and end with a word."""
    lexemes: list[Lexeme] = []
    edges, nuclei = [0], []
    for group, offsets in _recorded_groups(aligned):
        for (start, end), nucleus in aligned.sentence.nuclei.items():
            if start < end and start in offsets and end in offsets:
                lexemes += [word.lexeme for word in group[offsets.index(start) : offsets.index(end)]]
                edges.append(len(lexemes))
                nuclei.append(nucleus)
    options = nucleus_options(Speech(lexemes), np.array(edges))
    for phrase, nucleus in enumerate(nuclei):
        if nucleus in (likely := options.nuclei[own := options.phrases == phrase].tolist()):
            features = [keys[keys != NO_FEATURE].tolist() for keys in options.features.T[own]]
            yield Choice(features, likely.index(nucleus), 1)


def _recorded_groups(aligned: _Aligned) -> Iterator[tuple[list[Spoken], list[int]]]:
    """Each breath group with its words' true readings, and their edges in the sentence's reading."""
    words, position = [], 0
    for word, (reading, _) in zip(aligned.words, aligned.parts, strict=True):
        listed = (option for option in _UNIDIC.of(word) if option.pronunciation == reading)
        words.append(word._replace(lexeme=next(listed, word.lexeme.revised(pronunciation=reading))))
    for group, _ in breath_groups(words):
        offsets = list(accumulate((len(word.reading) for word in group), initial=position))
        position = offsets[-1]
        yield group, offsets
