"""The default method: steps when the scale is fine, and changes of manner when it is coarse."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from buyofu_studio.motion import Motion
from buyofu_studio.notation import WHOLE_BODY
from buyofu_studio.numerics.arrays import Floats
from buyofu_studio.progress import Progress, within
from buyofu_studio.segmentation import phrases
from buyofu_studio.segmentation.confidence import phrase_confidence, step_confidence
from buyofu_studio.segmentation.cutting import repeats_of, tier_of
from buyofu_studio.segmentation.proposal import Example, Proposal
from buyofu_studio.segmentation.settings import Settings
from buyofu_studio.segmentation.steps.beats import steady_pulse
from buyofu_studio.segmentation.steps.cues import kinetics_of
from buyofu_studio.segmentation.steps.repeats import MOST_KNOWN
from buyofu_studio.segmentation.steps.rhythm import metre_of
from buyofu_studio.segmentation.steps.search import find_steps, step_share
from buyofu_studio.segmentation.steps.spelling import Spelling, pairs_are_steps, spelling_of
from buyofu_studio.segmentation.steps.step_length import doubled, step_length
from buyofu_studio.segmentation.study import Study, study_of
from buyofu_studio.similarity.examples import comparable, representatives
from buyofu_studio.similarity.traces import RATE, trace_of

_AS_LONG = 1.7  # a known step guides the cuts if it is within this factor of the scale


def propose(
    motion: Motion, settings: Settings, progress: Progress, known: Sequence[Example] = ()
) -> Proposal:
    """Where the take has steps that are `known` already, it is cut as they were."""
    study = study_of(motion, settings, within(progress, 0, 0.3))
    if step_share(study.scale) and (proposal := _in_steps(study, known, within(progress, 0.3, 0.8))):
        return proposal
    edges = phrases.cut(study, within(progress, 0.8, 0.9))
    frames = study.frames(edges)
    repeats = repeats_of(study.trace, frames, settings, within(progress, 0.9, 1))
    return Proposal(settings, (tier_of(frames, repeats, phrase_confidence(study, edges, repeats)),))


def _in_steps(study: Study, known: Sequence[Example], progress: Progress) -> Proposal | None:
    """None if the take cannot be cut into as many steps as were asked for."""
    settings, kinetics = study.settings, kinetics_of(study.track)
    metre, templates = (
        metre_of(study.track, kinetics),
        _templates(study.motion, known, within(progress, 0, 0.1)),
    )

    def spelled(scale: float, is_firm: bool, progress: Progress) -> Spelling | None:
        fitting = [rows for rows in templates if 1 / _AS_LONG < len(rows) / RATE / scale < _AS_LONG]
        scaled = replace(study, scale=scale, is_firm=is_firm)
        steps = find_steps(scaled, kinetics, metre, fitting, within(progress, 0, 0.7))
        return spelling_of(scaled, steps, within(progress, 0.7, 1)) if steps else None

    is_given = settings.scale or settings.count
    if not (
        chosen := spelled(
            study.scale if is_given else step_length(kinetics, metre),
            study.is_firm,
            within(progress, 0.1, 0.6),
        )
    ):
        return None
    if not is_given and chosen.may_be_halves:
        pairs = spelled(doubled(chosen.study.scale, metre, study.track.rate), True, within(progress, 0.6, 1))
        chosen = pairs if pairs and pairs_are_steps(chosen, pairs) else chosen
    study, edges, rate = chosen.study, chosen.steps.edges, study.track.rate
    confidence = step_confidence(chosen.steps.closures, chosen.repeats, kinetics.swells.clearness)
    if (share := step_share(study.scale)) < 1:
        confidence = share * confidence + (1 - share) * phrase_confidence(study, edges, chosen.repeats)
    pulse = None if settings.pulse else steady_pulse(kinetics.accents, rate, edges[1:-1] / rate)
    return Proposal(
        settings, (tier_of(study.frames(edges), chosen.repeats, confidence),), pulse, chosen.cycles
    )


def _templates(motion: Motion, known: Sequence[Example], progress: Progress) -> list[Floats]:
    """The rows of one occurrence of each of the commonest codes that come again."""
    uses = Counter(example.code for example in known)
    common = {code for code, count in uses.most_common(MOST_KNOWN) if count > 1}
    chosen = representatives([example for example in known if example.code in common], 1)
    return [
        trace_of(example.motion, WHOLE_BODY).stretch(example.start, example.end)
        for example in comparable(motion, chosen, WHOLE_BODY, progress)
    ]
