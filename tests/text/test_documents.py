import csv
import io
from html import escape

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kakari.text.documents import INPUTS, Input, passages
from kakari.text.documents.advice import advice_on
from kakari.text.documents.pairs import read_table
from kakari.text.lines import locate
from kakari.text.splitting import sentence_ranges, split_text


def read(name, text, field=None, split="auto"):
    """Each sentence as its line and text, and the complaints."""
    found, complaints = [], []
    for passage in Input(name, field, split).passages(text.split("\n"), "in", complaints.append):
        for start, end in sentence_ranges(passage.text, split):
            found.append((locate(passage.origins, start)[0], passage.text[start:end]))
    return found, list(map(str, complaints))


def prose(name, text, field=None, split="auto"):
    found, complaints = read(name, text, field, split)
    assert not complaints
    return found


def test_html():
    page = """<!doctype html><title>題</title><style>p { color: red }</style>
<h1>天気</h1><p class="a>b">今日は<b>晴
  れ</b>です。明日は<!-- 多分
-->雨&amp;風。
good
news<br>以上<script>if (a<b) x = "<p>"</script>
<div hidden><div>隠す</div>隠す</div><ul><li>一<li>二</ul><![if IE]><![x]>
<pre><code>x = 1</code></pre><pre>上
下</pre>"""
    expected = ["天気", "今日は晴れです。", "明日は雨&風。", "good news", "以上", "一", "二", "上", "下"]
    assert prose("html", page) == list(zip([2, 2, 3, 5, 6, 7, 7, 8, 9], expected, strict=True))


@pytest.mark.parametrize(
    ("markup", "text"),
    [
        ("は<ruby>雨<rp>(</rp><rt>あめ</rt><rp>)</rp></ruby>だ", "は雨《あめ》だ"),
        ("大<ruby>宇宙<rt>そら</ruby>", "大｜宇宙《そら》"),
        ("<ruby>お家<rt>うち</rt></ruby>", "｜お家《うち》"),
        ("<ruby>漢<rt>かん</rt>字<rt>じ</rt></ruby>", "漢《かん》字《じ》"),
        ("<ruby><rb>漢<rb>字<rt>かん<rt>じ</ruby>", "漢字《かんじ》"),
    ],
)
def test_ruby_is_written_as_aozora_writes_it(markup, text):
    assert prose("html", markup) == [(1, text)]


def test_markdown_notes_lose_their_fences_and_formulas_are_left_out():
    page = ":::note info\n$HOMEと$PATHだ。\n:::\n\n$$\nx^2\n$$\n次だ。"
    found = Input("markdown").passages(page.split("\n"), "in", pytest.fail)
    assert [(passage.text, passage.origins[0].line) for passage in found] == [("$HOMEと$PATHだ。", 2), ("次だ。", 8)]


def test_markdown():
    page = """---
title: 題
---
# 使い方

- [x] **「重要」**な設定は`a<b`に書
  きます。[公式][site]を開く[^1]。![図](a.png)<https://example.com>https://example.com/a

```sh
rm x
```
> 引用<kbd>だ</kbd>。

| 名前 | 値 |
|---|---|
| 雨 | ~~無~~ |

[site]: https://example.com
[^1]: 注です。"""
    expected = [
        "使い方",
        "「重要」な設定はa<bに書きます。",
        "公式を開く。",
        "引用だ。",
        "名前",
        "値",
        "雨",
        "無",
        "注です。",
    ]
    assert prose("markdown", page) == list(zip([4, 6, 7, 12, 14, 14, 16, 16, 19], expected, strict=True))


def test_subtitles():
    srt = "1\n00:00:01,000 --> 00:00:03,000\n{\\an8}<i>雨が降って</i>\nきた。a<b\n"
    srt += "2\n0:00:04,0 --> 0:00:05,0\n- 何番？\n- 7\n"
    assert prose("srt", srt) == [(3, "雨が降ってきた。"), (4, "a<b"), (7, "何番？"), (8, "7")]
    vtt = "WEBVTT\nKind: captions\n\nNOTE 注\n続き\n\n冒頭\n00:01.000 --> 00:02.000 line:0\n"
    vtt += "<v 母><ruby>雨<rt>あめ</rt></ruby><00:01.500><c.red>だ</c>\n<v 子>&lt;うん&gt;"
    assert prose("vtt", vtt) == [(9, "雨《あめ》だ"), (10, "<うん>")]


