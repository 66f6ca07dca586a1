import json
from itertools import combinations

import pytest
from support import FIXTURES, json_lines, released_files, run

import kakari
from kakari.models.core.folds import Fold
from kakari.training.datasets.substitutes import read_substitutes
from kakari.training.synonyms.articles import pair_articles, read_articles
from kakari.training.synonyms.domain import mine_domain
from kakari.training.synonyms.model1 import similarities
from kakari.training.synonyms.opposites import Opposites
from kakari.training.synonyms.train import apart_from, train_synonyms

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


def mined(pairs):
    table = mine_domain(pairs, "cooccurrence", Opposites(["増減", "減増"]))
    return {(word.lemma, other.lemma) for word, found in table.items() for other, _ in found}


def test_a_domain_keeps_only_what_the_counts_support_with_compounds_whole():
    verbs = ["洗う", "売る", "借りる", "直す", "止める"]
    pairs = [(f"車を{verb}。", f"自動車を{verb}。") for verb in verbs]
    pairs += [(f"{noun}が増える。", f"{noun}が減る。") for noun in ("客", "雨", "鳥", "店")]
    pairs += [("警察が来た。", "手がかりが来た。")] * 3  # once, however often it is repeated
    nouns = "原因 肝臓 現場 写真 記録 責任 被害 場所 時刻 報告".split()
    pairs += [(f"事故の{one}だ。", f"事故の{other}だ。") for one, other in combinations(nouns, 2)]
    assert mined(pairs) == {("車", "自動車"), ("自動車", "車")}


def test_a_pair_of_bare_words_is_taken_as_it_is():
    assert mined([("首相", "総理"), ("雨が降る。", "雪が降る。")]) == {("首相", "総理"), ("総理", "首相")}


def test_a_domain_with_nothing_to_keep_says_so_and_changes_nothing(tmp_path, analyzer):
    (tmp_path / "pairs.tsv").write_text("警察が来た。\t手がかりが来た。\n")
    done = run("train", "synonyms", "pairs.tsv", "-o", "loose", cwd=tmp_path)
    assert "1 pairs of words change places, 0 of them more often than by chance" in done.err
    (config := tmp_path / "config.toml").write_text("[stages.synonyms]\ndomains = ['loose']")
    text = "警察が車を購入した。"
    assert kakari.Analyzer(config).analyze(text, ["synonyms"]) == analyzer.analyze(text, ["synonyms"])


def test_held_out_pairs_share_no_sentence_with_the_rest():
    fold, pairs = Fold(1, 10), [(f"文{number}", f"文{number * 7 % 200}") for number in range(200)]
    held = {text for pair in pairs if fold.holds(pair[0]) for text in pair}
    rest = apart_from(fold, pairs)
    assert held
    assert len(rest) > 100
    assert held.isdisjoint(text for pair in rest for text in pair)


EDICT = """\
本 [ほん] /(n) (1) book/volume/(n) (2) (arch) script/(P)/
書籍 [しょせき] /(n) book/publication/(P)/
机 [つくえ] /(n) desk/(P)/
デスク /(n) desk/(P)/
読む [よむ] /(v5m,vt) to read/(P)/
閲覧 [えつらん] /(n,vs) reading (at a library)/(P)/
運ぶ [はこぶ] /(v5b,vt) to carry/(P)/
運搬 [うんぱん] /(n,vs) carrying/(P)/
足を運ぶ [あしをはこぶ] /(exp,v5b) to visit/
"""


@pytest.fixture
def general(tmp_path):
    """Train a general table on a few words, and return an analyser that uses it."""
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
    (config := tmp_path / "config.toml").write_text("[stages.synonyms]\nmodel = 'general'")

    def train(**options):
        train_synonyms([tmp_path / "pairs.tsv"], tmp_path / "general", lexicons=tmp_path, frames=frames, **options)
        return kakari.Analyzer(config)

    return train


def best_of(analyzer, text):
    return [word["candidates"][0]["lemma"] for word in analyzer.analyze(text, ["synonyms"])[0]["synonyms"]]


def test_a_general_table_is_weighed_as_lexicons_teach(general):
    assert best_of(general(), "本を運ぶ。") == ["書籍", "運搬する"]


def test_labels_teach_a_general_table_where_a_synonym_stands(tmp_path, general):
    (tmp_path / "edict.txt").write_text(EDICT)
    rows = [
        "本\tnoun\t\tを\t\tを\t\t書籍\t机",
        "本\tnoun\t\tの\t\tの\t\t\t書籍 机",
        "運ぶ\tverb\t五段-バ行\tother\tを\t。\t\t運搬する\t読む",
    ]
    (tmp_path / "labels.tsv").write_text("\n".join(sorted(rows * 20)))
    analyzer = general(labels=[tmp_path / "labels.tsv"])
    assert best_of(analyzer, "本を運ぶ。") == ["書籍", "運搬する"]
    assert best_of(analyzer, "本の虫だ。") == []
    assert best_of(analyzer, "足を運んだ。") == []


@pytest.mark.parametrize(("row", "cause"), [("本\tnoun", "columns"), ("本\tnown\t\tを\t\t\t\t書籍", "noun")])
def test_a_bad_label_is_named(tmp_path, row, cause):
    (tmp_path / "labels.tsv").write_text(row)
    with pytest.raises(kakari.KakariError, match=f"labels.tsv:1: .*{cause}"):
        list(read_substitutes([tmp_path / "labels.tsv"]))


def test_substitutes_are_scored_by_rank(tmp_path):
    (tmp_path / "gold.tsv").write_text("購入する\t買う 入手する\n値段\t猫\nヌルポポ\t猫\n")
    figures = json.loads(run("evaluate", "--task", "substitutes", tmp_path / "gold.tsv").out)
    assert figures == {"hit_at_1": 33.3, "hit_at_5": 33.3, "covered": 66.7}
