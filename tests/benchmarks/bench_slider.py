"""What a move of the blend slider costs in the real window, in ordinary stage frames."""

import numpy as np

from buyofu_studio.project.commands.takes import add_take
from buyofu_studio.project.document import Document, Recording
from tests.benchmarks.harness import Figure
from tests.benchmarks.real_window import settle, shown_time, window_on
from tests.support import dancers


def demo_repeated(times):
    document = Document()
    for dancer in dancers():
        motion = dancer.motion.at(
            np.tile(np.arange(len(dancer.motion), dtype=float), times), dancer.motion.fps
        )
        document = document.after(add_take(document, dancer.name, Recording(motion)))
    return document


def measure(times):
    with window_on(demo_repeated(times)) as window:
        clock, usual = window.session.clock, window.tools.currentWidget()
        slider = window.tools.blend.sliders.sliders["ratio"]

        def timed(tab, step):
            window.tools.setCurrentWidget(tab)
            settle(window)
            slider.setSliderDown(True)
            return shown_time(step, stage=window.stage.view)

        # In turns, so that a change in the machine's load falls on both.
        rounds = [
            (
                timed(usual, lambda number: clock.seek(100 + number)),
                timed(window.tools.blend, lambda number: slider.setValue(5 + number % 40)),
            )
            for _ in range(3)
        ]
        frame, move = np.median(rounds, axis=0)
        detail = f"{1000 * move:.1f} ms with three dancers, against {1000 * frame:.1f} ms with one"
        name = f"A slider move on takes of {clock.frame_count / clock.fps / 60:.1f} min, in stage frames"
        return Figure(name, move / frame, detail, at_most=2)


def run():
    yield from map(measure, (1, 13))
