"""solve() on arrays."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._keys import plain, seconds_of
from ._results import Keyed

Numbers: TypeAlias = NDArray[np.float64]
Texts: TypeAlias = NDArray[np.object_]
Column: TypeAlias = NDArray[Any] | Callable[[], NDArray[Any]]

_KEYS = (
    "status",
    "airspeed",
    "calibrated_airspeed",
    "mach",
    "time",
    "energy",
    "fuel_mass",
    "final_mass",
    "cost",
    "cost_index",
    "curvature",
    "limit",
    "earliest",
    "latest",
    "message",
    "final_charge",
)
_TEXTS = ("status", "limit", "message")


class Solutions(Keyed):
    """The attributes of a Solution, as read-only arrays. pandas.DataFrame takes those of one dimension.

    Text, and numbers that follow from others, are worked out when they are first read.
    """

    status: Texts
    message: Texts
    limit: Texts
    airspeed: Numbers
    calibrated_airspeed: Numbers
    mach: Numbers
    time: Numbers
    energy: Numbers
    fuel_mass: Numbers
    final_mass: Numbers
    final_charge: Numbers
    cost: Numbers
    cost_index: Numbers
    curvature: Numbers
    earliest: Numbers
    latest: Numbers

    def __init__(self, columns: Mapping[str, Column], shape: tuple[int, ...], notes: list[str]) -> None:
        super().__init__({key: columns[key] for key in _KEYS})
        self.shape = shape
        self.notes = notes

    def __getitem__(self, key: str) -> NDArray[Any]:
        column: Column = super().__getitem__(key)
        if callable(column):
            self[key] = column = column()
        view = column.reshape(self.shape)
        view.flags.writeable = False
        return view

    # dict's own would give a column that has not been worked out.
    get, items, values = Mapping.get, Mapping.items, Mapping.values  # type: ignore[assignment]

    def __iter__(self) -> Iterator[str]:
        return super().__iter__()

    def copy(self) -> dict[str, Any]:
        return dict(self.items())

    def __reduce__(self) -> tuple[type[Self], tuple[Any, ...]]:
        return type(self), (self.copy(), self.shape, self.notes)

    @property
    def ok(self) -> NDArray[np.bool_]:
        """Which rows hold numbers."""
        return ~np.isnan(self.airspeed)

    def __repr__(self) -> str:
        lines = [f"Solutions of shape {self.shape}, of which {np.count_nonzero(self.ok)} are ok, in SI units:"]
        for key in ("status", "airspeed", "mach", "time", "energy", "fuel_mass", "cost", "limit"):
            cells = np.array2string(self[key].ravel(), max_line_width=200, precision=4, threshold=4, edgeitems=2)
            lines.append(f"  {key:<10} {cells}")
        return "\n".join(lines)


def is_array(value: Any) -> bool:
    if hasattr(value, "__array__") and not isinstance(value, Mapping | type):
        return np.ndim(value) > 0
    return isinstance(value, Sequence) and not isinstance(value, str | bytes | bytearray)


def _array_of(key: str, value: Any) -> NDArray[Any]:
    """In float64 if it holds numbers or durations alone."""
    try:
        array: NDArray[Any] = np.asanyarray(value)
        if array.dtype.kind == "U" and not isinstance(value, np.ndarray):
            array = np.array(value, object)  # numbers among text stay numbers
        if array.dtype.kind == "m":
            array = seconds_of(array)
        if array.dtype.kind == "O" and all(type(cell) in (int, float) for cell in array.flat):
            array = array.astype(float)
    except (ValueError, TypeError, OverflowError) as error:
        raise ValueError(f"{key}: {error}") from None
    if array.dtype.kind in "iuf":
        with np.errstate(over="ignore"):
            return np.asarray(np.ma.filled(array.astype(float, copy=False), np.nan))
    if array.dtype.kind not in "OUT":
        raise ValueError(f"{key}: give numbers or text, and not {array.dtype}")
    return np.asarray(array)


def _solved(keys: Mapping[str, Any], inputs: Mapping[str, Numbers], size: int) -> tuple[dict[str, Column], list[str]]:
    """The columns and the notes of one batch."""
    numbers = {key: np.empty(size) for key in _core.row_outputs}
    status, limit, message = np.empty(size, np.uint8), np.empty(size, np.uint8), np.zeros(size, np.uint32)
    remarks = _core.solve_arrays(plain(keys), inputs, numbers, status, limit, message)
    shared = remarks["shared"]
    air = [np.array([shared[key]]) if key in shared else numbers[key] for key in ("density", "temperature")]
    written = {key: column for key, column in numbers.items() if key not in shared}

    def where_ok(value: float) -> Column:
        return lambda: np.where(np.isnan(written["airspeed"]), np.nan, value)

    def speed(convert: Callable[[Numbers, Numbers, Numbers, Numbers], None]) -> Numbers:
        convert(written["airspeed"], air[0], air[1], into := np.empty(size))
        return into

    later: dict[str, Column] = {
        "status": lambda: np.array(_core.statuses, object).take(status),
        "limit": lambda: np.array(_core.limits, object).take(limit),
        "message": lambda: np.array(remarks["messages"], object).take(message),
        "mach": lambda: speed(_core.mach),
        "calibrated_airspeed": lambda: speed(_core.calibrated_airspeed),
        "fuel_mass": lambda: written["energy"] / (remarks["heating_value"] or np.nan),
    }
    return later | written | {key: where_ok(value) for key, value in shared.items()}, remarks["notes"]


def _groups(
    arrays: Mapping[str, NDArray[Any]], shape: tuple[int, ...]
) -> Iterator[tuple[dict[str, Any], NDArray[np.intp]]]:
    """The values that some rows share, and the indices of those rows."""
    labels = np.zeros(math.prod(shape), np.int64)
    for array in arrays.values():
        seen: dict[object, int] = {}
        names = (cell if isinstance(cell, str | float) else (id(cell),) for cell in array.ravel().tolist())
        codes = np.fromiter((seen.setdefault(name, len(seen)) for name in names), np.int64, array.size)
        labels = labels * len(seen) + np.broadcast_to(codes.reshape(array.shape), shape).ravel()
        labels = np.unique(labels, return_inverse=True)[1]
    order = np.argsort(labels, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if order.size else ():
        yield {key: np.broadcast_to(array, shape).flat[rows[0]] for key, array in arrays.items()}, rows


def _solved_in_groups(
    keys: Mapping[str, Any], inputs: Mapping[str, Numbers], others: Mapping[str, NDArray[Any]], shape: tuple[int, ...]
) -> Solutions:
    size = math.prod(shape)
    columns = {key: np.full(size, np.nan, object if key in _TEXTS else float) for key in _KEYS}
    columns["status"][:], columns["limit"][:] = "invalid_input", "none"
    notes: dict[str, None] = {}
    refusals: list[str | None] = []
    for own, rows in _groups(others, shape):
        try:
            found, more = _solved({**keys, **own}, {key: array[rows] for key, array in inputs.items()}, rows.size)
        except ValueError as error:
            columns["message"][rows] = str(error)
            refusals.append(str(error))
            continue
        refusals.append(None)
        notes |= dict.fromkeys(more)
        for key, column in columns.items():
            part = found[key]
            column[rows] = part() if callable(part) else part
    # What refuses every row, and names none of the arrays, is the call's fault.
    if refusals and all(refusal and not refusal.startswith(tuple(others)) for refusal in refusals):
        raise ValueError(refusals[0])
    return Solutions(columns, shape, list(notes))


def solve_rows(keys: Mapping[str, Any]) -> Solutions:
    """Numbers for one of row_keys go to the batch. Any other array splits the rows into groups that share its value."""
    _core.check_keys(plain({key: None if value is None else "" for key, value in keys.items()}))
    arrays = {key: _array_of(key, value) for key, value in keys.items() if is_array(value)}
    shared = {key: value for key, value in keys.items() if key not in arrays}
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{key} {array.shape}" for key, array in arrays.items())
        raise ValueError(f"these shapes do not broadcast: {shapes}") from None
    inputs = {
        key: np.require(np.broadcast_to(array, shape).reshape(-1), requirements=["C", "A"])
        for key, array in arrays.items()
        if key in _core.row_keys and array.dtype == float
    }
    if others := {key: array for key, array in arrays.items() if key not in inputs}:
        return _solved_in_groups(shared, inputs, others, shape)
    columns, notes = _solved(shared, inputs, math.prod(shape))
    return Solutions(columns, shape, notes)
