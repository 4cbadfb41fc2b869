"""The plan in tests/data/simbrief is invented, in SimBrief's two formats."""

import copy
import json

from harness import ROOT, SCENARIOS, ToolTest

FOLDER = ROOT / "tests" / "data" / "simbrief"
PLAN = json.loads((FOLDER / "invented.json").read_text())
XML = (FOLDER / "invented.xml").read_text()
FEET, POUND, HEATING_VALUE = 0.3048, 0.45359237, 43.13e6

STRETCH = """[[stretches]]
distance = "{} nmi"
track = "{} deg"
weather = [{{altitude = "0 ft", wind_from = "90 deg", wind_speed = "5 kt", isa_offset = "0 K"}},
           {{altitude = "FL340", wind_from = "270 deg", wind_speed = "{} kt", temperature = "223.15 K"}}]
"""
BY_HAND = """version = 1
aircraft = {preset = "B738", max_mass = "174000 lb"}
mass = "141000 lb"
ci = "3000 lb/h"
[profile]
start_phase = "takeoff"
start_altitude = "-11 ft"
end_phase = "landing"
end_altitude = "1200 ft"
""" + "".join(STRETCH.format(*leg) + own + "\n" for *leg, own in [
    (60, 54, 60, 'levels = ["FL290"]'), (140, 90, 80, 'levels = ["FL290"]\nfix = {altitude = "FL290", phase = "cruise"}'),
    (300, 200, 40, 'levels = ["FL300"]'), (100, 200, 20, 'levels = ["FL300"]')])


def changed(path, value=None):
    """The plan with one field replaced, or without it."""
    plan = holder = copy.deepcopy(PLAN)
    *parents, last = [int(key) if key.isdigit() else key for key in path.split(".")]
    for key in parents:
        holder = holder[key]
    if value is None:
        del holder[last]
    else:
        holder[last] = value
    return plan


def levels_flown(plan):
    return [round(phase["start"]["altitude"] / FEET / 100) for phase in plan["phases"] if phase["kind"] == "cruise"]


