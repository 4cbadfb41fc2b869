"""Routes through GRIB files that are written here, of fields that are known in closed form."""

import csv
import io
import json
import math

import grib
from harness import BAD_INPUT, ToolTest
from test_answers import with_places
from test_waypoints import EQUATOR_DEGREE, scenario

LEVELS = {700: 3012.18, 400: 7185.43, 250: 10362.94}  # hPa: m, in the standard atmosphere
REGION = [-10, -5, 0, 5], [-10, -5, 0, 5, 10]
GLOBE = list(range(90, -91, -10)), list(range(0, 360, 10))
DEPARTURE = "departure = 2026-12-24T02:00:00+01:00"


def sheared(north, east, altitude, hours):
    """u, v and the ISA offset. It is linear in each argument."""
    return (5 + north + east * altitude / 4000 + 8 * hours, east - 2 * hours, 6 + east * altitude / 2e4)


def turning(north, east, *_):
    """About an axis through the equator at Greenwich: 40 m/s northward along 90°E, and over the pole."""
    north, east = math.radians(north), math.radians(east)
    return -40 * math.sin(north) * math.cos(east), 40 * math.sin(east), 0


def fields(weather=sheared, grid=REGION, hours=(0,), **keys):
    """By name, level and hour."""
    def value_at(name, altitude, hour):
        standard = 288.15 - 0.0065 * altitude if name == "t" else 0
        return lambda north, east: standard + weather(north, east, altitude, hour)["uvt".index(name)]

    return {(name, level, hour): grib.field(name, level, hour, value_at(name, altitude, hour), *grid, **keys)
            for hour in hours for level, altitude in LEVELS.items() for name in "uvt"}


