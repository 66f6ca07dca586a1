"""How often each predicate takes each core case, whatever the frame."""

from collections.abc import Sequence

import numpy as np

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.core.arrays import Array, owners_of
from kakari.models.parser.outputs import CORE_CASES


class Valency:
    """Each table has a last row of zeros, for an unknown predicate."""

    def __init__(self, dictionary: FrameDictionary) -> None:
        self._predicates = dictionary.predicates
        slots, size = dictionary.slots, len(dictionary.predicates) + 1
        owners = owners_of(dictionary.slots_of(np.arange(size - 1))[1])
        wanted = [slots["is_closest"], *(slots["case"] == dictionary.column[case] for case in CORE_CASES)]
        self._frequencies, *by_case = (np.bincount(owners, slots["frequency"] * some, size) for some in wanted)
        self._shares = (np.transpose(by_case) / (self._frequencies[:, None] + 1)).clip(0, 1).astype(np.float32)

    def frequency(self, key: str) -> float:
        """How often the predicate was seen with an argument just before it."""
        return float(self._frequencies[self._predicates.get(key)])

    def shares(self, keys: Sequence[str]) -> Array:
        """(predicates, core cases): the share of those occurrences that had the case."""
        shares: Array = self._shares[self._predicates.numbers(keys)]
        return shares