class SimBrief(ToolTest):
    def plan(self, plan=PLAN, *flags):
        return self.json("plan", self.write(json.dumps(plan), "plan"), *flags)

    def test_as_filed_it_is_the_trip_written_by_hand(self):
        found, expected = self.plan(PLAN, "--as-filed"), self.json("plan", self.write(BY_HAND))
        for key in ("cost", "fuel_mass", "time", "takeoff_mass", "cost_index"):
            self.assertAlmostEqual(found[key] / expected[key], 1, 4, key)
        self.assertEqual(found["filed"], {"fuel_mass": 9000 * POUND, "time": 5400})
        self.assertEqual([fix["name"] for fix in found["fixes"]], ["ALPHA", "1", "BRAVO", "3", "BBBB"])
        done = self.run_tool("plan", FOLDER / "invented.xml")
        self.assertRegex(done.stdout, r"trip fuel, kg +\d+ +4082 ")
        self.assertIn("30 x 100 lb/h", done.stderr)

    def test_the_levels_are_those_of_the_fix_behind(self):
        plan = self.plan()
        self.assertLess(plan["cost"], self.plan(PLAN, "--as-filed")["cost"])
        self.assertEqual(levels_flown(plan)[-1], 360)
        self.assertIn(round(plan["fixes"][2]["altitude"] / FEET / 100), range(330, 361))
        bare = copy.deepcopy(PLAN)
        for fix in bare["navlog"]["fix"]:
            fix["fir_valid_levels"] = {}
        self.assertIn(levels_flown(self.plan(bare))[-1], (360, 380, 400))

    def test_every_form_gives_one_result(self):
        expected = self.plan()
        bare = changed("times.est_time_enroute", "01:30:00")
        bare["navlog"] = [{**fix, "wind_data": fix["wind_data"]["level"]} for fix in PLAN["navlog"]["fix"]]
        for form in (bare, {"OFP": PLAN}, changed("weights.est_tow", 141000)):
            self.assertEqual(self.plan(form), expected)
        for encoding in ("utf-8", "utf-8-sig", "utf-16"):
            self.assertEqual(self.json("plan", self.write(XML.encode(encoding), "plan.toml")), expected)
        lone = changed("navlog.fix", {**PLAN["navlog"]["fix"][3], "wind_data": {"level": {
            "altitude": "0", "wind_dir": "0", "wind_spd": "0", "oat": "15"}}})
        self.assertEqual(len(self.plan(lone)["fixes"]), 1)

    def test_the_cost_index_and_a_fixed_mach(self):
        self.assertAlmostEqual(self.plan(changed("aircraft.icaocode", "A320"))["cost_index"], 30 * HEATING_VALUE / 60, 3)
        for profile, mach in (("M76", 0.76), ("M.745", 0.745)):
            plan = self.plan(changed("general", {"cruise_profile": profile, "costindex": {}}))
            for phase in plan["phases"]:
                if phase["kind"] == "cruise":
                    self.assertAlmostEqual(phase["end"]["mach"], mach, 4)

    def test_flags_replace_what_a_file_says(self):
        flags = ("--aircraft", "a320", "--mass", "60 t", "--ci", "1 MW")
        for file in (self.write(json.dumps(changed("aircraft.icaocode", "MD11")), "plan"), SCENARIOS / "long_haul.toml"):
            short = self.write(file.read_text().replace("000 km", "00 km").replace("00 nmi", "0 nmi"))
            plan = self.json("plan", short, *flags)
            self.assertEqual((plan["aircraft"], plan["takeoff_mass"], plan["cost_index"]), ("A320", 60e3, 1e6))

    def test_the_written_scenario_is_the_same_flight(self):
        quoted = changed("navlog.fix.0.ident", 'A"\\\nB')
        for flags in ((), ("--as-filed", "--aircraft", "A321", "--ci", "9 kg/min")):
            plan = self.plan(quoted, "--write-scenario", "trip.toml", "--force", *flags)
            self.assertEqual(self.json("plan", "trip.toml"), {**plan, "filed": None})
        self.refused("overwrite", "plan", "plan", "--write-scenario", "plan")
        self.refused("is for a SimBrief plan", "plan", "trip.toml", "--as-filed")

    def test_a_missing_or_wrong_field_is_named(self):
        fix = "navlog.fix.2."
        for path in ["params.units", "aircraft.icaocode", "general.costindex", "origin.elevation", "navlog",
                     "fuel.enroute_burn", "times.est_time_enroute", *(f"weights.{key}" for key in PLAN["weights"]),
                     *(fix + key for key in ("ident", "stage", "distance", "track_true", "altitude_feet", "wind_data")),
                     fix + "wind_data.level.1.oat"]:
            for value in (None, {}):
                self.refused(path.split(".")[-1] + ": missing", "plan", self.write(json.dumps(changed(path, value))))
        for words, path, value in [("kgs or lbs", "params.units", "t"), ('no model of "MD11"', "aircraft.icaocode", "MD11"),
                                   ("fix[2].distance: -4 must lie", fix + "distance", "-4"),
                                   ("no plain number", "weights.est_tow", "141,000"),
                                   ("below est_tow", "weights.est_zfw", "141000"),
                                   ("row before", fix + "wind_data.level.1.altitude", "0"),
                                   ("h:mm:ss", "times.est_time_enroute", "1:30")]:
            self.refused(words, "plan", self.write(json.dumps(changed(path, value))))

    def test_other_files_are_refused(self):
        for words, content in [("no SimBrief plan", '{"a": 1}'), ("no SimBrief plan", "[1, 2]"), ("no SimBrief plan", "<gpx/>"),
                               ("Unknown UserID", '{"fetch": {"status": "Error: Unknown UserID"}}'),
                               ("truncated", XML[:900]), ("bad JSON", json.dumps(PLAN)[:900]), ("is empty", ""),
                               ("nesting", "<a>" * 100_000), ("nesting", '{"a":' + "[" * 100_000 + "]" * 100_000 + "}"),
                               ("8 MiB", XML + " " * 2**23), ("more than once", XML.replace("<units>", "<units>kgs</units><units>"))]:
            self.refused(words, "plan", self.write(content))
