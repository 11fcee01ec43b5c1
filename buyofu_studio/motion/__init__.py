"""Skeletons, recordings and the body map."""

from buyofu_studio.motion.body_map import FINGERS, SIDES, BodyMap
from buyofu_studio.motion.recording import Motion
from buyofu_studio.motion.skeleton import Skeleton

__all__ = ["FINGERS", "SIDES", "BodyMap", "Motion", "Skeleton"]
