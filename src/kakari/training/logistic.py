"""Logistic regression, for the stages that weigh several kinds of evidence."""

from collections.abc import Callable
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


class Choices(NamedTuple):
    """Choices among options with binary features, end to end."""

    keys: Array  # of every feature of every option
    owners: Array  # the option that each is for
    sizes: Array  # by choice: how many options it has
    right: Array  # and which of them, from 0
    weights: Array


def fit_sparse_choices(choices: Choices, penalty: float) -> tuple[Array, Array]:
    """The same, by key. Where there are many options, features that only wrong ones have are most, and are left out."""
    is_right = positions_within(choices.sizes) == choices.right.repeat(choices.sizes)
    keys, columns = np.unique(choices.keys, return_inverse=True)
    shape = len(is_right), len(keys)
    rows = sparse.csr_array((np.ones(len(columns)), (choices.owners, columns)), shape)
    useful = np.flatnonzero(rows.T @ (is_right | (choices.sizes == 2).repeat(choices.sizes)))
    if not len(useful):
        return keys[:0], np.zeros(0)
    return keys[useful], fit_choices(rows[:, useful], choices.sizes, is_right, choices.weights, penalty)


def _minimise(loss_and_gradient: Callable[[Array], tuple[float, Array]], size: int) -> Array:
    fitted: Array = optimize.minimize(
        loss_and_gradient, np.zeros(size), jac=True, method="L-BFGS-B", options={"ftol": 1e-6}
    ).x
    return fitted
