"""Arrays. Each row is held to the single call, which test_tool.py holds to the tool."""

import platform
import subprocess
import sys

import econspeed as es
import numpy as np
import pandas as pd
import pytest
from support import LEG

pytestmark = pytest.mark.filterwarnings("ignore::econspeed.Note")


def single(aircraft, **keys):
    try:
        return es.solve(aircraft, **keys)
    except es.Infeasible as failure:
        return failure.result
    except ValueError:
        return {"status": "invalid_input", "airspeed": np.nan}


def as_users_hold_it(rng, values):
    misaligned = np.frombuffer(b"\0" + values.tobytes(), offset=1)
    forms = [
        values,
        values.astype(np.float32),
        np.repeat(values, 2)[::2],
        values[::-1],
        values.astype(">f8"),
        misaligned,
        values.tolist(),
        tuple(values),
        pd.Series(values),
        pd.array(values, "Float64"),
        values.astype(object),
        np.ma.masked_invalid(values),
    ]
    return forms[rng.integers(len(forms))]


def draw(rng, size):
    aircraft, mass, ceiling, distance, ci = [
        ("A320", 64e3, 12e3, 2e6, 3e7),
        ("narrowbody", 64e3, 12e3, 2e6, 3e7),
        ("velis_electro", 560, 3e3, 60e3, 2e4),
        ("pilatus_pc12", 4e3, 9e3, 1e6, 2e6),
    ][rng.integers(4)]
    ranges = {"mass": (0.8 * mass, 1.2 * mass), "distance": (distance / 9, distance), "ci": (0, ci)}
    for options in (
        [
            {"altitude": (0, ceiling)},
            {"altitude": (0, ceiling), "isa_offset": (-20, 20)},
            {"altitude": (0, ceiling), "temperature": (220, 290)},
            {"density": (0.4, 1.2), "temperature": (220, 290)},
        ],
        [
            {},
            {"tailwind": (-20, 20), "crosswind": (-9, 9)},
            {"headwind": (-20, 20)},
            {"track": (0, 6.5), "wind_from": (0, 6), "wind_speed": (-1, 20)},
        ],
        [
            {},
            {},
            {"commanded_ci": (0, ci), "time_constant": (0, 900)},
            {"not_after": (0, 2e4)},
            {"arrival_time": (0, 1e4)},
        ],
        [
            {},
            {"max_mach": (0.1, 0.9)},
            {"gravity": (9.7, 9.9)},
            {"energy": (0, ci * 1e4)},
            {"charge": (0.5, 1.1)} if mass < 1e3 else {},
        ],
    ):
        ranges |= options[rng.integers(len(options))]
    if "arrival_time" in ranges:
        del ranges["ci"]
    keys = {
        key: rng.uniform(low + 0.2 * (high - low), high - 0.2 * (high - low)) for key, (low, high) in ranges.items()
    }
    for key in rng.choice(list(ranges), rng.integers(1, 4), replace=False):
        values = rng.uniform(*ranges[key], size)
        values[rng.random(size) < 0.1] = rng.choice([np.nan, np.inf, -1e9, 0])
        keys[str(key)] = as_users_hold_it(rng, values)
    return aircraft, keys


@pytest.mark.parametrize("seed", range(150))
def test_each_row_is_the_single_call(seed):
    rng = np.random.default_rng(seed)
    size = int(rng.choice([0, 1, 3, 8, 21]))
    aircraft, keys = draw(rng, size)
    found = es.solve(aircraft, **keys)
    assert pd.DataFrame(found).shape == (size, 16)
    for row in range(size):
        own = {
            key: value if np.ndim(value) == 0 else float(np.asarray(value, float)[row]) for key, value in keys.items()
        }
        for key, expected in single(aircraft, **own).items():
            if key == "message":
                assert bool(found.message[row]) == bool(expected)
            else:
                wanted = expected if isinstance(expected, str) else pytest.approx(expected, rel=1e-7, nan_ok=True)
                assert found[key][row] == wanted, (key, aircraft, own)


