"""Writing a picture or a map whole or not at all, with a mark by which it is known as ours."""

import io
import os
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

MARK = "Drawn by Sphaerica"
PICTURES = (".png", ".pdf", ".svg", ".jpg", ".jpeg")
_MARKING: dict[str, dict[str, Any]] = {
    "png": {"metadata": {"Software": MARK}},
    "pdf": {"metadata": {"Creator": MARK}},
    "svg": {"metadata": {"Creator": MARK}},
    "jpg": {"pil_kwargs": {"comment": MARK}},
    "jpeg": {"pil_kwargs": {"comment": MARK}},
}
_MATPLOTLIB_PDF = b"%PDF-1.4\n%\xac\xdc \xab\xba"
_HEAD_BYTES = 2000


def require_place(path: Path, suffixes: Sequence[str] = PICTURES) -> None:
    """Raise ValueError if the file could not be written, so that no work is done in vain."""
    folder = path.resolve().parent
    if path.suffix.lower() not in suffixes:
        raise ValueError(f"cannot write {path}: the name must end in one of {', '.join(suffixes)}")
    if not folder.is_dir():
        raise ValueError(f"cannot write {path}: there is no folder {path.parent}")
    if path.is_dir():
        raise ValueError(f"cannot write {path}: it is a folder; name a file")
    if not os.access(folder, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
        raise ValueError(f"cannot write {path}: permission denied; choose another place")


def is_replaceable(path: Path) -> bool:
    """Whether nothing of the user's would be lost: the file is absent, empty or ours."""
    data = path.read_bytes() if path.is_file() else b""
    # A PDF has its mark near the end, where a paper that includes our map may have it too.
    return not data or MARK.encode() in (data if data.startswith(_MATPLOTLIB_PDF) else data[:_HEAD_BYTES])


def write_whole(path: Path, data: bytes) -> None:
    """A full disk or an interrupt leaves an earlier file as it was."""
    target = path.resolve()
    partial = target.with_name(f".sphaerica-{os.getpid()}.part")
    try:
        partial.write_bytes(data)
        partial.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        partial.unlink(missing_ok=True)


def save_figure(figure: Any, path: Path, dpi: int) -> None:
    kind, picture = path.suffix[1:].lower(), io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a name in a script that the font lacks
        figure.savefig(picture, format=kind, dpi=dpi, **_MARKING[kind])
    write_whole(path, picture.getvalue())
