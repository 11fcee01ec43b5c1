"""What `buyofu doctor` can only learn from Qt. A child process runs it, since Qt aborts if it fails."""

import json
import sys

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QApplication

from buyofu_studio.drawing.stage.artists import artist
from buyofu_studio.formats.media.backend import backend_problem
from buyofu_studio.gui.shell.setup import choose_gl_platform


def main() -> None:
    application = QApplication(["buyofu", *sys.argv[1:]])
    choose_gl_platform(application)
    facts = {
        "platform": application.platformName(),
        "opengl": artist().name,
        "opengl_problem": artist().problem,
        "japanese_fonts": QFontDatabase.families(QFontDatabase.WritingSystem.Japanese)[:3],
        "media_problem": backend_problem(),
    }
    print(json.dumps(facts))


if __name__ == "__main__":
    main()
