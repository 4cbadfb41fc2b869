"""Answers that must be right and safe with no option given. The files are in data/faults/answers."""

import copy
import json
import subprocess
import tomllib

from harness import BAD_INPUT, INFEASIBLE, ROOT, SCENARIOS, TOOL, ToolTest, flags
from test_simbrief import PLAN, POUND, changed, levels_flown

FOLDER = ROOT / "tests" / "data" / "faults" / "answers"
DISPATCH = (SCENARIOS / "dispatch.toml").read_text()
KNOT, FEET = 1852 / 3600, 0.3048
ON_BOARD = ("trip", "contingency", "alternate", "final_reserve", "extra")


def text_of(name):
    return (FOLDER / name).read_text()


class Answers(ToolTest):
    def plan(self, text, *more, code=0):
        return self.json("plan", self.write(text), *more, code=code)


class Fuel(Answers):
    def test_the_table_is_as_flown(self):
        text = text_of("reserve_burnt.toml")
        self.assertRegex(self.plan(text, code=INFEASIBLE)["message"], r"land with \d+ kg less than its final reserve")
        for miles, status in ((500, "at_limit"), (150, "optimal")):
            plan = self.plan(text.replace("1200 nmi", f"{miles} nmi"))
            fuel, planned = plan["fuel"], plan["planned_fuel"]
            self.assertEqual((plan["status"], "alternate" in plan["message"]), (status, status == "at_limit"))
            self.assertEqual(fuel["alternate"] < planned["alternate"], status == "at_limit")
            self.assertEqual((fuel["block"], fuel["final_reserve"]), (planned["block"], planned["final_reserve"]))
            self.assertAlmostEqual(fuel["trip"], plan["fuel_mass"], 6)
            self.assertAlmostEqual(plan["final_mass"], 60e3 + sum(fuel[part] for part in ON_BOARD[1:]), delta=5)
            self.assertIn(f"landing mass {plan['final_mass']:.0f} kg", self.run_tool("plan", "scenario.toml").stdout)

    def test_any_aircraft_has_tanks(self):
        self.assertIn("19323 kg", self.plan(text_of("tanks.toml"), code=INFEASIBLE)["message"])
        invented = ROOT / "tests" / "data" / "invented"
        for preset in ("narrowbody", "A320", invented / "jet.OPF", invented / "twin.xml"):
            self.write(f'version = 1\npreset = "{preset}"\nfuel_capacity = "2 t"\nmax_landing_mass = "70 t"', "own")
            refused = self.json("solve", *flags(aircraft="own", mass="55 t", altitude="FL300"), code=INFEASIBLE)
            self.assertIn("fuel_capacity is 2000 kg", refused["message"])

    def test_the_final_reserve(self):
        text = text_of("final_reserve.toml")
        fuel, cold = (self.plan(text.replace("ISA+0", offset))["fuel"] for offset in ("ISA+0", "ISA-30"))
        self.assertAlmostEqual(fuel["final_reserve"], 1079, delta=0.05 * 1079)  # SimBrief's
        self.assertAlmostEqual(cold["final_reserve"], fuel["final_reserve"], delta=1)
        self.assertAlmostEqual(fuel["alternate"] / fuel["final_reserve"], 0.5, delta=0.02)
        piston = text_of("piston_reserve.toml")
        turbine = piston.replace('"light_propeller"', '{preset = "light_propeller", propulsion = "turboprop"}')
        reserves = [self.plan(one)["fuel"]["final_reserve"] for one in (piston, turbine)]
        self.assertAlmostEqual(reserves[0] / reserves[1], 45 / 30, delta=0.01)

    def test_a_warm_day_slows_the_climb_as_it_does_a_flat_rated_engine(self):
        def climb(offset, aircraft='"A20N"'):
            text = text_of("hot_climb.toml").replace('"20 K"', f'"{offset} K"').replace('"A20N"', aircraft)
            phases = self.plan(text.replace('"westbound"', '["FL310"]'))["phases"]
            return next(phase["start"]["time"] for phase in phases if phase["kind"] == "cruise")

        self.assertLess(climb(10) / climb(0), 1.06)
        self.assertAlmostEqual(climb(20) / climb(0), 1.27, delta=0.08)
        self.assertGreater(climb(20, '{preset = "A20N", flat_rating = "0 K"}') / climb(0), 1.5)

    def test_no_time_asks_for_less_than_maximum_endurance(self):
        refused = self.json("fly", FOLDER / "no_minimum_speed.toml", code=INFEASIBLE)
        # The paper's jet holds at the lift coefficient √(cd0/cd2); FL370 has 0.34833 kg/m³.
        speed = (2 * 20e3 * 9.80665 / (0.34833 * 88.26 * (0.015 / 0.08) ** 0.5)) ** 0.5
        self.assertAlmostEqual(refused["latest"], 900 * 1852 / speed, delta=1)


