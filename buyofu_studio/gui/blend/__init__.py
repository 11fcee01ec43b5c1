"""Blending two dancers: the panel, its lanes on the timeline and its picture on the stage."""
