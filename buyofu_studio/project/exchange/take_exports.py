"""Writing one take, with its annotations, for other programs. Each export is whole or not at all."""

from pathlib import Path

from buyofu_studio.formats.annotations import Annotation, Annotations, AnnotationTier, CodeEntry, LinkedMedia
from buyofu_studio.formats.annotations.eaf.time_series import TimeSeries
from buyofu_studio.formats.annotations.eaf.writer import write_eaf
from buyofu_studio.formats.annotations.frame_arrays import write_frame_arrays
from buyofu_studio.formats.motions.gltf.writer import write_glb
from buyofu_studio.formats.output import check_target
from buyofu_studio.notation import WHOLE_BODY, Segment
from buyofu_studio.progress import Progress, silent, within
from buyofu_studio.project.commands.takes import numbered_apart
from buyofu_studio.project.document import Document
from buyofu_studio.project.items.media import media_of
from buyofu_studio.segmentation.curves import principal_curves


def export_eaf(document: Document, take: int, target: Path, progress: Progress = silent) -> None:
    """For ELAN, with the first principal component of the posture as a time series beside it."""
    check_target(target)
    motion = document.takes[take].motion
    curves = principal_curves(motion, 1, within(progress, 0, 0.9))
    curve = TimeSeries("PC1", "body heights", curves.rate, curves.values[:, 0])
    write_eaf(target, _annotations(document, take), motion.fps, curve)


def export_glb(document: Document, take: int, target: Path, progress: Progress = silent) -> None:
    """A figure with an animation of the whole take, and one for each code that the take uses."""
    motion, name = document.takes[take].motion, document.takes[take].stem
    clips = {
        document.codes[code].name: slice(s.start, s.end) for code, s in _examples(document, take).items()
    }
    write_glb(target, motion, name, {numbered_apart(name, clips): slice(0, len(motion)), **clips}, progress)


def export_npz(document: Document, take: int, target: Path, progress: Progress = silent) -> None:
    """Positions, and each tier's label in every frame."""
    write_frame_arrays(target, document.takes[take].motion, _annotations(document, take), progress)


def _annotations(document: Document, take: int) -> Annotations:
    def named(s: Segment) -> Annotation:
        name = document.codes.name_of(s.code)
        return Annotation(s.start, s.end, name, s.status, s.confidence, s.note, signature=s.signature)

    tiers = tuple(
        AnnotationTier(
            head.name, tuple(map(named, document.tiers[head.id].segments)), head.part, kind=head.kind
        )
        for head in document.heads_of(take)
    )
    codes = tuple(map(CodeEntry.of, document.codes.values()))
    media = media_of(document, take)
    linked = LinkedMedia(media.path, media.offset) if media else None
    return Annotations(tiers, codes, linked, catalogue=document.takes[take].catalogue)


def _examples(document: Document, take: int) -> dict[int, Segment]:
    """One use of each code, of middle length: reviewed and of the whole body, where there are such."""
    uses: dict[int, dict[tuple[bool, bool], list[Segment]]] = {}
    for head in document.heads_of(take):
        for segment in document.tiers[head.id].segments:
            if (code := segment.shown_code) is not None:
                rank = segment.is_decided, head.part == WHOLE_BODY
                uses.setdefault(code, {}).setdefault(rank, []).append(segment)
    best = {code: sorted(ranks[max(ranks)], key=lambda s: s.length) for code, ranks in sorted(uses.items())}
    return {code: segments[len(segments) // 2] for code, segments in best.items()}