def test_aozora():
    rule = "-" * 55
    book = f"猫\n\n{rule}\n《》：ルビ\n{rule}\n［＃３字下げ］｜縁側《えんがわ》に［＃「縁側」に傍点］"
    book += (
        "※［＃「てへん＋劣」、第3水準1-84-77］※［＃「口＋世」、U+546D、12-3］※［＃変な字］\n\n底本：「猫」\n入力：某"
    )
    assert prose("aozora", book) == [(1, "猫"), (6, "｜縁側《えんがわ》に挘呭〓")]


@pytest.mark.parametrize(
    ("name", "field", "text", "expected"),
    [
        ("tsv", "2", '1\t"雨\n2\t風"だ\n\n3\t"雪"""', [(1, '"雨'), (2, '風"だ'), (3, ""), (4, '雪"')]),
        ("csv", "ja", '一覧\nid, JA\n"1\n2","雨,だ"\n3,風', [(4, "雨,だ"), (5, "風")]),
        ("csv", "本文", "id;本文\n1;雨,風", [(2, "雨,風")]),
        ("jsonl", "a.2", '{"a": [0, "\\u96e8"]}\n\n{"a.2": null}', [(1, "雨"), (3, "")]),
    ],
)
def test_one_field_of_each_row(name, field, text, expected):
    assert prose(name, text, field, "line") == expected


@pytest.mark.parametrize(
    ("name", "field", "text", "kept", "complaint"),
    [
        ("csv", "2", '1,"雨\n2,風\n3,"雪"', ["", "風", "雪"], "in:1: an unmatched quotation mark"),
        ("csv", "ja", "id,ja\n1,雨,風\n2,雪", ["", "雪"], "in:2: 3 cells under 2 headings"),
        ("tsv", "2", "1\n2\t雪", ["", "雪"], "in:1: no column 2"),
        ("tsv", "txet", "id\ttext\n1\t雨", [], "in:1: unknown column 'txet'. Did you mean 'text'?"),
        ("jsonl", "a", '{"b": "雨"}\n{"a": "雪"}', ["", "雪"], "in:1: unknown field 'a'. Choices: b"),
        ("jsonl", "a", '{"a": 1}', [""], "in:1: the field 'a' is not a string"),
        ("jsonl", "a", "[" * 100_000, [""], "in:1: not one JSON value"),
        ("srt", None, "雨だ。", [], "in:1: not SubRip"),
        ("html", None, "雨\n<script>\n風", ["雨"], "in:2: <script> is never closed"),
        ("html", None, "雨\n<!-- 風", ["雨"], "in:2: a tag or comment is never closed"),
        ("markdown", None, "雨\n\n" + ">" * 5_000 + "風", ["雨"], "in:3: what is nested more than 100 deep"),
    ],
    ids=range(11),
)
def test_a_fault_is_named_and_costs_nothing_else(name, field, text, kept, complaint):
    found, [said] = read(name, text, field, "line")
    assert ([text for _, text in found], said[: len(complaint)]) == (kept, complaint)


@pytest.mark.parametrize("name", ["html", "markdown", "csv", "jsonl"])
def test_what_must_be_held_whole_has_a_limit(name, monkeypatch):
    monkeypatch.setattr(passages, "MAX_HELD_CHARACTERS", 100)
    assert "holds at most 100 characters" in read(name, "<a " + "x" * 200, "1")[1][0]


@pytest.mark.parametrize(
    ("name", "head", "line"),
    [
        ("text", [], "雨だ。"),
        ("html", [], "<p>雨だ。"),
        ("srt", ["0:00:01,0 --> 0:00:02,0"], "- 雨だ。"),
        ("aozora", [], "　雨だ。"),
        ("csv", [], "雨だ。,1"),
        ("jsonl", [], '["雨だ。"]'),
    ],
)
def test_reading_streams(name, head, line):
    lines = iter(head + [line] * 10_000)
    assert next(Input(name, "1", "paragraph").passages(lines, "in", print)).text.strip().startswith("雨だ。")
    assert len(list(lines)) > 8_000


