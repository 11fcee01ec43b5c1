from dataclasses import replace

import numpy as np
import pytest

from buyofu_studio.demo.janken import janken
from buyofu_studio.errors import BuyofuError
from buyofu_studio.motion.channels import ANGLE_NAMES
from buyofu_studio.motion.retargeting.mirror import mirrored
from buyofu_studio.notation import Splice, Status
from buyofu_studio.notation.score import parse_score
from buyofu_studio.project.document import Change, Document
from buyofu_studio.project.items.hand_shapes import save_shapes, saved_shapes
from buyofu_studio.project.making.generated_dance import generate_dance
from buyofu_studio.project.making.gesture_recordings import on_common_channels, recordings_in
from buyofu_studio.synthesis.gesture.shapes import BUILT_IN
from tests.motion.stick_figure import as_markers
from tests.support import dancers, document_with, short_motion
from tests.synthesis.gestures import accepted, distance, figure, played, skating


def danced(document, text):
    return generate_dance(document, parse_score(text, document.codes))


def test_the_table_of_shapes_is_saved_even_when_empty():
    assert saved_shapes(Document()) == BUILT_IN
    for shapes in (BUILT_IN[:2], ()):
        assert saved_shapes(Document().after(save_shapes(Document(), shapes))) == shapes


def test_only_coded_segments_of_hand_tiers_are_learnt_from():
    hand = janken()
    document = accepted([(hand.motion, hand.steps[:3]), (short_motion(), [(0, 50, "A")])])
    first = document.tiers[1].segments[0]
    document = document.after(Change("", {1: Splice((first,), (replace(first, status=Status.REJECTED),))}))
    [(channels, labels)] = recordings_in(document)
    assert (len(channels), labels) == (len(hand.motion), tuple(hand.steps[1:3]))


def test_different_channels_meet_as_the_45_angles_unless_they_are_raw():
    channels, labels = played()
    other = replace(channels, names=tuple(name.replace("2", "1") for name in channels.names))
    assert on_common_channels([(channels, labels)] * 2)[1][0] is channels
    (first, _), (second, _) = on_common_channels([(channels, labels), (other, labels)])
    assert first.names == second.names == ANGLE_NAMES
    np.testing.assert_allclose(first.values[:, ANGLE_NAMES.index("ring2.z")], channels.values[:, 3])
    with pytest.raises(BuyofuError, match="raw sensors"):
        on_common_channels([(channels, labels), (replace(other, are_angles=False), labels)])


def test_generated_steps_look_like_occurrences_that_were_held_out():
    motion, steps = dancers()[0].motion, dancers()[0].steps
    held_out = {name: motion.cut(start, end) for start, end, name in steps}
    last = {name: start for start, _, name in steps}
    document = accepted([(motion, [step for step in steps if step[0] != last[step[2]]])])
    for name, real in held_out.items():
        made = danced(document, f'"{name}"').motion
        assert min(held_out, key=lambda other: distance(made, held_out[other])) == name
        assert distance(made, real) < 0.03
        assert skating(made) < 0.01
        assert np.abs(figure(made)[..., 1].min(axis=1) - figure(real)[..., 1].min(axis=1)).max() < 0.01


def test_repeats_mirroring_and_tempo():
    start, end, _ = dancers()[0].steps[0]
    document = accepted([(dancers()[0].motion, [(start, end, "A")])])
    lengths = [segment.length for segment in danced(document, "A*2 A>0.5").segments]
    assert lengths == [end - start, end - start, 2 * (end - start)]
    plain, other = danced(document, "A").motion, danced(document, "A~").motion
    assert distance(other, mirrored(plain)) < 0.005 < distance(other, plain)


@pytest.mark.parametrize("frames", [1, 2, 7])
def test_a_very_short_occurrence_can_be_danced(frames):
    made = danced(accepted([(short_motion(), [(10, 10 + frames, "A")])]), "A A").motion
    assert len(made) == 2 * frames
    assert np.isfinite(made.points()).all()


def test_a_code_that_cannot_be_learnt_is_refused_by_name():
    with pytest.raises(BuyofuError, match="“B” has no accepted"):
        danced(document_with(), "B")
    with pytest.raises(BuyofuError, match="“A” is only in takes of markers"):
        danced(accepted([(as_markers(short_motion()), [(0, 50, "A")])]), "A")
