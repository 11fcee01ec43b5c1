"""Where both of the bundled programs start. The executable's name says which one this is."""

import multiprocessing
import os
import sys
from pathlib import Path

import platformdirs

from buyofu_studio.child_process import divert_if_child

program = Path(sys.executable)
# numba discards a cache that another executable wrote, so both go by one name: the one with no console.
sys.executable = str(program.with_stem("buyofu-studio"))
# Writing into the application's own folder would break its signature.
os.environ.setdefault("NUMBA_CACHE_DIR", platformdirs.user_cache_dir("buyofu-studio", False))
multiprocessing.freeze_support()
divert_if_child()

if program.stem.lower() == "buyofu":
    from buyofu_studio.cli import main
else:
    from buyofu_studio.gui.shell.app import main
main()
