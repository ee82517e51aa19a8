"""Compiled kernels on disk. The cache may be stale, damaged, full or read-only, and do no harm."""

import logging
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from numba.core import caching, config

from scriplab.core.kernel_digest import digest_of

_log = logging.getLogger(__name__)
_FOLDERS = (
    f"UserProvidedCacheLocator,{__name__}.ReadOnlyFolder,"
    "InTreeCacheLocator,UserWideCacheLocator,ZipCacheLocator"
)
_may_compile = ContextVar("may_compile", default=True)


class _NotOnDiskError(Exception):
    pass


class ReadOnlyFolder(caching.UserProvidedCacheLocator):
    """NUMBA_CACHE_DIR as a container image ships it. Numba would insist on writing to it."""

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        super().__init__(function, file)
        self._files = f"*.{function.__qualname__}-*"

    def ensure_cache_path(self) -> None:
        if not any(Path(self.get_cache_path()).glob(self._files)):
            raise FileNotFoundError(self.get_cache_path())


class _Cache(caching.NullCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        self._function, self._name = function, function.__qualname__

    def _files(self, signature: Any) -> Any:
        # Numba names its files after the function, and sees a change only in that function's file.
        # Kernels for a named processor have their own files, so that two can be compiled at once.
        digest = digest_of(self._function, signature)
        self._function.__qualname__ = f"{self._name}_{config.CPU_NAME or ''}{digest}"
        chosen = config.CACHE_LOCATOR_CLASSES  # It holds for the caller's own kernels too.
        config.CACHE_LOCATOR_CLASSES = chosen or _FOLDERS
        try:
            return caching.FunctionCache(self._function)
        except RuntimeError:  # There is no usable folder: compile at every start.
            return caching.NullCache()
        finally:
            config.CACHE_LOCATOR_CLASSES = chosen

    def load_overload(self, signature: Any, context: Any) -> Any:
        if (kernel := self._load(signature, context)) is None and not _may_compile.get():
            raise _NotOnDiskError
        return kernel

    def _load(self, signature: Any, context: Any) -> Any:
        files = self._files(signature)
        try:
            return files.load_overload(signature, context)
        except Exception as error:  # A damaged pickle can raise anything.
            _log.warning("compiling again, since %s is damaged: %r", files.cache_path, error)
            with suppress(OSError):
                files.flush()
            return None

    def save_overload(self, signature: Any, kernel: Any) -> None:
        with suppress(Exception):  # The disk is full or read-only, and the index may be damaged.
            self._files(signature).save_overload(signature, kernel)


def keep_on_disk(kernel: Any, function: Callable[..., Any]) -> None:
    # Numba's public `cache=True` would serve stale code, and raise where a file is damaged.
    if hasattr(kernel, "_cache"):
        kernel._cache = _Cache(function)
    elif kernel is not function:  # NUMBA_DISABLE_JIT leaves it as it was.
        _log.warning("this release of Numba compiles %s at every start", function.__name__)


def runs_without_compiling(work: Callable[[], None]) -> bool:
    """Run it, but stop at the first kernel that is not on disk."""
    token = _may_compile.set(False)
    try:
        work()
    except _NotOnDiskError:
        return False
    finally:
        _may_compile.reset(token)
    return True