class Forecast(ToolTest):
    def grib(self, messages, name="wind.grib"):
        return grib.write(self.here / name, messages.values() if isinstance(messages, dict) else messages)

    def middles(self, route, *flags):
        """The middle of each stretch that is flown level."""
        rows = list(csv.DictReader(io.StringIO(self.run_tool("plan", self.write(route), "--csv", *flags).stdout)))
        middles = []
        for index in range(2, int(rows[-1]["stretch"])):
            own = [row for row in rows if int(row["stretch"]) == index]
            start = [row for row in rows if int(row["stretch"]) < index][-1]
            if {row["phase"] for row in [start, *own]} == {"cruise"}:
                number = lambda row, key: float(row[key])
                middle = {key: (number(start, key) + number(own[-1], key)) / 2
                          for key in ("time_s", "latitude_deg", "longitude_deg")}
                middles.append({key: number(own[-1], key) for key in start if key not in ("phase", "utc")} | middle)
        self.assertGreater(len(middles), 3)
        return middles

    def check_sheared(self, hours_of, *flags, top="", tolerance=0.01):
        for at in self.middles(scenario((0, -3), (0, 3), top=top), *flags):
            east, north, offset = sheared(0, at["longitude_deg"], at["altitude_m"], hours_of(at["time_s"]))
            self.assertAlmostEqual(at["tailwind_m_s"], east, delta=tolerance)
            self.assertAlmostEqual(at["crosswind_m_s"], -north, delta=tolerance)
            temperature = (at["airspeed_m_s"] / at["mach"]) ** 2 / (1.4 * 287.05287)
            self.assertAlmostEqual(temperature, 288.15 - 0.0065 * at["altitude_m"] + offset, delta=0.2)

    def test_as_gfs_gives_it_with_u_and_v_in_one_message(self):
        # It is compressed, but not in GFS's own packing, in which ecCodes 2.28 writes these fields wrongly.
        found = fields(grid=(REGION[0][::-1], REGION[1]), packingType="grid_ccsds")
        decoy = grib.field("u", 10, 0, lambda *_: 99, *GLOBE, typeOfLevel="heightAboveGround")
        self.grib([decoy] + [message for level in LEVELS for message in (
            found["t", level, 0], [found["u", level, 0], found["v", level, 0]])])
        self.check_sheared(lambda _: 0, top='weather = "wind.grib"')
        done = self.run_tool("plan", "scenario.toml", "--plot", "out")
        self.assertIn("one time, 2026-12-24T00:00:00Z", done.stdout)
        self.assertGreater((self.here / "out" / "profile.png").stat().st_size, 5000)
        for distance, level, knots in map(str.split, (self.here / "out" / "wind.tsv").read_text().splitlines()[::97]):
            # A piece is 0.35° long, and the weather below the lowest level is that level's.
            expected = sheared(0, float(distance) * 1852 / EQUATOR_DEGREE - 3, max(float(level) * 30.48, 3012), 0)
            self.assertAlmostEqual(float(knots) * 1852 / 3600, expected[0], delta=0.5)
        self.refused("would overwrite the forecast", "plan", "scenario.toml", "--csv", "wind.grib", "--force")

    def test_grib_1_with_its_axes_the_other_way(self):
        self.grib(fields(grid=(REGION[0], REGION[1][::-1]), edition=1, by_column=True))
        self.check_sheared(lambda _: 0, "--weather", "wind.grib", top='weather = "overridden"')

    def test_weather_moves_through_several_files(self):
        names = [self.grib(fields(hours=[hour]), f"{hour}.grib") for hour in (3, 0, 1)]
        # The wind rises by 0.07 m/s in 30 s.
        self.check_sheared(lambda seconds: 1 + seconds / 3600, "--weather", *names, top=DEPARTURE, tolerance=0.08)

    def test_over_the_pole_and_the_date_line(self):
        self.grib(fields(turning, GLOBE))
        for places, wind in [([(87, 90), (87, -90)], 40), ([(-87, 90), (-90, 0), (-87, 270)], -40)]:
            for at in self.middles(scenario(*places), "--weather", "wind.grib"):
                self.assertAlmostEqual(at["tailwind_m_s"], wind, delta=0.01)
        for at in self.middles(scenario((-30, 180), (-36, -180)), "--weather", "wind.grib"):
            # Linear interpolation over 10° errs by up to 40 m/s times 0.175²/8.
            self.assertAlmostEqual(at["crosswind_m_s"], -turning(at["latitude_deg"], 180)[0], delta=0.16)

    def test_a_part_of_a_forecast_is_used_with_a_note(self):
        def notes(keep, **keys):
            self.grib({key: field for key, field in fields().items() if keep(*key[:2])})
            done = self.run_tool("plan", self.write(scenario((0, -3), (0, 3), **keys)), "--weather", "wind.grib", "--csv")
            return done.stderr, list(csv.DictReader(io.StringIO(done.stdout)))

        said, rows = notes(lambda _, level: level < 700)
        self.assertIn("fades to calm", said)
        aloft = sheared(0, 2.825, LEVELS[400], 0)[0]  # in the middle of the last piece
        self.assertAlmostEqual(float(rows[-1]["tailwind_m_s"]), aloft * 609.6 / LEVELS[400], 2)
        said, rows = notes(lambda _, level: level > 250, levels='"eastbound"')
        self.assertIn("above the forecast's highest level are left out", said)
        self.assertAlmostEqual(max(float(row["altitude_m"]) for row in rows), 23000 * 0.3048, 3)
        said, rows = notes(lambda name, _: name != "t")
        self.assertIn("no temperatures", said)
        self.assertAlmostEqual(float(rows[0]["airspeed_m_s"]) / float(rows[0]["mach"]), 337.95, 2)

    def test_a_level_that_is_no_whole_hectopascal(self):
        # 196.8 hPa is FL390, and 197 hPa 22 ft lower. The wind rises by 1 m/s in each 100 ft up to there.
        exact = {"scaleFactorOfFirstFixedSurface": 0, "scaledValueOfFirstFixedSurface": 19680}
        self.grib([grib.field(name, level, 0, lambda *_: wind * (name == "u"), *REGION, **keys)
                   for level, wind, keys in ((250, 0, {}), (197, 50, exact)) for name in "uv"])
        for at in self.middles(scenario((0, -3), (0, 3), levels='["FL370"]'), "--weather", "wind.grib"):
            self.assertAlmostEqual(at["tailwind_m_s"], 50 * (11277.6 - 10362.94) / (11886.3 - 10362.94), delta=0.02)

    def test_a_simbrief_plan_keeps_its_distances_in_a_forecast(self):
        self.grib(fields(lambda *_: (30, 0, 0)))
        plan = self.json("plan", self.write(json.dumps(with_places()), "plan"), "--weather", "wind.grib", "--as-filed")
        self.assertAlmostEqual(plan["distance"], 600 * 1852, 3)
        start, end = next((one["start"], one["end"]) for one in plan["phases"] if one["kind"] == "cruise")
        over_ground = (end["distance"] - start["distance"]) / (end["time"] - start["time"])
        self.assertAlmostEqual(over_ground - end["airspeed"], 30, delta=1.5)

    def test_what_the_forecast_lacks_is_refused(self):
        def refused(words, messages, *places, **keys):
            route = self.write(scenario(*(places or [(0, -3), (0, 3, 'name = "END"')]), **keys))
            done = self.run_tool("plan", route, "--weather", self.grib(messages), code=BAD_INPUT)
            for word in [*words, "wind.grib"]:
                self.assertIn(word, done.stderr)

        one, two = fields(), fields(hours=(0, 1))
        refused(["waypoints[1] (OUT)", "leaves the forecast's grid"], one, (0, 4), (0, 10.1, 'name = "OUT"'))
        refused(["(END)", "time lies outside"], two, top="departure = 2026-12-24T00:15:00Z")
        refused(["waypoints[0]", "time lies outside"], two, top='departure = "2026-12-23 23:59Z"')
        refused(["above the forecast's highest level", "35000 ft"], one, levels='["FL350"]')
        refused(["a cruise level is below", "9000 ft"], one, levels='["FL090"]')
        refused(["over 24 hours apart"], fields(hours=(0, 25)), top=DEPARTURE)
        refused(["the field v at 400 hPa", "missing"], {key: one[key] for key in one if key != ("v", 400, 0)})
        hole = grib.field("t", 250, 0, lambda north, east: grib.MISSING if east == 5 else 220, *REGION)
        refused(["(END)", "a value of t at 250 hPa"], {**one, ("t", 250, 0): hole})
        refused(["second, different field t at 250 hPa"], [*one.values(), hole])
        refused(["regular_gg, and not regular"], [grib.Field("regular_gg_pl_grib2").set(paramId=131)])
        refused(["grid differs"], [*one.values(), grib.field("u", 500, 0, lambda *_: 1, *GLOBE)])
        refused(["no u, v or t"], [grib.field("r", 500, 0, lambda *_: 1, *REGION)])
        self.refused("departure: missing", "plan", self.write(scenario((0, 0), (0, 3))), "--weather", self.grib(two))

    def test_files_that_are_no_grib_are_refused(self):
        route = self.write(scenario((0, -3), (0, 3)))
        for edition in (1, 2):
            whole = self.grib(fields(edition=edition)).read_bytes()
            self.refused("bad: it is truncated", "plan", route, "--weather", self.write(whole[:-30], "bad"))
        for words, content in [("NetCDF", b"CDF\x02" + bytes(40)), ("NetCDF", b"\x89HDF\r\n\x1a\n"),
                               ("compressed", b"PK\x03\x04"), ("XML, and not GRIB", b"<html>"), ("not GRIB", b""),
                               ("damaged", whole[:-4] + b"0000"), ("damaged", whole[:18] + b"\xff" + whole[19:])]:
            self.refused("bad: it is " + words, "plan", route, "--weather", self.write(content, "bad"))
        self.refused("absent: cannot be read", "plan", "--weather", "absent", route, "--csv")
