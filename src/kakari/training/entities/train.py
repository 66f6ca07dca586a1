"""Train a tagger on treebanks and, given teachers, on their tags for raw text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path

import torch

from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import Provenance
from kakari.models.entities.evidence import Evidence
from kakari.models.entities.gazetteer import Gazetteer
from kakari.models.entities.model import FORMAT, Tagger
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.networks.embeddings import quantised
from kakari.models.networks.tokens import TokenEncoder
from kakari.models.parser.subwords import PROBE, EncoderSpec
from kakari.models.vectors.model import load_vectors
from kakari.protocol.errors import InputError
from kakari.training.datasets.edict import read_edict
from kakari.training.datasets.knp import read_treebanks
from kakari.training.entities.examples import Example, ExampleMaker
from kakari.training.entities.torch_network import TorchNetwork
from kakari.training.networks.fitting import FINE_TUNING_PACE, checkpoint_in, fit, with_distilled
from kakari.training.networks.reader import ReaderShape, choose_features
from kakari.training.parser.cache import encode_all, open_cache
from kakari.training.provenance import UNRECORDED, building_on

_SHAPE = ReaderShape(embedding=80, token_state=80, token_layers=1, lemmas=9000, characters=2200)
_BESIDE_AN_ENCODER = ReaderShape(embedding=128, token_state=96, token_layers=1, lemmas=4000, characters=1500)
_DROPOUT, _LEAST_DROPOUT = 0.3, 0.1
_KIND_OF_TAG = {  # ENAMDICT's
    **dict.fromkeys("gmf", "given name"),
    "s": "surname",
    "h": "person",
    "p": "place",
    "st": "place",
    "o": "organization",
    "c": "organization",
    "pr": "product",
    "wk": "product",
    "u": "other",
}


@dataclass(frozen=True)
class Recipe:
    from_scratch: bool = False  # otherwise training goes on from the shipped model, and keeps to its words
    epochs: int = 8
    seed: int = 1
    encoder: EncoderSpec | None = None
    raw_passes: int = 3  # over all epochs, each raw sentence is seen this often


def train_entities(
    treebanks: Sequence[Path],
    output: Path,
    recipe: Recipe,
    *,
    names: Sequence[Path] = (),
    teachers: Sequence[Path] = (),
    raw: Sequence[str] = (),
    cache: Path | None = None,
    provenance: Provenance = UNRECORDED,
) -> None:
    """`names` are in ENAMDICT's format, and take the place of the shipped model's."""
    FORMAT.check_destination(output)
    if recipe.encoder and not recipe.from_scratch:
        raise InputError("the shipped model reads no encoder, so --encoder needs --from-scratch")
    treebank, vectors = list(read_treebanks(treebanks)), load_vectors()
    if not any(gold.entities for gold in treebank):
        raise InputError("nothing to learn: no base phrase's line has a tag such as <NE:PERSON:太郎>")
    shape = _BESIDE_AN_ENCODER if recipe.encoder else _SHAPE
    base = None if recipe.from_scratch else FORMAT.open()
    shipped = base.arrays if base else None
    texts = chain((gold.text for gold in treebank), raw[: 2 * len(treebank)])
    features = StringIndex(shipped["features"]) if shipped else choose_features(map(shared_tokenizer(), texts), shape)
    gazetteer = Gazetteer.from_arrays(shipped) if shipped and not names else Gazetteer.build(_entries(names))
    maker = ExampleMaker(TokenEncoder(features, vectors), Evidence(gazetteer))

    with open_cache(cache) as opened, checkpoint_in(output, recipe, provenance) as checkpoint:
        taggers = [Tagger(FORMAT.open(teacher), vectors, opened.encoder) for teacher in teachers]
        labelled, distilled = list(maker.from_treebank(treebank)), list(maker.distilled(raw, taggers))
        encode = opened.encoder(recipe.encoder) if recipe.encoder else None
        contexts = encode_all(encode, [(e.text, e.spans) for e in labelled + distilled]) if encode else None
        epochs = with_distilled(labelled, distilled, recipe.epochs, recipe.raw_passes)
        torch.manual_seed(recipe.seed)
        dropout = max(_DROPOUT * len(labelled) / len(epochs[0]), _LEAST_DROPOUT)
        network = TorchNetwork(shape, len(features), vectors.matrix, dropout, contexts)
        if shipped:
            network.restore(shipped)
        loss = partial(network.loss, unknown_lemma=features["w"], encode=encode)
        fit(network, loss, epochs, _size, recipe.seed, checkpoint, FINE_TUNING_PACE if shipped else 1)

        arrays = {"features": features.array, **gazetteer.to_arrays(), **quantised(network.export())}
        if encode:
            arrays["probe"] = encode([PROBE])[0].states
        config = {"vectors": vectors.fingerprint, "encoder": recipe.encoder}
        FORMAT.save(output, arrays, config, building_on(base, provenance))


def _entries(paths: Sequence[Path]) -> Iterator[tuple[str, str]]:
    for headword in chain.from_iterable(map(read_edict, paths)):
        yield from ((headword.spelling, _KIND_OF_TAG[tag]) for tag in headword.tags & _KIND_OF_TAG.keys())


def _size(example: Example) -> tuple[int]:
    return (len(example.spans),)
