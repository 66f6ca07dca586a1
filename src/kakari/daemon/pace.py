"""Size batches by how fast their stages have been, so that only a sentence that hangs meets the deadline."""

from kakari.daemon.jobs import Batch, Kind
from kakari.daemon.supply import size_of
from kakari.plugins.work import BATCH_CHARACTERS

_SHARE_OF_DEADLINE = 1 / 6  # leaves room for a machine that becomes busy
_FIRST_CHARACTERS = 200
_FASTEST_GROWTH = 5  # one short or easy batch says little about a full one
_KINDS_KEPT = 256


class Pace:
    def __init__(self, deadline: float) -> None:
        self._seconds = deadline * _SHARE_OF_DEADLINE
        self._budgets: dict[Kind, int] = {}

    def budget(self, kind: Kind) -> int:
        """The characters to put in the next batch."""
        return self._budgets.get(kind, _FIRST_CHARACTERS)

    def record(self, batch: Batch, seconds: float) -> None:
        if not batch.slots:
            return
        size, before = sum(size_of(slot.draft) for slot in batch.slots), self.budget(batch.kind)
        fitting = int(size * self._seconds / max(seconds, 1e-6))
        self._budgets.pop(batch.kind, None)  # so that the one longest unused comes first
        self._budgets[batch.kind] = max(1, min(fitting, max(before, _FASTEST_GROWTH * size), BATCH_CHARACTERS))
        if len(self._budgets) > _KINDS_KEPT:
            del self._budgets[next(iter(self._budgets))]
