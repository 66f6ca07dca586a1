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
    """The same for choices among options, by a softmax over each choice's. Any right option will do.

    `rows` is (options, features) and `is_right` (options,). `sizes` and `weights` are (choices,).
    """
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
    """The same for options with binary features. Returns the weights by key."""
    columns = {key: column for column, key in enumerate(_useful_keys(choices))}
    if not columns:
        return {}
    options = [[columns[key] for key in option if key in columns] for choice in choices for option in choice.options]
    indices, row_starts = np.fromiter(chain.from_iterable(options), np.int32), np.cumsum([0, *map(len, options)])
    rows = sparse.csr_array((np.ones(len(indices)), indices, row_starts), (len(options), len(columns)))
    sizes = np.array([len(choice.options) for choice in choices])
    is_right = positions_within(sizes) == np.repeat([choice.right for choice in choices], sizes)
    weights = np.array([choice.weight for choice in choices])
    return dict(zip(columns, fit_choices(rows, sizes, is_right, weights, penalty).tolist(), strict=True))


def _useful_keys(choices: Sequence[Choice]) -> list[int]:
    """Where there are many options, the features that only wrong ones have are left out: they are most of them."""
    of_right = (key for choice in choices for key in choice.options[choice.right])
    of_binary = (key for choice in choices if len(choice.options) == 2 for key in chain(*choice.options))
    return list(dict.fromkeys(chain(of_right, of_binary)))


def _minimise(loss_and_gradient: Callable[[Array], tuple[float, Array]], size: int) -> Array:
    fitted: Array = optimize.minimize(
        loss_and_gradient, np.zeros(size), jac=True, method="L-BFGS-B", options={"ftol": 1e-6}
    ).x
    return fitted
