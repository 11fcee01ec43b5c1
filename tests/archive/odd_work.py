"""Work for the tests of workers, which must be able to import it."""

import os
import signal
import time
from pathlib import Path


def obey(path, progress):
    """Does what the file says, and otherwise returns its text."""
    text = path.read_text()
    if text == "die once":
        path.write_text("survived")
    if text.startswith("die"):
        os._exit(1)
    if text == "fault":
        raise IndexError("off the end")
    if text == "slow":
        time.sleep(0.5)
    while text == "endless":
        progress(0.5)
        time.sleep(0.01)
    return text


def orders(folder: Path, *texts):
    paths = [folder / f"{number}.txt" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    return paths


def held_signals(path, progress):
    return signal.pthread_sigmask(signal.SIG_BLOCK, [])
