"""Biovision hierarchy files, as real exporters write them."""

from buyofu_studio.formats.motions.bvh.reader import read_bvh
from buyofu_studio.formats.motions.bvh.writer import write_bvh

__all__ = ["read_bvh", "write_bvh"]
