import csv
import io
import re
import statistics

from harness import INFEASIBLE, ROOT, SCENARIOS, ToolTest

REFERENCES = ROOT / "tests" / "data" / "profiles"
RESTRICTED = ROOT / "tests" / "data" / "restricted"
FAULTS = ROOT / "tests" / "data" / "faults"
UNDER_ATC = SCENARIOS / "departure_to_arrival.toml"
FEET, KNOT = 0.3048, 1852 / 3600
SHORT_HAUL = (SCENARIOS / "short_haul.toml").read_text()


class Plan(ToolTest):
    def test_the_references(self):
        """A finer search found them with no speed margin or flat rating, and could cruise slowly."""
        for folder, count in ((REFERENCES, 12), (RESTRICTED, 10)):
            excess = []
            for row in csv.DictReader(io.StringIO((folder / "costs.csv").read_text())):
                text = (folder / row["file"]).read_text().replace("[profile]", '[profile]\nspeed_margin = "0%"')
                text = text.replace('kg"}', 'kg", flat_rating = "0 K"}', 1)
                cost = self.json("plan", self.write(text))["cost"]
                excess.append(cost / float(row["cost"]) - 1)
                if folder == REFERENCES:
                    # Release 1.1 had the same file with the type's name alone, which now brings its true limits.
                    released, changes = re.subn(r'\{preset = ("\w+"),.*\}', r'{preset = \1, flat_rating = "0 K"}', text)
                    self.assertEqual(changes, 1)
                    self.assertLess(abs(self.json("plan", self.write(released))["cost"] / cost - 1), 0.003, row["file"])
            self.assertEqual(len(excess), count)
            self.assertLess(abs(statistics.median(excess)), 0.001)
            self.assertLess(max(excess), 0.02)
            self.assertGreater(min(excess), -0.005)

    def test_trips_that_are_easy_to_get_wrong(self):
        """Each file says what is right. The bounds on fuel are its figures, with 10 kg for a start in flight.

        late_arrival is 4 kg over its file's figure, which cruises on the buffet limit. A plan keeps 0.25% of lift in hand.
        """
        descent = FAULTS / "replan_climbs_back.toml"
        plans = {path.stem: self.json("plan", path) for path in FAULTS.glob("*.toml") if path != descent}
        plans["descent"] = self.json("plan", self.write(
            descent.read_text().replace("[profile]", '[profile]\nstart_phase = "descent"')))
        self.assertEqual(len(plans), 11)
        for name, most in {"heavy_climb": 93_500, "late_arrival": 4396 * 1.001, "late_arrival_dear": 4734,
                           "more_levels_dearer": 37_679 * 0.999, "replan_off_level": 318, "descent": 371}.items():
            self.assertLess(plans[name]["fuel_mass"], most, name)
        for name, plan in plans.items():
            kinds = [phase["kind"] for phase in plan["phases"]]
            self.assertGreaterEqual(min(p["end"]["time"] - p["start"]["time"] for p in plan["phases"]), 1, name)
            if name.startswith("replan") or name == "descent":
                self.assertFalse({"climb", "step_climb", "speed_brake_descent"} & set(kinds), name)
        (cruise,) = [phase for phase in plans["mach_hunting"]["phases"] if phase["kind"] == "cruise"]
        self.assertAlmostEqual(cruise["end"]["mach"], 0.755, delta=0.01)

    def test_fixes_and_commands(self):
        plan = self.json("plan", UNDER_ATC)
        fixes = {fix["name"]: fix for fix in plan["fixes"]}
        self.assertEqual(list(fixes), ["ALPHA", "BRAVO", "CHARLIE", "DELTA", "ECHO", "FOXTROT"])
        self.assertAlmostEqual(fixes["ALPHA"]["altitude"], 5000 * FEET, 6)
        self.assertLessEqual(fixes["ECHO"]["calibrated_airspeed"], 250.001 * KNOT)
        self.assertAlmostEqual(plan["commands"][1]["altitude"], 33_000 * FEET, 6)
        self.assertIsInstance(plan["arrival_shift"], float)
        text = self.run_tool("plan", UNDER_ATC, "--plot", "out").stdout
        marks = (self.here / "out" / "marks.tsv").read_text()
        for words in ("BRAVO", "CI 60 kg/min", "270 kt"):
            self.assertIn(words, text)
            self.assertIn(words, marks)
        high = self.write(UNDER_ATC.read_text().replace('"FL140"', '"FL300"'))
        self.assertRegex(self.run_tool("plan", high, code=INFEASIBLE).stderr, r"missed by \d+ ft \(min_altitude is FL300\), at BRAVO")

    def test_bad_fixes_and_commands(self):
        for words, old, new in [
            ('the nearest is "max_cas"', 'max_cas = "220 kt"', 'max_ca = "220 kt"'),
            ("does not go with", 'min_altitude = "FL140"', 'min_altitude = "FL140", altitude = "FL150"'),
            ("write a table", '{name = "CHARLIE"}', '"CHARLIE"'),
            ('"climb" or "cruise" or "descent"', 'name = "CHARLIE"', 'phase = "level"'),
            ("give at least one", '["FL290", "FL310", "FL330", "FL350"]', "[]"),
            ("name of a fix", "resume = true", 'fix = "ZULU"\nnot_before = "1 h"'),
            ("cruise_mach is 78", "[profile]", "[profile]\ncruise_mach = 78"),
        ]:
            self.refused(words, "plan", self.write(UNDER_ATC.read_text().replace(old, new)))

    def test_the_shipped_scenarios_with_their_traces(self):
        for name in ("short_haul", "long_haul", "electric_trip"):
            plan = self.json("plan", SCENARIOS / f"{name}.toml", "--csv", "t.csv")
            rows = list(csv.DictReader(io.StringIO((self.here / "t.csv").read_text())))
            times = {float(row["time_s"]) for row in rows}
            for phase in plan["phases"]:
                self.assertLessEqual({phase["start"]["time"], phase["end"]["time"]}, times)
            self.assertAlmostEqual(float(rows[-1]["mass_kg"]), plan["final_mass"], 6)

    def test_the_text_and_the_picture(self):
        done = self.run_tool("plan", SCENARIOS / "short_haul.toml", "--plot", "out")
        for words in ("climb", "cruise", "FL3", "Top of descent"):
            self.assertIn(words, done.stdout)
        self.assertGreater((self.here / "out" / "profile.png").stat().st_size, 5000)

    def test_a_glyph_that_no_font_has_is_drawn_as_a_question_mark(self):
        def plot(name):
            named = re.sub(r"(?m)^name = .*\n", "", SHORT_HAUL).replace("version = 1", f'version = 1\nname = "{name}"')
            done = self.run_tool("plan", self.write(named), "--plot", "out")
            return done.stderr, (self.here / "out" / "profile.png").read_bytes()

        note, picture = plot("Z\u00fcrich \u0378\U000e0fff")  # the last two are unassigned
        self.assertIn("no font", note)
        self.assertEqual(plot("Z\u00fcrich ??"), ("", picture))
        self.assertNotEqual(plot("Z?rich ??")[1], picture)

    def test_an_arrival_time(self):
        one_level = SHORT_HAUL.replace('"eastbound"', '["FL350"]')
        plan = self.json("plan", self.write(one_level.replace('ci = "20 kg/min"', "arrival_time = 01:32:00")))
        self.assertAlmostEqual(plan["time"], 92 * 60, delta=0.5)
        early = self.write(one_level.replace('ci = "20 kg/min"', 'arrival_time = "1 h"'))
        self.assertIn("the earliest is 1:", self.run_tool("plan", early, code=INFEASIBLE).stderr)

    def test_bad_files(self):
        for words, old, new in [
            ("stretches[1]: weather[1]", '"FL340"', '"-100 ft"'),
            ("weather[1]", '"45 kt"', "45"),
            ("levels: item 1", '"eastbound"', '["FL350", 370]'),
            ("track: missing", 'headwind = "45 kt"', 'wind_from = "9 deg", wind_speed = "9 kt"'),
            ("needs max_thrust", '"A320"', '"gulfstream_iv"'),
        ]:
            self.refused(words, "plan", self.write(SHORT_HAUL.replace(old, new)))
        self.refused("econspeed plan", "fly", SCENARIOS / "short_haul.toml")
        self.refused("econspeed fly", "plan", SCENARIOS / "airliner.toml")
