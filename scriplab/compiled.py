"""The two decorators through which all hot loops are compiled, and the arrays that they take."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}


def _fingerprint_of_kernels() -> str:
    sources = (path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    kernels = (source for source in sources if b"@compiled" in source or b"@inlined" in source)
    return hashlib.sha256(b"".join(kernels)).hexdigest()[:12]


_FINGERPRINT = _fingerprint_of_kernels()


def compiled(function: _Function) -> _Function:
    """Compile a function that Python calls. It is cached on disk and releases the GIL."""
    # Numba names its cache files after the function, and does not notice a change to a helper in
    # another file. With the fingerprint in the name, an edit or upgrade never runs stale code.
    function.__qualname__ += f"_{_FINGERPRINT}"
    kernel = numba.njit(nogil=True, **_OPTIONS)(function)
    with suppress(RuntimeError):  # No folder is writable: compile at every start.
        kernel.enable_caching()
    return cast(_Function, kernel)


def inlined(function: _Function) -> _Function:
    """Compile a helper for kernels only. It may allocate nothing, and a call to it is free."""
    helper = numba.njit(_nrt=False, forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)
    return cast(_Function, helper)


@inlined
def at(index: int) -> np.uint64:
    """An index that is not negative. Saying so spares Numba's check for one that counts back."""
    return np.uint64(index)
