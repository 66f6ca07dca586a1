"""What users stored with the released kakari still opens and works. write_fixtures.py shows how each was made.

These tests ask only for what a stored model was taught, so they hold whatever the shipped models become.
"""

import json

import pytest
from support import Daemon, released_files, run, texts_of

import kakari
from kakari.models.vectors.model import load_vectors


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    return released_files(tmp_path_factory.mktemp("stored"))


@pytest.fixture(scope="module")
def configured(stored):
    """Every stage has a stored model."""
    return kakari.Analyzer(stored / "config.toml")


def analyzer_with(stored, table):
    (stored / "one.toml").write_text(f"[stages]\n{table}")
    return kakari.Analyzer(stored / "one.toml")


def test_the_config_starts_a_daemon_on_the_stored_models(stored):
    daemon = Daemon(stored, config=(stored / "config.toml").read_text())
    try:
        with kakari.Client(daemon.endpoint) as client:
            [sentence] = client.analyze("父が本を読む。", ["paraphrase", "reading"])
        status = daemon.status()
    finally:
        daemon.stop()
    assert "paraphrases" in sentence
    assert "errors" not in sentence
    assert status["limits"]["queue"] == 64
    for kind in "parser", "functional", "coordination", "frames", "synonyms", "validation", "reading":
        assert json.loads((stored / kind / "manifest.json").read_text())["fingerprint"] in status["models"][kind]


def test_a_parser_serves_the_whole_default_pipeline(stored, analyzer):
    text = "象は鼻が長い。犬と猫が、母の焼いた魚を食べてしまった。雨"
    sentences = analyzer_with(stored, "dependency = { model = 'parser' }").analyze(text)
    assert [sentence.keys() for sentence in sentences] == [sentence.keys() for sentence in analyzer.analyze(text)]
    assert [unit["head"] for unit in sentences[0]["bunsetsu"]] == [2, 2, -1]
    assert [predicate["lemma"] for predicate in sentences[0]["predicates"]] == ["長い"]


def test_vectors(stored):
    vectors = load_vectors(stored / "vectors")
    ringo, apple, coffee = (vectors.matrix[vectors.row(word)] for word in ("りんご", "apple", "coffee"))
    assert ringo @ apple > 0.8 > 0 > ringo @ coffee


def test_a_functional_model_and_its_lexicon(configured):
    sentences = configured.analyze("選挙をにらんで準備する。敵をにらんで黙った。", ["functional"])
    found = [e for s in sentences for e in s["functional_expressions"] if e["canonical"] == "を睨んで"]
    assert [expression["usage"] for expression in found] == ["functional", "content"]


@pytest.mark.parametrize("model", ["coordination", "coordination-on-parser"])
def test_a_coordination_model(stored, model):
    analyzer = analyzer_with(stored, f"dependency = {{ model = 'parser' }}\ncoordination = {{ model = '{model}' }}")
    [sentence] = analyzer.analyze("犬と猫が庭で遊ぶ。", ["coordination"])
    assert [found["conjuncts"] for found in sentence["coordinations"]] == [[[0, 0], [1, 1]]]


def test_case_frames(stored):
    analyzer = analyzer_with(stored, "case = { model = 'frames' }")
    sentences = analyzer.analyze("父が荷物を積んだ。父が経験を積んだ。父が手紙を書いた。", ["case"])
    loading, gaining, writing = (sentence["predicates"][0] for sentence in sentences)
    assert None is not loading["frame"] != gaining["frame"] is not None
    assert writing["frame"] is None
    assert [argument["case"] for argument in loading["arguments"]] == ["ガ", "ヲ"]


@pytest.mark.parametrize("setting", ["model = 'synonyms'", "domains = ['synonyms']"])
def test_a_synonym_table(stored, setting):
    [sentence] = analyzer_with(stored, f"synonyms = {{ {setting} }}").analyze("彼が選挙に立った。", ["synonyms"])
    [standing] = [word for word in sentence["synonyms"] if word["lemma"] == "立つ"]
    assert standing["candidates"][0]["lemma"] == "出馬する"


def test_a_validation_model(stored):
    analyzer = analyzer_with(stored, "validation = { model = 'validation' }")
    for source in None, "水を飲む。":
        assert analyzer.validate("酒を飲む。", source)["score"] > analyzer.validate("机を飲む。", source)["score"]
    assert analyzer.validate("道を歩く。")["verdict"] == "unknown"


@pytest.mark.parametrize(("model", "version"), [("reading-1", 1), ("reading", 2)])
def test_a_reading_model(stored, model, version):
    assert json.loads((stored / model / "manifest.json").read_text())["format"] == version
    [sentence] = analyzer_with(stored, f"reading = {{ model = '{model}' }}").analyze("明日は雨が降る。", ["reading"])
    phrases = [(phrase["reading"], phrase["nucleus"]) for phrase in sentence["accent_phrases"]]
    assert phrases == [("ミョーニチワ", 1), ("アメガ", 0), ("フル", 0)]


def test_a_user_dictionary(configured):
    [sentence] = configured.analyze("超電磁砲を作った。", ["reading"])
    assert texts_of(sentence, sentence["tokens"])[0] == "超電磁砲"
    assert sentence["reading"] == "レールガンオツクッタ。"


def test_labelling_goes_on_from_a_labels_file(tmp_path):
    before = (released_files(tmp_path) / "labels.tsv").read_text()
    (tmp_path / "pool.tsv").write_text((tmp_path / "pool.tsv").read_text() + "雲を印刷する。\n")
    done = run("label", "pool.tsv", "--labels", "labels.tsv", "-o", "model", stdin="n", cwd=tmp_path)
    assert "1 triples to judge" in done.err
    assert "with 3 triples of yours" in done.err
    assert (tmp_path / "labels.tsv").read_text().startswith(before)


def test_a_half_finished_corpus_job_resumes_and_finishes(tmp_path):
    job = released_files(tmp_path) / "job"
    written = {path: path.stat().st_mtime_ns for path in job.glob("*.jsonl")}
    options = "--stages", "case", "--shard-characters", 100, "--workers", 1
    done = run("corpus", "corpus.txt", *options, "-o", "job", cwd=tmp_path)
    assert done.returncode == 0, done.err
    shards = sorted(job.glob("*.jsonl"))
    sentences = [json.loads(line) for shard in shards for line in shard.read_text().splitlines()]
    assert "".join(sentence["text"] for sentence in sentences) == "".join((tmp_path / "corpus.txt").read_text().split())
    assert all("predicates" in sentence for sentence in sentences)
    assert 0 < len(written) < len(shards)
    assert written == {path: path.stat().st_mtime_ns for path in written}


def test_a_trainers_half_finished_parses_resume_and_finish(tmp_path):
    [written] = (released_files(tmp_path) / "parses").glob("*.seen")
    time_written = written.stat().st_mtime_ns
    options = "--parser", "parser", "--work", "parses", "--workers", 1
    done = run("train", "frames", "raw.txt", "more.txt", *options, "-o", "grown", cwd=tmp_path)
    assert done.returncode == 0, done.err
    assert (len(list(tmp_path.glob("parses/*.seen"))), written.stat().st_mtime_ns) == (2, time_written)
    [sentence] = analyzer_with(tmp_path, "case = { model = 'grown' }").analyze("父が本を読む。", ["case"])
    assert sentence["predicates"][0]["frame"]
