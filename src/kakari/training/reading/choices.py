"""What an aligned sentence teaches: for each decision of the reading stage, its options and the right one."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np

from kakari.corpus.progress import progress
from kakari.models.core.hashing import NO_FEATURE
from kakari.models.grammar.lexemes import Lexeme
from kakari.models.reading.boundaries import boundary_features, bunsetsu_joints, joints_in
from kakari.models.reading.homographs import Homographs, homograph_features
from kakari.models.reading.nuclei import nucleus_options
from kakari.models.reading.speech import Speech
from kakari.models.reading.words import Spoken, breath_groups
from kakari.protocol import Bunsetsu
from kakari.text.kana import sounds
from kakari.training.logistic import Choice
from kakari.training.reading.alignment import UNIDIC, Aligned


def homograph_choices(aligned: Sequence[Aligned], homographs: Homographs) -> Iterator[Choice]:
    for _, words, parts, weight in progress(aligned, "features"):
        for index, options in homographs.in_doubt(words):
            true_reading, _ = parts[index]
            readings, wanted = [sounds(option.pronunciation) for option in options], sounds(true_reading)
            if wanted in readings:
                keys, owners = homograph_features([(words, index, options)])
                features = [keys[owners == option].tolist() for option in range(len(options))]
                yield Choice(features, readings.index(wanted), weight)


def boundary_choices(aligned: Aligned, bunsetsu: Sequence[Bunsetsu]) -> Iterator[Choice]:
    """Before each word: no boundary, which has no features, or the start of an accent phrase."""
    phrase_starts = {start for start, _ in aligned.sentence.nuclei}
    for group, offsets in _recorded_groups(aligned):
        joints = np.array(joints_in(group, bunsetsu_joints(bunsetsu)))
        words, features = boundary_features(Speech([word.lexeme for word in group]), joints)
        for word, keys in zip(words, features.T.tolist(), strict=True):
            yield Choice([[], keys], int(offsets[word] in phrase_starts), 1)


def nucleus_choices(aligned: Aligned) -> Iterator[Choice]:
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
        is_own = options.phrases == phrase
        offered = options.nuclei[is_own].tolist()
        if nucleus in offered:
            features = [keys[keys != NO_FEATURE].tolist() for keys in options.features.T[is_own]]
            yield Choice(features, offered.index(nucleus), 1)


def _recorded_groups(aligned: Aligned) -> Iterator[tuple[list[Spoken], list[int]]]:
    """Each breath group with its words' true readings, and their edges in the sentence's reading."""
    words, position = [], 0
    for word, (reading, _) in zip(aligned.words, aligned.parts, strict=True):
        listed = (option for option in UNIDIC.of(word) if option.pronunciation == reading)
        words.append(word._replace(lexeme=next(listed, word.lexeme.revised(pronunciation=reading))))
    for group, _ in breath_groups(words):
        offsets = list(accumulate((len(word.reading) for word in group), initial=position))
        position = offsets[-1]
        yield group, offsets
