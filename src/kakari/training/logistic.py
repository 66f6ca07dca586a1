"""Logistic regression, for the stages that weigh several kinds of evidence."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy import optimize, sparse

from kakari.models.core.arrays import Array, positions_within, sigmoid, starts_of


def fit_logistic(
    features: Array | sparse.sparray, labels: Array, penalty: float, weights: Array | None = None
) -> Array:
    """The coefficients that minimise the weighted log loss plus `penalty` times half their squared length."""
    weights = np.ones(len(labels)) if weights is None else weights

    def loss_and_gradient(coefficients: Array) -> tuple[float, Array]:
        logits = features @ coefficients
        loss = weights @ (np.logaddexp(0, logits) - labels * logits) + penalty / 2 * coefficients @ coefficients
        return loss, features.T @ (weights * (sigmoid(logits) - labels)) + penalty * coefficients

    return _minimise(loss_and_gradient, features.shape[1])


class Choice(NamedTuple):
    options: Sequence[Sequence[int]]  # each as the keys of its features
    right: int
    weight: float


def fit_choices(rows: sparse.csr_array, sizes: Array, is_right: Array, weights: Array, penalty: float) -> Array:
    """The same for choices among options. Each has `sizes` consecutive rows, and any right one will do."""
    starts = starts_of(sizes)

    def loss_and_gradient(coefficients: Array) -> tuple[float, Array]:
        logits = rows @ coefficients
        odds = np.exp(logits - np.repeat(np.maximum.reduceat(logits, starts), sizes)) + 1e-30
        total, right = np.add.reduceat(odds, starts), np.add.reduceat(odds * is_right, starts)
        loss = weights @ np.log(total / right) + penalty / 2 * coefficients @ coefficients
        errors = odds * (np.repeat(weights / total, sizes) - is_right * np.repeat(weights / right, sizes))
        return loss, rows.T @ errors + penalty * coefficients

    return _minimise(loss_and_gradient, rows.shape[1])


def fit_sparse_choices(choices: Sequence[Choice], penalty: float) -> dict[int, float]:
    """Where there are many options, the features that only wrong ones have are left out: they are most of them."""
    seen = dict.fromkeys(key for choice in choices for key in choice.options[choice.right])
    seen |= dict.fromkeys(key for c in choices if len(c.options) == 2 for option in c.options for key in option)
    numbers = {key: number for number, key in enumerate(seen)}
    options = [[numbers[key] for key in option if key in numbers] for choice in choices for option in choice.options]
    if not numbers:
        return {}
    columns, row_starts = np.fromiter(chain.from_iterable(options), np.int32), np.cumsum([0, *map(len, options)])
    rows = sparse.csr_array((np.ones(len(columns)), columns, row_starts), (len(options), len(numbers)))
    sizes, right, weights = map(np.array, zip(*((len(c.options), c.right, c.weight) for c in choices), strict=True))
    is_right = positions_within(sizes) == np.repeat(right, sizes)
    return dict(zip(numbers, fit_choices(rows, sizes, is_right, weights, penalty).tolist(), strict=True))


def _minimise(loss_and_gradient: Callable[[Array], tuple[float, Array]], size: int) -> Array:
    fitted: Array = optimize.minimize(
        loss_and_gradient, np.zeros(size), jac=True, method="L-BFGS-B", options={"ftol": 1e-6}
    ).x
    return fitted