SCRAPS = [
    *'雨。a1 \t\n\n"\\,;<>&#*`[]{}|-!※',
    "<p>",
    "<ruby>",
    "<rt>",
    "</",
    "<![",
    "<!--",
    "［＃",
    "］",
    "0:01 --> 0:02",
]


@pytest.mark.parametrize("name", INPUTS)
@given(scraps=st.lists(st.sampled_from(SCRAPS), max_size=40), split=st.sampled_from(["auto", "line", "paragraph"]))
def test_any_file_is_prose_and_complaints(name, scraps, split):
    text = "".join(scraps)
    found, complaints = read(name, text, "1", split)
    lines = [line for line, _ in found]
    assert lines == sorted(lines)
    assert all(1 <= line <= text.count("\n") + 1 for line in lines)
    assert all(complaint.startswith("in:") for complaint in complaints)


@given(st.lists(st.text('雨a,;"<&>\n', min_size=1), min_size=1))
def test_what_a_program_wrote_is_read_back(texts):
    csv.writer(table := io.StringIO(), lineterminator="\n").writerows([["id", "ja"], *enumerate(texts)])
    assert [row.text for row in Input("csv", "ja").passages(table.getvalue().splitlines(), "in", print)] == texts
    words = [text.replace("\n", "雨") for text in texts]
    page = "".join(f"<p>{escape(word)}</p>\n" for word in words)
    assert prose("html", page, split="line") == list(enumerate(words, 1))


@given(st.text("雨。「」・ a\n"))
def test_a_file_has_the_paragraphs_that_a_text_has(text):
    assert prose("text", text, split="paragraph") == [(s["line"], s["text"]) for s in split_text(text, "paragraph")]


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("<p>雨だ。</p>", "--input html"),
        ("# 題\n\n雨だ。", "--input markdown"),
        ("1\n00:00:01,000 --> 00:00:03,000\n雨", "--input srt"),
        ("WEBVTT\n\n00:00:01.000 --> 00:00:03.000\n雨", "--input vtt"),
        ("雨だ。［＃改ページ］", "--input aozora"),
        ("1\t雨だ。", "--input tsv"),
        ("id,ja\n1,雨だ。", "--input csv"),
        ('{"ja": "雨だ。"}', "--input jsonl"),
        ("政府は昨日、新しい方針を固\nめた。", "--split paragraph"),
        ("お知らせ\n新しい図書館が駅の前にできました。", None),
        ("1,000円だ。\n2,000円だ。", None),
        ("# は番号の印で、a<b だ。", None),
    ],
)
def test_plain_text_that_looks_like_something_else(text, option):
    advice = advice_on(text.split("\n"), "auto")
    assert option in advice if option else advice is None


@pytest.mark.parametrize(
    ("text", "pairs", "complaints"),
    [
        ('雨だ。,"雨,風だ。"\n\n雪だ。', [("雨だ。", "雨,風だ。"), (None, ""), (None, "雪だ。")], 0),
        ("一覧\nid;paraphrase;source\n1;雨天だ。;雨だ。", [("雨だ。", "雨天だ。")], 0),
        ("一覧,\n,\n雨だ。,雨天だ。", [("雨だ。", "雨天だ。")], 0),
        ("雪だ。\n雨だ。,雨天だ。", [(None, "雪だ。"), ("雨だ。", "雨天だ。")], 0),
        ("1,雨だ。,雨天だ。\n雪だ。", [(None, ""), (None, "雪だ。")], 1),
    ],
)
def test_pairs_to_validate(text, pairs, complaints):
    said = []
    found = read_table(passages.Source("in", enumerate(text.split("\n"), 1), "", "line", said.append), "csv")
    assert ([pair[1:] for pair in found], len(said)) == (pairs, complaints)
