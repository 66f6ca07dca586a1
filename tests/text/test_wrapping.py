import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import rounded, texts_of

import kakari
from kakari.text.splitting import split_text

TEXT = "二条城と清水寺へ行くにあたって、2024年3月に図書館で地図を買っちゃった。"


def without_places(value):
    if isinstance(value, dict):
        return {key: without_places(item) for key, item in value.items() if key not in ("start", "end")}
    if isinstance(value, list):
        return list(map(without_places, value))
    return "".join(value.splitlines()) if isinstance(value, str) else value


@settings(max_examples=20)
@given(st.sets(st.integers(1, len(TEXT) - 1), min_size=1), st.sampled_from(["\n", "\r\n"]))
def test_wrapping_changes_no_analysis(analyzer, cuts, line_end):
    wrapped = "".join(line_end * (index in cuts) + character for index, character in enumerate(TEXT))
    [plain], [sentence] = analyzer.analyze(TEXT), analyzer.analyze(wrapped, split="paragraph")
    assert without_places(sentence) == rounded(without_places(plain))
    assert "".join(texts_of(sentence, sentence["bunsetsu"])) == sentence["text"] == wrapped
    for layer in "tokens", "functional_expressions", "synonyms":
        spans = texts_of(sentence, sentence[layer])
        assert [span.replace(line_end, "") for span in spans] == texts_of(plain, plain[layer])
        assert all(span == span.strip() for span in spans)


def test_a_token_spans_a_line_end_but_english_words_stay_apart(daemon):
    with kakari.Client(daemon.endpoint) as client:
        [sentence] = client.analyze("方針を固\nめたgood\nnews", ["morphology"], "paragraph")
    words = [(token["surface"], token["lemma"]) for token in sentence["tokens"][2:]]
    assert words == [("固\nめ", "固める"), ("た", "た"), ("good", "good"), ("news", "news")]


@pytest.mark.parametrize("split", ["auto", "line", "paragraph"])
def test_a_text_sent_in_pieces_has_the_sentences_of_the_whole(analyzer, split):
    text = "雨が降\r\nる。風だ。\n\n" * 500 + "「雪だ。」と言う。" * 2_000 + "\n 晴れ"
    places = [{key: s[key] for key in ("text", "line", "offset")} for s in analyzer.analyze(text, [], split)]
    assert places == list(split_text(text, split))
