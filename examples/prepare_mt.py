"""Segment the Japanese side of a parallel corpus, and tag the arguments that a translation must supply.

python prepare_mt.py < corpus.ja > corpus.tok.ja

A tag stands before its predicate: <ガ:writer>, or <ヲ:パン> for a word elsewhere in the sentence. With --mask, each
entity becomes a placeholder such as <person1>. What they stand for follows, after tabs.
"""

import sys

import kakari


def masked(sentence):
    """The words by their offsets, and the placeholders by type and text. A name that comes twice gets the same one."""
    words = {token["start"]: token["surface"] for token in sentence.get("tokens", [])}
    masks = {}
    for entity in sentence.get("entities", []):
        start, end = entity["start"], entity["end"]
        key = entity["type"], " ".join(sentence["text"][start:end].split())
        words = {at: word for at, word in words.items() if not start < at < end}
        words[start] = masks.setdefault(key, f"<{entity['type']}{len(masks) + 1}>")
    return words, masks


def name_of(unit, sentence, words):
    """A bunsetsu without its particles and punctuation."""
    kept = [t["start"] for t in sentence["tokens"] if not t["pos"].startswith(("助詞", "補助記号", "空白"))]
    return "".join(words.get(at, "") for at in kept if unit["start"] <= at < unit["end"])


def tags(sentence, words):
    """Each with the offset of its predicate."""
    bunsetsu = sentence.get("bunsetsu", [])
    for predicate in sentence.get("predicates", []):
        for argument in predicate["implicit"]:
            index = argument["bunsetsu"]
            referent = argument["referent"] if index is None else name_of(bunsetsu[index], sentence, words)
            yield bunsetsu[predicate["bunsetsu"]]["start"], f"<{argument['case']}:{referent}>"


stages = ["case", "entities"] if "--mask" in sys.argv[1:] else ["case"]
with kakari.Client() as client:
    for [sentence] in client.stream(sys.stdin, stages=stages, split="line"):  # one line out for each line in
        words, masks = masked(sentence)
        in_order = sorted([*tags(sentence, words), *words.items()], key=lambda placed: placed[0])
        line = " ".join([word for _, word in in_order] or sentence["text"].split())
        print(line, *(f"{mask}={name}" for (_, name), mask in masks.items()), sep="\t")
