"""The forecasts of one call, each converted once."""

import os
import threading
from collections.abc import Hashable, Mapping
from typing import Any

from . import _core
from ._keys import Scenario, plain, source_of
from ._results import Plan
from ._weather import Weather

_FLAGS = ("weather", "free_route", "as_filed")  # which a dict may hold too


def _names_files(weather: object) -> bool:
    items = weather if isinstance(weather, list | tuple) else [weather]
    return all(isinstance(item, str | os.PathLike) for item in items)


class Forecasts:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        # A source is kept, so that no other takes its id.
        self._known: dict[Hashable, tuple[object, _core.Forecast | str]] = {}

    def open(self, weather: Any) -> _core.Forecast:
        sources = list(weather) if isinstance(weather, list | tuple) else [weather]
        key = tuple(os.path.abspath(one) if isinstance(one, str | os.PathLike) else id(one) for one in sources)
        with self._lock:
            if key not in self._known:
                try:
                    converted = weather if isinstance(weather, Weather) else Weather(*sources)
                    self._known[key] = sources, converted._forecast()
                except ValueError as error:
                    self._known[key] = sources, str(error)
            forecast = self._known[key][1]
        if isinstance(forecast, str):
            raise ValueError(forecast)
        return forecast

    def plan(self, scenario: Scenario | None, keys: Mapping[str, Any]) -> Plan:
        """It raises ValueError only for what the readers refuse."""
        if isinstance(scenario, Mapping):
            keys = {key: scenario.get(key) for key in _FLAGS} | {
                key: one for key, one in keys.items() if one is not None
            }
            scenario = {key: value for key, value in scenario.items() if key not in _FLAGS}
        weather = keys.get("weather")
        is_held = weather is not None and not _names_files(weather)

        def open_forecast(paths: list[bytes]) -> _core.Forecast:
            return self.open(weather if is_held else [os.fsdecode(path) for path in paths])

        given = plain({**keys, "weather": "the dataset" if is_held else weather})
        return Plan._of(_core.plan(source_of(scenario), given, open_forecast))
