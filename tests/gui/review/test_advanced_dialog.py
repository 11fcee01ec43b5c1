from PySide6.QtWidgets import QCheckBox, QDialog, QWidget

from buyofu_studio.gui.review.advanced_dialog import ask_settings
from buyofu_studio.segmentation.settings import Settings


def test_as_published_is_one_tick(qtbot):
    parent, chosen = QWidget(), []
    qtbot.addWidget(parent)
    ask_settings(parent, Settings(method="limbs"), chosen.append)
    parent.findChild(QCheckBox).click()
    parent.findChild(QDialog).accept()
    assert chosen == [Settings(method="limbs", as_published=True)]
