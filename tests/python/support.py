import pathlib

import numpy as np
import xarray as xr

ROOT = pathlib.Path(__file__).resolve().parents[2]
SCENARIOS = ROOT / "examples" / "scenarios"
DATA = ROOT / "tests" / "data"
KNOT, FOOT, NMI = 1852 / 3600, 0.3048, 1852
LEG = {"mass": 64e3, "altitude": "FL350", "distance": "900 nmi", "ci": "20 kg/min"}
START = np.datetime64("2026-12-24T00:00:00")


def flight(start=(50, -8), end=(44, 9), **keys):
    """An A320 between two places in degrees."""
    return {
        "aircraft": "A320",
        "mass": 64e3,
        "ci": "20 kg/min",
        "departure": START + np.timedelta64(1, "h"),
        "profile": {"start_altitude": 600, "end_altitude": 600, "levels": ["FL330", "FL350"]},
        "waypoints": [{"latitude_deg": north, "longitude_deg": east} for north, east in (start, end)],
    } | keys


def east_wind(hours, north, east):
    """m/s. It is linear in each, so the interpolation is exact."""
    return 10 + 2 * hours + 0.5 * (north - 40) + 0.25 * east


def era5(longitudes=None):
    hours, levels = np.array([0, 3, 6]), np.array([1000.0, 700, 500, 300, 200])
    latitudes = np.arange(60, 29, -2.5)
    longitudes = np.arange(-20, 21, 2.5) if longitudes is None else longitudes
    t, p, y, x = np.meshgrid(hours, levels, latitudes, (longitudes + 180) % 360 - 180, indexing="ij")
    dims = ("valid_time", "pressure_level", "latitude", "longitude")
    return xr.Dataset(
        {
            "u": (dims, east_wind(t, y, x), {"units": "m s**-1"}),
            "v": (dims, 0.2 * y - p / 100, {"units": "m s**-1"}),
            "t": (dims, 205 + p / 12, {"units": "K"}),
        },
        {
            "valid_time": START + hours * np.timedelta64(1, "h"),
            "pressure_level": ("pressure_level", levels, {"units": "hPa"}),
            "latitude": latitudes,
            "longitude": longitudes,
        },
    )
