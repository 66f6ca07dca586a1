"""A bidirectional LSTM over a batch of sequences, without padding."""

import numpy as np

from kakari.models.arrays import Array, starts_of


class Schedule:
    """The order of work: step by step, longest sequence first, so that those still running are a prefix."""

    def __init__(self, lengths: Array) -> None:
        order = np.argsort(-lengths, kind="stable")
        starts, lengths = starts_of(lengths)[order], lengths[order]
        steps, running = np.nonzero(np.arange(lengths[0])[:, None] < lengths)
        self.items = np.stack([starts[running] + steps, (starts + lengths - 1)[running] - steps])
        self.widths: list[int] = np.bincount(steps).tolist()


class BiLSTM:
    """Both directions advance in the same numpy calls. Gates are in torch's order: input, forget, cell, output."""

    def __init__(self, input_weights: Array, state_weights: Array, bias: Array) -> None:
        self._size = size = state_weights.shape[1]
        # sigmoid(x) = (tanh(x / 2) + 1) / 2, so with halved weights one tanh serves all four gates.
        halves = np.repeat(np.array([0.5, 0.5, 1, 0.5], np.float32), size)
        self._scale, self._shift = halves, 1 - halves
        self._input_weights = input_weights * halves
        self._state_weights = state_weights * halves
        self._bias = bias[:, None] * halves

    def __call__(self, inputs: Array, schedule: Schedule) -> Array:
        size = self._size
        projected = inputs[schedule.items] @ self._input_weights
        projected += self._bias
        states = np.empty((2, len(inputs), size), np.float32)
        state = cell = np.zeros((2, schedule.widths[0], size), np.float32)
        start = 0
        for width in schedule.widths:
            gates = state[:, :width] @ self._state_weights
            gates += projected[:, start : start + width]
            np.tanh(gates, out=gates)
            gates *= self._scale
            gates += self._shift
            cell = gates[..., size : 2 * size] * cell[:, :width]
            cell += gates[..., :size] * gates[..., 2 * size : 3 * size]
            state = np.multiply(gates[..., 3 * size :], np.tanh(cell), out=states[:, start : start + width])
            start += width
        outputs = np.empty((len(inputs), 2 * size), np.float32)
        outputs[schedule.items[0], :size] = states[0]
        outputs[schedule.items[1], size:] = states[1]
        return outputs
