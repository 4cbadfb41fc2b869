from collections.abc import Callable, Mapping, Sequence
from typing import Any, final

import numpy as np
from numpy.typing import NDArray

from ._keys import Plain

_Numbers = NDArray[np.float64]

row_keys: list[str]
row_outputs: list[str]
statuses: list[str]
limits: list[str]
uses_avx2: bool

@final
class Forecast: ...

def aircraft() -> list[str]: ...
def check_keys(keys: Plain, /) -> None: ...
def solve(keys: Plain, /) -> dict[str, Any]: ...
def solve_arrays(
    keys: Plain,
    inputs: Mapping[str, _Numbers],
    outputs: Mapping[str, _Numbers],
    status: NDArray[np.uint8],
    limit: NDArray[np.uint8],
    message: NDArray[np.uint32],
    /,
) -> dict[str, Any]: ...
def mach(airspeed: _Numbers, density: _Numbers, temperature: _Numbers, into: _Numbers, /) -> None: ...
def calibrated_airspeed(airspeed: _Numbers, density: _Numbers, temperature: _Numbers, into: _Numbers, /) -> None: ...
def fly(scenario: Plain, keywords: Plain, /) -> dict[str, Any]: ...
def plan(scenario: Plain, keywords: Plain, open_forecast: Callable[[list[bytes]], Forecast], /) -> dict[str, Any]: ...
def no_plan() -> dict[str, Any]: ...
def speed(text: str, /) -> float: ...
def temperature(text: str, /) -> float: ...
def forecast(
    fields: NDArray[np.float32],
    times: Sequence[int],
    pressures: Sequence[float],
    latitudes: Sequence[float],
    longitudes: Sequence[float],
    description: str,
    /,
) -> Forecast: ...
