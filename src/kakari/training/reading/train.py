"""Learn homographs' readings, and accent phrases' boundaries and nuclei."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from kakari.corpus.progress import note
from kakari.models.core.linear import LinearModel
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import Provenance
from kakari.models.reading.homographs import Homographs
from kakari.models.reading.model import FORMAT
from kakari.protocol.errors import InputError
from kakari.text.kana import KANJI, sounds
from kakari.training.analysis import Analysis
from kakari.training.datasets.knp import read_treebanks
from kakari.training.datasets.readings import from_treebank, from_word_list, read_recorded
from kakari.training.logistic import fit_sparse_choices
from kakari.training.provenance import UNRECORDED
from kakari.training.reading.alignment import Aligned, align_all
from kakari.training.reading.choices import boundary_choices, homograph_choices, nucleus_choices

_PENALTIES = {"homographs": 0.12, "boundaries": 1.0, "nuclei": 0.7}
_TREEBANK_WEIGHT = 0.15  # its readings were mostly chosen by a program, and are those of writing
_LEAST_SIGHTINGS = 3  # of a new reading in a treebank; one in a list is enough
_SMALLEST_WEIGHT = 0.03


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
    aligned = [*align_all(recorded, 1.0), *align_all(from_treebanks, _TREEBANK_WEIGHT)]
    note(f"{len(aligned)} of {len(recorded) + len(from_treebanks)} sentences align with their readings")
    learned = _new_readings(aligned)
    marked = [one for one in aligned if one.sentence.nuclei]
    parses = zip(marked, Analysis().parse([one.sentence.text for one in marked]), strict=True)
    choices = {
        "homographs": list(homograph_choices(aligned, Homographs(learned))),
        "boundaries": [choice for one, parsed in parses for choice in boundary_choices(one, parsed.bunsetsu)],
        "nuclei": [choice for one in marked for choice in nucleus_choices(one)],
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


def _new_readings(aligned: Sequence[Aligned]) -> dict[str, list[str]]:
    """Those that UniDic does not list, if they were seen enough to be no slip of alignment."""
    seen: Counter[tuple[str, str]] = Counter()
    for _, words, parts, weight in aligned:
        for word, (reading, is_listed) in zip(words, parts, strict=True):
            if not is_listed and not word.is_settled and KANJI.search(word.lexeme.surface):
                seen[word.lexeme.surface, reading] += 1 if weight == _TREEBANK_WEIGHT else _LEAST_SIGHTINGS
    learned: defaultdict[str, list[str]] = defaultdict(list)
    for surface, reading in sorted(pair for pair, count in seen.items() if count >= _LEAST_SIGHTINGS):
        learned[surface].append(reading)
    return dict(learned)


def _misread(aligned: Sequence[Aligned]) -> Iterator[str]:
    for _, words, parts, _ in aligned:
        for word, (reading, _) in zip(words, parts, strict=True):
            if KANJI.search(word.lexeme.surface) and sounds(reading) != sounds(word.reading):
                yield word.lexeme.surface
