"""Doing the same work on many files: in this process, in others on this machine, or on a Dask cluster."""

import os
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import closing
from pathlib import Path

from buyofu_studio.archive.workers.cluster import Cluster
from buyofu_studio.archive.workers.pool import Pool
from buyofu_studio.archive.workers.tasks import Result, Task, Work, attempt
from buyofu_studio.errors import FileError
from buyofu_studio.progress import Progress, nth_of, silent

_AHEAD = 4  # files for each worker: enough to keep it busy, few enough that waiting results fit in memory


def each_file(
    work: Work[Result],
    paths: Sequence[Path],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> Generator[tuple[Path, Result | FileError], None, None]:
    """Each path with what `work` made of it or why it could not, in the order given wherever it ran.

    One job runs in this process, and none means one for each core. Closing the generator stops the work.
    """
    if jobs == 1 and not scheduler:
        for index, path in enumerate(paths):
            yield path, attempt(work, path, nth_of(progress, index, len(paths)))
        return
    crew = Cluster(work, scheduler) if scheduler else Pool(work, jobs or _cores())
    with closing(crew):
        tasks: deque[Task[Result]] = deque()
        for index, path in enumerate(paths):
            while True:
                given = index + len(tasks)
                tasks.extend(map(crew.submit, paths[given : index + _AHEAD * crew.size]))
                progress((index + sum(task.share for task in tasks)) / len(paths))
                if tasks[0].outcome is not None:
                    break
                crew.wait()
            yield path, tasks[0].outcome
            tasks.popleft()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
