"""Open a parser, with its encoder if it reads one."""

from collections.abc import Callable
from functools import lru_cache
from pathlib import Path

import numpy as np

from kakari.models.core.arrays import unit_rows
from kakari.models.core.store import SHIPPED, StoredModel
from kakari.models.parser.model import FORMAT, Parser
from kakari.models.parser.subwords import PROBE, Encode, EncoderSpec
from kakari.models.vectors.model import WordVectors
from kakari.protocol.errors import SetupError

SIZES = {"small": SHIPPED / "parser", "large": SHIPPED / "large-parser"}
_LEAST_PROBE_SIMILARITY = 0.95  # half precision costs a thousandth

OpenEncoder = Callable[[EncoderSpec], Encode]


@lru_cache(maxsize=1)
def load_encoder(spec: EncoderSpec) -> Encode:
    try:
        from kakari.models.parser.encoder import Encoder
    except ModuleNotFoundError as error:
        raise SetupError(
            f"a large parser needs {error.name}: install kakari's `large` extra, as with pip install '.[large]'"
        ) from error
    return Encoder(spec)


def load_parser(
    vectors: WordVectors,
    folder: Path | None = None,
    encoder: str | None = None,
    open_encoder: OpenEncoder = load_encoder,
) -> Parser:
    """Stages that name the same folders share one copy. `encoder` names another copy of the one that it trained on."""
    return _shared(FORMAT.open(folder), vectors, encoder, open_encoder)


@lru_cache(maxsize=2)
def _shared(stored: StoredModel, vectors: WordVectors, encoder: str | None, open_encoder: OpenEncoder) -> Parser:
    return Parser(stored, vectors, encoder_of(stored, encoder, open_encoder))


def encoder_of(stored: StoredModel, encoder: str | None, open_encoder: OpenEncoder) -> Encode | None:
    """The one that a model was trained with, if any."""
    if not stored.config.get("encoder"):
        if encoder:
            raise SetupError('this parser reads no encoder; `encoder` goes with size = "large"')
        return None
    name, layers = stored.config["encoder"]
    encode = open_encoder(EncoderSpec(encoder or name, tuple(layers)))
    if not _is_trained_with(stored, encode):
        raise SetupError(f"the encoder {encoder or name!r} is not the one that this model was trained with, {name!r}")
    return encode


def _is_trained_with(stored: StoredModel, encode: Encode) -> bool:
    """Another model of the same width would load, and parse nonsense."""
    then, now = stored.arrays["probe"].astype(np.float32), encode([PROBE])[0].states
    if then.shape != now.shape:
        return False
    # Less their mean, since all of a transformer's states point much the same way.
    then, now = (unit_rows(states - states.mean(axis=0)) for states in (then, now))
    return bool(np.vecdot(then, now).mean() > _LEAST_PROBE_SIMILARITY)
