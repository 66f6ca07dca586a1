"""Draw set phrases and casual adjectives from EDICT: python supplement.py OUTPUT EDICT TREEBANK..."""

import sys
from pathlib import Path

from kakari.models.core.store import Provenance
from kakari.text.tables import read_toml
from kakari.training.provenance import describe_data
from kakari.training.supplement.train import train_supplement

output, edict, *treebanks = map(Path, sys.argv[1:])
data = describe_data([edict, *treebanks], read_toml(Path(__file__).with_name("licences.toml")))
train_supplement(edict, treebanks, output, Provenance("python recipes/supplement.py", None, data))
