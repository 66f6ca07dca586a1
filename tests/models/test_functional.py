import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import FIXTURES, run

from kakari import KakariError
from kakari.models.functional.lexicon import SHIPPED_LEXICON, Lexicon, read_entries
from kakari.models.functional.model import FORMAT, lexicon_of
from kakari.training.datasets.functional import read_labelled


def expression_at(analyzer, marked):
    before, form, after = marked.split("|")
    [sentence] = analyzer.analyze(before + form + after, ["functional"])
    found = [e for e in sentence["functional_expressions"] if e["start"] == len(before)]
    return max(found, key=lambda expression: expression["end"])


@pytest.mark.parametrize(
    ("marked", "usage"),
    [
        ("出発する|にあたって|、荷物をチェックした。", "functional"),
        ("ボールは壁|にあたって|、跳ね返った。", "content"),
        ("ボールが壁|にあたって|跳ね返った。", "content"),
        ("夢が膨らん|でいきます|。", "functional"),
        ("ゲリラ作戦|でいきます|。", "content"),
        ("規模を縮小し|てもよい|のではないか。", "functional"),
        ("会談など|でもよく|使われる。", "content"),
        ("疲れたら休ん|でもよい|ことにしている。", "functional"),
        ("政府の認定|を受け|た団体だ。", "content"),
        ("パン|について|静かに話し合った。", "functional"),
    ],
)
def test_usage_in_the_papers_examples(analyzer, marked, usage):
    assert expression_at(analyzer, marked)["usage"] == usage


@pytest.mark.parametrize(
    ("marked", "canonical", "style"),
    [
        ("この件|についちゃ|何も知らない。", "について", "casual"),
        ("この件|につきまして|説明します。", "について", "polite"),
        ("この件|に就いて|説明する。", "について", "plain"),
        ("俺|にとっちゃ|大問題だ。", "にとって", "casual"),
        ("弊社|にとりまして|大問題です。", "にとって", "polite"),
        ("私|に取って|大問題だ。", "にとって", "plain"),
        ("全部飲ん|じゃっ|た。", "てしまう", "casual"),
        ("全部食べ|てしまいまし|た。", "てしまう", "polite"),
        ("全部食べ|て仕舞っ|た。", "てしまう", "plain"),
        ("もう行か|なきゃならない|。", "なければならない", "casual"),
        ("もう行か|なければなりません|。", "なければならない", "polite"),
        ("寒くなっ|てき|た。", "てくる", "plain"),
        ("事故|に関する|報告。", "に関する", "plain"),
    ],
)
def test_derived_forms_know_their_canonical_one(analyzer, marked, canonical, style):
    found = expression_at(analyzer, marked)
    assert (found["usage"], found["canonical"], found["style"]) == ("functional", canonical, style)


def test_contrasts_that_were_never_trained_on():
    contrasts = FIXTURES / "functional-contrasts.txt"
    assert sum(len(example.marks) for example in read_labelled(contrasts)) >= 200
    assert json.loads(run("evaluate", "--task", "functional", contrasts).out)["accuracy"] >= 88


def test_the_shipped_model_holds_the_lexicon_as_it_is_written():
    shipped = list(lexicon_of(FORMAT.open()))
    assert shipped == list(Lexicon.build(read_entries(SHIPPED_LEXICON)))
    assert len(shipped) > 16_000


def test_lookup():
    assert "についちゃ\tについて\tabout\tcase\tcasual" in run("lookup", "functional", "について").out.splitlines()
    assert run("lookup", "functional", "猫").returncode == 1


@given(st.text("を{}/ *~^_るい,:!あ見", max_size=8), st.text("を{}/ *~,:casual", max_size=8))
def test_any_row_is_entries_or_an_error_with_its_line(tmp_path, pattern, variants):
    (tmp_path / "mine.tsv").write_text(f"{pattern}\tabout\tcase\tplain\tnoun\t{variants}\n")
    try:
        is_sound = all(entry.form for entry in read_entries(tmp_path / "mine.tsv"))
    except KakariError as error:
        is_sound = "mine.tsv:1:" in error.message
    assert is_sound


@pytest.mark.parametrize(
    ("line", "rewritten"),
    [
        ("その件についちゃ、全部食べちゃった。  本当だ。", "その件については、全部食べてしまった。  本当だ。"),
        ("本を読んでる人は勉強せねばならぬ。", "本を読んでいる人は勉強しなければならない。"),
        ("本件につきまして説明しています。", "本件について説明しています。"),
        ("球が壁にあたり、落ちた。", "球が壁にあたり、落ちた。"),
        ("雨は降りませんでした。", "雨は降りませんでした。"),
        ("星をモチーフとした服ができちゃいます。", "星をモチーフとした服ができてしまいます。"),
        ("", ""),
    ],
)
def test_rewritten_lines(daemon, line, rewritten):
    assert run("--format", "rewritten", "--connect", daemon.endpoint, stdin=f"{line}\n").out == f"{rewritten}\n"
