"""Segment the Japanese side of a parallel corpus, and tag the arguments that a translation must supply.

python prepare_mt.py < corpus.ja > corpus.tok.ja

With --mask, each entity becomes a placeholder such as <person1>. What they stand for follows, after tabs.
"""

import sys

import kakari


def masked(sentence):
    """The words, and each placeholder by its type and text. A name that comes twice gets the same one."""
    words = {token["start"]: token["surface"] for token in sentence.get("tokens", [])}
    masks = {}
    for entity in sentence.get("entities", []):
        start, end = entity["start"], entity["end"]
        key = entity["type"], " ".join(sentence["text"][start:end].split())
        words = {at: word for at, word in words.items() if not start < at < end}
        words[start] = masks.setdefault(key, f"<{entity['type']}{len(masks) + 1}>")
    return list(words.values()) or sentence["text"].split(), masks


stages = ["case", "entities"] if "--mask" in sys.argv[1:] else ["case"]
with kakari.Client() as client:
    for [sentence] in client.stream(sys.stdin, stages=stages, split="line"):  # one line out for each line in
        words, masks = masked(sentence)
        omitted = {case: None for predicate in sentence.get("predicates", []) for case in predicate["omitted"]}
        line = " ".join([*(f"<{case}>" for case in omitted), *words])
        print(line, *(f"{mask}={name}" for (_, name), mask in masks.items()), sep="\t")
