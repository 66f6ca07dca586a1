import json

import pytest
from support import FIXTURES, json_lines, released_files, run

import kakari
from kakari.training.synonyms.articles import pair_articles, read_articles
from kakari.training.synonyms.model1 import similarities
from kakari.training.synonyms.train import train_synonyms

OUTLETS = FIXTURES / "morning.jsonl", FIXTURES / "evening.jsonl"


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
    [standing] = [word for word in sentence["synonyms"] if word["lemma"] == "立つ"]
    assert standing["candidates"][0]["lemma"] == "出馬する"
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


def test_a_general_table_is_weighed_as_lexicons_teach(tmp_path):
    synonyms = [("本", "書籍"), ("机", "デスク"), ("読む", "閲覧する"), ("運ぶ", "運搬する")]
    pairs = [
        f"{noun}を{verb}。\t{other_noun}を{other_verb}。\n"
        for noun, other_noun in synonyms[:2]
        for verb, other_verb in synonyms[2:]
    ]
    (tmp_path / "pairs.tsv").write_text("".join(pairs))
    groups = "".join(f"{number}\t{word}\n" for number, group in enumerate(synonyms) for word in group)
    (tmp_path / "sudachi-synonyms.tsv").write_text(groups)
    (tmp_path / "wordnet-wiktionary-ja.tsv").write_text("rain\t雨\n")
    (tmp_path / "juman-categories.tsv").write_text("雨/あめ\t名詞\t雨\n")
    frames = released_files(tmp_path / "stored") / "frames"
    train_synonyms([tmp_path / "pairs.tsv"], tmp_path / "general", lexicons=tmp_path, frames=frames)
    (config := tmp_path / "config.toml").write_text("[stages.synonyms]\nmodel = 'general'")
    [sentence] = kakari.Analyzer(config).analyze("本を運ぶ。", ["synonyms"])
    assert [word["candidates"][0]["lemma"] for word in sentence["synonyms"]] == ["書籍", "運搬する"]