class SimBrief(Answers):
    def test_a_fixed_airspeed_and_long_range_cruise(self):
        for phase in self.plan(text_of("cruise_at_ias.json"), "--as-filed")["phases"]:
            if phase["kind"] == "cruise":
                self.assertAlmostEqual(phase["end"]["calibrated_airspeed"] / KNOT, 290, 2)
        long_range = text_of("filed_steps.json").replace("CI 20", "LRC").replace('"20"', '""')
        plan = self.plan(long_range, "--as-filed", "--write-scenario", "own.toml")
        self.assertEqual(self.json("plan", "own.toml")["phases"], plan["phases"])
        leg = {"aircraft": "A320", "mass": "63.5 t", "altitude": "FL350", "distance": "1 nmi"}
        fuel = [self.json("solve", *flags(**leg, ci=f"{ci} W"))["fuel_mass"] for ci in (0, plan["cost_index"])]
        self.assertAlmostEqual(fuel[0] / fuel[1], 0.99, 3)

    def test_as_filed_the_steps_are_where_they_are_filed(self):
        fixes = self.plan(text_of("filed_steps.json"), "--as-filed")["fixes"]
        self.assertEqual([round(fix["altitude"] / FEET) for fix in fixes[1:3]], [25000, 35000])

    def test_the_levels_of_each_leg(self):
        def offered(plan):
            self.plan(json.dumps(plan), "--write-scenario", "own.toml", "--force")
            return [
                json.dumps(own["levels"]) for own in tomllib.loads((self.here / "own.toml").read_text())["stretches"]
            ]

        listed = copy.deepcopy(PLAN)
        for index, fix in enumerate(listed["navlog"]["fix"]):
            fix["fir_valid_levels"] = str(31000 + 100 * index)
        # The stages are CLB, CLB, CRZ, CRZ and DSC.
        for line, own in zip(offered(listed), (31000, 31100, 31100, 31200, 31400), strict=True):
            self.assertIn(f'"{own} ft"', line)
        for fix in listed["navlog"]["fix"]:
            fix.update(fir_valid_levels={}, track_true="005", track_mag="350")
        self.assertTrue(all('"36000 ft"' in line and '"35000 ft"' not in line for line in offered(listed)))

    def test_a_plan_gives_its_own_reserves(self):
        own = {"contingency": "450", "alternate_burn": "2500", "reserve": "2200", "taxi": "300"}
        plan = self.plan(json.dumps(changed("fuel", PLAN["fuel"] | own)))
        self.assertAlmostEqual(plan["takeoff_mass"], 141000 * POUND, 6)
        for part, pounds in (("alternate", 2500), ("final_reserve", 2200), ("taxi", 300)):
            self.assertAlmostEqual(plan["fuel"][part], pounds * POUND, 6)
        on_board = (141000 - int(PLAN["weights"]["est_zfw"])) * POUND
        self.assertAlmostEqual(sum(plan["fuel"][part] for part in ON_BOARD), on_board, 6)
        short = self.plan(json.dumps(changed("fuel.reserve", "12000")), code=INFEASIBLE)
        self.assertIn("less than its final reserve", short["message"])

    def test_a_plan_gives_its_track(self):
        placed = with_places()
        plan = self.plan(json.dumps(placed), "--geojson", "track.json")
        self.assertEqual(levels_flown(plan), levels_flown(self.plan(json.dumps(PLAN))))
        points = json.loads((self.here / "track.json").read_text())["features"][1:]
        for point, fix in zip(points, placed["navlog"]["fix"], strict=True):
            self.assertAlmostEqual(point["geometry"]["coordinates"][0], float(fix["pos_long"]), 6)
        self.refused("pos_lat: missing", "plan", self.write(json.dumps(PLAN)), "--geojson")

    def test_a_plan_with_no_navlog_names_the_setting(self):
        self.refused("Detailed Navlog", "plan", FOLDER / "no_navlog.json")


def with_places():
    """The plan along the equator, where each leg is a little longer than its geodesic."""
    placed, east = copy.deepcopy(PLAN), -5
    placed["origin"].update(pos_lat="0", pos_long=str(east))
    for fix in placed["navlog"]["fix"]:
        east += int(fix["distance"]) / 64
        fix.update(pos_lat="0", pos_long=str(east))
    return placed


