"""Single calls: their keywords, their errors and their results."""

import copy
import datetime
import math
import pickle

import econspeed as es
import numpy as np
import pandas as pd
import pytest
from support import FOOT, KNOT, LEG, NMI, SCENARIOS, START, flight


def test_table_ii():
    """The paper's electric column, in km/h."""
    flown = es.fly(
        aircraft="yuneec_e430",
        mass=472,
        ci=4363.702,
        legs=[{"distance": 160e3, "density": 1.112, "temperature": 281.65, "gravity": 9.81}],
        commands=[
            {"at_distance": at, "ci": ci, "time_constant": 68.4} for at, ci in ((40e3, 8727.404), (100e3, 6545.553))
        ],
    )
    np.testing.assert_allclose(flown.segments.airspeed * 3.6, [84.21, 96.02, 90.42], atol=0.005)
    assert flown.arrival_shift == pytest.approx(-492, abs=1)


def test_a_number_is_si():
    texts = {
        "mass": "64 t",
        "altitude": "FL350",
        "distance": "900 nmi",
        "ci": "15 MW",
        "max_cas": "255 kt",
        "track": "90 deg",
        "wind_from": "240 deg",
        "wind_speed": "50 kt",
        "temperature": "-50 C",
    }
    numbers = {
        "mass": np.int32(64_000),
        "altitude": 35_000 * FOOT,
        "distance": np.array(900 * NMI),
        "ci": np.float32(15e6),
        "max_cas": 255 * KNOT,
        "track": math.pi / 2,
        "wind_from": math.pi * 4 / 3,
        "wind_speed": 50 * KNOT,
        "temperature": 223.15,
    }
    assert es.solve("A320", **numbers).cost == pytest.approx(es.solve("A320", **texts).cost, rel=1e-12)


@pytest.mark.parametrize(
    "moment",
    [
        5400,
        "1h30min",
        datetime.timedelta(minutes=90),
        np.timedelta64(90, "m"),
        pd.Timedelta("90min"),
        "02:30Z",
        START + np.timedelta64(150, "m"),
        pd.Timestamp("2026-12-24 02:30"),
        pd.Timestamp("2026-12-24 03:30", tz="Europe/Paris"),
        datetime.datetime(2026, 12, 24, 2, 30, tzinfo=datetime.UTC),
    ],
)
def test_each_way_to_give_a_time(moment):
    plan = es.plan(flight(end=(46, 5)), arrival_time=moment)
    assert plan.time == pytest.approx(5400, abs=1)
    assert abs(plan.arrival_utc - (START + np.timedelta64(150, "m"))) <= np.timedelta64(1, "s")


def test_a_keyword_replaces_the_files_key_and_keeps_the_rest():
    plan = es.plan(
        SCENARIOS / "dispatch.toml", zero_fuel_mass=55e3, fuel={"extra": "500 kg"}, profile={"levels": ["FL290"]}
    )
    assert (plan.fuel.extra, plan.fuel.taxi) == pytest.approx((500, 200))
    assert plan.takeoff_mass == pytest.approx(55e3 + plan.fuel.block - 200, abs=4)  # as docs/dispatch.md has it
    assert plan.samples.altitude.max() == pytest.approx(29_000 * FOOT)
    assert es.plan(SCENARIOS / "short_haul.toml", zero_fuel_mass=55e3).fuel.block > 0


