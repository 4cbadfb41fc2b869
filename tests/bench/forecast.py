"""Times `plan` on global forecasts of 0.25°, against ecCodes' decoding of the fields that it needs."""

import array
import math
import pathlib
import random
import subprocess
import sys
import tempfile
import time
from ctypes import byref, c_int, c_size_t

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "tool"))
import grib  # noqa: E402

LEVELS = [1000, 975, 950, 925, 900, 850, 800, 750, 700, 650, 600, 550, 500, 450, 400, 350, 300, 250,
          200, 150, 100, 70, 50, 30, 20, 10]  # hPa
NEEDED = LEVELS[2:20]  # from 2,000 ft to FL400
LATITUDES = [90 - i / 4 for i in range(721)]
LONGITUDES = [i / 4 for i in range(1440)]
PACKINGS = {"GFS's packing": {"packingType": "grid_complex_spatial_differencing"},
            "ERA5's packing": {"edition": 1}}
# The hours in the file, and those that the flight needs.
FORECASTS = {"one time": ([0], [0]), "five times": ([0, 3, 6, 9, 12], [0, 3, 6, 9])}
SCENARIO = """version = 1
aircraft = "B77W"
mass = "310 t"
ci = "80 kg/min"
departure = 2026-12-24T00:30:00Z
profile = {start_altitude = "2000 ft", end_altitude = "2000 ft", levels = [
  "FL300", "FL320", "FL340", "FL360", "FL380", "FL400"]}
waypoints = [{latitude = "49N", longitude = "2.5E"}, {latitude = "40.6N", longitude = "73.8W"}]
"""


def patterns(packing: dict[str, object]) -> dict[tuple[str, int], grib.Field]:
    """Waves and noise, in two phases. The levels share them, and the temperature has no lapse."""
    noise = random.Random(1)

    def wave(mean: float, size: float, phase: int):
        return lambda north, east: mean + size * (
            math.sin(east / 9 + phase / 2) * math.cos(north / 7) + noise.random() / 100)

    return {(name, phase): grib.field(name, 500, 0, wave(mean, size, phase), LATITUDES, LONGITUDES,
                                      bitsPerValue=16, **packing)
            for name, mean, size in [("u", 20, 20), ("v", 0, 15), ("t", 232, 4)] for phase in (0, 1)}


def write(path: pathlib.Path, fields: dict[tuple[str, int], grib.Field], hours: list[int],
          levels: list[int], pairs_winds: bool) -> None:
    layers = ([fields[name, hour // 3 % 2].set(level=level, step=hour) for name in "tuv"]
              for hour in hours for level in levels)
    grib.write(path, (message for layer in layers
                      for message in ([layer[0], layer[1:]] if pairs_winds else layer)))


def decode_all(path: str) -> float:
    """Seconds, for every field of the file into one buffer."""
    values = array.array("d", bytes(8 * len(LATITUDES) * len(LONGITUDES)))
    start = time.perf_counter()
    file = grib.libc.fopen(path.encode(), b"rb")
    while handle := grib.codes.codes_grib_handle_new_from_file(None, file, byref(c_int())):
        assert grib.codes.codes_get_double_array(
            handle, b"values", values.buffer_info()[0], byref(c_size_t(len(values)))) == 0
        grib.codes.codes_handle_delete(handle)
    return time.perf_counter() - start


def plan(tool: str, here: pathlib.Path, *flags: str) -> tuple[float, float]:
    """Seconds, and the peak memory in MB."""
    start = time.perf_counter()
    done = subprocess.run(["time", "-f", "%M", tool, "plan", "route.toml", "--weather", "all.grib", *flags],
                          cwd=here, capture_output=True, text=True, check=True)
    return time.perf_counter() - start, int(done.stderr.split()[-1]) / 1000


def main(tool: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        here = pathlib.Path(scratch)
        (here / "route.toml").write_text(SCENARIO)
        for packing, keys in PACKINGS.items():
            fields = patterns(keys)
            for name, (hours, needed_hours) in FORECASTS.items():
                write(here / "all.grib", fields, hours, LEVELS, pairs_winds="edition" not in keys)
                write(here / "needed.grib", fields, needed_hours, NEEDED, pairs_winds=False)
                peer = [sys.executable, "-B", __file__, "--decode", here / "needed.grib"]
                runs = [(*plan(tool, here), float(subprocess.check_output(peer))) for _ in range(9)]
                seconds, memory, decoding = (sorted(column)[4] for column in zip(*runs))
                free_seconds, free_memory = plan(tool, here, "--free-route")
                print(f"{packing}, {name}, {(here / 'all.grib').stat().st_size / 1e6:.0f} MB: plan "
                      f"{seconds:.2f} s, ecCodes {decoding:.2f} s, ratio {seconds / decoding:.2f}, "
                      f"peak {memory:.0f} MB; free route {free_seconds:.2f} s, peak {free_memory:.0f} MB", flush=True)


if __name__ == "__main__":
    print(decode_all(sys.argv[2])) if sys.argv[1] == "--decode" else main(sys.argv[1])
