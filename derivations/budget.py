"""Running tasks on every core, each within a budget of processor time and memory.

A task runs in a forked process, which is the only way to stop a long multiplication inside a C library.
Where there is no fork, tasks run here one by one, and only the prover's own deadline holds.
"""

import faulthandler
import os
import signal
import traceback
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any, NoReturn, TypeAlias, TypeVar

T = TypeVar("T")
Progress: TypeAlias = Callable[[int, int], None]  # takes how many are done, and of how many

MEMORY_BYTES = 2**30
_OUT_OF_MEMORY = f"it went past the memory budget of {MEMORY_BYTES >> 20} MiB"
_is_worker = False


def core_count() -> int:
    """How many tasks run at once. The other cores are busy if this process is itself a worker."""
    if _is_worker:
        return 1
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_all(
    tasks: Sequence[Callable[[], T]],
    give_up: Callable[[str], T],
    *,
    seconds: float,
    progress: Progress | None = None,
) -> list[T]:
    """Each task's result, or `give_up(reason)` for one that overran. An exception is raised again here."""
    if not hasattr(os, "fork"):
        return [task() for task in tasks]
    cores = core_count()
    results: dict[int, T] = {}
    waiting = list(reversed(range(len(tasks))))
    workers: dict[Any, int] = {}  # process numbers, by connection
    busy: dict[Any, int] = {}  # task numbers, by connection
    try:
        while waiting or busy:
            while waiting and len(busy) < cores:
                connection = next((c for c in workers if c not in busy), None) or _start(
                    tasks, seconds, workers
                )
                busy[connection] = waiting.pop()
                connection.send(busy[connection])
            ready: list[Any] = wait(list(busy), timeout=1.0)
            for connection in ready:
                number = busy.pop(connection)
                try:
                    result, error = connection.recv()
                except (EOFError, ConnectionError):
                    late = _stop(connection, workers.pop(connection)) == -signal.SIGPROF
                    reason = f"it went past the time budget of {seconds:g} s" if late else _OUT_OF_MEMORY
                    result, error = give_up(reason), None
                if error:
                    raise error
                results[number] = result
            if progress:
                progress(len(results), len(tasks))
    finally:
        for connection, process in workers.items():
            _stop(connection, process)
    return [results[number] for number in range(len(tasks))]


def _start(tasks: Sequence[Callable[[], Any]], seconds: float, workers: dict[Any, int]) -> Any:
    ours, theirs = Pipe()
    with warnings.catch_warnings():
        # Python warns of other threads' locks. The child takes none: it computes and writes to its pipe.
        warnings.simplefilter("ignore", DeprecationWarning)
        warnings.filterwarnings("ignore", r"os\.fork\(\) was called", RuntimeWarning)  # and so does JAX
        process = os.fork()
    if not process:
        for connection in (ours, *workers):
            connection.close()
        _serve(tasks, seconds, theirs)
    theirs.close()
    workers[ours] = process
    return ours


def _stop(connection: Any, process: int) -> int:
    os.kill(process, signal.SIGKILL)
    connection.close()
    return os.waitstatus_to_exitcode(os.waitpid(process, 0)[1])


def _serve(tasks: Sequence[Callable[[], Any]], seconds: float, connection: Any) -> NoReturn:
    global _is_worker
    _is_worker = True
    try:
        # A C library that runs out of memory says so on standard output, where the report goes.
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        _limit_memory()
        while True:
            task = tasks[connection.recv()]
            signal.setitimer(signal.ITIMER_PROF, seconds)
            try:
                connection.send((task(), None))
            except MemoryError:
                break
            except Exception as error:
                error.add_note(_where(error))
                connection.send((None, error))
    finally:
        os._exit(0)


def _where(error: Exception) -> str:
    return "In the worker:\n" + "".join(traceback.format_tb(error.__traceback__)[-6:])


def _limit_memory() -> None:
    import resource  # Windows has none

    faulthandler.disable()
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(OSError, ValueError):
        held = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        resource.setrlimit(
            resource.RLIMIT_AS, (held + MEMORY_BYTES, resource.getrlimit(resource.RLIMIT_AS)[1])
        )
