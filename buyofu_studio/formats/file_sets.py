"""Writing several files that belong together."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from buyofu_studio.errors import FileError
from buyofu_studio.formats.output import whole_file
from buyofu_studio.i18n import tr


@contextmanager
def whole_files(*targets: Path) -> Iterator[list[Path]]:
    """A `whole_file` for each. A folder in the way is refused now, before another file is replaced."""
    with ExitStack() as pending:
        scratches = [pending.enter_context(whole_file(target)) for target in targets]
        if folder := next((target for target in targets if target.is_dir()), None):
            raise FileError(folder, tr("a folder of this name is in the way"))
        yield scratches
