import json

import pytest
from support import FIXTURES, json_lines, run

from kakari.training.synonyms.articles import pair_articles, read_articles
from kakari.training.synonyms.model1 import similarities

OUTLETS = FIXTURES / "morning.jsonl", FIXTURES / "evening.jsonl"


def candidates(sentence, lemma):
    return [c["lemma"] for word in sentence["synonyms"] if word["lemma"] == lemma for c in word["candidates"]]


def test_the_sentence_decides_the_order(analyzer):
    posting, living = (candidates(s, "送る") for s in analyzer.analyze("書類を送る。生活を送る。", ["synonyms"]))
    assert posting[0] in ("送付する", "郵送する", "発送する", "送信する", "届ける")
    assert not {"送付する", "郵送する", "発送する", "送信する", "届ける"} & set(living[:2])


def test_opposites_and_transitivity_partners_are_no_synonyms(analyzer):
    [sentence] = analyzer.analyze("高い値段がさらに上がり、客が増えた。", ["synonyms"])
    assert "上昇する" in candidates(sentence, "上がる")
    assert not {"下がる", "上げる", "下げる", "上がる"} & set(candidates(sentence, "上がる"))
    assert not {"減る", "減少する", "増やす"} & set(candidates(sentence, "増える"))
    assert not {"安い", "低い"} & set(candidates(sentence, "高い"))
    assert "価格" in candidates(sentence, "値段")


def test_a_verbal_noun_with_suru_is_one_word(analyzer):
    [sentence] = analyzer.analyze("本を購入した。", ["synonyms"])
    assert (sentence["synonyms"][-1]["start"], sentence["synonyms"][-1]["end"]) == (2, 5)
    assert "買う" in candidates(sentence, "購入する")


def test_model_1_explains_away_and_co_occurrence_breaks_its_ties():
    plain = similarities([[0, 1], [0, 2], [3, 2]], [[4, 5], [4, 6], [7, 6]], 8, "plain").toarray()
    assert plain[:4].argmax(axis=1).tolist() == [4, 5, 6, 7]
    assert plain[:4].sum(axis=1) == pytest.approx(1)
    running, announcing, standing = range(3)  # the paper's 立候補する, 発表する and 出馬する
    pair = [[running, announcing]], [[standing, announcing]]
    assert similarities(*pair, 3, "plain")[running].toarray() == pytest.approx([0, 0.5, 0.5])
    assert similarities(*pair, 3, "cooccurrence")[running].toarray()[:2] == pytest.approx([0, 0])


def test_look_alike_headlines_from_other_regions_and_days_do_not_pair():
    pairs = pair_articles(*(list(read_articles(path)) for path in OUTLETS))
    assert sorted((one.sentences[0][0][:2], other.sentences[0][0][:2]) for one, other in pairs) == [
        (name, name) for name in sorted(["佐藤", "鈴木", "高橋"])
    ]


def test_a_domain_table_from_two_outlets_comes_before_the_general_one(tmp_path):
    assert run("train", "synonyms", "--articles", *OUTLETS, "-o", tmp_path / "election").returncode == 0
    (config := tmp_path / "config.toml").write_text("[stages.synonyms]\ndomains = ['election']")
    [sentence] = json_lines(run("--stages", "synonyms", "--config", config, stdin="彼が選挙に立った。"))
    assert candidates(sentence, "立つ")[0] == "出馬する"
    assert run("lookup", "synonyms", "立つ", "--config", config).out.startswith("立つ\tverb\t出馬する")
    assert "{立った, 出馬した}" in run("--format", "expanded", "--config", config, stdin="彼が選挙に立った。").out
    (tmp_path / "pairs.tsv").write_text("彼が選挙に立った。\t彼が選挙に出馬した。")
    figures = json.loads(run("evaluate", "--task", "synonyms", tmp_path / "pairs.tsv", "--config", config).out)
    assert figures == {"pairs": 1, "per_before": 1, "per_after": 0, "wer_before": 1, "wer_after": 0}


@pytest.mark.parametrize(
    ("arguments", "content"),
    [
        (["bad"], "雨だ。\t雨です。\n風だ。\n"),
        (["--articles", "bad", "bad"], '\n{"date": "4/1", "headline": "", "body": ""}'),
    ],
)
def test_a_malformed_row_is_reported_by_file_and_line(tmp_path, arguments, content):
    (tmp_path / "bad").write_text(content)
    done = run("train", "synonyms", *arguments, "-o", "out", cwd=tmp_path)
    assert (done.returncode, done.err.startswith("kakari: bad:2: ")) == (1, True)
