"""Whatever is put in place of a value, a call gives numbers, a ValueError or Infeasible."""

import datetime
import fractions
import math
import os
import pathlib
import random
import tomllib

import econspeed as es
import numpy as np
import pandas as pd
import pytest
from support import LEG, SCENARIOS, era5, flight

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
SEEDS = range(int(os.environ.get("ECONSPEED_SEEDS", 20)))
LOOP = []
LOOP.append(LOOP)
ODD = [
    None,
    True,
    0,
    -1,
    0.5,
    3,
    250,
    1e4,
    1e-320,
    1e300,
    -1e300,
    10**400,
    math.nan,
    math.inf,
    -math.inf,
    1j,
    fractions.Fraction(1, 3),
    "",
    " ",
    "\0",
    "\ud800",
    "\udc80",
    "x" * 10**5,
    "1e999 m",
    b"64 t",
    [],
    [[]],
    [None],
    [1, "a"],
    [{}],
    {},
    {1: 2},
    {"": {}},
    set(),
    LOOP,
    object(),
    int,
    print,
    range(3),
    iter([]),
    pathlib.Path("."),
    datetime.date.min,
    datetime.timedelta.max,
    datetime.time(1),
    np.array([]),
    np.zeros((0, 3)),
    np.ones((2, 2)),
    np.array(None),
    np.array(["a"]),
    np.array([b"a"]),
    np.zeros(2, "i,i"),
    np.ma.masked,
    np.float16(2),
    np.datetime64("NaT"),
    np.datetime64(10**17, "s"),
    np.timedelta64(1, "Y"),
    np.timedelta64("NaT", "s"),
    pd.NA,
    pd.NaT,
    pd.Series([], dtype=float),
    pd.DataFrame({"a": [1]}),
    era5(),
    era5().u,
]


def places(keys):
    for key, value in list(keys.items() if isinstance(keys, dict) else enumerate(keys)):
        yield keys, key
        if isinstance(value, dict | list):
            yield from places(value)


def bases():
    yield es.solve, {"aircraft": {"preset": "A320", "max_mass": 8e4}, "tailwind": 5, "max_mach": 0.8, **LEG}
    yield (
        es.solve,
        {
            "aircraft": "velis_electro",
            "mass": [500, 600],
            "altitude": 900,
            "distance": 2e4,
            "arrival_time": 500,
            "charge": 1,
        },
    )
    yield es.plan, flight(weather=era5())
    for path in sorted(SCENARIOS.glob("*.toml")):
        keys = tomllib.loads(path.read_text())
        if "aircraft" in keys:
            yield (es.fly if "legs" in keys else es.plan), keys


@pytest.mark.parametrize("seed", SEEDS)
def test_odd_values(seed):
    rng = random.Random(seed)
    for _ in range(5):
        for call, keys in bases():
            for holder, key in rng.sample(list(places(keys)), rng.choice([1, 1, 2])):
                holder[key] = rng.choice(ODD)
            try:
                found = call(**{"aircraft": None} | keys)
            except (ValueError, es.Infeasible) as failure:
                assert str(failure)
            else:
                assert np.all(np.isfinite(found.energy) == np.isin(found.status, ["optimal", "at_limit"]))
                assert repr(found)


@pytest.mark.parametrize("seed", SEEDS)
def test_odd_datasets(seed):
    rng = random.Random(seed)
    for _ in range(5):
        data = era5()
        for dim in rng.sample(list(data.dims), rng.choice([1, 2])):
            size = data.sizes[dim]
            odd = np.array([rng.choice([math.nan, 0, 1e300, -5, 45, 250]) for _ in range(size)])
            data = rng.choice(
                [
                    data.isel({dim: rng.choices(range(size), k=rng.randrange(4))}),
                    data.isel({dim: 0}),
                    data.drop_vars(dim),
                    data.isel({dim: rng.sample(range(size), size)}),
                    data.assign_coords({dim: odd}),
                    data.assign_coords({dim: odd.astype(str)}),
                    data.assign(u=data.u.mean(dim)),
                    data * rng.choice([math.inf, 1e40, 0, 1j]),
                ]
            )
        try:
            plan = es.plan(flight(), weather=data)
        except (ValueError, es.Infeasible) as failure:
            assert "weather" in str(failure) or "forecast" in str(failure)
        else:
            assert 2000 < plan.fuel_mass < 6000
