"""Answering dialogs that lead to further dialogs, which keep the focus from the window."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QLineEdit


def pick_file(studio, path):
    field = studio.dialog(QFileDialog).findChild(QLineEdit, "fileNameEdit")
    field.setFocus()
    field.setText(str(path))
    QTest.keyClick(field, Qt.Key.Key_Return)
    studio.wait()


def confirm(studio, dialog):
    dialog.accept()
    studio.activate(studio.window)
    studio.wait()
