"""Acclaim's pair of files: a skeleton in ASF, and its motion in AMC."""

from buyofu_studio.formats.motions.acclaim.reader import read_amc

__all__ = ["read_amc"]
