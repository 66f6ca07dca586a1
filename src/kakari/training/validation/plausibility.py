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

    def embed_all(self) -> torch.Tensor:
        """(words, `DIMENSIONS`), without dropout."""
        self.eval()
        return self.forward(torch.arange(len(self.vectors))).detach()


def fit_plausibility(
    counts: sparse.csr_array, slot_vectors: Array, slot_variants: Array, noun_vectors: Array, seed: int
) -> dict[str, Array]:
    """The product of a slot's and a noun's embedding estimates their pointwise mutual information.

    Each triple is set against the corruptions that pair its slot with the other nouns of its batch.
    """
    torch.manual_seed(seed)
    slot_tower, noun_tower = Tower(slot_vectors, slot_variants), Tower(noun_vectors, np.zeros(len(noun_vectors), int))
    slot_batches, noun_batches = _draw_batches(counts, seed)
    _train(slot_tower, noun_tower, slot_batches, noun_batches)
    slots, nouns = slot_tower.embed_all(), noun_tower.embed_all()
    # Each slot's log partition function, estimated on a sample of nouns as frequent as in the text.
    sample = nouns[noun_batches[:4].ravel()]
    offsets = torch.cat([(part @ sample.T).logsumexp(1) for part in torch.split(slots, 4096)]) - np.log(len(sample))
    embeddings = {"slot_embeddings": slots, "noun_embeddings": nouns, "slot_offsets": offsets}
    return {name: tensor.half().numpy() for name, tensor in embeddings.items()}


def _draw_batches(counts: sparse.csr_array, seed: int) -> tuple[torch.Tensor, torch.Tensor]:
    """The slots and the nouns of seen triples, each (steps, batch)."""
    cells = counts.tocoo()
    steps = max(_EPOCHS * cells.nnz // _BATCH, _LEAST_STEPS)
    weights = cells.data.astype(float) ** 0.7
    drawn = np.random.default_rng(seed).choice(cells.nnz, (steps, _BATCH), p=weights / weights.sum())
    return torch.from_numpy(cells.row[drawn]).long(), torch.from_numpy(cells.col[drawn]).long()


def _train(slot_tower: Tower, noun_tower: Tower, slot_batches: torch.Tensor, noun_batches: torch.Tensor) -> None:
    towers, steps = nn.ModuleList([slot_tower, noun_tower]), len(slot_batches)
    own = [weights for name, weights in towers.named_parameters() if ".own." in name]
    shared = [weights for name, weights in towers.named_parameters() if ".own." not in name]
    rates = {torch.optim.Adagrad(own): 0.12, torch.optim.Adam(shared): 0.003}
    for step in progress(range(steps), "plausibility"):
        logits = slot_tower(slot_batches[step]) @ noun_tower(noun_batches[step]).T  # seen triples on the diagonal
        loss = (logits.logsumexp(0) + logits.logsumexp(1) - 2 * logits.diagonal()).mean()
        towers.zero_grad()
        loss.backward()
        for optimiser, rate in rates.items():
            optimiser.param_groups[0]["lr"] = rate * min(1, 2 - 2 * step / steps)  # falls to 0 in the second half
            with torch.sparse.check_sparse_tensor_invariants(False):  # type: ignore[no-untyped-call]
                optimiser.step()