def test_a_data_frame_is_a_list_of_tables():
    frame = pd.DataFrame({"latitude_deg": [50, 44], "longitude_deg": [-8, 9], "max_cas": [np.nan, 140]})
    assert es.plan(flight(waypoints=frame)).fuel_mass == pytest.approx(es.plan(flight()).fuel_mass)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"mas": 1}, 'mas: unknown key here; the nearest is "mass"'),
        ({"mass": "64"}, 'mass: "64" has no unit'),
        ({"mass": -1}, r"mass must be positive and finite \(mass is -1\)"),
        ({"mass": math.nan}, "mass: is NaN"),
        ({"mass": True}, "mass: must be text"),
        ({"mass": 1j}, "mass: give a number"),
        ({"mass": 10**400}, "mass: is out of range"),
        ({"ci": None}, "ci: missing; give it, or arrival_time"),
        ({"track": 90, "wind_from": 0, "wind_speed": 5}, 'radians; for degrees, write "90 deg"'),
    ],
)
def test_a_bad_leg_is_a_value_error(changes, words):
    with pytest.raises(ValueError, match=words):
        es.solve("A320", **LEG | changes)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"waypoints": [{"latitude": 50, "longitude": 0}] * 2}, r"waypoints\[0\]: latitude: .* give latitude_deg"),
        ({"waypoints": [{"latitude_deg": 91, "longitude_deg": 0}] * 2}, "out of range"),
        ({"departure": datetime.datetime(2026, 1, 1)}, "with its zone"),
        ({"fuel": {"taxi": 200}}, "fuel: taxi: needs its unit"),
        ({"version": 2}, "reads version = 1"),
        ({"free_route": "yes"}, "true or false"),
        ({"profile": {"level": 1}}, 'profile: level: unknown key here; the nearest is "levels"'),
    ],
)
def test_a_bad_flight_is_a_value_error(changes, words):
    with pytest.raises(ValueError, match=words):
        es.plan(flight() | changes)


def test_no_solution_is_infeasible_and_has_the_window():
    with pytest.raises(es.Infeasible, match="the earliest is") as caught:
        es.solve("A320", **LEG | {"ci": None, "arrival_time": 3600})
    failure = pickle.loads(pickle.dumps(caught.value))
    assert str(failure) == str(caught.value)
    assert es.solve("A320", **LEG | {"ci": None, "arrival_time": failure.earliest + 1}).mach == pytest.approx(
        0.82, abs=0.001
    )


def test_a_note_is_a_warning_at_the_callers_line():
    for call in (
        lambda: es.solve("A320", **LEG | {"ci": 30}),
        lambda: es.solve("A320", **LEG | {"ci": [0, 30]}),
        lambda: es.plan(flight(ci=30)),
        lambda: es.plan_many([flight(ci=30)] * 3),
    ):
        with pytest.warns(es.Note, match="ci is 30 W") as warned:
            call()
        assert [warning.filename for warning in warned] == [__file__]


def test_the_stall_is_watched():
    wing = {"kind": "electric", "wing_area": 11.37, "cd0": 0.035, "cd2": 0.009, "efficiency": 0.7}
    for mass in (472, [472, 500]):
        with pytest.warns(es.Note, match="lift coefficient"):
            es.solve(wing, mass=mass, altitude=1000, distance=10e3, ci=0)


def test_results_are_shown_pickled_and_copied():
    plan = es.plan(SCENARIOS / "dispatch.toml")
    for result in (
        es.solve("A320", **LEG),
        es.fly(SCENARIOS / "airliner.toml"),
        plan,
        es.solve("A320", **LEG | {"mass": [6e4, 9e4]}),
    ):
        assert "fuel_mass" in repr(result)
        assert "fuel_mass" in dir(result)
        assert len(repr(result)) < 2500
        for twin in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
            assert (type(twin), repr(twin)) == (type(result), repr(result))
    twin = pickle.loads(pickle.dumps(plan))
    pd.testing.assert_frame_equal(pd.DataFrame(twin.samples), pd.DataFrame(plan.samples))
    assert twin.fuel.block == twin["fuel_block"] == plan.fuel.block


def test_the_samples_agree_with_each_other():
    plan = es.plan(flight(start=(0, 0), end=(0, 10)))
    at = pd.DataFrame(plan.samples)
    seconds = np.diff(at.time)
    assert seconds @ at.fuel_flow[:-1] == pytest.approx(plan.fuel_mass)
    assert seconds @ at.power[:-1] == pytest.approx(plan.energy)
    assert seconds @ at.vertical_speed[:-1].abs() == pytest.approx(2 * (at.altitude.max() - 600))
    assert np.trapezoid(at.ground_speed, at.time) == pytest.approx(plan.distance, rel=0.002)
    assert (at.track_deg == 90).all()
    np.testing.assert_allclose((at.utc - at.utc[0]).dt.total_seconds(), at.time, atol=0.5)
    assert list(pd.DataFrame(plan.fixes).utc) == [at.utc.iloc[0], plan.arrival_utc]


def test_text_stays_text():
    name = "Zürich \N{AIRPLANE} {0} %s"
    assert es.plan(flight(name=name)).name == name
