"""Draws the README's picture: a CMU dance as it opens, unedited. It needs a display and BUYOFU_DATA."""

import os
import tempfile

from tests.benchmarks.harness import recordings
from tests.benchmarks.real_window import application, settle
from tests.gui.pictures import IMAGES


def main():
    application()
    from buyofu_studio.gui.shell.window import MainWindow

    window = MainWindow()
    window.resize(1280, 800)
    window.show()
    window.opening.start([recordings() / "cycles" / "cmu_chicken_19_15.bvh.gz"])
    settle(window)
    window.session.clock.seek(135)
    settle(window)
    window.grab().save(str(IMAGES / "studio.png"))
    window.tools.views.setCurrentWidget(window.tools.map)
    settle(window)
    window.tools.grab().save(str(IMAGES / "map.png"))
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["BUYOFU_HOME"] = home
        main()
