"""What an aligned sentence teaches: for each decision of the reading stage, its options and the right one."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

import numpy as np

from kakari.models.core.arrays import starts_of
from kakari.models.core.hashing import NO_FEATURE
from kakari.models.grammar.lexemes import Lexeme
from kakari.models.reading.boundaries import boundary_features, bunsetsu_joints, joints_in
from kakari.models.reading.clues import Clues, Doubt
from kakari.models.reading.homographs import Homographs
from kakari.models.reading.nuclei import nucleus_options
from kakari.models.reading.speech import Speech
from kakari.models.reading.words import Spoken, breath_groups
from kakari.protocol import Bunsetsu
from kakari.text.kana import sounds
from kakari.training.logistic import Choices
from kakari.training.reading.alignment import Aligned

_BOUNDARY_WEIGHT = 1.3  # a missed boundary spoils two phrases, and a needless one only one


def homograph_choices(aligned: Sequence[Aligned], homographs: Homographs, clues: Clues) -> Choices:
    doubts: list[Doubt] = []
    right, weights = [], []
    for _, words, parts, weight in aligned:
        for index, options in homographs.in_doubt(words):
            readings = [sounds(option.lexeme.pronunciation) for option in options]
            if index in parts and (wanted := sounds(parts[index][0])) in readings:
                doubts.append((words, index, options))
                right.append(readings.index(wanted))
                weights.append(weight)
    keys, owners = clues(doubts) if doubts else (np.zeros(0, np.uint64), np.zeros(0, int))
    sizes = np.array([len(options) for _, _, options in doubts], int)
    return Choices(keys, owners, sizes, np.array(right, int), np.array(weights))


def boundary_choices(aligned: Sequence[Aligned], bunsetsu: Iterable[Sequence[Bunsetsu]], listed: Homographs) -> Choices:
    """Before each word: no boundary, which has no features, or the start of an accent phrase."""
    spoken: list[Spoken] = []
    joints, begins = [], []
    for one, of_bunsetsu in zip(aligned, map(bunsetsu_joints, bunsetsu), strict=True):
        phrase_starts = {start for start, _ in one.sentence.nuclei}
        for group, offsets in _recorded_groups(one, listed):
            spoken += group
            joints += joints_in(group, of_bunsetsu)
            begins += [offset in phrase_starts for offset in offsets[:-1]]
    speech, is_settled = Speech([word.lexeme for word in spoken]), np.array([word.is_settled for word in spoken])
    words, features = boundary_features(speech, np.array(joints), is_settled)
    owners = np.tile(2 * np.arange(len(words)) + 1, len(features))
    right = np.array(begins, int)[words]
    return Choices(features.ravel(), owners, np.full(len(words), 2), right, np.where(right, _BOUNDARY_WEIGHT, 1))


def nucleus_choices(aligned: Sequence[Aligned], listed: Homographs) -> Choices:
    """For the phrases that begin and end with a word. One whose nucleus is no option weighs nothing."""
    lexemes: list[Lexeme] = []
    edges, nuclei = [0], []
    for one in aligned:
        for group, offsets in _recorded_groups(one, listed):
            for (start, end), nucleus in one.sentence.nuclei.items():
                if start < end and start in offsets and end in offsets:
                    lexemes += [word.lexeme for word in group[offsets.index(start) : offsets.index(end)]]
                    edges.append(len(lexemes))
                    nuclei.append(nucleus)
    options = nucleus_options(Speech(lexemes), np.array(edges))
    order, sizes = options.phrases.argsort(kind="stable"), np.bincount(options.phrases)
    phrases, features = options.phrases[order], options.features[:, order]
    matches = np.flatnonzero(options.nuclei[order] == np.array(nuclei)[phrases])
    right, weights = np.zeros(len(sizes), int), np.zeros(len(sizes))
    right[phrases[matches]], weights[phrases[matches]] = matches - starts_of(sizes)[phrases[matches]], 1
    is_feature = features != NO_FEATURE
    return Choices(features[is_feature], is_feature.nonzero()[1], sizes, right, weights)


def _recorded_groups(aligned: Aligned, listed: Homographs) -> Iterator[tuple[list[Spoken], list[int]]]:
    """Each breath group with its words' true readings, and their edges in the sentence's reading."""
    words, position = [], 0
    for word, (reading, _) in zip(aligned.words, aligned.parts.values(), strict=True):
        if reading != word.reading:
            options = (option for option in listed.of(word) if option.pronunciation == reading)
            word = word._replace(lexeme=next(options, word.lexeme.revised(pronunciation=reading)))
        words.append(word)
    for group, _ in breath_groups(words):
        offsets = list(accumulate((len(word.reading) for word in group), initial=position))
        position = offsets[-1]
        yield group, offsets