class Files(Answers):
    def test_a_point_for_thousands_is_unclear(self):
        self.refused("could be 1200 kg/h or 1.2 kg/h", "plan", FOLDER / "point_for_thousands.toml")
        for key, value, words in (("altitude", "35.000 ft", "35000 ft or 35 ft"), ("mass", "64.500 kgs", "or 64.5 kg")):
            self.refused(words, "solve", *flags(**{key: value}))
        self.refused("1200 lb or 1.2 lb", "plan", self.write(DISPATCH.replace("120 nmi", "1.200 lbs")))
        for key, value in (("mass", "64.000 t"), ("altitude", "35000.000 ft"), ("ci", "0.500 kg/h")):
            self.run_tool("solve", *flags(**{key: value}))

    def test_units_and_names_as_crews_write_them(self):
        for plain, typed in [
            ({"max_cas": "240 kt"}, {"max_cas": "240 KIAS"}),
            ({"max_cas": "240 kt"}, {"max_speed": "240kcas"}),
            ({"mass": "64000 kg", "ci": "2000 lb/h"}, {"mass": "64,000 KGS", "ci": "2000 lbs/hr"}),
            ({}, {"aircraft": " narrowbody\u00a0"}),
        ]:
            self.assertEqual(self.json("solve", *flags(**typed)), self.json("solve", *flags(**plain)))
        self.refused("does not fit", "solve", *flags(tailwind="30 KIAS"))

    def test_times_of_day(self):
        text = text_of("clock_time.toml")
        self.assertIn("(02:20Z on 2026-12-24)", self.run_tool("plan", self.write(text)).stdout)
        for written in ('"02:20Z"', '"0220z"', '"3:20+01:00"', '"02:20:00 UTC"', "2026-12-24T02:20:00Z"):
            plan = self.plan(text.replace("= 02:05:00", "= " + written))
            self.assertEqual(plan["arrival_utc"], "2026-12-24T02:20:00Z")
        overnight = self.plan(text.replace("= 02:05:00", '= "01:00Z"'), "--departure", "2026-12-24T23:00Z")
        self.assertEqual(overnight["arrival_utc"], "2026-12-25T01:00:00Z")
        self.refused("before the departure", "plan", self.write(text.replace("= 02:05:00", '= "00:10Z"')))
        route = text_of("no_minimum_speed.toml").replace("14:35:00", "12:00Z")
        self.refused("needs the flight's departure", "fly", self.write(route))
        self.assertAlmostEqual(self.json("fly", "scenario.toml", "--departure", "2026-01-01T10:00Z")["time"], 7200, 3)

    def test_an_input_is_written_over_only_by_force(self):
        for name, content in [
            ("a.toml", b"not even TOML"),
            ("a", DISPATCH.encode("utf-16")),
            ("a.json", json.dumps(PLAN).encode()),
            ("a.dat", (ROOT / "tests" / "data" / "invented" / "jet.OPF").read_bytes()),
            ("gfs.f006", b"GRIB\0\0\0\2"),
        ]:
            file = self.write(content, name)
            self.refused("--force", "plan", "--csv", name, SCENARIOS / "electric_trip.toml")
            self.assertEqual(file.read_bytes(), content)
            for more in (["--force"], []):
                code = BAD_INPUT if name == "a.toml" and not more else 0
                self.run_tool("plan", "--csv", name, SCENARIOS / "electric_trip.toml", *more, code=code)

    def test_a_run_that_cannot_print_leaves_its_files(self):
        file = self.write("old", "trace.csv")
        with open("/dev/full", "w") as full:
            command = [TOOL, "plan", SCENARIOS / "electric_trip.toml", "--csv", file]
            self.assertEqual(subprocess.run(command, stdout=full, stderr=subprocess.PIPE).returncode, 1)
        self.assertEqual([path.read_text() for path in self.here.iterdir()], ["old"])

    def test_messages_have_the_users_key_and_the_figures(self):
        for changes, words in [
            ({"mass": "90 t"}, ["--mass is 90 t", "max_mass is 78000 kg"]),
            ({"energy": "2 t"}, ["--energy is 2 t", "needs at least"]),
            ({"altitude": "FL450"}, ["--altitude is FL450", "ceiling is 41000 ft"]),
            ({"min_mach": "0.85", "max_mach": "0.9"}, ["--min-mach is 0.85", "max_mach is 0.82"]),
        ]:
            message = self.json("solve", *flags(**changes), code=INFEASIBLE)["message"]
            self.assertNotRegex(message, r"[a-z]\.[a-z]")
            for word in words:
                self.assertIn(word, message)
        bad = self.write(DISPATCH.replace("levels", 'min_cruise_time = "-3 min"\nlevels'))
        self.refused(": min_cruise_time must be finite and not negative (min_cruise_time is -3 min)", "plan", bad)

    def test_a_file_of_the_wrong_kind_is_called_that(self):
        invented = ROOT / "tests" / "data" / "invented"
        for command, file, words in [
            ("plan", self.write(b"GRIB\0\0\0\2\xff", "wind"), "a GRIB forecast"),
            ("plan", self.write(b"%PDF-1.7\n\xe2", "ofp"), "a PDF document"),
            ("plan", self.write("Dear all\n", "letter"), "text with no keys"),
            ("fly", self.write("I\n1100 Version\nCYCLE 2401\n", "route"), "a route"),
            ("plan", invented / "jet.OPF", "a BADA file"),
            ("plan", invented / "twin.xml", "a BADA file"),
            ("plan", SCENARIOS / "trainer.toml", "an aircraft"),
            ("fly", FOLDER / "filed_steps.json", "a SimBrief plan"),
        ]:
            self.refused(f"it is {words}, and not a scenario", command, file)
        self.refused("a scenario, and not an aircraft", "solve", *flags(aircraft=SCENARIOS / "airliner.toml"))
