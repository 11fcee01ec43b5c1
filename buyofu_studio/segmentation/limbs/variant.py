"""Which of the additions to the published method are in use."""

from dataclasses import dataclass, fields

from buyofu_studio.segmentation.settings import Settings


@dataclass(frozen=True, kw_only=True)
class Variant:
    standard_body: bool = True  # limbs are given one body's proportions
    smoothing: bool = True  # paths are blurred, and a very slow axis counts as still
    forgiving_cuts: bool = True  # see `turning_points`
    even_strokes: bool = True  # a stroke's distance does not grow with its duration
    each_axis: bool = True  # a difference on one axis is not hidden by the other two
    shortlists: bool = True  # only strokes of similar outline are compared
    merging: bool = True  # clusters are merged hierarchically
    table_cuts: bool = True  # movements also end where the symbols change to another movement's


FULL = Variant()
AS_PUBLISHED = Variant(**{addition.name: False for addition in fields(Variant)})


def variant_of(settings: Settings) -> Variant:
    return AS_PUBLISHED if settings.as_published else FULL
