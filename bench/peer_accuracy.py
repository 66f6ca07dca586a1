"""Score the peers as `kakari evaluate` scores kakari."""

import argparse
import json
import subprocess
from pathlib import Path

from kakari.training.datasets.conllu import read_conllu
from kakari.training.datasets.knp import read_treebanks
from kakari.training.datasets.readings import read_recorded
from kakari.training.evaluation.annotations import score_ud
from kakari.training.evaluation.readings import score_readings
from kakari.training.evaluation.treebank import score_treebank


def analysed(python, peer, golds):
    command, texts = [python, Path(__file__).with_name("peer_layers.py"), peer], [gold.text for gold in golds]
    output = subprocess.run(command, input=json.dumps(texts), stdout=subprocess.PIPE, text=True, check=True).stdout
    return json.loads(output.splitlines()[-1])


def figures(python, path):
    if ".conllu" in path.suffixes:
        golds = list(read_conllu([path]))
        yield "ginza", score_ud(golds, analysed(python, "ginza", golds))
    elif ".txt" in path.suffixes:
        golds = list(read_recorded(path))
        for peer in "openjtalk", "haqumei":
            found = score_readings(zip(golds, analysed(python, peer, golds), strict=True))
            yield peer, {name: figure for name, figure in found.items() if not name.startswith("dictionary")}
    else:
        golds = list(read_treebanks([path]))
        yield "ginza", score_treebank(golds, analysed(python, "ginza", golds))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peers_python", help="an interpreter that has GiNZA, pyopenjtalk-plus and haqumei")
    parser.add_argument("files", type=Path, nargs="+", help="CoNLL-U, lists of readings (.txt), or KNP treebanks")
    given = parser.parse_args()
    for file in given.files:
        for peer, found in figures(given.peers_python, file):
            print(file.name, peer, json.dumps(found))
