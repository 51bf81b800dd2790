"""Loads libanchorpack. ctypes releases the GIL during each call into it."""

import ctypes
import sys
from itertools import count, takewhile
from pathlib import Path
from types import SimpleNamespace

from . import _abi

_BUNDLED = Path(__file__).with_name("libanchorpack.so")
_SYSTEM = ("libanchorpack.1.dylib" if sys.platform == "darwin"
           else "libanchorpack.so.1")


def _load() -> SimpleNamespace:
    path = str(_BUNDLED) if _BUNDLED.exists() else _SYSTEM
    try:
        library = ctypes.CDLL(path)
    except OSError as error:
        raise ImportError(f"cannot load libanchorpack: {error}") from error
    if library.anchorpack_version_number() // 1000 < (
            _abi.VERSION_NUMBER // 1000):
        raise ImportError(f"{path} is older than this package")
    functions = SimpleNamespace()
    for name, (result, parameters) in _abi.PROTOTYPES.items():
        function = getattr(library, f"anchorpack_{name}", None)
        if function is None:
            raise ImportError(f"{path} is older than this package: it has "
                              f"no anchorpack_{name}")
        function.restype, function.argtypes = result, parameters
        setattr(functions, name, function)
    return functions


lib = _load()


def library_version() -> str:
    """The version of the C library in use, such as "1.1.0"."""
    return str(lib.version(), "ascii")


def max_points() -> int:
    """The largest number of points that the library takes."""
    return int(lib.max_points())


def backend_names() -> list[str]:
    """The names of the built-in backends, the default first."""
    names = takewhile(bool, map(lib.backend_name, count()))
    return [str(name, "ascii") for name in names]
