"""The wind and the temperature in an xarray dataset, by ERA5's, cfgrib's or CF's names and units."""

import os
import re
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core

# The first of each is CF's standard name.
NAMES = {
    "u": ("eastward_wind", "u", "u_component_of_wind", "ua", "uwnd", "ugrd", "u-component_of_wind_isobaric"),
    "v": ("northward_wind", "v", "v_component_of_wind", "va", "vwnd", "vgrd", "v-component_of_wind_isobaric"),
    "t": ("air_temperature", "t", "temperature", "ta", "air", "tmp", "temperature_isobaric"),
    "pressure": (
        "air_pressure",
        "pressure_level",
        "isobaricinhpa",
        "isobaricinpa",
        "level",
        "plev",
        "lev",
        "pressure",
        "isobaric",
    ),
    "latitude": ("latitude", "lat"),
    "longitude": ("longitude", "lon"),
    "time": ("time",),
}
FIELDS = ("u", "v", "t")
PASCALS = {"pa": 1, "hpa": 100, "mb": 100, "mbar": 100, "millibar": 100, "millibars": 100, "kpa": 1000}


@dataclass
class Field:
    """One variable of one dataset, whose values have not been read."""

    name: str  #: of FIELDS
    values: Any  #: an xarray Variable
    dims: list[Any]  #: those of its time, pressure, latitude and longitude; None where it has one value
    scale: float  #: to SI
    zero: float
    times: NDArray[np.int64] | None  #: Unix times
    pressures: NDArray[np.float64]  #: Pa
    latitudes: NDArray[np.float64]  #: degrees
    longitudes: NDArray[np.float64]

    def at(self, time: int) -> NDArray[np.float32]:
        """The values in SI at the index of a time, by pressure, latitude and longitude."""
        part = self.values if self.dims[0] is None else self.values.isel({self.dims[0]: time})
        values = np.asarray(part.values).transpose([part.dims.index(dim) for dim in self.dims[1:] if dim is not None])
        with np.errstate(over="ignore"):
            values = (values * self.scale + self.zero).astype(np.float32, copy=False)
        return np.reshape(values, (self.pressures.size, self.latitudes.size, self.longitudes.size))


def _matches(variables: Any, role: str) -> list[Any]:
    """Those with one of the role's names, and then those with its standard name."""
    named = [one for name in NAMES[role] for key, one in variables.items() if str(key).lower() == name]
    return named + [one for one in variables.values() if one.attrs.get("standard_name") == NAMES[role][0]]


def _unit(variable: Any) -> str:
    return str(variable.attrs.get("units", "")).strip().lower()


def _scale_and_zero(name: str, variable: Any) -> tuple[float, float]:
    unit = re.sub(r"[ .*]*(s|h)(\*\*|\^)?-1$", r"/\1", _unit(variable))
    unit = re.sub(r"^(deg(rees?)?[ _]?)?(k|c)(elvin|elsius)?$", r"\3", unit)
    if not unit:
        return 1.0, 0.0
    in_si = _core.temperature if name == "t" else _core.speed
    try:
        return in_si(f"1 {unit}") - in_si(f"0 {unit}"), in_si(f"0 {unit}")
    except ValueError:
        raise ValueError(f"{variable.name} is in {variable.attrs['units']!r}, which is no unit of it") from None


def _numbers(coordinate: Any) -> NDArray[np.float64]:
    values = np.ravel(coordinate.values)
    if values.dtype.kind not in "iuf" or not np.isfinite(values).all():
        raise ValueError(f"{coordinate.name} must hold finite numbers")
    return values.astype(float)


def _degrees(coordinate: Any) -> NDArray[np.float64]:
    if not (_unit(coordinate) or "degrees").startswith("deg"):
        raise ValueError(f"{coordinate.name} must be in degrees")
    return _numbers(coordinate)


