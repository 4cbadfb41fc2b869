import csv
import io

from harness import INFEASIBLE, ROOT, SCENARIOS, ToolTest

REFERENCES = ROOT / "tests" / "data" / "profiles"
SHORT_HAUL = (SCENARIOS / "short_haul.toml").read_text()


class Plan(ToolTest):
    def test_the_reference_flights(self):
        rows = list(csv.DictReader(io.StringIO((REFERENCES / "costs.csv").read_text())))
        self.assertEqual(len(rows), 12)
        for row in rows:
            cost = self.json("plan", REFERENCES / row["file"])["cost"]
            self.assertLess(abs(cost / float(row["cost"]) - 0.998), 0.003, row["file"])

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
            ("aircraft.max_thrust", '"A320"', '"gulfstream_iv"'),
        ]:
            self.refused(words, "plan", self.write(SHORT_HAUL.replace(old, new)))
        self.refused("econspeed plan", "fly", SCENARIOS / "short_haul.toml")
        self.refused("econspeed fly", "plan", SCENARIOS / "airliner.toml")
