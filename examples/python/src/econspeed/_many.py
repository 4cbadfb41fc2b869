"""Many whole flights, on threads."""

import os
import sys
import threading
import time
from collections.abc import Iterable, Mapping
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from typing import Any

from . import _core
from ._forecasts import Forecasts
from ._keys import Scenario, is_frame, rows_of
from ._outcome import warn
from ._results import Plan

QUIET_SECONDS = 2.0  # before progress is shown


def _planned(flight: Any, keys: Mapping[str, Any], forecasts: Forecasts) -> Plan:
    """A flight that is refused gives a row too."""
    given = dict(keys)
    try:
        if isinstance(flight, Mapping):
            own = {key: value for key, value in flight.items() if key != "scenario" and value is not None}
            base = given.pop("scenario", flight.get("scenario"))
            return forecasts.plan(own, given) if base is None else forecasts.plan(base, _merged(own, given))
        return forecasts.plan(flight, given)
    except ValueError as error:
        name = flight.get("name", "") if isinstance(flight, Mapping) else flight
        name = os.fspath(name) if isinstance(name, str | os.PathLike) else ""
        return Plan._of(_core.no_plan() | {"name": name, "message": str(error)})


def _merged(own: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    merged = {**own, **changes}
    for key in own.keys() & changes.keys():
        if isinstance(own[key], Mapping) and isinstance(changes[key], Mapping) and key != "weather":
            merged[key] = _merged(own[key], changes[key])
    return merged


class _Progress:
    def __init__(self, total: int) -> None:
        self._total = total
        self._start = time.monotonic()
        self._percent: int | None = None

    def show(self, done: int) -> None:
        elapsed = time.monotonic() - self._start
        if elapsed < QUIET_SECONDS or self._percent == 100 * done // self._total:
            return
        self._percent = 100 * done // self._total
        print(f"\rPlanned {done} of {self._total} flights in {elapsed:.0f} s", end="", file=sys.stderr, flush=True)

    def end(self) -> None:
        if self._percent is not None:
            print(file=sys.stderr)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def plan_many(
    flights: Iterable[Scenario] | Any, *, threads: int | None = None, progress: bool = True, **keys: Any
) -> list[Plan]:
    """Plans each flight, and keeps their order. pandas.DataFrame makes a row of each plan.

    A flight is what plan() takes, or a row of a DataFrame. With the key "scenario", its other keys change that
    scenario. A keyword holds for all flights, and replaces their own key. Each forecast is converted once.

    A flight that fails has its status, its message and NaN. There is a thread for each core unless `threads` says
    otherwise. With `progress`, long work is counted on standard error.
    """
    if isinstance(flights, str | bytes | os.PathLike | Mapping) or not isinstance(flights, Iterable):
        raise ValueError("flights: give a list or a DataFrame; plan() takes one flight")
    if threads is not None and not (hasattr(threads, "__index__") and threads >= 1):
        raise ValueError("threads: give a whole number, from 1")
    todo = list(rows_of(flights) if is_frame(flights) else flights)
    keys = {key: value for key, value in keys.items() if value is not None}
    forecasts = Forecasts()
    if "weather" in keys:
        forecasts.open(keys["weather"])  # a fault of this one is no flight's
    plans: dict[int, Plan] = {}
    indices = iter(range(len(todo)))
    is_stopped = threading.Event()

    def work() -> None:
        for index in indices:
            if is_stopped.is_set():
                return
            plans[index] = _planned(todo[index], keys, forecasts)

    count = max(1, min(threads or _cores(), len(todo), 1024))
    shown = _Progress(len(todo))
    with ThreadPoolExecutor(count) as pool:
        try:
            running = {pool.submit(work) for _ in range(count)}
            while running:
                ended, running = wait(running, timeout=0.2, return_when=FIRST_EXCEPTION)
                for worker in ended:
                    worker.result()
                if progress and todo:
                    shown.show(len(plans))
        finally:
            is_stopped.set()
            shown.end()
    ordered = [plans[index] for index in range(len(todo))]
    warn(note for plan in ordered for note in plan.notes)
    return ordered
