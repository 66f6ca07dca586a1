"""The built-in stages follow what a plugin does to the tokens, and so do the paraphrase stage's rewritings."""

from pathlib import Path

from kakari import Stage
from kakari.plugins.discovery import Offer, discover
from kakari.plugins.pipeline import Pipeline
from kakari.plugins.registry import Registry
from kakari.plugins.work import Work, whole_text


def analysed(text, stages, annotate, disable=(), tables=None, **layers):
    """By the built-in `stages` and a plugin that calls `annotate` on each sentence."""
    plugin = Stage(name="mine", load=lambda _: lambda sentences: [annotate(one) for one in sentences], **layers)
    registry = Registry([*discover(print), Offer(plugin, "mine", "the test")], disable)
    pipeline = Pipeline(registry, tables or {}, Path.cwd(), print)
    [sentence] = pipeline.run(Work("analyze", ("mine", *stages), [whole_text(text)]))
    assert "errors" not in sentence
    return sentence


def test_a_token_changed_in_place_is_followed_and_the_table_keeps_the_original(analyzer):
    def annotate(sentence):
        assert type(sentence["tokens"]) is list
        sentence["tokens"][0] |= {"lemma": "書籍", "kana": "ショセキ"}
        sentence["tokens"][2]["lemma"] = "頼む"

    stages, every_word = ["synonyms", "validation", "reading"], {"synonyms": {"min_score": 0}}
    sentence = analysed("本を読む", stages, annotate, tables=every_word, revises=["tokens"])
    assert [predicate["lemma"] for predicate in sentence["predicates"]] == ["頼む"]
    assert [word["lemma"] for word in sentence["synonyms"]] == ["書籍", "頼む"]
    assert [(triple["noun"], triple["verb"]) for triple in sentence["validation"]["triples"]] == [("書籍", "頼む")]
    assert sentence["reading"].startswith("ショセキ")
    [plain] = analyzer.analyze("本を読む")
    assert [predicate["lemma"] for predicate in plain["predicates"]] == ["読む"]
    assert plain["reading"].startswith("ホン")


def test_merged_tokens_are_followed():
    def annotate(sentence):
        first, second, *rest = sentence["tokens"]
        sentence["tokens"] = [second | {"start": first["start"], "surface": "少年雑誌", "lemma": "漫画"}, *rest]

    sentence = analysed("少年雑誌を読む", ["validation"], annotate, revises=["tokens"])
    assert [triple["noun"] for triple in sentence["validation"]["triples"]] == ["漫画"]


def test_another_tokenizer_can_take_the_place_of_ours(analyzer):
    text = "猫が魚を食べている。"
    [ours] = analyzer.analyze(text)

    def annotate(sentence):
        sentence["tokens"] = [dict(token) for token in ours["tokens"]]

    stages = ["synonyms", "validation", "reading"]
    assert analysed(text, stages, annotate, disable=["morphology"], provides=["tokens"]) == ours


def test_rewritings_go_through_the_stages_that_their_sentence_does():
    seen = []
    released_settings = {"paraphrase": {"parser": "unused", "vectors": "unused"}}

    def annotate(sentence):
        seen.append(sentence["text"])

    text = "明日は行かなきゃならない。"
    sentence = analysed(text, ["paraphrase"], annotate, tables=released_settings, revises=["bunsetsu"])
    assert sentence["paraphrases"]
    assert {paraphrase["text"] for paraphrase in sentence["paraphrases"]} <= set(seen)
    assert seen.count(text) == 1


def test_a_rewriting_that_a_stage_fails_on_is_dropped():
    text = "明日は行かなきゃならない。"

    def annotate(sentence):
        if sentence["text"] != text:
            raise ValueError("not this one")

    assert analysed(text, ["paraphrase"], annotate, revises=["tokens"])["paraphrases"] == []
