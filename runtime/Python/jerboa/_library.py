"""The types and calls of jerboa.h, and its errors as exceptions."""
from __future__ import annotations

import ctypes
import os
import weakref
from ctypes import POINTER, c_char_p, c_double, c_int32, c_int64, c_uint64, c_void_p
from pathlib import Path
from typing import Any, TypeVar, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
FilePath = Union[str, "os.PathLike[str]"]
OK, NEGATIVE, BAD_INPUT, TIME_LIMIT, FAILED = range(5)


class InputError(ValueError):
    """A bad argument or file, or an object that has been closed."""


class PlannerOptions(ctypes.Structure):
    _fields_ = [("time_limit", c_double), ("reserve", c_double), ("clearance", c_double), ("second_core", c_int32)]


class Heights(ctypes.Structure):
    _fields_ = [("values", c_void_p), ("rows", c_int64), ("columns", c_int64)]


class PlanFacts(ctypes.Structure):
    _fields_ = [("duration", c_double), ("jumps", c_int32), ("joints", c_int32), ("notes", c_int32), ("columns", c_int32)]


STATE = np.dtype([
    ("time", "f8"), ("joints", "f8", (12, 3)), ("quaternion", "f8", 4), ("gyro", "f8", 3), ("accelerometer", "f8", 3),
    ("position", "f8", 3), ("velocity", "f8", 3), ("has_imu", "i4"), ("has_place", "i4"),
])
COMMAND_SHAPE = (12, 5)

_OPENED = POINTER(c_uint64)
_ARGUMENTS: dict[str, list[Any]] = {
    "close": [c_uint64],
    "planner_defaults": [POINTER(PlannerOptions)],
    "planner_open": [c_char_p, POINTER(PlannerOptions), _OPENED],
    "plan_file": [c_uint64, c_char_p, _OPENED],
    "plan_text": [c_uint64, c_char_p, POINTER(Heights), _OPENED],
    "plan_load": [c_char_p, _OPENED],
    "plan_save": [c_uint64, c_char_p],
    "plan_describe": [c_uint64, POINTER(PlanFacts)],
    "plan_note": [c_uint64, c_int32],
    "plan_column": [c_uint64, c_int32],
    "plan_sample": [c_uint64, c_double, c_void_p, c_int64, POINTER(c_int64)],
    "controller_open": [c_uint64, c_double, c_int32, _OPENED],
    "step": [c_uint64, c_double, c_void_p, c_void_p, POINTER(c_int32)],
    "controller_verdict": [c_uint64],
    "stop": [c_uint64],
    "interrupt": [c_uint64],
    "simulator_open": [c_uint64, c_double, c_int32, _OPENED],
    "simulator_step": [c_uint64, c_void_p, c_void_p],
    "simulator_verdict": [c_uint64],
}

_library = ctypes.CDLL(str(Path(__file__).with_name("libjerboa.so")))
_library.jerboa_message.restype = c_char_p
_calls = {name: ctypes.CFUNCTYPE(c_int32, *types)((f"jerboa_{name}", _library)) for name, types in _ARGUMENTS.items()}


def message() -> str:
    text: bytes = _library.jerboa_message()
    return text.decode()


def call(name: str, *arguments: object) -> int:
    """Returns the status of a call that gave an answer, and raises for any other."""
    status: int = _calls[name](*arguments)
    if status == BAD_INPUT:
        raise InputError(message())
    if status == FAILED:
        raise RuntimeError(message())
    return status


def encoded(path: FilePath) -> bytes:
    try:
        text = os.fsencode(path)
    except TypeError as error:
        raise InputError(str(error)) from None
    if b"\0" in text:
        raise InputError(f"the path {text!r} has a null character")
    return text


def number(value: float, name: str) -> float:
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} is {value!r}, but must be a number") from None


def numbers(values: ArrayLike, name: str, shape: tuple[int, ...] | None = None) -> Array:
    """Real numbers in one block of memory. No shape is stretched to fit, and a masked value is NaN."""
    try:
        given = np.asanyarray(values)
        if given.dtype.kind not in "fiuO":
            raise TypeError(f"its type is {given.dtype}")
        array: Array = np.asarray(given, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be an array of real numbers: {error}") from None
    if shape is not None and array.shape != shape:
        raise InputError(f"{name} has the shape {array.shape}, but must have {shape}")
    return np.where(given.mask, np.nan, array) if isinstance(given, np.ma.MaskedArray) else array


Owner = TypeVar("Owner", bound="Handle")


class Handle:
    """Something in the library. It is freed by close(), at the end of a with block, or with its last reference."""

    def __init__(self, handle: c_uint64) -> None:
        self._handle = handle.value
        self._finalizer = weakref.finalize(self, _calls["close"], self._handle)

    def close(self) -> None:
        if self._finalizer.alive:
            call("close", self._handle)
            self._finalizer.detach()

    def __enter__(self: Owner) -> Owner:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def __reduce__(self) -> str:
        """A copy would hold a number that means nothing, or something else, in another process."""
        raise TypeError(f"a {type(self).__name__} cannot be copied or pickled; a plan can be saved and loaded")
