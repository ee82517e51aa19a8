"""The decorators through which all hot loops are compiled, and the arrays that they take."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.cpu import CPUTargetOptions
from numpy.typing import NDArray

from scriplab.core.helper_compiler import HelperCompiler
from scriplab.core.kernel_cache import keep_on_disk

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
# Numba has no public way to stop counting references. Counting them is slower, and no less right.
UNCOUNTED = {"_nrt": False} if hasattr(CPUTargetOptions, "_nrt") else {}
_OF_A_HELPER = _OPTIONS | UNCOUNTED | {"no_cpython_wrapper": True, "pipeline_class": HelperCompiler}


def compiled(function: _Function) -> _Function:
    """Compile a function that Python calls. It is cached on disk and releases the GIL.

    It may return only numbers, or a plain tuple of them. To hand back an array, an enum or a named
    tuple, Numba runs Python code, and crashes if a waiting Ctrl-C is raised in it.
    """
    kernel = numba.njit(nogil=True, **_OPTIONS)(function)
    keep_on_disk(kernel, function)
    return cast(_Function, kernel)


def nested(function: _Function) -> _Function:
    """Compile a function that only kernels call. It may return anything."""
    kernel = numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)
    keep_on_disk(kernel, function)
    return cast(_Function, kernel)


def inlined(function: _Function) -> _Function:
    """Compile a helper for kernels only. A call is free, but it may not make or return an array."""
    return cast(_Function, numba.njit(forceinline=True, **_OF_A_HELPER)(function))


def borrowing(function: _Function) -> _Function:
    """The same for a helper that is too long to copy into each of its callers."""
    return cast(_Function, numba.njit(**_OF_A_HELPER)(function))


@inlined
def at(index: int) -> np.uint64:
    """An index that is not negative. Saying so spares Numba's check for one that counts back."""
    return np.uint64(index)
