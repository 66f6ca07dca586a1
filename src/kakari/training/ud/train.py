"""Learn a treebank's word-level trees from our own analyses of its sentences, mistakes and all."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import cast

import numpy as np
import torch

from kakari.corpus.progress import progress
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import Provenance
from kakari.models.networks.embeddings import quantised
from kakari.models.networks.tokens import TokenEncoder
from kakari.models.ud.evidence import evidence_of
from kakari.models.ud.model import FORMAT, Tag
from kakari.models.vectors.model import load_vectors
from kakari.protocol import Sentence
from kakari.protocol.errors import InputError
from kakari.training.analysis import Analysis
from kakari.training.datasets.conllu import read_conllu
from kakari.training.networks.fitting import FINE_TUNING_PACE, checkpoint_in, fit
from kakari.training.networks.reader import choose_features
from kakari.training.provenance import UNRECORDED, building_on
from kakari.training.ud.projection import Projected, project
from kakari.training.ud.torch_network import SHAPE, UNKNOWN, Example, TorchNetwork

_DROPOUT = 0.25
_BATCH_TOKENS = 1000
_RARE = 1e-4  # a label with a smaller share of the tokens is a slip, the treebank's or the projection's


def train_ud(
    treebanks: Sequence[Path],
    output: Path,
    *,
    from_scratch: bool = False,
    epochs: int = 10,
    seed: int = 1,
    provenance: Provenance = UNRECORDED,
) -> None:
    """Unless `from_scratch`, training goes on from the shipped model, and keeps to its words and labels."""
    FORMAT.check_destination(output)
    golds, vectors = list(read_conllu(treebanks)), load_vectors()
    analysed = Analysis(finds_cases=True).annotate([gold.text for gold in golds])
    pairs = [(g, cast(Sentence, s)) for g, s in zip(progress(golds, "analysing"), analysed, strict=True) if s["tokens"]]
    sentences = [sentence for _, sentence in pairs]
    trees = [project(gold, sentence["tokens"]) for gold, sentence in pairs]
    words = [word for tree in trees for word in tree]

    shipped = None if from_scratch else FORMAT.open()
    if shipped:
        features = StringIndex(shipped.arrays["features"])
        tags, relations = [Tag(*tag) for tag in shipped.config["tags"]], shipped.config["relations"]
    else:
        features = choose_features((sentence["tokens"] for sentence in sentences), SHAPE)
        tags, relations = _labels(words)
    encoder = TokenEncoder(features, vectors)
    examples = [_example(s, tree, encoder, tags, relations) for s, tree in zip(sentences, trees, strict=True)]
    if all((example.relations == UNKNOWN).all() for example in examples):
        raise InputError("nothing to learn: no word in the treebank depends on a later one")

    torch.manual_seed(seed)
    network = TorchNetwork(len(features), vectors.matrix, _DROPOUT, len(tags), len(relations))
    seen = {(word.tag, word.deprel) for word in words}
    attested = np.array([[(tag, relation) in seen for relation in relations] for tag in tags])
    if shipped:
        network.restore(shipped.arrays)
        attested |= shipped.arrays["attested"]
    loss = partial(network.loss, unknown_lemma=features["w"])
    with checkpoint_in(output, from_scratch, epochs, seed, provenance) as checkpoint:
        fit(
            network,
            loss,
            [examples] * epochs,
            _size,
            seed,
            checkpoint,
            FINE_TUNING_PACE if shipped else 1,
            _BATCH_TOKENS,
        )
        arrays = {"features": features.array, "attested": attested, **quantised(network.export())}
        config = {"vectors": vectors.fingerprint, "tags": tags, "relations": relations}
        FORMAT.save(output, arrays, config, building_on(shipped, provenance))


def _labels(words: Sequence[Projected]) -> tuple[list[Tag], list[str]]:
    """The tags, and the relations of leaders."""
    least = _RARE * len(words)
    tags = Counter(word.tag for word in words)
    relations = Counter(word.deprel for word in words if word.leads and word.deprel != "root")
    return sorted(t for t in tags if tags[t] > least), sorted(r for r in relations if relations[r] > least)


def _example(
    sentence: Sentence, tree: list[Projected], encoder: TokenEncoder, tags: list[Tag], relations: list[str]
) -> Example:
    return Example(
        encoder([sentence["tokens"]]),
        *evidence_of([sentence]),
        tags=np.array([tags.index(word.tag) if word.tag in tags else UNKNOWN for word in tree]),
        leads=np.array([word.leads for word in tree]),
        offsets=np.array([word.head - index for index, word in enumerate(tree)]),
        relations=np.array([relations.index(w.deprel) if w.leads and w.deprel in relations else UNKNOWN for w in tree]),
    )


def _size(example: Example) -> tuple[int, int]:
    return len(example.tags), int(example.leads.sum())
