"""Two-bone inverse kinematics for a left arm or leg. The right is its mirror image."""

from dataclasses import dataclass

import numpy as np

from buyofu_studio.demo.rig import FOREARM, SHIN, THIGH, UPPER_ARM
from buyofu_studio.demo.turns import X, Y, about, chain
from buyofu_studio.numerics.arrays import Floats, lengths, unit
from buyofu_studio.numerics.rotations import quaternions


@dataclass(frozen=True, eq=False)
class Limb:
    upper: float
    lower: float
    along: Floats  # its direction at rest
    hinge: Floats  # the axis about which its elbow or knee closes
    home: Floats  # the turn to the middle of its range: it swings from there, so it never flips

    def reach(self, targets: Floats, swivel: Floats) -> tuple[Floats, Floats]:
        """Local turns of both bones that bring the limb's end to `targets`, measured from its top.

        `swivel` turns the limb about the line to the target, in degrees.
        """
        span = lengths(targets)
        aim = quaternions.swing(quaternions.rotate(self.home, self.along), unit(targets))
        opening = _corner(self.upper, span, opposite=self.lower)
        bend = 180 - _corner(self.upper, self.lower, opposite=span)
        top = chain(aim, self.home, about(self.along, swivel), about(self.hinge, -opening))
        return top, about(self.hinge, bend)


def _corner(a: float, b: Floats | float, opposite: Floats | float) -> Floats:
    """A triangle's angle between sides `a` and `b`, in degrees."""
    degrees: Floats = np.degrees(np.arccos(np.clip((a**2 + b**2 - opposite**2) / (2 * a * b), -1, 1)))
    return degrees


ARM = Limb(UPPER_ARM, FOREARM, X, -Y, home=chain(about(Y, -90), about(X, -90)))  # forward, elbow down
LEG = Limb(THIGH, SHIN, -Y, X, home=quaternions.IDENTITY)
