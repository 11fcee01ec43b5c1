"""The time-ordered self-organising map of Shibata et al. (2007): a chain of units that keeps time's order."""

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.jit import kernel
from buyofu_studio.progress import Progress, silent


def train_chain(
    inputs: Floats,
    units: int,
    epochs: int,
    learning_rate: float,
    neighbour_rate: float,
    progress: Progress = silent,
) -> Floats:
    """`(units, dimensions)` weights, started from evenly spaced rows of `(samples, dimensions)` inputs."""
    inputs = np.ascontiguousarray(inputs, np.float64)
    weights: Floats = inputs[np.rint(np.linspace(0, len(inputs) - 1, units)).astype(int)]
    for epoch in range(epochs):
        progress(epoch / epochs)
        _learn(inputs, weights, learning_rate * (1 - epoch / epochs), float(neighbour_rate))
    return weights


def winners(inputs: Floats, weights: Floats) -> Ints:
    """The winning unit of each sample in one forward pass. It stays or rises by one."""
    return _forward(np.ascontiguousarray(inputs, np.float64), np.ascontiguousarray(weights, np.float64))


@kernel
def _learn(inputs: Floats, weights: Floats, rate: float, neighbour_rate: float) -> None:
    """One epoch: a forward and a backward pass together, each with its own memory of the last winner."""
    forward, backward = 0, len(weights) - 1
    for time in range(len(inputs)):
        forward = _winner(inputs[time], weights, forward, forward + 1)
        _pull(inputs[time], weights, forward, rate, neighbour_rate)
        backward = _winner(inputs[-1 - time], weights, backward, backward - 1)
        _pull(inputs[-1 - time], weights, backward, rate, neighbour_rate)


@kernel
def _forward(inputs: Floats, weights: Floats) -> Ints:
    won = np.empty(len(inputs), np.int64)
    last = 0
    for time in range(len(inputs)):
        last = won[time] = _winner(inputs[time], weights, last, last + 1)
    return won


@kernel
def _winner(sample: Floats, weights: Floats, last: int, following: int) -> int:
    if not 0 <= following < len(weights):
        return last
    lead = 0.0
    for axis in range(len(sample)):
        lead += (sample[axis] - weights[last, axis]) ** 2 - (sample[axis] - weights[following, axis]) ** 2
    return following if lead > 0 else last


@kernel
def _pull(sample: Floats, weights: Floats, winner: int, rate: float, neighbour_rate: float) -> None:
    for unit in range(max(winner - 1, 0), min(winner + 2, len(weights))):
        step = rate if unit == winner else rate * neighbour_rate
        for axis in range(len(sample)):
            weights[unit, axis] += step * (sample[axis] - weights[unit, axis])
