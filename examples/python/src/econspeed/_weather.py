"""A forecast, as the library holds it."""

import os
from contextlib import ExitStack
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._datasets import FIELDS, NAMES, Field, fields_in

HIGHEST_LEVEL = 100.0  # Pa: those above are far from any flight, and often without winds
LIKELY = {"u": (-300, 300), "v": (-300, 300), "t": (100, 400)}  # SI: any other value has a wrong unit, or marks a gap


def _eastwards(longitudes: NDArray[np.float64]) -> NDArray[np.intp]:
    """The indices of the distinct ones, eastwards from the widest gap."""
    round_the_world, indices = np.unique(longitudes % 360, return_index=True)
    gaps = np.diff(round_the_world, prepend=round_the_world[-1] - 360)
    return np.roll(indices, -int(np.argmax(gaps)))


def _check_memory(size: int) -> None:
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") if hasattr(os, "sysconf") else size * 2
    if size > memory / 2:
        raise ValueError(
            f"it takes {size / 1e9:.1f} GB, over half of the memory; choose the times and the area with .sel()"
        )


class Weather:
    """The wind and the temperature on pressure levels, converted once for any number of calls.

    Each source is an xarray dataset, or a GRIB or NetCDF file. Several may share out the times, the levels or the
    fields of one grid. The names and units are ERA5's, cfgrib's or CF's, in any order of dimensions. With no
    temperature, the air is standard. It keeps a copy, of 4 bytes a value.
    """

    def __init__(self, *sources: Any) -> None:
        try:
            with ExitStack() as stack:
                self._read([field for source in sources for field in fields_in(source, stack)])
            self._forecast()
        except ValueError as error:
            raise ValueError(f"weather: {error}") from error.__cause__

    def _read(self, fields: list[Field]) -> None:
        names = {field.name for field in fields}
        for wind in FIELDS[:2]:
            if wind not in names:
                raise ValueError(f"it has no {wind} or {NAMES[wind][0]} on pressure levels")
        if len({field.times is None for field in fields}) > 1:
            raise ValueError("some of its fields have no time")
        self._times = sorted({int(time) for field in fields if field.times is not None for time in field.times})
        self._pressures = sorted(
            {float(level) for field in fields for level in field.pressures if level >= HIGHEST_LEVEL}
        )
        if not self._pressures:
            raise ValueError("it has no level below 1 hPa")
        first = fields[0]
        self._latitudes = np.unique(first.latitudes)
        self._longitudes = first.longitudes[_eastwards(first.longitudes)]
        shape = (len(names), len(self._times) or 1, len(self._pressures), self._latitudes.size, self._longitudes.size)
        _check_memory(4 * int(np.prod(shape, dtype=float)))
        self._fields = np.full(shape, np.nan, np.float32)
        is_filled = np.zeros(shape[:3], bool)
        for field in fields:
            self._fill(field, is_filled)
        self._fields.flags.writeable = False

    def _fill(self, field: Field, is_filled: NDArray[np.bool_]) -> None:
        latitudes, rows = np.unique(field.latitudes, return_index=True)
        columns = _eastwards(field.longitudes)
        if not (
            np.array_equal(latitudes, self._latitudes) and np.array_equal(field.longitudes[columns], self._longitudes)
        ):
            raise ValueError("its fields lie on different grids")
        low, high = LIKELY[field.name]
        for index, time in enumerate([0] if field.times is None else np.searchsorted(self._times, field.times)):
            for pressure, layer in zip(field.pressures, field.at(index), strict=True):
                if pressure < HIGHEST_LEVEL:
                    continue
                where = f"{field.name} at {pressure / 100:g} hPa"
                if (unlikely := layer[(layer < low) | (layer > high)]).size:
                    raise ValueError(
                        f"{where} is {unlikely[0]:g} in SI; give it the attribute 'units', and NaN in its gaps"
                    )
                place = (FIELDS.index(field.name), time, self._pressures.index(pressure))
                ordered = layer.take(rows, 0).take(columns, 1)
                if is_filled[place] and not np.array_equal(self._fields[place], ordered, equal_nan=True):
                    raise ValueError(f"it has two different {where} for one time; give one run or member")
                self._fields[place], is_filled[place] = ordered, True

    def _coverage(self) -> str:
        west = (self._longitudes[0] + 180) % 360 - 180
        east = west + (self._longitudes[-1] - self._longitudes[0]) % 360
        times = dict.fromkeys(f"{np.datetime64(time, 's')}Z" for time in self._times[:1] + self._times[-1:])
        return (
            f"latitudes {self._latitudes[0]:g} to {self._latitudes[-1]:g}, longitudes {west:g} to {east:g}, "
            f"{self._pressures[-1] / 100:g} to {self._pressures[0] / 100:g} hPa, and {' to '.join(times) or 'any time'}"
        )

    def _forecast(self) -> _core.Forecast:
        axes = self._times, self._pressures, self._latitudes.tolist(), self._longitudes.tolist()
        return _core.forecast(self._fields, *axes, f"one with {self._coverage()}")

    def __repr__(self) -> str:
        return f"<Weather with {self._coverage()}>"
