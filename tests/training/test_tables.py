"""The tables that users bring to training, however they were saved."""

import csv
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import FIXTURES

from kakari.models.functional.lexicon import SHIPPED_LEXICON, read_entries
from kakari.models.validation.triples import PARTICLES, Triple
from kakari.protocol.errors import InputError
from kakari.training.datasets.labels import Label, append_label, read_labels
from kakari.training.datasets.pairs import read_pairs, read_pool
from kakari.training.synonyms.articles import read_articles

PAIRS = [("1,000円を払う。", '"千円"を払う。'), ("雨だ;傘だ。", "雨天だ。")]
TRIPLE = Triple(verb="払う", case=next(iter(PARTICLES)), noun="円")


def saved(folder, rows, delimiter="\t"):
    with (path := folder / "table").open("w", encoding="cp932", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
    return path


@pytest.mark.parametrize("delimiter", "\t,;")
@pytest.mark.parametrize(
    "rows",
    [
        PAIRS,
        [["対の一覧"], [], *PAIRS],
        [["朝刊", "夕刊"], *PAIRS],
        [[number, *pair, 0.5] for number, pair in enumerate(PAIRS)],
        [["一覧"], ["メモ", "Paraphrase", "原文"], *(["要\n確認", right, left] for left, right in PAIRS)],
    ],
    ids=["bare", "title", "unknown header", "extra columns", "header"],
)
def test_pairs(tmp_path, rows, delimiter):
    assert list(read_pairs([saved(tmp_path, rows, delimiter)])) == PAIRS


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("雨だ。,雨天だ。\n風だ。,強風だ。\n1,000円だ。,千円だ。", ":3: more cells than the table's 2 columns"),
        ('雨だ。,"雨天だ。\n風だ。,強風だ。', ":1: an unmatched quotation mark"),
        ("雨だ。\t雨天だ。\t雨です。", ":1: cannot tell which columns"),
        ("雨だ。\n風だ。\t強風だ。\n雪だ。\t大雪だ。", ":1: expected two sentences"),
        ("PK\x03\x04xl/", "if it is a workbook, save it as CSV"),
    ],
)
def test_pairs_that_cannot_be_read_name_the_cause(tmp_path, content, cause):
    (tmp_path / "pairs").write_text(content)
    with pytest.raises(InputError, match=cause):
        list(read_pairs([tmp_path / "pairs"]))


@pytest.mark.parametrize(
    ("content", "pool"),
    [
        ('1,000円だ。\n"雨,風だ。', [("", "1,000円だ。"), ("", '"雨,風だ。')]),
        ("雨だ。,雨天だ。\n風だ。", [("雨だ。", "雨天だ。"), ("", "風だ。")]),
        ("一覧\n雨だ。\t雨天だ。", [("雨だ。", "雨天だ。")]),
        ("sentence;notes\n雨だ。;要確認", [("", "雨だ。")]),
    ],
)
def test_a_pools_commas_are_text_unless_they_part_sentences(tmp_path, content, pool):
    (tmp_path / "pool").write_text(content)
    assert list(read_pool([tmp_path / "pool"])) == pool


@pytest.mark.parametrize("delimiter", "\t,;")
def test_labels_keep_what_the_user_added(tmp_path, delimiter):
    path = saved(tmp_path, [["一覧"], ["Label", "メモ", "paraphrase"], ["OK", "済,み", "雨だ。"]], delimiter)
    append_label(path, *PAIRS[0], TRIPLE, "ill_formed")
    assert list(read_labels([path])) == [Label("", "雨だ。", True), Label(*PAIRS[0], False, "円")]
    title, _, row, _ = csv.reader(path.read_text("utf-8-sig").splitlines(), delimiter=delimiter)
    assert (title, row[:3]) == (["一覧"], ["OK", "済,み", "雨だ。"])


@given(st.lists(st.text("雨=+-@＝#\"', ", min_size=1).map(str.strip).filter(bool), min_size=1, max_size=3))
def test_a_spreadsheet_sees_each_label_as_one_row_of_text(tmp_path, texts):
    (path := tmp_path / "labels.tsv").unlink(missing_ok=True)
    for text in texts:
        append_label(path, text, text, TRIPLE, "ok")
    assert [label[:2] for label in read_labels([path])] == [(text, text) for text in texts]
    rows = list(csv.reader(path.read_text().splitlines(), delimiter="\t", strict=True))
    assert len(rows) == len(texts) + 1
    assert not any(cell.startswith(tuple("=+-@＝")) for row in rows for cell in row)


def test_labels_written_without_quotes_or_guards_still_open(tmp_path):
    texts = ['"雨だ', '風だ"', "=雪だ", "'-'は記号だ"]
    rows = "".join(f"{text}\t{text}。\tok\tメモ\n" for text in texts)
    (path := tmp_path / "labels.tsv").write_text(f"source\tparaphrase\tlabel\n#\t注\n{rows}")
    assert [label.source for label in read_labels([path])] == texts
    append_label(path, "", "晴れだ", TRIPLE, "ok")
    assert [label.source for label in read_labels([path])] == [*texts, ""]


ENTRY = ["を 睨んで", "toward", "case", "plain", "noun"]
HEADER = ["pattern", "meaning", "type", "style", "after"]


@pytest.mark.parametrize("delimiter", "\t,;")
@pytest.mark.parametrize(
    ("rows", "forms"),
    [
        ([["追加分"], [*ENTRY, "を 睨み, を にらみ"]], {"を睨んで", "を睨み", "をにらみ"}),
        ([[*HEADER, "notes"], [*ENTRY, "新聞で見る"]], {"を睨んで"}),
        ([["追加分"], ["Variants", "id", *HEADER], ["を 睨み", 1, *ENTRY]], {"を睨んで", "を睨み"}),
    ],
)
def test_lexicons(tmp_path, rows, forms, delimiter):
    assert {entry.form for entry in read_entries(saved(tmp_path, rows, delimiter))} == forms


@pytest.mark.parametrize("note", ["新聞でよく見る", "to check"])
def test_without_a_header_a_note_is_told_from_a_variant(tmp_path, note):
    lines = [line for line in SHIPPED_LEXICON.read_text().splitlines() if not line.startswith("pattern")]
    (tmp_path / "lexicon").write_text("\n".join([*lines, "\t".join([*ENTRY, note])]))
    with pytest.raises(InputError, match=f":{len(lines) + 1}: the sixth column is for variants"):
        list(read_entries(tmp_path / "lexicon"))


def test_articles_may_be_an_array(tmp_path):
    records = [json.loads(line) for line in (FIXTURES / "morning.jsonl").read_text().splitlines()]
    (path := tmp_path / "articles.json").write_text(json.dumps([*records, {}], indent=1))
    articles = read_articles(path)
    assert [next(articles) for _ in records] == list(read_articles(FIXTURES / "morning.jsonl"))
    with pytest.raises(InputError, match=f"item {len(records) + 1}: an article is"):
        next(articles)
