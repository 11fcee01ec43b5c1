"""A take's positions and its labels frame by frame, as NumPy arrays (.npz)."""

from pathlib import Path

import numpy as np

from buyofu_studio.formats.annotations import Annotations
from buyofu_studio.formats.output import written_bytes
from buyofu_studio.motion import Motion
from buyofu_studio.notation import Status, TierKind
from buyofu_studio.progress import Progress

NOTHING = -1
_BLOCK = 8192


def write_frame_arrays(path: Path, motion: Motion, content: Annotations, progress: Progress) -> None:
    """Every annotation's text is one of the codes. No array holds objects, so none needs pickle."""
    motion = motion.captured  # scripts look markers up by their own names
    positions = np.empty((len(motion), len(motion.skeleton), 3), np.float32)
    for start in range(0, len(motion), _BLOCK):
        progress(0.9 * start / len(motion))
        positions[start : start + _BLOCK] = motion.positions(slice(start, start + _BLOCK))
    codes, statuses = {code.name: number for number, code in enumerate(content.codes)}, list(Status)
    shape = len(content.tiers), len(motion)
    labels, segments, status = np.full((3, *shape), NOTHING, np.int32)
    confidence = np.zeros(shape, np.float32)
    for row, tier in enumerate(content.tiers):
        for number, each in enumerate(tier.annotations):
            span = row, slice(each.start, each.end)
            if each.text and each.status != Status.REJECTED:
                labels[span] = codes[each.text]
            segments[span], confidence[span] = number, each.confidence
            status[span] = statuses.index(each.status or Status.ACCEPTED)
    every = [(row, each) for row, tier in enumerate(content.tiers) for each in tier.annotations]
    with written_bytes(path) as file:
        np.savez(
            file,
            positions=positions,
            fps=np.float64(motion.fps),
            up=np.array(motion.body.up, np.float32),
            joint_names=np.array(motion.skeleton.names, str),
            parents=np.array(motion.skeleton.parents, np.int32),
            labels=labels,
            segments=segments,
            status=status,
            confidence=confidence,
            tier_names=np.array([tier.name for tier in content.tiers], str),
            tier_parts=np.array([tier.part for tier in content.tiers], str),
            code_names=np.array(list(codes), str),
            status_names=np.array([each.value for each in statuses], str),
            tier_kinds=np.array([(tier.kind or TierKind.STEPS).value for tier in content.tiers], str),
            code_readings=np.array([code.reading for code in content.codes], str),
            code_descriptions=np.array([code.description for code in content.codes], str),
            code_groups=np.array([code.group for code in content.codes], str),
            segment_frames=np.array([(row, a.start, a.end) for row, a in every], np.int32).reshape(-1, 3),
            segment_notes=np.array([each.note for _, each in every], str),
            segment_signatures=np.array([each.signature for _, each in every], str).reshape(-1, 2),
            catalogue=np.array(list(content.catalogue.items()), str).reshape(-1, 2),
        )
