"""Replacing a folder so that its name never stands empty."""

import ctypes
import os
import sys
from pathlib import Path

_MARK = ".incoming-"
_HERE, _EXCHANGE = -100, 2  # Linux's AT_FDCWD and RENAME_EXCHANGE


def swap_in(folder: Path, parent: Path, waste: Path) -> None:
    """Move `folder` into `parent`. If cut short, call it again on what is left beside `folder`."""
    name, _, inode = folder.name.partition(_MARK)
    if not inode:
        # After an exchange the old folder bears this name, and only the inode tells that it is the old one.
        folder = folder.rename(folder.with_name(f"{name}{_MARK}{folder.lstat().st_ino}"))
    elif (parent / name).exists() and (parent / name).lstat().st_ino == int(inode) != folder.lstat().st_ino:
        return
    target = parent / name
    if os.path.lexists(target):
        if _exchange(folder, target):
            return
        target.rename(waste / f"old-{name}")
    folder.replace(target)


def _exchange(first: Path, second: Path) -> bool:
    """False where the system or the file system cannot do it."""
    rename = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    return rename is not None and rename(_HERE, bytes(first), _HERE, bytes(second), _EXCHANGE) == 0
