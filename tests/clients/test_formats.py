import csv

import pytest
import rhoknp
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
]


def rendered(analyzer, text, name):
    stages, split = FORMATS[name].needs(None, "line")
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
def test_rhoknp_reads_the_text_back(analyzer, text):
    assert rhoknp.Sentence.from_knp(rendered(analyzer, text, "knp")).text == text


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
