"""Learn what れる means from the lines that voices.tsv labels: python voices.py OUTPUT RAW..."""

import sys
from pathlib import Path

from kakari.models.core.store import Provenance
from kakari.text.tables import read_toml
from kakari.training.frames.voices import train_voices
from kakari.training.provenance import describe_data

output, *raw = map(Path, sys.argv[1:])
labels = Path(__file__).with_name("voices.tsv")
data = describe_data([labels, *raw], read_toml(Path(__file__).with_name("licences.toml")))
train_voices(labels, raw, output, Provenance("python recipes/voices.py", None, data))
