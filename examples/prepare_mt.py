"""Segment the Japanese side of a parallel corpus, and tag the arguments that a translation must supply.

python prepare_mt.py < corpus.ja > corpus.tok.ja
"""

import sys

import kakari

with kakari.Client() as client:
    for [sentence] in client.stream(sys.stdin, stages=["case"], split="line"):  # one line out for each line in
        words = [token["surface"] for token in sentence.get("tokens", [])] or sentence["text"].split()
        omitted = {case: None for predicate in sentence.get("predicates", []) for case in predicate["omitted"]}
        print(*(f"<{case}>" for case in omitted), *words)
