"""Have the released kakari write tests/fixtures/released. Nothing newer may ever write them.

    PYTHONPATH=RELEASED/src:tests python tests/released/write_fixtures.py OLDER/src

RELEASED is a checkout of commit 7992458, and OLDER one of 31c63db, whose reading models are of version 1.
"""

import io
import json
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

import msgpack
import numpy as np
from support import FIXTURES, Daemon, run
from support.surface import surface

from kakari.clients.web.app import Service

HABITS = {
    "積んだ": "荷物 貨物 経験 体験",
    "読む": "本 雑誌 新聞",
    "飲む": "水 茶 酒",
    "運ぶ": "机 椅子 箱",
    "描く": "緑 海 山",
}
RAW = [f"{who}が{noun}を{verb}。\n" for who in "父母兄姉" for verb, nouns in HABITS.items() for noun in nouns.split()]
TEXTS = {
    "raw.txt": "".join(RAW),
    "more.txt": "".join(f"{who}がりんごを食べた。\n" for who in "父母兄姉"),
    "corpus.txt": "".join(f"{number}個の箱を倉庫へ運んだ。雨だ。\n" for number in range(24)),
    "lexicon.tsv": "を {睨/にら}む~\ttoward\tcase\tplain\tnoun\n",
    "examples.txt": "{選挙/上場}[をにらんで]準備する。\n{敵/彼}<をにらんで>黙った。\n",
    "pairs.tsv": "彼が選挙に立った。\t彼が選挙に出馬した。\n彼が立った。\t彼が出馬した。\n",
    "pool.tsv": "本を読む。\t雑誌を読む。\n水を飲む。\t机を飲む。\n",
    "readings.txt": "1:明日は雨が降る。,^ミョ]ーニチワ#ア[メガ#フ[ル$\n" * 10,
    "words.csv": "表記,読み,アクセント,品詞\n超電磁砲,れーるがん,4,\n一,はじめ,0,人名\n",
    "config.toml": """\
bind = "tcp://127.0.0.1:*"
workers = 1
deadline = 60
queue = 64
log_level = "info"
insecure = false
disable = []

[stages]
morphology = { user_dictionary = ["words.csv"] }
functional = { model = "functional", vectors = "vectors", lexicon = "lexicon.tsv", method = "combined" }
dependency = { model = "parser" }
coordination = { model = "coordination" }
case = { model = "frames", method = "combined" }
synonyms = { model = "synonyms", domains = ["synonyms"], frames = "frames" }
validation = { model = "validation", frames = "frames", method = "combined", threshold = 0.5 }
paraphrase = { parser = "parser", synonyms = "synonyms" }
reading = { model = "reading" }
""",
}
COMMANDS = """\
train vectors vectors.whl more.txt -o vectors
train parser treebank.knp --epochs 80 -o parser
train functional examples.txt --lexicon lexicon.tsv --from-scratch --vectors vectors -o functional
train coordination treebank.knp --raw raw.txt --workers 1 --epochs 60 --without parser -o coordination
train coordination treebank.knp --raw raw.txt --workers 1 -o coordination-on-parser
train frames raw.txt --workers 1 -o frames
train frames raw.txt more.txt --parser parser --work parses --workers 1 -o ../unused
train synonyms pairs.tsv -o synonyms
train reading readings.txt -o reading
label pool.tsv --labels labels.tsv -o ../labelled
train validation labels.tsv --raw raw.txt --treebank treebank.knp --from-scratch --workers 1 -o validation
corpus corpus.txt --stages case --shard-characters 100 --workers 1 -o job
"""


def write_stored(folder, older):
    for name, text in TEXTS.items():
        (folder / name).write_text(text)
    (folder / "treebank.knp").write_text((FIXTURES / "treebank.knp").read_text())
    _write_wheel(folder / "vectors.whl")
    for command in COMMANDS.splitlines():
        done = run(*command.split(), stdin="ny", cwd=folder)  # the answers are for `label`, which asks the odder first
        assert done.returncode == 0, done.err
    done = run("train", "reading", "readings.txt", "-o", "reading-1", cwd=folder, env={"PYTHONPATH": older})
    assert done.returncode == 0, done.err
    # Shards are written whole or not at all, so this is what an interrupted run leaves.
    for unfinished in [*sorted(folder.glob("job/*.jsonl"))[2:], folder / "parses/00001-00000.seen"]:
        unfinished.unlink()


def _write_wheel(path):
    array = io.BytesIO()
    np.save(array, np.array([[1, 0.1, 0], [1, 0, 0.1], [0, 1, 1]], np.float32))
    rows = {8566208034543834098: 0, 9298643765050099303: 1, 3197928453018144401: 2}  # by spaCy's hash of each word
    with zipfile.ZipFile(path, "w") as wheel:
        wheel.writestr("m/vocab/vectors", array.getvalue())
        wheel.writestr("m/vocab/strings.json", json.dumps(["coffee", "林檎", "apple"]))
        wheel.writestr("m/vocab/key2row", msgpack.packb(rows))


def _anonymous(member):
    return member.replace(uid=0, gid=0, uname="", gname="", mtime=0, deep=False)


def _write_json(name, value):
    (FIXTURES / "released" / name).write_text(json.dumps(value, indent=1) + "\n")


def main(older):
    with tempfile.TemporaryDirectory() as name:
        daemon = Daemon(Path(name))
        try:
            _write_json("surface.json", surface(daemon.endpoint))
        finally:
            daemon.stop()
        routes = Service(None, None).app().routes
        _write_json("routes.json", {route.path: min(route.methods) for route in routes})

        (stored := Path(name, "stored")).mkdir()
        write_stored(stored, older)
        with tarfile.open(FIXTURES / "released/stored.tar.xz", "w:xz") as archive:
            archive.add(stored, ".", filter=_anonymous)


if __name__ == "__main__":
    main(sys.argv[1])
