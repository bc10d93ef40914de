"""The command line. Each public module here holds the command of its name, and imports lazily."""

import atexit
import gc
import os
import sys

__all__ = ["main"]

_INTERRUPTED = 130


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Bad input, which is any ValueError or OSError, ends in a message and the status 2."""
    # Python's last collection would walk all of SymPy, which takes longer than most commands do.
    atexit.register(gc.freeze)
    try:
        _run(arguments)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except BrokenPipeError:
        _drop_output()
        sys.exit(1)
    except (ValueError, OSError) as error:
        from ._output import complain

        complain(_message(error))
        sys.exit(2)


def _run(arguments: list[str] | None) -> None:
    # Imported here, so that an early Ctrl-C is as quiet as a late one.
    from ._application import application
    from ._terminal import spell_what_cannot_be_shown

    if sys.stdout is None:
        raise OSError("standard output is closed, so the result would be lost")
    spell_what_cannot_be_shown()
    try:
        application()(arguments, prog_name="sphaerica")
    finally:
        try:
            sys.stdout.flush()
        except OSError:
            _drop_output()
            raise


def _drop_output() -> None:
    """Python flushes once more as it exits, and would complain again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _message(error: Exception) -> str:
    if isinstance(error, IsADirectoryError):
        return f"{error.filename} is a directory; name a file"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error)
