"""Accuracy of the `entities` and `ud` layers. Both are matched by offsets, so the gold tokens need not be ours."""

from collections.abc import Iterable, Sequence

from kakari.protocol import Sentence
from kakari.training.datasets.conllu import GoldTree, GoldWord
from kakari.training.datasets.knp import GoldSentence
from kakari.training.evaluation.treebank import Tally


def score_entities(golds: Iterable[GoldSentence], sentences: Iterable[Sentence]) -> dict[str, float]:
    """Span and type must both be right. As in IREX, nothing inside an optional entity counts."""
    tally = Tally()
    for gold, sentence in zip(golds, sentences, strict=True):
        optional = [entity for entity in gold.entities if entity.type == "optional"]
        wanted = set(gold.entities) - set(optional)
        found = {
            (entity["start"], entity["end"], entity["type"])
            for entity in sentence.get("entities", [])
            if not any(start <= entity["start"] and entity["end"] <= end for start, end, _ in optional)
        }
        tally.f1("entity_f1", wanted, found)
        for entity in found:
            tally.accuracy("entity_precision", entity in wanted)
        for labelled in wanted:
            tally.accuracy("entity_recall", labelled in found)
        for kind in {kind for _, _, kind in wanted | found}:
            tally.f1(f"{kind}_f1", {e for e in wanted if e[2] == kind}, {e for e in found if e[2] == kind})
    return tally.percentages()


def score_ud(golds: Iterable[GoldTree], sentences: Iterable[Sentence]) -> dict[str, float]:
    """The F1 figures of the CoNLL 2018 task, which leaves a relation's subtype out."""
    tally = Tally()
    for gold, sentence in zip(golds, sentences, strict=True):
        words = [
            GoldWord(token["start"], token["end"], word["upos"], word["head"], word["deprel"])
            for token, word in zip(sentence.get("tokens", []), sentence.get("ud", []), strict=False)
        ]
        wanted, found = _facts(gold.words), _facts(words)
        for name in wanted:
            tally.f1(name, wanted[name], found[name])
    return tally.percentages()


def _facts(words: Sequence[GoldWord]) -> dict[str, set[object]]:
    spans = [(word.start, word.end) for word in words]
    arcs = [(span, spans[word.head] if word.head >= 0 else None) for span, word in zip(spans, words, strict=True)]
    return {
        "words": set(spans),
        "upos": {(span, word.upos) for span, word in zip(spans, words, strict=True)},
        "uas": set(arcs),
        "las": {(arc, word.deprel.partition(":")[0]) for arc, word in zip(arcs, words, strict=True)},
    }
