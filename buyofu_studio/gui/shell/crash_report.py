"""What happens on an error that nobody foresaw: it is logged and shown, and the work goes on."""

import logging
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from traceback import format_exception
from types import TracebackType

from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from buyofu_studio import user_folders
from buyofu_studio.gui.widgets.controls import label, named
from buyofu_studio.gui.widgets.dialogs import form_dialog
from buyofu_studio.i18n import tr

_DIALOG = "crash_report"


def log_path() -> Path:
    return user_folders.home() / "studio.log"


def report_crash(
    window: QWidget, kind: type[BaseException], error: BaseException, trace: TracebackType | None
) -> None:
    """For `sys.excepthook`. An error that recurs with every frame gets one dialog, not hundreds."""
    details = "".join(format_exception(kind, error, trace))
    _log(details)
    if not any(dialog.isVisible() for dialog in window.findChildren(QDialog, _DIALOG)):
        view = named(QPlainTextEdit(readOnly=True), tr("Details"))
        view.setPlainText(details)
        advice = tr(
            "Something went wrong. Your edits are saved, and you can go on. The details are in {log}.",
            log=log_path(),
        )
        dialog = form_dialog(window, tr("Unexpected error"), label(advice, wraps=True), view)
        dialog.setObjectName(_DIALOG)
        dialog.resize(620, 380)


def _log(details: str) -> None:
    with suppress(OSError):  # a full disk may be the very thing that went wrong
        log_path().parent.mkdir(parents=True, exist_ok=True)
        file = RotatingFileHandler(log_path(), maxBytes=2**20, backupCount=1, encoding="utf-8")
        file.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
        file.handle(logging.makeLogRecord({"msg": details}))
        file.close()
