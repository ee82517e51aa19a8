"""A digest of all that goes into a kernel's machine code, in whichever file it is written.

That is its bytecode and its arguments' types, and the same of all that it names: helpers with
their options, constants by value, and named tuples by their fields.
"""

import hashlib
from collections.abc import Iterator
from enum import EnumMeta
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba import types

# These act without being named: by options, and by defining operators. They are read at import,
# so that a later edit cannot pass for what this process compiles.
_OPTIONS, _HELPERS, _LANES = (
    Path(__file__).with_name(f"{name}.py").read_text("utf-8")
    for name in ("compiled", "helper_compiler", "lanes")
)


def digest_of(function: Any, signature: Any) -> str:
    parts = _OPTIONS, _HELPERS, *_parts((function, signature), (), set())
    return hashlib.sha256("\0".join(parts).encode()).hexdigest()[:12]


def _parts(thing: Any, names: tuple[str, ...], seen: set[Any]) -> Iterator[str]:
    """`names` are those in the code that uses it: of a module, only they count."""
    inner: Any = ()
    if isinstance(thing, tuple | list):
        yield f"{len(thing)} {getattr(thing, '_fields', '')}"
        inner = thing
    elif isinstance(thing, np.ndarray):
        yield f"{thing.dtype} {thing.tolist()}"
    elif isinstance(thing, types.Type):
        yield str(thing)
        inner = getattr(thing, "instance_class", None), getattr(thing, "types", None)
    elif isinstance(thing, EnumMeta):
        yield str(thing.__members__)
    elif isinstance(thing, type):
        yield thing.__qualname__
        inner = getattr(thing, "_fields", None), getattr(thing, "_field_defaults", None)
    elif isinstance(thing, ModuleType) and thing.__name__.startswith("scriplab"):
        inner = [vars(thing)[name] for name in names if vars(thing).get(name, thing) is not thing]
    elif isinstance(thing, CodeType):
        yield f"{thing.co_code.hex()} {thing.co_names} {thing.co_varnames}"
        inner = thing.co_consts
    elif hasattr(thing, "__wrapped__"):  # Numba's, around a helper or an intrinsic
        yield str(sorted(getattr(thing, "targetoptions", {}).items()))
        inner = [thing.__wrapped__]
    elif isinstance(thing, FunctionType) and thing.__module__.startswith("scriplab"):
        yield f"{thing.__module__}.{thing.__name__}"
        if thing not in seen:
            seen.add(thing)
            yield _LANES if thing.__module__ == "scriplab.core.lanes" else ""
            names = _names_in(thing.__code__)
            inner = [thing.__globals__[name] for name in names if name in thing.__globals__]
            inner += [cell.cell_contents for cell in thing.__closure__ or ()]
            inner += [thing.__code__, thing.__defaults__]
    else:
        yield getattr(thing, "__name__", None) or repr(thing)
    for each in inner:
        yield from _parts(each, names, seen)


def _names_in(code: CodeType) -> tuple[str, ...]:
    nested = (each for each in code.co_consts if isinstance(each, CodeType))
    return sum(map(_names_in, nested), code.co_names)
