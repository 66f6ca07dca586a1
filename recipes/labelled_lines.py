"""Labels name a line of raw text by its hash, so that the repository holds none of that text."""

import hashlib
import sys
from collections import defaultdict
from pathlib import Path

from kakari.text.files import read_lines
from kakari.text.tables import read_rows


def labelled_lines(table, paths):
    """Each row's line, labels and offset. A row ends in the hash and the offset."""
    rows = defaultdict(list)
    for _, (*labels, digest, offset) in read_rows(Path(__file__).with_name(table)):
        rows[digest].append((*labels, int(offset)))
    for path in paths:
        for line in read_lines(Path(path)):
            yield from ((line, *row) for row in rows.pop(hashlib.blake2s(line.encode(), digest_size=6).hexdigest(), ()))
    if rows:
        sys.exit(f"{len(rows)} labelled lines are not in these files")
