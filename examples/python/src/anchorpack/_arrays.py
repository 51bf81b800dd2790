"""Moves arrays between NumPy and C."""

import ctypes
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Doubles = NDArray[np.float64]


def as_rows(values: ArrayLike, width: int, name: str) -> Doubles:
    """A private, contiguous n-by-width copy of any real array-like."""
    if np.ma.is_masked(values):  # type: ignore[no-untyped-call]
        raise InputError(f"{name} must not have masked values")
    try:
        given = np.asarray(values)
        # A cast would drop imaginary parts, and take dates or text as numbers.
        if given.dtype.kind not in "biufO":
            raise TypeError(f"their dtype is {given.dtype}")
        rows = np.array(given, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be an n-by-{width} array of real "
                         f"numbers: {error}") from error
    if rows.shape == (0,):
        return rows.reshape(0, width)
    if rows.ndim != 2 or rows.shape[1] != width:
        raise InputError(f"{name} must be an n-by-{width} array, "
                         f"not one of shape {rows.shape}")
    return rows


def pointer_to(array: NDArray[Any], item: Any) -> Any:
    """The array's memory as a C pointer, which keeps the array alive."""
    return array.ctypes.data_as(ctypes.POINTER(item))


def copy_from(pointer: Any, dtype: Any, *shape: int) -> NDArray[Any]:
    """A copy of a C array, which therefore outlives its handle."""
    array: NDArray[Any] = np.empty(shape, dtype)
    if array.size:
        ctypes.memmove(array.ctypes.data, pointer, array.nbytes)
    return array