def _pressures(coordinate: Any) -> NDArray[np.float64]:
    values = _numbers(coordinate)
    # With no unit: no level of a flight is above 2,000 hPa, or below 2,000 Pa.
    unit = _unit(coordinate) or ("pa" if values.max(initial=0) > 2000 else "hpa")
    if unit not in PASCALS or re.search("model|hybrid", str(coordinate.attrs.get("long_name", "")).lower()):
        raise ValueError(f"{coordinate.name} is no pressure in Pa or hPa; give a forecast on pressure levels")
    return values * PASCALS[unit]


def _times(coordinate: Any) -> NDArray[np.int64] | None:
    if coordinate is None:
        return None
    values = np.ravel(coordinate.values)
    if values.dtype.kind != "M" or np.isnat(values).any():
        raise ValueError(f"{coordinate.name} must hold dates and times, as datetime64")
    return values.astype("datetime64[s]").astype(np.int64)


def _field(name: str, variable: Any) -> Field:
    variable = variable.squeeze()
    axes = {
        role: next(iter(_matches(variable.coords, role)), None)
        for role in ("time", "pressure", "latitude", "longitude")
    }
    if "valid_time" in variable.coords:
        axes["time"] = variable.coords["valid_time"]
    elif axes["time"] is not None and "step" in variable.coords and variable.coords["step"].dtype.kind == "m":
        axes["time"] = axes["time"] + variable.coords["step"]  # that time is the run's
    dims = []
    for role, axis in axes.items():
        if axis is None and role != "time":
            raise ValueError(f"{variable.name} has no {role}; name one of its coordinates {NAMES[role][0]!r}")
        if axis is not None and (axis.ndim > 1 or (axis.ndim == 1 and axis.dims[0] in dims)):
            raise ValueError(f"its {role} varies along {axis.dims}; give one run on a grid of latitudes and longitudes")
        dims.append(axis.dims[0] if axis is not None and axis.ndim == 1 else None)
    if others := [dim for dim in variable.dims if dim not in dims]:
        raise ValueError(f"{variable.name} varies along {others[0]} too; choose one, as with .isel({others[0]}=0)")
    if variable.size == 0 or variable.dtype.kind not in "iuf":
        raise ValueError(f"{variable.name} holds no numbers")
    return Field(
        name,
        variable.variable,
        dims,
        *_scale_and_zero(name, variable),
        _times(axes["time"]),
        _pressures(axes["pressure"]),
        _degrees(axes["latitude"]),
        _degrees(axes["longitude"]),
    )


def _opened(path: str, stack: ExitStack) -> list[Any]:
    try:
        with open(path, "rb") as file:
            is_grib = b"GRIB" in file.read(128)  # a bulletin has a short heading first
        import xarray

        if not is_grib:
            return [stack.enter_context(xarray.open_dataset(path))]
        # The fields may differ in their levels, and no index is left beside the file.
        filters = ({"shortName": name, "typeOfLevel": "isobaricInhPa"} for name in FIELDS)
        return [
            stack.enter_context(xarray.open_dataset(path, engine="cfgrib", indexpath="", filter_by_keys=keys))
            for keys in filters
        ]
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror or error}") from error
    except Exception as error:  # each engine has its own
        raise ValueError(f"cannot read {path}, with what pip installs for econspeed[weather]: {error}") from error


def fields_in(source: Any, stack: ExitStack) -> Iterator[Field]:
    """Of a dataset, or of a file that stays open as long as `stack` does."""
    for dataset in _opened(os.fspath(source), stack) if isinstance(source, str | os.PathLike) else [source]:
        if not hasattr(dataset, "data_vars"):
            raise ValueError(f"give an xarray dataset or a path, and not {type(dataset).__name__}")
        for name in FIELDS:
            # One on the ground may have the same standard name.
            found = sorted(_matches(dataset.data_vars, name), key=lambda one: not _matches(one.coords, "pressure"))
            if found:
                yield _field(name, found[0])
