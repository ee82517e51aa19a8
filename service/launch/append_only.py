"""Mend what a full disk or a power cut leaves of Redis's append-only file."""

import logging
import shlex
from contextlib import suppress
from pathlib import Path

_BLOCK = 2**16

_log = logging.getLogger(__name__)


def trim_zeros(folder: Path) -> None:
    """Cut off space that was allotted and never written. Redis then drops any half command.

    A whole command ends with a line end, and one that got its answer was synced, so none is lost.
    """
    for path in folder.glob("appendonlydir/*.incr.aof"):
        with path.open("r+b") as file:
            size = end = file.seek(0, 2)
            kept = b""
            while end and not kept:
                start = file.seek(max(0, end - _BLOCK))
                kept = file.read(end - start).rstrip(b"\0")
                end = start + len(kept)
            if end < size:
                _log.warning("cutting %d unwritten bytes off %s", size - end, path.name)
                file.truncate(end)


def repair_advice(server: Path, folder: Path) -> str:
    """For other damage. The server is its own repair tool, when it is run under that name."""
    tool = folder / "valkey-check-aof"
    with suppress(OSError):
        tool.unlink(missing_ok=True)
        tool.symlink_to(server)
    # Given the manifest, as its log suggests, Valkey's tool stumbles over its own snapshot.
    files = folder.glob("appendonlydir/*.incr.aof")
    newest = max(files, key=lambda path: path.stat().st_mtime, default=folder)
    command = shlex.join([str(tool), "--fix", str(newest)])
    return (
        "Its file of jobs is damaged. Restore a backup, or copy the folder and then drop "
        f"everything after the damage with:\n  {command}"
    )
