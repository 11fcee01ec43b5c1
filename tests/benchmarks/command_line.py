"""For benchmarks that take the route of a user at a terminal."""

import os
import subprocess
import sys


def buyofu(*words):
    """What the command printed."""
    command = [sys.executable, "-m", "buyofu_studio.cli", *map(str, words)]
    environment = os.environ | {"BUYOFU_LANGUAGE": "en"}
    return subprocess.run(command, env=environment, stdout=subprocess.PIPE, text=True, check=True).stdout
