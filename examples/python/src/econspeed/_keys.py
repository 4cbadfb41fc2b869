"""Python's many types of value, as the few that the readers take."""

import datetime
import numbers
import os
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np

Plain: TypeAlias = "bool | float | bytes | list[Plain] | dict[bytes, Plain] | None"
Path: TypeAlias = str | os.PathLike[str]
Scenario: TypeAlias = Path | Mapping[str, Any]

MOST_NESTING = 8
MOST_ITEMS = 10_000  # of any list in a scenario


def is_frame(value: object) -> bool:
    """Whether it is a pandas DataFrame, which this package does not import."""
    return hasattr(value, "columns") and hasattr(value, "notna")


def rows_of(frame: Any) -> Iterable[dict[str, Any]]:
    """Each row of a DataFrame by its keys, without the empty cells."""
    for cells, are_given in zip(frame.itertuples(index=False, name=None), frame.notna().to_numpy(), strict=True):
        yield {key: cell for key, cell, is_given in zip(frame.columns, cells, are_given, strict=True) if is_given}


def _scalar_text(value: object) -> str | None:
    if isinstance(value, os.PathLike):
        return os.path.abspath(os.fsdecode(value))
    if hasattr(value, "to_datetime64"):  # as in xarray, a pandas time with no zone is UTC
        value = value.to_datetime64()
    if isinstance(value, np.datetime64):
        return str(np.datetime_as_string(value, unit="s", timezone="UTC"))
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds()} s"
    if isinstance(value, np.timedelta64):
        return f"{seconds_of(value)} s"
    return None


def seconds_of(durations: Any) -> Any:
    """Of a timedelta64, or an array of them."""
    if np.datetime_data(durations.dtype)[0] in ("Y", "M", "generic"):
        raise ValueError("a duration needs a unit of fixed length, such as seconds")
    return durations / np.timedelta64(1, "s")


def plain(value: Any, key: str = "scenario", depth: int = 0) -> Plain:
    """Text becomes bytes, and each number a float. A key whose value is None is left out."""
    if isinstance(value, str):
        return value.encode(errors="surrogateescape")
    if value is None or type(value) is float:
        return value
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, np.timedelta64):
        try:
            return float(value)
        except OverflowError:
            raise ValueError(f"{key}: is out of range") from None
    if depth > MOST_NESTING:
        raise ValueError(f"{key}: nesting is over the limit of {MOST_NESTING} levels")
    if isinstance(value, Mapping):
        items = ((str(name), item) for name, item in value.items() if item is not None)
        return {name.encode(errors="replace"): plain(item, name, depth + 1) for name, item in items}
    if (text := _scalar_text(value)) is not None:
        return plain(text)
    if hasattr(value, "__array__") and not is_frame(value):
        value = np.asanyarray(value)
        if value.ndim == 0 and not np.ma.is_masked(value):
            return plain(value[()], key, depth + 1) if value.dtype.kind in "biufUMm" else _refuse(key, value[()])
    if not hasattr(value, "__len__") or isinstance(value, bytes | bytearray | Set | type) or np.ma.is_masked(value):
        return _refuse(key, value)
    if len(value) > MOST_ITEMS:
        raise ValueError(f"{key}: over the limit of {MOST_ITEMS} items")
    return [plain(item, key, depth + 1) for item in (rows_of(value) if is_frame(value) else value)]


def _refuse(key: str, value: object) -> Plain:
    raise ValueError(f"{key}: give a number, text, a time, a list or a dict, and not {type(value).__name__}")


def source_of(scenario: Scenario | None) -> Plain:
    """A file's path, or else its keys."""
    if isinstance(scenario, str | os.PathLike):
        return os.fsencode(scenario)
    if scenario is None or isinstance(scenario, Mapping):
        return plain(scenario or {})
    raise ValueError(f"scenario: give a path or a dict, and not {type(scenario).__name__}")
