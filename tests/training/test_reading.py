import json

import pytest
from support import run

from kakari.models.morphology.pronunciations import COMMON, LISTED, Entry, Kind, load_pronunciations
from kakari.protocol.errors import InputError
from kakari.training.datasets.readings import read_marked
from kakari.training.pronunciations.build import build_pronunciations


def test_a_user_trains_readings_and_accents(tmp_path):
    (tmp_path / "list.txt").write_text("1:明日は雨が降る。,^ミョ]ーニチワ#ア[メガ#フ[ル$\n" * 10)
    (tmp_path / "marked.txt").write_text("[宇宙|そら]が青い。\n" * 3)
    assert run("train", "reading", "list.txt", "--marked", "marked.txt", "-o", "m", cwd=tmp_path).returncode == 0
    (tmp_path / "config.toml").write_text("[stages.reading]\nmodel = 'm'")
    (tmp_path / "test.txt").write_text("1:明日は雨が降る。,^ミョ]ーニチワ#ア[メガ#フ[ル$\n2:宇宙,ソラ\n3:雨,アマ")
    done = run("evaluate", "--task", "reading", "test.txt", "--config", "config.toml", cwd=tmp_path)
    figures = json.loads(done.out)
    assert (figures["kana_error_rate"], figures["accent_phrase_f1"]) == (round(100 / 15, 2), 100)
    assert figures["dictionary_kana_error_rate"] > 50


def test_a_sentence_without_a_marked_word_is_refused(tmp_path):
    (path := tmp_path / "marked.txt").write_text("税制[上|じょう]の話\n机の[上|ue]")
    with pytest.raises(InputError, match=r"marked\.txt:2: expected a word marked"):
        list(read_marked(path))


def test_pronunciations_are_built_from_the_dictionaries(tmp_path):
    files = {
        "edict": """人気者 [にんきもの] /(n) favourite/(P)/
            人気者 [にんきしゃ] /(n) favourite/
            最中 [さいちゅう] /(n) midst/(P)/
            最中 [もなか] /(n) wafer/
            事務所 [じむしょ] /(n) office/
            ＲＡＭ [ラム] /(n) memory/
            寿司 [すし] /(n) sushi/banana roll/""",
        "enamdict": "聡太 [そうた] /(g)/\n聡太 [あきた] /(g)/\n山田聡太 [やまだそうた] /(h)/",
        "surnames": "佐藤,1000000,さとう",
        "corrections": "事務所\tじむじょ",
    }
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    build_pronunciations(output=tmp_path / "m", **{name: tmp_path / name for name in files})
    lexicon = load_pronunciations(tmp_path / "m")
    wanted = {
        "人気者": [Entry(Kind.COMMON_WORD, "ニンキモノ")],
        "事務所": [Entry(Kind.CORRECTION, "ジムジョ")],
        "聡太": [Entry(Kind.GIVEN_NAME, "ソウタ")],
        "ＲＡＭ": [Entry(Kind.WORD, "ラム")],
        "サト": [Entry(Kind.ROMAJI, "サトー")],
        "ｂａｎａｎａ": [Entry(Kind.ENGLISH, "")],
        "ｓｕｓｈｉ": [],
    }
    assert {spelling: lexicon.entries(spelling) for spelling in wanted} == wanted
    standings = {kana: usage.standing for kana, usage in lexicon.usages("最中").items()}
    assert standings == {"サイチュウ": COMMON, "モナカ": LISTED}
