"""The one command of each paper's page reaches the method as published."""

import csv

import numpy as np
import pytest

from buyofu_studio import Settings, propose, read_motion
from buyofu_studio.formats.motions.glove import write_glove
from buyofu_studio.synthesis.gesture.model_file import load_model
from buyofu_studio.synthesis.style.blend import Blend
from buyofu_studio.synthesis.style.mix import Method, Mix
from buyofu_studio.synthesis.style.pairing import pair_up
from tests.synthesis.gestures import played


@pytest.mark.parametrize("method", ["som", "limbs", "stops"])
def test_segment(buyofu, takes, tmp_path, method):
    assert buyofu("segment", takes[0], "--method", method, "--as-published", "-o", "cuts.csv").status == 0
    with (tmp_path / "cuts.csv").open(encoding="utf-8-sig") as file:
        written = sorted(int(row["start_frame"]) for row in csv.DictReader(file))

    def starts(as_published):
        tiers = propose(read_motion(takes[0]), Settings(method=method, as_published=as_published)).tiers
        return sorted(span.start for tier in tiers for span in tier.spans)

    assert written == starts(True) != starts(False)


def test_blend(buyofu, takes):
    method = Method(True, "left_wrist", 0.8, -20)
    pair = pair_up(read_motion(takes[0]).cut(0, 300), read_motion(takes[1]).cut(0, 290), method)
    stop = pair.alignment.stops[1][0]
    words = "--frames-a 0:300 --frames-b 0:290 --stops-from left_wrist --alpha 0.8 --beta -20"
    words += f" --stop {stop}:trunk=1"
    assert buyofu("blend", *takes, "--as-published", *words.split(), "-o", "mix.bvh").status == 0
    wanted = Blend(pair, Mix(part_stops={"trunk": {stop: 1}})).render()
    assert np.abs(read_motion("mix.bvh").points() - wanted.points()).max() < 1e-4 * wanted.body.height


def test_gesture_train(buyofu, tmp_path):
    write_glove(tmp_path / "game.csv", *played())
    assert buyofu("gesture", "train", "game.csv", "--as-published", "-o", "hand.buyofuhmm").status == 0
    assert load_model(tmp_path / "hand.buyofuhmm").as_published
