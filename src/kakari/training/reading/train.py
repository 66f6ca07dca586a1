"""Learn homographs' readings, and accent phrases' boundaries and nuclei."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from kakari.corpus.progress import note
from kakari.models.core.arrays import Array
from kakari.models.core.linear import LinearModel
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import Provenance
from kakari.models.morphology.pronunciations import load_pronunciations
from kakari.models.reading.clues import Clues
from kakari.models.reading.homographs import Homographs
from kakari.models.reading.model import FORMAT
from kakari.protocol.errors import InputError
from kakari.text.kana import KANJI, sounds
from kakari.training.analysis import Analysis
from kakari.training.datasets.knp import read_treebanks
from kakari.training.datasets.readings import from_treebank, from_word_list, read_marked, read_recorded
from kakari.training.logistic import Choices, fit_sparse_choices
from kakari.training.provenance import UNRECORDED
from kakari.training.reading.alignment import Aligned, Aligner
from kakari.training.reading.choices import boundary_choices, homograph_choices, nucleus_choices

_PENALTIES = {"homographs": 0.6, "boundaries": 6.0, "nuclei": 1.5}
_TREEBANK_WEIGHT = 0.15  # its readings were mostly chosen by a program, and are those of writing
_WORD_WEIGHT = 0.3
_ENOUGH_SIGHTINGS = 3.0  # by weight, of a reading that no dictionary lists: speakers and labellers slip
_SMALLEST_WEIGHT = 0.025


def train_reading(
    lists: Sequence[Path],
    output: Path,
    *,
    marked: Sequence[Path] = (),
    treebanks: Sequence[Path] = (),
    words: Sequence[Path] = (),
    pronunciations: Path | None = None,
    provenance: Provenance = UNRECORDED,
) -> None:
    """`lists` teach readings and, where they have prosody marks, accents. The other sources teach only readings."""
    FORMAT.check_destination(output)
    lexicon = load_pronunciations(pronunciations)
    recorded = [sentence for path in lists for sentence in read_recorded(path)]
    recorded += [sentence for path in marked for sentence in read_marked(path)]
    listed = [word for path in words for word in from_word_list(path)]
    from_treebanks = [sentence for gold in read_treebanks(treebanks) for sentence in from_treebank(gold)]
    align = Aligner(lexicon)
    aligned = [
        *align(recorded, 1.0),
        *align(listed, _WORD_WEIGHT, as_unlisted=True),
        *align(from_treebanks, _TREEBANK_WEIGHT),
    ]
    note(f"{len(aligned)} of {len(recorded) + len(listed) + len(from_treebanks)} sentences align with their readings")
    accented = [one for one in aligned if one.sentence.nuclei]
    if not accented:
        raise InputError("no sentence with prosody marks (^, #, ] and $) aligns with its words")

    learned, contested = _new_readings(aligned), frozenset(_misread(aligned))
    bunsetsu = (parsed.bunsetsu for parsed in Analysis().parse([one.sentence.text for one in accented]))
    arrays = {
        "contested": StringIndex.build(contested).array,
        **_fit("homographs", homograph_choices(aligned, Homographs(lexicon, learned, contested), Clues(lexicon))),
        **_fit("boundaries", boundary_choices(accented, bunsetsu, align.listed)),
        **_fit("nuclei", nucleus_choices(accented, align.listed)),
    }
    FORMAT.save(output, arrays, {"learned_readings": learned, "trust_in_mecab": 0}, provenance)


def _fit(name: str, choices: Choices) -> dict[str, Array]:
    keys, weights = fit_sparse_choices(choices, _PENALTIES[name])
    matters = abs(weights) >= _SMALLEST_WEIGHT
    return LinearModel.from_keys(keys[matters], weights[matters]).to_arrays(f"{name}_")


def _new_readings(aligned: Sequence[Aligned]) -> dict[str, list[str]]:
    """Those that no dictionary lists, if they were seen often enough, or a sentence marks that very word."""
    seen: defaultdict[tuple[str, str], float] = defaultdict(float)
    for sentence, words, parts, weight in aligned:
        for index, (reading, is_listed) in parts.items():
            start, end, lexeme, is_settled = words[index]
            if not is_listed and not is_settled and KANJI.search(lexeme.surface):
                is_marked = weight == 1 and (start, end) in sentence.readings
                seen[lexeme.surface, reading] += _ENOUGH_SIGHTINGS if is_marked else weight
    learned: defaultdict[str, list[str]] = defaultdict(list)
    for surface, reading in sorted(pair for pair, count in seen.items() if count >= _ENOUGH_SIGHTINGS):
        learned[surface].append(reading)
    return dict(learned)


def _misread(aligned: Sequence[Aligned]) -> Iterator[str]:
    for _, words, parts, _ in aligned:
        for index, (reading, _) in parts.items():
            word = words[index]
            if not word.is_settled and KANJI.search(word.lexeme.surface) and sounds(reading) != sounds(word.reading):
                yield word.lexeme.surface
