"""Build the supplement to UniDic."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from kakari.corpus.progress import note
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import Provenance
from kakari.models.morphology.supplement import FORMAT
from kakari.models.morphology.user_lexicon import compile_rows
from kakari.training.datasets.edict import read_edict
from kakari.training.datasets.knp import read_treebanks
from kakari.training.provenance import UNRECORDED
from kakari.training.supplement.casual import casual_rows
from kakari.training.supplement.set_phrases import choose_set_phrases


def train_supplement(edict: Path, treebanks: Sequence[Path], output: Path, provenance: Provenance = UNRECORDED) -> None:
    FORMAT.check_destination(output)
    headwords = list(read_edict(edict))
    phrases, rows = choose_set_phrases(headwords, read_treebanks(treebanks)), casual_rows(headwords)
    note(f"{len(phrases)} set phrases, {len({row[0] for row in rows})} casual spellings")
    with TemporaryDirectory() as folder:
        dictionary = np.fromfile(compile_rows(rows, Path(folder)), np.uint8)
    FORMAT.save(output, {"set_phrases": StringIndex.build(phrases).array, "dictionary": dictionary}, {}, provenance)
