"""Train a parser on treebanks and, given teachers, on their parses of raw text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path

import torch

from kakari.corpus.progress import note
from kakari.models.core.folds import Fold
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import Provenance, StoredModel
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.networks.embeddings import quantised
from kakari.models.networks.tokens import TokenEncoder
from kakari.models.parser.loading import load_parser
from kakari.models.parser.model import FORMAT, Parser
from kakari.models.parser.network import current_name
from kakari.models.parser.subwords import PROBE, EncoderSpec
from kakari.models.vectors.model import WordVectors, load_vectors
from kakari.protocol.errors import InputError
from kakari.training.datasets.knp import GoldSentence, read_treebanks
from kakari.training.networks.fitting import FINE_TUNING_PACE, checkpoint_in, fit, with_distilled
from kakari.training.networks.reader import choose_features
from kakari.training.parser.cache import Cache, encode_all, open_cache
from kakari.training.parser.distillation import distilled_examples
from kakari.training.parser.examples import Example, gold_example, tree_only
from kakari.training.parser.loss import total_loss
from kakari.training.parser.torch_network import Shape, TorchNetwork
from kakari.training.provenance import UNRECORDED

SHAPES = {
    "small": Shape(embedding=96, token_state=80, token_layers=1, bunsetsu_state=80, bunsetsu_layers=2, arc_hidden=96),
    "large": Shape(
        embedding=128, token_state=128, token_layers=2, bunsetsu_state=128, bunsetsu_layers=2, arc_hidden=160
    ),
}
_BESIDE_AN_ENCODER = Shape(
    embedding=192,
    token_state=128,
    token_layers=1,
    bunsetsu_state=128,
    bunsetsu_layers=2,
    arc_hidden=192,
    lemmas=4000,
    characters=1000,
)
_DROPOUT, _LEAST_DROPOUT = 0.3, 0.05


@dataclass(frozen=True)
class Recipe:
    size: str = "small"
    epochs: int = 16
    seed: int = 1
    held_out: Fold | None = None
    encoder: EncoderSpec | None = None
    raw_passes: int = 3  # over all epochs, each raw sentence is seen this often
    start_from: Path | None = None  # a parser of this size, whose vocabulary and weights are the first ones


def train_parser(
    treebanks: Sequence[Path],
    output: Path,
    recipe: Recipe,
    *,
    teachers: Sequence[Path] = (),
    raw: Sequence[str] = (),
    vectors: Path | None = None,
    cache: Path | None = None,
    provenance: Provenance = UNRECORDED,
) -> None:
    """`cache` is a file that keeps the encoder's states and the teachers' labels for later runs."""
    FORMAT.check_destination(output)
    golds, word_vectors = [list(read_treebanks([path])) for path in treebanks], load_vectors(vectors)
    with open_cache(cache) as opened:
        parsers = [load_parser(word_vectors, teacher, open_encoder=opened.encoder) for teacher in teachers]
        _train(golds, raw, parsers, word_vectors, recipe, opened, output, provenance)


def _train(
    treebanks: Sequence[Sequence[GoldSentence]],
    raw: Sequence[str],
    teachers: Sequence[Parser],
    vectors: WordVectors,
    recipe: Recipe,
    cache: Cache,
    output: Path,
    provenance: Provenance,
) -> None:
    if recipe.held_out:
        treebanks = [[gold for gold in one if not recipe.held_out.holds(gold.text)] for one in treebanks]
    treebank = list(chain.from_iterable(treebanks))
    tokenize, shape = shared_tokenizer(), _BESIDE_AN_ENCODER if recipe.encoder else SHAPES[recipe.size]
    first = _first_parser(recipe.start_from, shape, vectors) if recipe.start_from else None
    if first:
        features = StringIndex(first.arrays["features"])
    else:
        texts = chain((gold.text for gold in treebank), raw[: 4 * len(treebank)])
        features = choose_features(map(tokenize, texts), shape)
    encoder = TokenEncoder(features, vectors)
    labelled = list(_labelled(treebanks, encoder))
    if not labelled:
        raise InputError("no sentence to train on: none has bunsetsu that fall on token boundaries")
    note(f"{len(labelled)} of {len(treebank)} treebank sentences align with the tokens")
    distilled = list(distilled_examples(raw, teachers, encoder, cache))
    encode = cache.encoder(recipe.encoder) if recipe.encoder else None
    contexts = encode_all(encode, [(e.text, e.spans) for e in labelled + distilled]) if encode else None

    epochs = with_distilled(labelled, distilled, recipe.epochs, recipe.raw_passes)
    torch.manual_seed(recipe.seed)
    # The more examples are distilled, the fewer can be memorised, and the less there is for dropout to do.
    dropout = max(_DROPOUT * len(labelled) / len(epochs[0]), _LEAST_DROPOUT)
    network = TorchNetwork(shape, len(features), vectors.matrix, dropout, contexts)
    if first:
        network.restore({current_name(name): array for name, array in first.arrays.items()})
    loss_of = partial(total_loss, network, unknown_lemma=features["w"], encode=encode)
    with checkpoint_in(output, recipe, provenance) as checkpoint:
        fit(network, loss_of, epochs, _size, recipe.seed, checkpoint, FINE_TUNING_PACE if first else 1)

    arrays = {"features": features.array, **quantised(network.export())}
    if not any(bunsetsu.absent for gold in treebank for bunsetsu in gold.bunsetsu):
        # From a treebank that marks no omitted argument, it would have learned that none ever is.
        del arrays["referents.weight"], arrays["referents.bias"]
    if encode:
        arrays["probe"] = encode([PROBE])[0].states
    config = {"vectors": vectors.fingerprint, "held_out": recipe.held_out, "encoder": recipe.encoder}
    FORMAT.save(output, arrays, config, provenance)


def _labelled(treebanks: Sequence[Sequence[GoldSentence]], encoder: TokenEncoder) -> Iterator[Example]:
    """Beside one that marks cases, a treebank that marks none teaches only its trees."""
    have_cases = [any(unit.cases for gold in treebank for unit in gold.bunsetsu) for treebank in treebanks]
    for treebank, has_cases in zip(treebanks, have_cases, strict=True):
        examples = filter(None, (gold_example(gold, shared_tokenizer()(gold.text), encoder) for gold in treebank))
        yield from examples if has_cases or not any(have_cases) else map(tree_only, examples)


def _size(example: Example) -> tuple[int, int]:
    return len(example.spans), len(example.labels.arcs)


def _first_parser(folder: Path, shape: Shape, vectors: WordVectors) -> StoredModel:
    stored = FORMAT.open(folder)
    vectors.check_trained_with(stored)
    if stored.arrays["embedding"].shape[1] != shape.embedding:
        raise InputError(f"{folder}: to start from it, give the size or the encoder that it was trained with")
    return stored