def test_arrays_broadcast_whatever_they_hold():
    types, levels, masses = np.array(["A320", "B738", "ZZZZ"]), ["FL310", 10_000, "high"], np.array([60e3, 70e3, 99e3])
    found = es.solve(types[:, None, None], **LEG | {"altitude": [[level] for level in levels], "mass": masses})
    assert found.shape == found.mach.shape == (3, 3, 3)
    for i, j, k in np.ndindex(found.shape):
        expected = single(types[i], **LEG | {"altitude": levels[j], "mass": masses[k]})
        assert found.status[i, j, k] == expected["status"]
        assert found.airspeed[i, j, k] == pytest.approx(expected["airspeed"], nan_ok=True)
    assert found.ok.sum() == 8
    assert '"ZZZZ" is no preset' in found.message[2, 0, 0]
    assert "max_mass is 78000 kg" in found.message[0, 0, 2]


def test_a_row_does_not_depend_on_its_place():
    masses, altitudes = np.linspace(55e3, 80e3, 10_001), np.linspace(9e3, 12e3, 10_001)
    forth, back = (
        es.solve("A320", **LEG | {"mass": masses[::step], "altitude": altitudes[::step]}) for step in (1, -1)
    )
    assert 0 < forth.ok.sum() < masses.size
    pd.testing.assert_frame_equal(pd.DataFrame(forth), pd.DataFrame(back)[::-1].reset_index(drop=True), rtol=1e-9)


def test_a_result_does_not_follow_its_input():
    altitudes = np.array([9e3, 10e3])
    found, expected = (es.solve("A320", **LEG | {"altitude": given}) for given in (altitudes, altitudes.copy()))
    altitudes[:] = 0
    with pytest.raises(ValueError, match="read-only"):
        found.airspeed[:] = 0
    np.testing.assert_array_equal(dict(found)["calibrated_airspeed"], expected.calibrated_airspeed)


def test_durations_are_seconds():
    found = es.solve("A320", **LEG | {"ci": None, "arrival_time": pd.to_timedelta(["2h", "125min", None])})
    np.testing.assert_allclose(found.time, [7200, 7500, np.nan])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"mass": [1, 2], "distance": [1, 2, 3]}, r"mass \(2,\), distance \(3,\)"),
        ({"mass": [[1], [2, 3]]}, "mass: "),
        ({"mass": [True]}, "not bool"),
        ({"mass": [1j]}, "not complex"),
        ({"mas": [1]}, 'the nearest is "mass"'),
        ({"mass": ["60 t", "70 t"], "distance": "9 parsec"}, "distance: "),
        ({"tailwind": [1], "headwind": 2}, "does not go with"),
    ],
)
def test_a_fault_of_the_whole_call_is_raised(changes, words):
    with pytest.raises(ValueError, match=words):
        es.solve("A320", **LEG | changes)


@pytest.mark.skipif(platform.machine() != "x86_64", reason="AVX2 is of x86-64")
@pytest.mark.parametrize(("processor", "has_avx2"), [("Nehalem", False), ("Haswell", True)])
def test_it_runs_on_any_processor(processor, has_avx2):
    """NumPy itself needs Nehalem's instructions."""
    work = """
import econspeed as es
print(es._core.uses_avx2, es.plan(aircraft="A320", mass=6e4, ci=0, stretches=[dict(distance=4e5)],
                                  profile=dict(start_altitude=600, end_altitude=600, levels=[9e3])).fuel_mass)
for aircraft in ("A320", "narrowbody", "velis_electro"):
    print(es.solve(aircraft, mass=[590, 6e4] * 9, altitude=3e3, distance=2e4, ci=2e3).airspeed[:2].tolist())
"""
    here, there = (
        subprocess.check_output([*emulator, sys.executable, "-c", work], text=True, timeout=120).split()
        for emulator in ([], ["qemu-x86_64", "-cpu", processor])
    )
    assert there[0] == str(has_avx2)
    np.testing.assert_allclose(
        *([float(word.strip("[],")) for word in words[1:]] for words in (here, there)), rtol=1e-7
    )
