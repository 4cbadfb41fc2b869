"""plan_many, threads and interrupts."""

import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import econspeed as es
import numpy as np
import pandas as pd
import pytest
from econspeed import _many, _weather
from support import LEG, SCENARIOS, era5, flight

pytestmark = pytest.mark.filterwarnings("ignore::econspeed.Note")


@pytest.mark.parametrize("threads", [None, 1, 5])
def test_the_order_is_kept_and_a_bad_flight_fails_alone(threads):
    good = [flight(mass=mass, name=f"at {mass}") for mass in range(56_000, 70_000, 2_000)]
    bad = [
        flight(mass=1e6, name="heavy"),
        flight(aircraft="ZZZZ", name="unknown"),
        "absent.toml",
        7,
        flight(end=(0, 0)),
    ]
    plans = es.plan_many(iter(good[:3] + bad + good[3:]), weather=era5(), threads=threads)
    table = pd.DataFrame(plans)
    assert list(table.status[3:8]) == ["infeasible"] + ["invalid_input"] * 4
    assert list(table.name[3:6]) == ["heavy", "unknown", "absent.toml"]
    assert table.fuel_mass[3:8].isna().all()
    assert table.message[3:8].str.len().min() > 20
    assert pd.DataFrame(plans[5].samples).empty
    assert list(table.fuel_mass.dropna()) == [es.plan(one, weather=era5()).fuel_mass for one in good]


def test_rows_change_a_scenario_and_keywords_change_all():
    base = SCENARIOS / "dispatch.toml"
    rows = pd.DataFrame(
        {"scenario": base, "zero_fuel_mass": [55e3, np.nan], "ci": "0 kW", "fuel": [{"taxi": "1 t"}, None]}
    )
    changes = {"ci": "30 kg/min", "fuel": {"extra": "300 kg"}}
    expected = [
        es.plan(base, zero_fuel_mass=55e3, ci="30 kg/min", fuel={"taxi": "1 t", "extra": "300 kg"}),
        es.plan(base, **changes),
    ]
    for plans in (es.plan_many(rows, **changes), es.plan_many(rows.drop(columns="scenario"), scenario=base, **changes)):
        assert list(pd.DataFrame(plans).fuel_block) == [plan.fuel.block for plan in expected]
    assert es.plan_many([]) == []


def test_a_flights_own_flags_and_weather_count():
    own = flight(weather=era5(), free_route=True)
    assert es.plan_many([own])[0].geodesic.distance == es.plan(own).geodesic.distance > 0


def test_a_forecast_is_converted_once(monkeypatch):
    conversions = []
    read = _weather.Weather._read
    monkeypatch.setattr(_weather.Weather, "_read", lambda *args: conversions.append(read(*args)))
    era5().to_netcdf("era5.nc")
    shared = era5()
    assert all(plan.ok for plan in es.plan_many([flight(weather=shared), flight(weather="era5.nc")] * 4))
    assert len(conversions) == 2


@pytest.mark.parametrize(
    "keys",
    [{"flights": flight()}, {"flights": "one.toml"}, {"flights": [], "threads": 0}, {"flights": [], "weather": 3}],
)
def test_a_fault_of_the_whole_call_is_raised(keys):
    with pytest.raises(ValueError, match=list(keys)[-1]):
        es.plan_many(**keys)


def test_only_long_work_shows_progress(capsys, monkeypatch):
    monkeypatch.setattr(_many, "QUIET_SECONDS", 1e9)
    es.plan_many([flight()] * 2)
    monkeypatch.setattr(_many, "QUIET_SECONDS", 0)
    es.plan_many([flight()] * 2, progress=False)
    assert capsys.readouterr() == ("", "")
    es.plan_many([flight()] * 2)
    assert "Planned 2 of 2 flights" in capsys.readouterr().err


@pytest.mark.parametrize(
    "hours_of_work",
    [
        f"es.plan_many([{str(SCENARIOS / 'dispatch.toml')!r}] * 10**6)",
        "es.solve('A320', mass=6e4, altitude=1e4, distance=1e6, arrival_time=np.linspace(4300, 4600, 10**7))",
    ],
)
def test_ctrl_c_stops_it(hours_of_work):
    start = "import econspeed as es, numpy as np, os, signal, threading; signal.signal(2, signal.default_int_handler)"
    work = f"{start}; threading.Timer(0.7, os.kill, (os.getpid(), 2)).start(); {hours_of_work}"
    done = subprocess.run([sys.executable, "-c", work], capture_output=True, text=True, timeout=30)
    assert done.returncode == -signal.SIGINT
    assert done.stderr.endswith("KeyboardInterrupt\n")


def test_calls_from_several_threads_give_the_same_answers():
    weather = es.Weather(era5())
    calls = [
        lambda: es.solve("A320", **LEG).cost,
        lambda: es.solve("A320", **LEG | {"mass": np.linspace(55e3, 70e3, 9000)}).mach.sum(),
        lambda: es.fly(SCENARIOS / "airliner.toml").energy,
        lambda: es.plan(flight(), weather=weather).energy,
        lambda: es.plan(flight(), weather=era5()).energy,
        lambda: es.plan_many([flight()] * 2, weather=weather)[1].energy,
    ]
    expected = [call() for call in calls]
    order = np.random.default_rng(1).integers(len(calls), size=90)
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda index: calls[index](), order)) == [expected[index] for index in order]
