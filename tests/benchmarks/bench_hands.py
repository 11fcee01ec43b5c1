"""Cutting hand recordings against their labels, and fingers that pass through each other."""

from buyofu_studio.demo.janken import janken
from buyofu_studio.formats.motions.glove import read_glove
from buyofu_studio.formats.motions.motion_files import read_motion
from buyofu_studio.motion.hands.conversions import hand_channels, hand_from, has_hand
from buyofu_studio.motion.hands.limits import intersections, naturalised
from buyofu_studio.segmentation.engine import propose
from tests.benchmarks.harness import Figure, recordings
from tests.benchmarks.labelled_takes import adjusted_rand, boundary_f1


def run():
    game, folder = janken(), recordings() / "hands"
    yield from _cutting("synthetic demo", game.motion, game.steps)
    tables = {folder / "counting_train.csv": None} | dict.fromkeys(
        sorted(folder.glob("ninapro_*")), "restimulus"
    )
    for path, label_column in tables.items():
        table = read_glove(path, label_column=label_column)
        yield from _cutting(path.name, hand_from(table.channels, "right"), table.labels)
    for path in [folder / "counting_train.csv", *sorted(folder.glob("*.bvh.gz"))]:
        motion = read_motion(path)
        for side in (side for side in ("left", "right") if has_hand(motion, side)):
            before = hand_channels(motion, side)
            after = naturalised(before)
            change = abs(after.values - before.values).mean()
            detail = f"{intersections(before)} before, in {len(before)} frames; mean change {change:.2f}°"
            yield Figure(f"{path.name}, {side}: intersections", intersections(after), detail, at_most=0)


def _cutting(name, motion, truth):
    found = [(span.start, span.end, span.group) for span in propose(motion).tiers[0].spans]
    cuts, true_cuts = ([start for start, _, _ in listed[1:]] for listed in (found, truth))
    strict, lenient = (boundary_f1(cuts, true_cuts, seconds * motion.fps) for seconds in (0.5, 1))
    detail = f"{lenient:.2f} within 1 s; {len(found)} segments for {len(truth)}"
    yield Figure(f"{name}: boundary F1 within 0.5 s", strict, detail)
    yield Figure(f"{name}: adjusted Rand index", adjusted_rand(found, truth))
