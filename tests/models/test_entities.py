import itertools

import numpy as np
import pytest

import kakari
from kakari.models.entities import tags
from kakari.models.entities.gazetteer import KINDS, Gazetteer
from kakari.models.grammar.lexemes import lexemes_of
from kakari.models.morphology.tokenizer import shared_tokenizer


def entities(analyzer, text, split="line"):
    [sentence] = analyzer.analyze(text, ["entities"], split)
    return [(text[entity["start"] : entity["end"]], entity["type"]) for entity in sentence["entities"]]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("山田太郎さんは大阪府に住んでいる。", {"山田太郎": "person", "大阪府": "location"}),
        ("日本銀行は2021年3月に発表した。", {"日本銀行": "organization", "2021年3月": "date"}),
        ("午後3時から全品を20%引き、500円で売る。", {"午後3時": "time", "20%": "percent", "500円": "money"}),
        ("『源氏物語』を読んだ。", {"源氏物語": "artifact"}),
        ("ﾌﾗﾝｽへ行く。", {"ﾌﾗﾝｽ": "location"}),
        ("赤い傘を三本買った。", {}),
        (" ", {}),
    ],
)
def test_the_eight_types(analyzer, text, wanted):
    assert dict(entities(analyzer, text)) == wanted


def test_an_entity_spans_a_wrapped_line(analyzer):
    assert entities(analyzer, "山田\n太郎さんが来た。", "paragraph") == [("山田\n太郎", "person")]


def test_the_users_names_are_evidence_and_their_other_words_are_not(analyzer, tmp_path):
    (tmp_path / "words.csv").write_text("もなか,もなか,,人名\n風の丘,かぜのおか,,地名\n重複,ちょうふく,,名詞\n")
    text = "もなかと風の丘へ行く予定が重複した。"
    names = [("もなか", "person"), ("風の丘", "location")]
    assert set(entities(analyzer, text)).isdisjoint(names)
    assert entities(kakari.Analyzer(user_dictionary=tmp_path / "words.csv"), text) == names


def test_min_score_drops_the_doubtful(analyzer, tmp_path):
    text = "山田太郎さんは昨日、青葉台のひまわりで新作のアルファを見た。"
    (tmp_path / "config.toml").write_text("[stages.entities]\nmin_score = 0.95")
    [usual], [sure] = (one.analyze(text, ["entities"]) for one in (analyzer, kakari.Analyzer(tmp_path / "config.toml")))
    assert [] != sure["entities"] == [e for e in usual["entities"] if e["score"] >= 0.95] != usual["entities"]


def test_probabilities_are_those_of_all_well_formed_sequences():
    """Against brute force, with two types' tags."""
    used, lengths = [tags.OUTSIDE, *tags.TAG_OF[:, :2].ravel()], np.array([1, 4])
    logits = np.full((5, tags.TAGS), -50, np.float32)
    logits[:, used] = np.random.default_rng(1).normal(size=(5, len(used)))
    by_tag, by_span = np.zeros((4, tags.TAGS)), {}
    for sequence in itertools.product(used, repeat=4):
        if (spans := spans_spelt_by(sequence)) is not None:
            weight = np.exp(logits[range(1, 5), sequence].sum())
            by_tag[range(4), sequence] += weight
            by_span |= {span: by_span.get(span, 0) + weight for span in spans}
    total, found = by_tag[0].sum(), tags.marginals(logits, lengths)[1:]
    assert found == pytest.approx(by_tag / total, abs=1e-5)
    chosen = tags.likely_spans(found, 0.01)
    assert [span.probability for span in chosen] == pytest.approx([by_span[s[1:]] / total for s in chosen], abs=1e-5)
    assert max(chosen)[1:] == max(by_span, key=by_span.get)
    assert all(left.stop <= right.first for left, right in itertools.pairwise(chosen))


def spans_spelt_by(sequence):
    """None if it is ill-formed."""
    spans, first = [], 0
    while first < len(sequence):
        stop = first + 1
        if sequence[first] != tags.OUTSIDE:
            kind = (sequence[first] - 1) % len(tags.TYPES)
            spellings = (tuple(tags.TAG_OF[tags.places_in(length), kind]) for length in range(1, 5))
            if not (spelling := next((s for s in spellings if sequence[first : first + len(s)] == s), None)):
                return None
            stop = first + len(spelling)
            spans.append((first, stop, kind))
        first = stop
    return spans


def test_the_gazetteer_marks_whole_tokens_in_any_width():
    names = [("東京", "place"), ("東京", "surname"), ("東京ＡＢＣ大学", "organization"), ("東", "surname")]
    sentences = [lexemes_of(shared_tokenizer()(text)) for text in ("雨", "東京abc大学へ")]
    marks = Gazetteer.build(names).marks(sentences).reshape(5, len(tags.PLACES), len(KINDS))
    assert {(token, place, KINDS[kind]) for token, place, kind in np.argwhere(marks).tolist()} == {
        *[(1, tags.ALONE, "place"), (1, tags.ALONE, "surname")],
        *[(1, tags.BEGINS, "organization"), (2, tags.INSIDE, "organization"), (3, tags.ENDS, "organization")],
    }
