from pathlib import Path

import numpy as np
import pytest
from support import json_lines, run

from kakari.models.validation.negatives import distance_to_nearest, jensen_shannon

SUBSTITUTIONS = Path(__file__).parents[2] / "recipes/substitutions/dev.tsv"


@pytest.mark.parametrize(
    ("paraphrase", "source", "verdict"),
    [
        ("チームプレーに貫く。", None, "ill_formed"),
        ("チームプレーに貫く。", "チームプレーに徹する。", "ill_formed"),
        ("チームプレーを貫く。", None, "ok"),
        ("予想を上回った。", "予想を超えた。", "ok"),
        ("ご飯を食べて、本に飲んだ。", None, "ill_formed"),
        ("帽子を着る。", None, "ill_formed"),
        ("帽子をかぶる。", None, "ok"),
        ("帽子を洗う。", None, "ok"),
        ("野菜をいれる。", None, "ok"),  # 入れる is no rival
        ("海がきれいだ。", None, "ok"),
        ("友達と話した。", None, "ok"),
        ("寒い朝に本を読む。", "冷たい朝に本を読む。", "ok"),
        ("こんにちは。", None, "unknown"),
        ("彁彁をモゲモゲした。", None, "unknown"),
        ("", None, "unknown"),
    ],
)
def test_verdicts(analyzer, paraphrase, source, verdict):
    validation = analyzer.validate(paraphrase, source)
    assert validation["verdict"] == verdict
    assert validation["score"] == min((triple["score"] for triple in validation["triples"]), default=None)


def corrected(analyzer, text):
    for triple in reversed(analyzer.validate(text)["triples"]):
        if triple["suggestion"]:
            text = text[: triple["particle"]["start"]] + triple["suggestion"] + text[triple["particle"]["end"] :]
    return text


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("急いでバスを乗った。", "急いでバスに乗った。"),
        ("数学を得意です。", "数学が得意です。"),
        ("この町は人を多い。", "この町は人が多い。"),
        ("母に手紙に書いた。", "母に手紙を書いた。"),
        ("野菜と切ります。", "野菜を切ります。"),
        ("去年、彼女を結婚した。", "去年、彼女と結婚した。"),
    ],
)
def test_the_wrong_particle_and_no_other_is_corrected(analyzer, wrong, right):
    assert (corrected(analyzer, wrong), analyzer.validate(right)["verdict"]) == (right, "ok")


def test_a_triple_has_its_places(analyzer):
    [triple] = analyzer.validate("チームプレーに貫く。")["triples"]
    assert triple | {"score": 0} == {
        "verb": "貫く",
        "case": "ニ",
        "noun": "プレー",
        "start": 0,
        "end": 9,
        "particle": {"start": 6, "end": 7},
        "score": 0,
        "suggestion": "を",
    }


@pytest.mark.parametrize(
    ("text", "verb"), [("先生が本を書かれました。", "書く"), ("弟が犬に噛まれた。", "噛む/passive")]
)
def test_honorific_reru_is_no_passive(analyzer, text, verb):
    validation = analyzer.validate(text)
    assert (validation["verdict"], {triple["verb"] for triple in validation["triples"]}) == ("ok", {verb})


def test_a_source_does_not_shift_the_scale(analyzer):
    rows = [line.split("\t") for line in SUBSTITUTIONS.read_text().splitlines()[1:150]]
    scores = [[analyzer.validate(row[1], source)["score"] for source in (None, row[0])] for row in rows]
    alone, with_source = np.median([pair for pair in scores if None not in pair], axis=0)
    assert with_source == pytest.approx(alone, abs=0.03)


def test_with_a_source_only_what_changed_is_judged(daemon):
    done = run("validate", "--connect", daemon.endpoint, stdin="父が本を読む。\t父が雑誌を読む。\n父が本を読む。\n")
    assert [[triple["noun"] for triple in found["triples"]] for found in json_lines(done)] == [["雑誌"], ["父", "本"]]


def test_paraphrases_are_conjugated_and_only_on_request(analyzer):
    [sentence] = analyzer.analyze("本を購入しちゃった。", ["paraphrase"])
    found = {p["text"]: p["kind"] for p in sentence["paraphrases"]}
    assert found.items() >= {"本を買っちゃった。": "synonym", "本を購入してしまった。": "functional"}.items()
    for p in sentence["paraphrases"]:
        assert p["text"] == sentence["text"][: p["start"]] + p["replacement"] + sentence["text"][p["end"] :]
        assert analyzer.validate(p["text"], sentence["text"])["verdict"] != "ill_formed"
    assert "paraphrases" not in analyzer.analyze("本を購入した。")[0]


def test_the_shortlist_finds_the_nearest_negative():
    negatives, asked = np.split(np.random.default_rng(0).dirichlet(np.full(20, 0.3), (300, 2)) + 1e-9, [250])
    exact = jensen_shannon(asked[:, None], negatives).sum(axis=-1).min(axis=1)
    assert distance_to_nearest(asked, negatives) == pytest.approx(exact)
