"""Names for numpy's types, and the small pieces of arithmetic that several models share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def softmax(logits: Array) -> Array:
    """Along the last axis."""
    weights: Array = np.exp(logits - np.maximum.reduce(logits, -1, keepdims=True))
    weights /= np.add.reduce(weights, -1, keepdims=True)
    return weights


def sigmoid(logits: Array) -> Array:
    result: Array = 0.5 + 0.5 * np.tanh(0.5 * logits)  # unlike exp, tanh cannot overflow
    return result


def unit_rows(matrix: Array) -> Array:
    """Scale each row to length 1; a row of zeros stays as it is."""
    result: Array = matrix / np.maximum(np.linalg.norm(matrix, axis=-1, keepdims=True), 1e-9)
    return result


def starts_of(lengths: Array) -> Array:
    """Where each of several runs begins when they are laid end to end."""
    result: Array = lengths.cumsum() - lengths
    return result


def ranges(starts: Array, lengths: Array) -> Array:
    """Several ranges end to end: starts [7, 2] and lengths [2, 3] give [7, 8, 2, 3, 4]."""
    result: Array = (starts - starts_of(lengths)).repeat(lengths)
    result += np.arange(len(result))
    return result


def runs(edges: Array, numbers: Array) -> tuple[Array, Array]:
    """The items of the chosen runs, and how many each has. Run n lies between edges n and n + 1; run -1 is empty."""
    starts = edges.take(numbers).astype(int)
    lengths = np.maximum(edges.take(numbers + 1) - starts, 0)
    return ranges(starts, lengths), lengths


def owners_of(lengths: Array) -> Array:
    """The number of each item's run: [2, 3] gives [0, 0, 1, 1, 1]."""
    return np.arange(len(lengths)).repeat(lengths)


def positions_within(lengths: Array) -> Array:
    """0, 1, 2... within each run: [2, 3] gives [0, 1, 0, 1, 2]."""
    return ranges(np.zeros(len(lengths), int), lengths)


def last_true(flags: Array) -> Array:
    """The latest place so far that is true, or 0: [F, F, T, F, T] gives [0, 0, 2, 2, 4]."""
    return np.maximum.accumulate(np.where(flags, np.arange(len(flags)), 0))


def best_of_each(owners: Array, scores: Array) -> Array:
    """For each owner in turn, the place of its highest score; of equal ones, the first."""
    order: Array = np.lexsort((-scores, owners))
    return order[starts_of(np.bincount(owners))]
