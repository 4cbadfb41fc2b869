"""Results, by the keys of the tool's JSON."""

import textwrap
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

_TABLES = {"samples", "segments", "phases", "fixes", "commands"}
_PARTS = {"fuel", "planned_fuel", "filed", "forecast", "geodesic"}
_INSTANTS = {"utc", "arrival_utc", "first_time", "last_time"}


def _instant(text: str | None) -> np.datetime64:
    return np.datetime64(text.removesuffix("Z") if text else "NaT", "s")


def _column(key: str, cells: bytes | tuple[bytes, str] | list[str]) -> NDArray[Any]:
    if isinstance(cells, tuple):
        return np.frombuffer(*cells).copy()
    if isinstance(cells, list):
        return np.array(list(map(_instant, cells))) if key in _INSTANTS else np.array(cells, object)
    # A view would keep three more objects alive.
    return np.frombuffer(cells).astype("datetime64[s]" if key in _INSTANTS else float)


class Keyed(dict[str, Any]):
    """A dict whose keys are attributes too."""

    def __getattr__(self, key: str) -> Any:
        if key in self:
            return self[key]
        raise AttributeError(f"{type(self).__name__} has no attribute {key!r}", name=key, obj=self)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


class Table(Keyed):
    """Columns of one length, which pandas.DataFrame takes as they are."""

    @classmethod
    def _of(cls, columns: dict[str, Any]) -> Self:
        return cls({key: _column(key, cells) for key, cells in columns.items()})

    def __repr__(self) -> str:
        keys = textwrap.shorten(", ".join(self), 200, placeholder=" ...")
        return f"<Table of {max(map(len, self.values()), default=0)} rows: {keys}>"


class Record(Keyed):
    """As a dict it is one row of a data frame, where plan.fuel.block is "fuel_block". Tables are attributes alone."""

    @classmethod
    def _of(cls, keys: dict[str, Any]) -> Self:
        record = cls()
        for key, value in keys.items():
            if key in _TABLES:
                setattr(record, key, Table._of(value))
            elif key == "notes":
                setattr(record, key, value)
            elif key in _PARTS:
                setattr(record, key, value and Record._of(value))
                record.update({f"{key}_{name}": cell for name, cell in (getattr(record, key) or {}).items()})
            else:
                record[key] = _instant(value) if key in _INSTANTS else value
        return record

    def __missing__(self, key: str) -> Any:
        return vars(self)[key]

    def __repr__(self) -> str:
        lines = [f"{type(self).__name__}, in SI units:"]
        for key, value in (self | vars(self)).items():
            text = f"{value:.7g}" if isinstance(value, float) else str(value)
            if (
                text not in ("", "nan", "NaT", "None", "[]")
                and key not in _PARTS
                and not text.startswith("<Table of 0")
            ):
                lines.append(f"  {key:<22} {text}")
        return "\n".join(lines)


class Result(Record):
    """What solve, fly and plan share. A number that there is none of is NaN."""

    status: str  #: optimal, at_limit, infeasible, invalid_input or not_converged
    message: str  #: why it failed, or what yielded in a whole flight
    notes: list[str]  #: how the input was taken; each was a warning too
    time: float  #: s
    energy: float  #: J used
    fuel_mass: float  #: kg burnt
    final_mass: float  #: kg
    final_charge: float  #: of a battery, from 0 to 1
    earliest: float  #: s: the window of arrival, if a time is asked for
    latest: float  #: s

    @property
    def ok(self) -> bool:
        """Whether it holds numbers."""
        return self.status in ("optimal", "at_limit")


class Solution(Result):
    """The best speed for one leg."""

    airspeed: float  #: m/s, true
    calibrated_airspeed: float  #: m/s
    mach: float
    cost: float  #: J
    cost_index: float  #: W, on arrival
    curvature: float  #: of the cost by the airspeed: the paper's eq. 33
    limit: str  #: the one that binds, or "none"


class Flown(Result):
    """What fly and plan share."""

    name: str
    aircraft: str
    samples: Table
    arrival_utc: np.datetime64  #: NaT without a departure
    arrival_shift: float  #: s that the commands add
    delay: float  #: s after the scheduled time
    delay_cost: float  #: J
    delay_money: float  #: in the currency of the energy's price
    equivalent_cost_index: float  #: W
    failed_command: int | None


class Flight(Flown):
    """Legs, flown under commands."""

    segments: Table
    failed_leg: int | None


class Plan(Flown):
    """A whole flight."""

    distance: float  #: m
    takeoff_mass: float  #: kg
    cost: float  #: J
    cost_index: float  #: W
    climb_cas: float  #: m/s
    climb_mach: float
    top_of_descent: float  #: m from the start
    descent_mach: float
    descent_cas: float  #: m/s
    needed_charge: float  #: with the reserves
    saving: float  #: J, of a free route
    phases: Table
    fixes: Table
    commands: Table  #: the flight where each is given
    fuel: Record | None  #: kg, or J if electric: trip, contingency, alternate, final_reserve, extra, taxi, block
    planned_fuel: Record | None  #: likewise, before the commands
    filed: Record | None  #: a SimBrief plan's own fuel_mass and time
    forecast: Record | None
    geodesic: Record | None  #: what a free route is measured against
    failed_stretch: int | None
    failed_waypoint: int | None
