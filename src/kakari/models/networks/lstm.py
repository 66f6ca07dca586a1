"""A bidirectional LSTM over a batch of sequences, without padding."""

import numpy as np

from kakari.models.core.arrays import Array, starts_of

_ONE, _HALF = np.array(1, np.float32), np.array(0.5, np.float32)  # as arrays, numpy takes them sooner
_GATE_ORDER = [3, 0, 1, 2]  # from torch's to: output, input, forget, candidate


class Schedule:
    """The order of work: step by step, longest sequence first, so that those still running are a prefix."""

    def __init__(self, lengths: Array) -> None:
        order = (-lengths).argsort(kind="stable")
        starts, lengths = starts_of(lengths)[order], lengths[order]
        steps, running = (np.arange(lengths[0])[:, None] < lengths).nonzero()
        self.items = np.array([starts[running] + steps, (starts + lengths - 1)[running] - steps])
        self.widths: list[int] = np.bincount(steps).tolist()


class BiLSTM:
    """Both directions advance in the same numpy calls, on arrays by gate, direction, sequence and unit.

    2 sigmoid(x) = tanh(x / 2) + 1, so with halved weights one tanh serves all four gates. The three that are sigmoids
    come out doubled, and so does the state.
    """

    def __init__(self, input_weights: Array, state_weights: Array, bias: Array) -> None:
        self._size = state_weights.shape[1]
        self._input_weights, self._bias = self._by_gate(input_weights), self._by_gate(bias[:, None])
        self._state_weights = self._by_gate(state_weights) * _HALF

    def __call__(self, inputs: Array, schedule: Schedule) -> Array:
        size, start, width = self._size, 0, 0
        projected = inputs.take(schedule.items, 0) @ self._input_weights
        projected += self._bias
        states = np.empty((2, len(inputs), size), np.float32)
        state = cell = np.zeros((2, schedule.widths[0], size), np.float32)
        for running in schedule.widths:
            if running != width:
                width, state, work = running, state[:, :running], np.empty((5, 2, running, size), np.float32)
                work[4] = cell[:, :width]
                output, added, kept, _, cell = work
                gates, sigmoids, input_and_forget, candidate_and_cell = work[:4], work[:3], work[1:3], work[3:]
            np.matmul(state, self._state_weights, gates)
            gates += projected[:, :, start : start + width]
            np.tanh(gates, gates)
            sigmoids += _ONE
            input_and_forget *= candidate_and_cell
            np.add(added, kept, cell)
            cell *= _HALF
            state = np.multiply(output, np.tanh(cell, added), states[:, start : start + width])
            start += width
        outputs = np.empty((len(inputs), 2 * size), np.float32)
        outputs[schedule.items[0], :size], outputs[schedule.items[1], size:] = states
        outputs *= _HALF
        return outputs

    def _by_gate(self, weights: Array) -> Array:
        by_gate = weights.reshape(2, -1, 4, self._size).transpose(2, 0, 1, 3)[_GATE_ORDER]
        by_gate[:3] *= _HALF
        return np.ascontiguousarray(by_gate)
