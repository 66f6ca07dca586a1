import numpy as np
import pytest
from support import json_lines, run

from kakari.models.validation.negatives import distance_to_nearest, jensen_shannon


@pytest.mark.parametrize(
    ("paraphrase", "source", "verdict"),
    [
        ("チームプレーに貫く。", None, "ill_formed"),
        ("チームプレーに貫く。", "チームプレーに徹する。", "ill_formed"),
        ("チームプレーを貫く。", None, "ok"),
        ("国境を上回った。", None, "ill_formed"),
        ("国境を上回った。", "国境を超えた。", "ill_formed"),
        ("予想を上回った。", "予想を超えた。", "ok"),
        ("ご飯を食べて、本に飲んだ。", None, "ill_formed"),
        ("こんにちは。", None, "unknown"),
        ("彁彁をモゲモゲした。", None, "unknown"),
        ("", None, "unknown"),
    ],
)
def test_verdicts(analyzer, paraphrase, source, verdict):
    validation = analyzer.validate(paraphrase, source)
    assert validation["verdict"] == verdict
    assert validation["score"] == min((triple["score"] for triple in validation["triples"]), default=None)


def test_a_better_particle_is_suggested(analyzer):
    [triple] = analyzer.validate("チームプレーに貫く。")["triples"]
    assert triple | {"score": 0} == {
        "verb": "貫く",
        "case": "ニ",
        "noun": "プレー",
        "start": 0,
        "end": 9,
        "score": 0,
        "suggestion": "を",
    }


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
