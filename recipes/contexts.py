"""Put the readings of contexts.tsv back into the lines of raw text that they were given for.

python recipes/contexts.py RAW... > contexts.txt
"""

import sys

from labelled_lines import labelled_lines

for line, word, reading, offset in labelled_lines("contexts.tsv", sys.argv[1:]):
    print(f"{line[:offset]}[{word}|{reading}]{line[offset + len(word) :]}")
