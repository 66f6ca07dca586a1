"""Write a treebank of と as "with" and as "and": a parser's trees, with the one arc that companions.tsv labels.

The web pages and encyclopedia of the public treebanks seldom go anywhere with anyone.
python recipes/companions.py PARSER RAW... > companions.knp
"""

import sys
from pathlib import Path

from labelled_lines import labelled_lines

from kakari.training.analysis import Analysis

rows = list(labelled_lines("companions.tsv", sys.argv[2:]))
for (line, label, end), parsed in zip(rows, Analysis(Path(sys.argv[1])).parse([row[0] for row in rows]), strict=True):
    bunsetsu = parsed.bunsetsu
    ends, arcs = [unit["end"] for unit in bunsetsu], [f"{unit['head']}D" for unit in bunsetsu]
    if end not in ends[:-2]:
        continue
    index = ends.index(end)
    if label == "and":
        arcs[index] = f"{index + 1}P"
    elif bunsetsu[index]["head"] == index + 1:
        arcs[index] = arcs[index + 1]
    for unit, arc in zip(bunsetsu, arcs, strict=True):
        text = line[unit["start"] : unit["end"]]
        print(f"* {arc}\n+ {arc}\n{text} {text} {text} 未定義語 15 その他 1 * 0 * 0")
    print("EOS")
