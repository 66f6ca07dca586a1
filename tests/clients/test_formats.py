import csv
import io
import json
import sys
import unicodedata
from importlib import import_module
from unittest.mock import Mock

import pytest
import rhoknp
from rhoknp.utils.reader import chunk_by_document
from support import run

from kakari.clients.formats import FORMATS

AWKWARD = [
    '# 見出しは "春の旅" です',
    "* 1D と + 2D を書いた",
    "<b>を a>b に変えた",
    "EOS",
    " 赤い\t傘と　靴 ",
    '"本"を読んだ',
    "a\\bを,で消す",
    "+81と**と#1と!と!?と;;と@を見た",
    '("")と"と"を書いた',
]


@pytest.fixture
def pyknp(monkeypatch):
    """It imports modules that Python has dropped, to learn its version and to find KNP's programs."""
    for name in "pkg_resources", "distutils", "distutils.spawn":
        monkeypatch.setitem(sys.modules, name, Mock())
    return import_module("pyknp")


def rendered(analyzer, text, name, split="line"):
    stages, split = FORMATS[name].needs(None, split)
    return "".join(map(FORMATS[name].renderer(), analyzer.analyze(text, stages, split)))


def test_wakati_mecab_and_cabocha(analyzer):
    assert rendered(analyzer, "猫が 鳴いた。\n\n", "wakati") == "猫 が 鳴い た 。\n\n"
    assert rendered(analyzer, "猫", "mecab") == "猫\t名詞,普通名詞,一般,*,*,*,猫,ネコ,ネコ\nEOS\n"
    chunks = [line for line in rendered(analyzer, "黒猫たちが鳴いた。", "cabocha").splitlines() if "\t" not in line]
    assert chunks == ["* 0 1D 1/2 0.000000", "* 1 -1D 0/1 0.000000", "EOS"]


@pytest.mark.parametrize("text", AWKWARD)
def test_mecab_lines_keep_nine_fields(analyzer, text):
    *lines, last = rendered(analyzer, text, "mecab").splitlines()
    assert ({len(next(csv.reader([line.split("\t")[1]]))) for line in lines}, last) == ({9}, "EOS")


@pytest.mark.parametrize("text", AWKWARD)
def test_knps_readers_read_the_text_back(analyzer, pyknp, caplog, text):
    """A character that would begin another kind of line comes back full-width."""
    output = rendered(analyzer, text, "knp")
    morphemes = pyknp.BList(output).mrph_list()
    assert all(morpheme.hinsi_id for morpheme in morphemes)
    spelt = "".join(m.midasi for m in morphemes).replace(r"\␣", " ").replace(r"\t", "\t")
    assert rhoknp.Sentence.from_knp(output).text == spelt
    assert unicodedata.normalize("NFKC", spelt).replace("”", '"') == unicodedata.normalize("NFKC", text)
    assert not caplog.records


def test_a_file_is_one_document_with_cases_that_knp_knows(analyzer, caplog):
    sentences = analyzer.analyze("雨だ。風だ。\n出発に際して、問題について話した。", ["case"])
    files = ["".join(FORMATS["knp"].renderer()(s | {"file": name}) for s in sentences) for name in ("朝", "夜")]
    assert list(chunk_by_document(io.StringIO("".join(files)))) == files
    assert len({sentence.sid for sentence in rhoknp.Document.from_knp(files[0]).sentences}) == 3
    assert ('type="修飾"' in files[0], 'type="ニツイテ"' in files[0], caplog.records) == (True, True, [])


def test_a_suffix_that_makes_a_predicate_is_no_head_for_cabocha(analyzer):
    assert rendered(analyzer, "決定的な証拠", "cabocha").startswith("* 0 1D 0/2 ")


@pytest.mark.parametrize("name", ["wakati", "kana", "prosody", "voicevox", "expanded", "rewritten"])
def test_a_line_format_gives_one_line_for_any_reader(analyzer, name):
    output = rendered(analyzer, "雨\u2028と風\x85が\v強ま\nる。", name, "paragraph")
    assert len(output.splitlines()) == 1


@pytest.mark.parametrize("name", ["tree", "html", "mecab", "cabocha", "knp"])
def test_wrapping_does_not_show(analyzer, name):
    assert rendered(analyzer, "雨が\n強ま\r\nる。", name, "paragraph") == rendered(analyzer, "雨が強まる。", name)


def test_json_escapes_what_a_terminal_would_obey():
    sentence = {"text": "\x1b\x9b\u202e\u2028…"}
    line = FORMATS["json"].renderer()(sentence)
    assert (json.loads(line), line.decode()) == (sentence, '{"text":"\\u001b\\u009b\\u202e\\u2028…"}\n')


def test_rhoknp_reads_the_analysis_back(daemon):
    output = run("--format", "knp", "--connect", daemon.endpoint, stdin="象は鼻が長い。犬と猫が走った。").out
    first, second = rhoknp.Document.from_knp(output).sentences
    cases = {case: first.base_phrases[2].pas.get_arguments(case)[0].base_phrase.text for case in ("ガ２", "ガ")}
    assert cases == {"ガ２": "象は", "ガ": "鼻が"}
    assert [(phrase.parent_index, phrase.dep_type.value) for phrase in second.phrases] == [
        (1, "P"),
        (2, "D"),
        (-1, "D"),
    ]
    assert [(m.pos, m.subpos) for m in first.morphemes[:2]] == [("名詞", "普通名詞"), ("助詞", "副助詞")]


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_takes_blank_and_failed_sentences(analyzer, name):
    render, sentences = FORMATS[name].renderer(), analyzer.analyze(" \n" + "あ" * 2001, split="line")
    assert all(isinstance(render(sentence), str | bytes) for sentence in sentences)
