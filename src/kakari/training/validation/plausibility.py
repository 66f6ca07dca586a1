"""Learn to tell seen triples from corrupted ones, through word vectors, so that unseen triples get a score too."""

import numpy as np
import torch
from scipy import sparse
from torch import nn

from kakari.corpus.progress import progress
from kakari.models.core.arrays import Array

DIMENSIONS = 48
_BATCH, _EPOCHS, _LEAST_STEPS = 768, 4, 50


class Tower(nn.Module):
    """A word's own embedding, plus what its vector suggests, which is all that a rare word has to go on."""

    def __init__(self, vectors: Array, variants: Array) -> None:
        super().__init__()
        self.vectors, self.variants = torch.from_numpy(vectors), torch.from_numpy(variants)
        self.own = nn.Embedding(len(vectors), DIMENSIONS, sparse=True)
        nn.init.zeros_(self.own.weight)
        self.hidden = nn.Linear(vectors.shape[1], 256)
        self.variant = nn.Embedding(int(variants.max()) + 1, 256)
        self.output = nn.Linear(256, DIMENSIONS)

    def forward(self, numbers: torch.Tensor) -> torch.Tensor:
        hidden = self.hidden(8 * self.vectors[numbers]) + self.variant(self.variants[numbers])
        own = nn.functional.dropout1d(self.own(numbers)[:, None], 0.2, self.training)[:, 0]
        result: torch.Tensor = self.output(hidden.relu()) + own
        return result


def fit_plausibility(
    counts: sparse.csr_array, slot_vectors: Array, slot_variants: Array, noun_vectors: Array, seed: int
) -> dict[str, Array]:
    """The product of a slot's and a noun's embedding estimates their pointwise mutual information.

    Each triple is set against the corruptions that pair its slot with the other nouns of its batch.
    """
    torch.manual_seed(seed)
    cells = counts.tocoo()
    towers = nn.ModuleList([Tower(slot_vectors, slot_variants), Tower(noun_vectors, np.zeros(len(noun_vectors), int))])
    own = [weights for name, weights in towers.named_parameters() if ".own." in name]
    shared = [weights for name, weights in towers.named_parameters() if ".own." not in name]
    optimisers = {torch.optim.Adagrad(own): 0.12, torch.optim.Adam(shared): 0.003}
    steps = max(_EPOCHS * cells.nnz // _BATCH, _LEAST_STEPS)
    weights = cells.data.astype(float) ** 0.7
    drawn = np.random.default_rng(seed).choice(cells.nnz, (steps, _BATCH), p=weights / weights.sum())
    for step, batch in enumerate(progress(drawn, "plausibility")):
        slots, nouns = (
            tower(torch.from_numpy(side[batch]).long()) for tower, side in zip(towers, cells.coords, strict=True)
        )
        logits = slots @ nouns.T
        loss = (logits.logsumexp(0) + logits.logsumexp(1) - 2 * logits.diagonal()).mean()
        towers.zero_grad()
        loss.backward()
        for optimiser, rate in optimisers.items():
            optimiser.param_groups[0]["lr"] = rate * min(1, 2 - 2 * step / steps)
            with torch.sparse.check_sparse_tensor_invariants(False):  # type: ignore[no-untyped-call]
                optimiser.step()
    towers.eval()
    slots, nouns = (tower(torch.arange(size)).detach() for tower, size in zip(towers, counts.shape, strict=True))
    sample = nouns[torch.from_numpy(cells.col[drawn[:4].ravel()]).long()]
    offsets = torch.cat([(part @ sample.T).logsumexp(1) for part in slots.split(4096)]) - np.log(len(sample))
    embeddings = {"slot_embeddings": slots, "noun_embeddings": nouns, "slot_offsets": offsets}
    return {name: tensor.half().numpy() for name, tensor in embeddings.items()}
