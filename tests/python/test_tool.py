"""One vocabulary, and one set of numbers, with the tool."""

import io
import tomllib

import econspeed as es
import numpy as np
import pandas as pd
import pytest
from support import DATA, SCENARIOS

pytestmark = pytest.mark.filterwarnings("ignore::econspeed.Note")
FLIGHTS = [path for path in sorted(SCENARIOS.glob("*.toml")) if path.name != "trainer.toml"]


def flat(record, prefix=""):
    for key, value in record.items():
        yield from flat(value, f"{prefix}{key}_") if isinstance(value, dict) else [(prefix + key, value)]


def assert_same(ours, theirs, key=""):
    """The tool is built for this processor, so its last digits differ."""
    if isinstance(theirs, dict):
        for name, value in theirs.items():
            assert_same(getattr(ours, name), value, name)
    elif isinstance(theirs, list) and isinstance(ours, es.Table):
        assert len(pd.DataFrame(ours)) == len(theirs), key
        for row, record in enumerate(theirs):
            for name, value in flat(record):
                assert_same(ours[name][row], value, name)
    elif theirs is None:
        assert pd.isna(ours), key
    elif isinstance(ours, np.datetime64):
        assert f"{ours}Z" == theirs, key
    else:
        assert ours == (pytest.approx(theirs, rel=1e-7, abs=1e-6) if isinstance(theirs, float) else theirs), key


def call_for(path):
    return es.fly if "legs" in tomllib.loads(path.read_text()) else es.plan


@pytest.mark.parametrize("path", FLIGHTS, ids=lambda path: path.name)
def test_each_shipped_scenario_gives_the_tools_numbers(path, tool, monkeypatch):
    call = call_for(path)
    expected = tool(call.__name__, path)
    found = call(path)
    assert found.ok
    assert_same(found, expected)
    monkeypatch.chdir(SCENARIOS)
    assert_same(call(tomllib.loads(path.read_text())), expected)
    declared = {name for kind in type(found).__mro__ for name in getattr(kind, "__annotations__", ())}
    assert declared == {*expected, "samples", "notes"}

    csv = pd.read_csv(io.StringIO(tool(call.__name__, path, "--csv", as_json=False)), dtype={"leg": str})
    assert len(csv.columns) == len(found.samples)
    for name, (key, column) in zip(csv, found.samples.items(), strict=True):
        assert name.startswith(key)
        if column.dtype == float:
            np.testing.assert_allclose(column, csv[name], rtol=1e-6, atol=1e-5)
        else:
            assert [f"{cell}Z" if key == "utc" else cell for cell in column] == list(csv[name])


def test_a_wrong_number_is_noticed(tool):
    with pytest.raises(AssertionError, match="time"):
        assert_same(
            es.plan(SCENARIOS / "short_haul.toml", mass="63.999 t"), tool("plan", SCENARIOS / "short_haul.toml")
        )


@pytest.mark.parametrize(
    ("aircraft", "keys"),
    [
        ("A320", {"mass": "64 t", "altitude": "FL370", "ci": "20 kg/min", "headwind": "30 kt"}),
        ("narrowbody", {"mass": "64 t", "altitude": "FL370", "arrival_time": "14 min"}),
        (SCENARIOS / "trainer.toml", {"mass": "560 kg", "altitude": "3000 ft", "ci": "5 kW"}),
        (DATA / "invented" / "twin.xml", {"mass": "60 t", "altitude": "FL330", "ci": "20 kg/min"}),
        (DATA / "invented" / "jet.OPF", {"mass": "60 t", "altitude": "FL330", "ci": "20 kg/min"}),
    ],
)
def test_solve(aircraft, keys, tool):
    keys = keys | {"distance": "100 nmi" if keys["mass"].endswith("t") else "20 nmi"}
    expected = tool(
        "solve", "--aircraft", aircraft, *(f"--{key.replace('_', '-')}={text}" for key, text in keys.items())
    )
    assert_same(es.solve(aircraft, **keys), expected)
    rows = es.solve(aircraft, **keys | {"tailwind" if "headwind" not in keys else "crosswind": np.zeros(9)})
    assert list(rows) == list(expected)
    assert_same(es.Record({key: column[8] for key, column in rows.items()}), expected)


def test_other_planners_files_and_the_flags(tool):
    simbrief, route = DATA / "simbrief" / "invented.xml", DATA / "routes" / "invented.fms"
    assert_same(es.plan(simbrief, as_filed=True), tool("plan", simbrief, "--as-filed"))
    assert_same(es.plan(simbrief, as_filed=False, mass=60e3), tool("plan", simbrief, "--mass", "60 t"))
    flags = ("--aircraft", "B738", "--mass", "65 t", "--ci", "15 MW")
    assert_same(es.plan(route, aircraft="B738", mass=65e3, ci=15e6), tool("plan", route, *flags))


def test_the_version_is_the_tools(tool):
    assert tool("--version", as_json=False).strip() == es.__version__


def test_the_aircraft_are_the_tools(tool):
    listed = tool("aircraft", as_json=False)
    assert len(es.aircraft()) > 60
    assert all(name in listed for name in es.aircraft())


def test_the_csv_keeps_its_old_columns_first(tool):
    printed = tool("plan", SCENARIOS / "waypoints.toml", "--departure", "2026-12-24 10:00Z", "--csv", as_json=False)
    assert printed.splitlines()[0].split(",") == [
        *(
            "time_s",
            "distance_m",
            "altitude_m",
            "airspeed_m_s",
            "calibrated_airspeed_m_s",
            "mach",
            "mass_kg",
            "energy_j",
        ),
        *("stretch", "phase", "latitude_deg", "longitude_deg", "tailwind_m_s", "crosswind_m_s"),
        *("ground_speed_m_s", "vertical_speed_m_s", "power_w", "fuel_flow_kg_s", "track_deg", "utc"),
    ]
