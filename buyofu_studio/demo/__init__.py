"""A synthetic bon dance, made from key poses, for trying the studio without a recording."""

from buyofu_studio.demo.performance import Performance, performances

__all__ = ["Performance", "performances"]
