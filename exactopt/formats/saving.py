"""Writing files so that none is ever left half written."""

import os
from pathlib import Path

from exactopt.model.errors import InputError


def require_writable(path: Path) -> None:
    """Lets a command fail before its work, not after."""
    if path.is_dir():
        raise InputError("cannot be written: it is a folder", source=str(path))
    if not path.parent.is_dir():
        raise InputError("cannot be written: its folder does not exist", source=str(path))
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError("cannot be written: permission denied", source=str(path))


def save(path: Path, content: str | bytes) -> None:
    """Replace `path` in one step; on failure it keeps its old content."""
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():  # a device or pipe cannot be replaced
            path.write_bytes(data)
            return
        target = path.resolve()
        draft = target.with_name(f".exactopt-{os.getpid()}.tmp")
        try:
            draft.write_bytes(data)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", source=str(path)) from None
