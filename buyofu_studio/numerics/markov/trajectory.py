"""The likeliest trajectory under Gaussians on its values, velocities and accelerations."""

import numpy as np

from buyofu_studio.numerics.arrays import Floats, Ints
from buyofu_studio.numerics.jit import kernel


def with_deltas(values: Floats) -> Floats:
    """`(frames, 3, channels)`: the values, Δ by (−½, 0, ½) and ΔΔ by (1, −2, 1).

    The first and last frames, which the windows overhang, take their neighbours' Δ and ΔΔ.
    """
    features = np.zeros((len(values), 3, values.shape[1]))
    features[:, 0] = values
    if len(values) > 2:
        features[1:-1, 1] = (features[2:, 0] - features[:-2, 0]) / 2
        features[1:-1, 2] = np.diff(features[:, 0], 2, axis=0)
        features[[0, -1], 1:] = features[[1, -2], 1:]
    return features


def likeliest(means: Floats, variances: Floats, states: Ints) -> Floats:
    """The `(frames, channels)` x of WᵀU⁻¹W x = WᵀU⁻¹μ, in time linear in the frames.

    `means` and `variances` are `(states, 3, channels)`, and `states` has the state of each frame.
    W has no Δ or ΔΔ row for the first and last frames.
    """
    precisions = np.ascontiguousarray(1 / variances, float)
    pulls = np.ascontiguousarray(means * precisions, float)
    # Two rows of padding at each end spare the kernel its special cases.
    diagonal, near, far, solution = (np.zeros((len(states) + 4, means.shape[2])) for _ in range(4))
    _fill(pulls, precisions, np.ascontiguousarray(states, np.int64), diagonal, near, far, solution)
    _solve(diagonal, near, far, solution)
    return solution[2:-2]


@kernel
def _fill(
    pulls: Floats,
    precisions: Floats,
    states: Ints,
    diagonal: Floats,
    near: Floats,
    far: Floats,
    right: Floats,
) -> None:
    """The normal equations. `near` and `far` link a frame to the next and the next but one."""
    for frame in range(len(states)):
        s, t = states[frame], frame + 2
        for c in range(right.shape[1]):
            diagonal[t, c] += precisions[s, 0, c]
            right[t, c] += pulls[s, 0, c]
        if 0 < frame < len(states) - 1:
            for c in range(right.shape[1]):
                slope, bend = precisions[s, 1, c] / 4, precisions[s, 2, c]
                diagonal[t - 1, c] += bend + slope
                diagonal[t, c] += 4 * bend
                diagonal[t + 1, c] += bend + slope
                near[t - 1, c] -= 2 * bend
                near[t, c] -= 2 * bend
                far[t - 1, c] += bend - slope
                right[t - 1, c] += pulls[s, 2, c] - pulls[s, 1, c] / 2
                right[t, c] -= 2 * pulls[s, 2, c]
                right[t + 1, c] += pulls[s, 2, c] + pulls[s, 1, c] / 2


@kernel
def _solve(diagonal: Floats, near: Floats, far: Floats, right: Floats) -> None:
    """LDLᵀ of every channel's five-band matrix, side by side. The solution replaces `right`."""
    for t in range(2, len(right) - 2):
        for c in range(right.shape[1]):
            inverse = 1 / diagonal[t, c]
            one, two = near[t, c] * inverse, far[t, c] * inverse
            diagonal[t + 1, c] -= one * near[t, c]
            near[t + 1, c] -= one * far[t, c]
            diagonal[t + 2, c] -= two * far[t, c]
            right[t + 1, c] -= one * right[t, c]
            right[t + 2, c] -= two * right[t, c]
            near[t, c], far[t, c] = one, two
            right[t, c] *= inverse
    for t in range(len(right) - 3, 1, -1):
        for c in range(right.shape[1]):
            right[t, c] -= near[t, c] * right[t + 1, c] + far[t, c] * right[t + 2, c]
