"""The cost of delay, and time against fuel."""

from harness import SCENARIOS, ToolTest

LATE = (SCENARIOS / "late.toml").read_text()
LEG = """version = 1
aircraft = "A320"
mass = "64 t"
legs = [{distance = "900 nmi", altitude = "FL330"}]
[delay]
scheduled_time = "1h50min"
energy_price = "0.80/kg"
costs = [{delay = "0 min", cost = 0}, {delay = "1 h", cost = 1440}]
"""


class Delay(ToolTest):
    def test_a_straight_line_is_a_cost_index(self):
        found = self.json("fly", self.write(LEG))
        linear = self.json("fly", self.write(LEG[: LEG.index("[delay]")]), "--ci", "30 kg/min")
        self.assertAlmostEqual(found["time"], linear["time"], places=6)
        self.assertAlmostEqual(found["delay"], found["time"] - 6600)
        self.assertAlmostEqual(found["delay_money"], found["delay"] * 0.4)
        self.assertAlmostEqual(found["equivalent_cost_index"], linear["segments"][0]["start_cost_index"], places=1)

    def test_the_example_makes_its_connection(self):
        plan = self.json("plan", SCENARIOS / "late.toml")
        self.assertAlmostEqual(plan["delay"], 299.5, delta=0.5)
        self.assertAlmostEqual(plan["cost"] / (plan["energy"] + plan["delay_cost"]), 1)
        self.assertAlmostEqual(plan["delay_money"], 0.8 * plan["delay_cost"] * plan["fuel_mass"] / plan["energy"])
        self.assertIn("late, which costs", self.run_tool("plan", SCENARIOS / "late.toml").stdout)

    def test_a_price_and_a_time_as_people_write_them(self):
        expected = self.json("fly", self.write(LEG))["time"]
        for old, new in [
            ("0.80/kg", "800 EUR per t"),
            ("0.80/kg", "€0.362873896 / lb"),
            ("0.80/kg", "80/100 kg"),
            ("1440", '"€1,440"'),
            (
                '[delay]\nscheduled_time = "1h50min"',
                'departure = 2027-01-01T23:00:00Z\n[delay]\nscheduled_time = "00:50Z"',
            ),
            (
                '[delay]\nscheduled_time = "1h50min"',
                'departure = 2027-01-01T23:00:00Z\n[delay]\nscheduled_time = "22:50Z"',
            ),
        ]:
            self.assertAlmostEqual(self.json("fly", self.write(LEG.replace(old, new)))["time"], expected, places=4)

    def test_bad_input_names_its_key(self):
        for old, new, words in [
            ("0.80/kg", "0.80", "energy_price: give a price for each kg"),
            ("0.80/kg", "0/kg", "must be positive"),
            ("0.80/kg", "0,80/kg", "comma"),
            (
                '0.80/kg"\ncosts = [{delay = "0 min", cost = 0',
                '$1/kg"\ncosts = [{delay = "0 min", cost = "0 EUR"',
                "one currency",
            ),
            ('"1 h"', '"-1 h"', "costs must be in the order"),
            ("1440", '"2k"', "no sum of money"),
            ("scheduled_time", "schedule", "scheduled_time"),
        ]:
            self.refused(words, "fly", self.write(LEG.replace(old, new)))

    def test_a_range_of_cost_indices_trades_time_for_fuel(self):
        late = SCENARIOS / "late.toml"
        curve = self.json("plan", late, "--ci", "0:100:25kg/min", "--plot", "out")
        plain = self.write(LATE[: LATE.index("[delay]")] + LATE[LATE.index("[profile]") :])
        self.assertEqual(len(curve["rows"]), 5)
        for index, row in enumerate(curve["rows"]):
            self.assertEqual(row["time"], self.json("plan", plain, "--ci", f"{25 * index} kg/min")["time"])
        self.assertEqual(curve["optimum"]["time"], self.json("plan", late)["time"])
        self.assertTrue((self.here / "out" / "trade_off.png").read_bytes().startswith(b"\x89PNG"))
        self.assertEqual(len(self.run_tool("plan", plain, "--ci", "0:100:25kg/min", "--csv").stdout.splitlines()), 6)
        self.refused("over the limit", "plan", late, "--ci", "0:1e9:1kg/min")
