"""When each annotation of a document happens, also where the file only implies it."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element

from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations.times import decimal_in
from buyofu_studio.i18n import tr

_MILLISECONDS = {"milliseconds": 1.0, "PAL-frames": 40.0, "NTSC-frames": 1001 / 30}


class Span(NamedTuple):
    start: float  # milliseconds
    end: float
    is_estimate: bool  # it is an equal share of the time between two aligned moments


def spans_of(root: Element, path: Path) -> dict[Element, Span]:
    """The span of each annotation that has one."""
    aligned = _slot_times(root, path)
    times = dict(aligned)
    tiers = [tier.findall("ANNOTATION/ALIGNABLE_ANNOTATION") for tier in root.iterfind("TIER")]
    chains = [dict(map(_slots, tier)) for tier in tiers]
    known = -1
    while known < len(times):  # a tier may subdivide one that comes later in the file
        known = len(times)
        for chain in chains:
            _spread(chain, times)
    spans = {}
    for annotation in (annotation for tier in tiers for annotation in tier):
        start, end = _slots(annotation)
        if start in times and end in times:
            spans[annotation] = Span(times[start], times[end], start not in aligned or end not in aligned)
    _add_referring(root, spans)
    return spans


def _slot_times(root: Element, path: Path) -> dict[str, float]:
    header = root.find("HEADER")
    unit = "milliseconds" if header is None else header.get("TIME_UNITS", "milliseconds")
    if unit not in _MILLISECONDS:
        raise FileError(path, tr('the time unit "{unit}" is not one of ELAN\'s', unit=unit))
    times = {}
    for slot in root.iterfind("TIME_ORDER/TIME_SLOT"):
        if value := slot.get("TIME_VALUE"):
            name = slot.get("TIME_SLOT_ID", "")
            if (time := decimal_in(value)) is None:
                raise FileError(
                    path, tr('time slot {name} is "{value}", not a number', name=name, value=value)
                )
            times[name] = time * _MILLISECONDS[unit]
    return times


def _slots(annotation: Element) -> tuple[str, str]:
    return annotation.get("TIME_SLOT_REF1", ""), annotation.get("TIME_SLOT_REF2", "")


def _spread(following: dict[str, str], times: dict[str, float]) -> None:
    """Space each run of unaligned slots evenly between the slots at its ends, as ELAN draws them."""
    for first in [slot for slot in following if slot in times]:
        run: dict[str, int] = {}
        slot = following[first]
        while slot not in times and slot in following and slot not in run:
            run[slot] = len(run) + 1
            slot = following[slot]
        if slot in times:
            step = (times[slot] - times[first]) / (len(run) + 1)
            times.update({inner: times[first] + number * step for inner, number in run.items()})


def _add_referring(root: Element, spans: dict[Element, Span]) -> None:
    """Annotations of one tier that refer to the same parent share its span equally."""
    families: defaultdict[str, dict[Element, list[Element]]] = defaultdict(dict)
    for tier in root.iterfind("TIER"):
        for child in tier.iterfind("ANNOTATION/REF_ANNOTATION"):
            families[child.get("ANNOTATION_REF", "")].setdefault(tier, []).append(child)
    waiting = list(spans)
    while waiting:
        parent = waiting.pop()
        start, end, is_estimate = spans[parent]
        for children in families.pop(parent.get("ANNOTATION_ID", ""), {}).values():
            bounds = [start + (end - start) * n / len(children) for n in range(len(children) + 1)]
            for child, share in zip(_in_order(children), pairwise(bounds), strict=True):
                spans[child] = Span(*share, is_estimate or len(children) > 1)
            waiting += children


def _in_order(siblings: Sequence[Element]) -> Sequence[Element]:
    """By the links to each one's predecessor; as in the file if those do not make one chain."""
    after = {sibling.get("PREVIOUS_ANNOTATION"): sibling for sibling in siblings}
    chain, last = [], None
    while last in after:
        chain.append(after.pop(last))
        last = chain[-1].get("ANNOTATION_ID")
    return chain if len(chain) == len(siblings) else siblings
