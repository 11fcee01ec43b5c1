"""A stretch of a take that stands for a code."""

from dataclasses import dataclass

from buyofu_studio.motion.recording import Motion


@dataclass(frozen=True)
class Example:
    """Frames `start` to `end`, which are known to be an occurrence of the code with id `code`."""

    motion: Motion
    start: int
    end: int
    code: int

    @property
    def seconds(self) -> float:
        return (self.end - self.start) / self.motion.fps
