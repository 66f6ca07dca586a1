"""Put the readings of contexts.tsv back into the lines of raw text that they were given for.

python recipes/contexts.py RAW... > contexts.txt
"""

import hashlib
import sys
from collections import defaultdict
from pathlib import Path

from kakari.text.files import read_lines
from kakari.text.tables import read_rows

labels = defaultdict(list)
for _, (word, reading, digest, offset) in read_rows(Path(__file__).with_name("contexts.tsv")):
    labels[digest].append((word, reading, int(offset)))

for path in sys.argv[1:]:
    for line in read_lines(Path(path)):
        for word, reading, offset in labels.pop(hashlib.blake2s(line.encode(), digest_size=6).hexdigest(), ()):
            print(f"{line[:offset]}[{word}|{reading}]{line[offset + len(word) :]}")
if labels:
    sys.exit(f"{len(labels)} labelled lines are not in these files")
