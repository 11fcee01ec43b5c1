"""Which of the additions to the published method are in use."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Variant:
    common_height: float | None = None  # in file units: measures every dancer by it, not by their own body
    looking_back: bool = True  # a turn that the three-point check passed over is cut after all
    even_strokes: bool = True  # a stroke's distance does not grow with its duration
    each_axis: bool = True  # a difference on one axis is not hidden by the other two
    merging: bool = True  # clusters are merged hierarchically
    table_cuts: bool = True  # movements also end where the symbols change to another movement's


FULL = Variant()


def as_published(common_height: float) -> Variant:
    """The paper's method alone, for takes whose dancers are about this tall in their files' units."""
    return Variant(
        common_height=common_height,
        looking_back=False,
        even_strokes=False,
        each_axis=False,
        merging=False,
        table_cuts=False,
    )
