"""The trainable twin of the tagger's network, and its loss."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor

from kakari.models.core.arrays import Array
from kakari.models.entities.evidence import MARKS
from kakari.models.entities.tags import OUTSIDE, TAGS, marginals
from kakari.models.parser.subwords import Encode, token_states
from kakari.training.entities.examples import Example
from kakari.training.networks.layers import Linear, autocast
from kakari.training.networks.reader import ReaderShape, TorchReader

_OUTSIDE_LOGIT = 5.0  # to begin with: most tokens are


class TorchNetwork(TorchReader):
    outer_layers = ("embedding", "marks", "tag")

    def __init__(
        self, shape: ReaderShape, features: int, word_vectors: Array, dropout: float, contexts: Array | None = None
    ) -> None:
        super().__init__(shape, features, word_vectors, dropout, marks=MARKS, contexts=contexts)
        self.hidden = Linear(2 * shape.token_state, shape.token_state)
        self.tag = Linear(shape.token_state, TAGS)
        self.tag.bias.data[OUTSIDE] = _OUTSIDE_LOGIT

    def forward(self, encoded: Array, lengths: Array, marks: Array, contexts: Array | None = None) -> Tensor:
        logits: Tensor = self.tag(self.hidden(self.read(encoded, lengths, marks=marks, contexts=contexts)).relu())
        return logits.float()

    def loss(self, batch: Sequence[Example], unknown_lemma: int, encode: Encode | None) -> Tensor:
        texts, spans, *columns = zip(*batch, strict=True)
        encoded, marks, wanted = map(np.concatenate, columns)
        lengths, wanted = np.array(list(map(len, spans))), wanted.astype(np.float32)
        contexts = token_states(encode, texts, spans) if encode else None
        with autocast():
            logits = self.forward(self.hide_words(encoded, unknown_lemma), lengths, marks, contexts)
        # A CRF's gradient is its marginals less the wanted ones, so torch need not follow the recursion. The value
        # that is returned is only for show: the marginals' cross-entropy.
        predicted = marginals(logits.detach().numpy(), lengths)
        gradient = predicted * wanted.sum(axis=1, keepdims=True) - wanted
        pull = (logits * torch.from_numpy(gradient)).sum()
        return pull - pull.detach() - float(np.vdot(wanted, np.log(predicted + 1e-9)))
