"""One call for each of the tool's commands."""

import datetime
from collections.abc import Mapping
from typing import Any, TypeAlias, overload

from . import _core
from ._forecasts import Forecasts
from ._keys import Path, Scenario, plain, source_of
from ._outcome import checked, warn
from ._results import Flight, Plan, Solution
from ._rows import Solutions, is_array, solve_rows

Scalar: TypeAlias = float | str | datetime.timedelta | None


def aircraft() -> list[str]:
    """The names of the presets, and the ICAO types that have a model."""
    return _core.aircraft()


@overload
def solve(aircraft: Path | Mapping[str, Any], **keys: Scalar) -> Solution: ...
@overload
def solve(aircraft: Any, **keys: Any) -> Solutions: ...
def solve(aircraft: Any, **keys: Any) -> Solution | Solutions:
    """The best speed for one leg, or for arrays of legs.

    `aircraft` is a name, a file, or a dict of an aircraft's keys. Give mass, distance, altitude, and ci or
    arrival_time. Any other flag of `econspeed solve` or key of a leg may follow, such as isa_offset, tailwind,
    commanded_ci with time_constant, or max_mach.

    Any of them may be an array, and they broadcast. A row that fails then has its status and NaN.
    With no array, bad input raises ValueError and a leg that cannot be flown raises Infeasible.
    """
    keys["aircraft"] = aircraft
    if not any(map(is_array, keys.values())):
        return checked(Solution._of(_core.solve(plain(keys))))
    found = solve_rows(keys)
    warn(found.notes)
    return found


def fly(scenario: Scenario | None = None, **keys: Any) -> Flight:
    """Flies legs under the commands of air traffic control.

    `scenario` is a file with [[legs]], or a dict of its keys. A keyword replaces the scenario's key; a dict
    replaces only the keys that it has. Raises ValueError or Infeasible.
    """
    return checked(Flight._of(_core.fly(source_of(scenario), plain(keys))))


def plan(scenario: Scenario | None = None, **keys: Any) -> Plan:
    """Plans a whole flight: its climb, its levels, its descent and its fuel.

    `scenario` is a scenario file, a route file, a SimBrief plan, or a dict of a scenario's keys. A keyword replaces
    the scenario's key; a dict replaces only the keys that it has. free_route and as_filed are the tool's flags.
    `weather` is an xarray dataset, a Weather, or files that xarray opens. Raises ValueError or Infeasible.
    """
    return checked(Forecasts().plan(scenario, keys))
