"""Forecasts from xarray."""

import gc
import pickle

import econspeed as es
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from support import KNOT, ROOT, SCENARIOS, START, east_wind, era5, flight

pytestmark = pytest.mark.filterwarnings("ignore::econspeed.Note")


def with_units(dataset, name, scale, zero, units):
    dataset = dataset.copy()
    dataset[name] = ((dataset[name] - zero) / scale).assign_attrs(units=units)
    return dataset


def cf(dataset):
    names = {
        "u": "eastward_wind",
        "v": "northward_wind",
        "t": "air_temperature",
        "pressure_level": "air_pressure",
        "valid_time": "time",
        "latitude": "latitude",
        "longitude": "longitude",
    }
    dataset = with_units(dataset, "pressure_level", 0.01, 0, "Pa")
    for name, standard in names.items():
        dataset[name].attrs["standard_name"] = standard
    return dataset.rename({name: f"x{index}" for index, name in enumerate(names)})


def cfgrib(dataset):
    dataset = dataset.rename(pressure_level="isobaricInhPa").assign_coords(
        step=dataset.valid_time - START, time=START, number=0
    )
    return dataset.swap_dims(valid_time="step")


FORMS = {
    "older ERA5": lambda data: with_units(data, "pressure_level", 1, 0, "millibars").rename(
        valid_time="time", pressure_level="level"
    ),
    "CF": cf,
    "cfgrib": cfgrib,
    "a run and its steps": lambda data: cfgrib(data).drop_vars("valid_time"),
    "transposed": lambda data: data.transpose("longitude", "valid_time", "latitude", "pressure_level"),
    "reversed": lambda data: data.isel({dim: slice(None, None, -1) for dim in data.dims}),
    "from 0 to 360": lambda data: data.assign_coords(longitude=data.longitude % 360).sortby("longitude"),
    "global": lambda data: era5(np.arange(0, 361, 2.5)),
    "one member": lambda data: data.expand_dims(number=[0]),
    "float32": lambda data: data.astype(np.float32),
    "other units": lambda data: with_units(
        with_units(with_units(data, "u", KNOT, 0, "knots"), "v", 1 / 3.6, 0, "km h-1"), "t", 1, 273.15, "degC"
    ),
    "no units": lambda data: data.drop_attrs(),
    "in parts": lambda data: [data.isel(valid_time=2), data[["t"]].isel(valid_time=[0, 1]), data[["u", "v"]]],
    "pickled": lambda data: pickle.loads(pickle.dumps(es.Weather(data))),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_flight(form):
    expected = es.plan(flight(), weather=era5())
    assert abs(expected.time / es.plan(flight()).time - 1) > 0.02
    found = es.plan(flight(), weather=FORMS[form](era5()))
    assert (found.time, found.fuel_mass) == pytest.approx((expected.time, expected.fuel_mass), rel=1e-6)


def test_the_wind_is_that_of_the_place_and_the_time():
    plan = es.plan(flight(start=(45, -9), end=(45, 9)), weather=era5().assign(v=lambda data: 0 * data.v))
    at = pd.DataFrame(plan.samples).query("phase == 'cruise'")
    wind = east_wind(1 + at.time / 3600, at.latitude_deg, at.longitude_deg)
    np.testing.assert_allclose(at.tailwind, wind * np.sin(np.radians(at.track_deg)), atol=0.15)
    assert (plan.forecast.first_time, plan.forecast.last_time) == (START, START + np.timedelta64(6, "h"))


def test_a_forecast_with_no_time_holds_throughout():
    first = era5().isel(valid_time=0)
    timeless, timed = (es.plan(flight(departure=None), weather=data) for data in (first.drop_vars("valid_time"), first))
    assert timeless.fuel_mass == timed.fuel_mass
    assert np.isnat(timeless.forecast.first_time)


def test_the_dataset_may_change_or_go():
    dataset = era5().astype(np.float32)
    expected = es.plan(flight(), weather=dataset).fuel_mass
    weather = es.Weather(dataset)
    dataset.u.values[:] = 99
    del dataset
    gc.collect()
    assert es.plan(flight(weather=weather)).fuel_mass == expected


def test_a_netcdf_file_by_its_path():
    era5().to_netcdf("era5.nc")
    expected = es.plan(flight(), weather=era5()).fuel_mass
    assert es.plan(flight(), weather="era5.nc").fuel_mass == expected
    with xr.open_dataset("era5.nc") as lazy:
        assert es.plan(flight(), weather=lazy).fuel_mass == expected


def test_grib_gives_the_tools_numbers(tool, tmp_path):
    import eccodes

    data = era5(np.arange(-80, 11, 2.5))
    with open("forecast.grib2", "wb") as file:
        for name, level, hour in (
            (name, level, hour) for name in "uvt" for level in (1000, 700, 500, 300, 200, 100) for hour in (0, 12)
        ):
            field = eccodes.codes_grib_new_from_samples("regular_ll_pl_grib2")
            keys = {
                "dataDate": 20261224,
                "dataTime": 0,
                "step": hour,
                "shortName": name,
                "level": level,
                "Ni": 37,
                "Nj": 13,
                "latitudeOfFirstGridPointInDegrees": 60,
                "latitudeOfLastGridPointInDegrees": 30,
                "longitudeOfFirstGridPointInDegrees": 280,
                "longitudeOfLastGridPointInDegrees": 10,
                "iDirectionIncrementInDegrees": 2.5,
                "jDirectionIncrementInDegrees": 2.5,
            }
            for key, value in keys.items():
                eccodes.codes_set(field, key, value)
            eccodes.codes_set_values(field, data[name].sel(pressure_level=max(level, 200))[hour // 6].values.ravel())
            eccodes.codes_write(field, file)
            eccodes.codes_release(field)
    scenario, departure = SCENARIOS / "waypoints.toml", "2026-12-24T01:00:00Z"
    expected = tool("plan", scenario, "--weather", "forecast.grib2", "--departure", departure, "--free-route")
    with xr.open_dataset("forecast.grib2", indexpath="") as opened:
        for weather in ("forecast.grib2", opened):
            found = es.plan(scenario, weather=weather, departure=departure, free_route=True)
            assert (found.time, found.fuel_mass) == pytest.approx((expected["time"], expected["fuel_mass"]), rel=1e-7)
    assert [path.name for path in tmp_path.iterdir()] == ["forecast.grib2"]


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda data: data.drop_vars("v"), "no v or northward_wind"),
        (lambda data: data.u, "not DataArray"),
        (lambda data: data.expand_dims(number=[0, 1]), r"isel\(number=0\)"),
        (lambda data: data.isel(latitude=[]), "holds no numbers"),
        (lambda data: data.drop_vars("pressure_level"), "has no pressure"),
        (lambda data: with_units(data, "pressure_level", 1, 0, "m"), "no pressure in Pa"),
        (lambda data: with_units(data, "u", 1, 0, "furlongs"), "furlongs"),
        (lambda data: with_units(data, "t", 1, 273.15, ""), "attribute 'units'"),
        (lambda data: data.assign_coords(valid_time=[0, 3, 6]), "datetime64"),
        (lambda data: data.assign_coords(latitude=data.latitude * 2), "makes? no sense"),
        (lambda data: [data, data + 1], "two different u"),
        (lambda data: [data[["u", "v"]], data[["t"]].isel(latitude=slice(5))], "different grids"),
        (lambda data: data.where(data.longitude < 0), "missing"),
        (lambda data: data.sel(longitude=slice(None, 0)), "leaves the forecast's grid.*longitudes -20 to 0"),
        (lambda data: "absent.nc", "cannot read absent.nc"),
        (lambda data: ROOT / "README.md", "cannot read"),
    ],
)
def test_a_forecast_at_fault_is_named(spoil, words):
    with pytest.raises(ValueError, match=words):
        es.plan(flight(), weather=spoil(era5()))


def test_one_past_the_memory_is_refused_before_it_is_read():
    axes = {
        "time": START + np.arange(9000),
        "level": np.arange(100.0, 1000),
        "lat": np.linspace(-90, 90, 721),
        "lon": np.arange(1440) / 4,
    }
    huge = (list(axes), np.broadcast_to(np.float32(0), [axis.size for axis in axes.values()]))
    with pytest.raises(ValueError, match="half of the memory"):
        es.Weather(xr.Dataset({"u": huge, "v": huge}, axes))
