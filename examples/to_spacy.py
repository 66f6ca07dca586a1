"""Make spaCy's `Doc` from a sentence, so that displaCy and the matchers work on it. No spaCy model is needed.

python to_spacy.py < article.txt > entities.html
"""

import sys

import spacy
from spacy.tokens import Doc

import kakari


def to_doc(vocab, sentence):
    """From the layers of `stages=["ud", "entities"]`. Whitespace between two words becomes one space."""
    tokens, words = sentence["tokens"], sentence["ud"]
    doc = Doc(
        vocab,
        words=[token["surface"] for token in tokens],
        spaces=[sentence["text"][token["end"] : token["end"] + 1].isspace() for token in tokens],
        lemmas=[token["lemma"] for token in tokens],
        tags=[token["pos"] for token in tokens],
        pos=[word["upos"] for word in words],
        heads=[index if word["head"] < 0 else word["head"] for index, word in enumerate(words)],
        deps=["ROOT" if word["head"] < 0 else word["deprel"] for word in words],
    )
    firsts = {token["start"]: index for index, token in enumerate(tokens)}
    stops = {token["end"]: index + 1 for index, token in enumerate(tokens)}
    doc.ents = [(e["type"].upper(), firsts[e["start"]], stops[e["end"]]) for e in sentence["entities"]]
    return doc


if __name__ == "__main__":
    vocab = spacy.blank("xx").vocab
    sentences = kakari.Analyzer().analyze(sys.stdin.read(), stages=["ud", "entities"])
    print(spacy.displacy.render([to_doc(vocab, sentence) for sentence in sentences], style="ent", page=True))
