"""Runway to runway, and the fuel to load."""

import random

from harness import INFEASIBLE, SCENARIOS, ToolTest

DISPATCH = (SCENARIOS / "dispatch.toml").read_text()
KNOT = 1852 / 3600
RESERVES = ("contingency", "alternate", "final_reserve", "extra")
TRIP = """version = 1
aircraft = "{code}"
{load}
[profile]
start_phase = "takeoff"
start_altitude = "{start} ft"
end_phase = "landing"
end_altitude = "500 ft"
levels = "westbound"
[[stretches]]
distance = "{miles} nmi"
"""


class Dispatch(ToolTest):
    def types(self):
        return [entry for entry in self.json("aircraft")["aircraft"] if "takeoff_flow" in entry]

    def test_the_highest_cost_index_flies_at_the_margin_under_vmo(self):
        for entry in self.types():
            load = f'mass = "{entry["max_landing_mass"]} kg"\nci = "5000 kg/min"'
            trip = TRIP.format(code=entry["aircraft"], load=load, start=0, miles=400).replace('"westbound"', '["FL200"]')
            trace = self.run_tool("plan", self.write(trip), "--csv").stdout
            fastest = max(float(row.split(",")[4]) for row in trace.splitlines()[1:])
            self.assertAlmostEqual(fastest / KNOT, 0.975 * entry["max_cas"] / KNOT, 3, entry["aircraft"])

    def test_the_mass_found_flies_the_same_trip_and_lands_with_the_reserves(self):
        draw = random.Random(17)
        for entry in self.types()[::6]:
            zero_fuel = round(entry["empty_mass"] + draw.uniform(0, 0.5) * (entry["max_zero_fuel_mass"] - entry["empty_mass"]))
            load = (f'zero_fuel_mass = "{zero_fuel} kg"\nci = "{draw.uniform(0, zero_fuel / 2000)} kg/min"\n'
                    f'fuel = {{alternate = "{draw.randint(25, 200)} nmi", taxi = "100 kg"}}')
            file = self.write(TRIP.format(code=entry["aircraft"], load=load, start=draw.randint(0, 6000),
                                          miles=draw.randint(100, 4000 if entry["max_mass"] > 200e3 else 900)))
            plan = self.json("plan", file)
            fuel, again = plan["fuel"], self.json("plan", file, "--mass", f"{plan['takeoff_mass']} kg")
            self.assertEqual((again["phases"], fuel["extra"]), (plan["phases"], 0))
            self.assertAlmostEqual(fuel["trip"], again["fuel_mass"], 6)
            self.assertAlmostEqual(again["final_mass"], zero_fuel + sum(fuel[part] for part in RESERVES), delta=5)
            self.assertAlmostEqual(fuel["block"], plan["takeoff_mass"] - zero_fuel + 100, delta=5)

    def test_the_table_and_its_forms(self):
        text = self.run_tool("plan", SCENARIOS / "dispatch.toml").stdout
        for pattern in (r"contingency +\d+  5% of the trip", r"final reserve +\d+  30 min", r"taxi +200", "take-off mass 66"):
            self.assertRegex(text, pattern)
        given = DISPATCH.replace('"5%"', '"300 kg"').replace('"120 nmi"', '"1 t"').replace('"30 min"', '"2000 lb"\nextra = "0.5 t"')
        fuel = self.json("plan", self.write(given))["fuel"]
        self.assertEqual([round(fuel[part]) for part in RESERVES], [300, 1000, 907, 500])
        timed = self.json("plan", self.write(DISPATCH.replace('ci = "20 kg/min"', 'arrival_time = "100 min"')))
        self.assertAlmostEqual(timed["time"], 6000, delta=0.5)
        self.assertGreater(timed["fuel"]["block"], timed["fuel_mass"])
        commanded = self.json("plan", self.write(DISPATCH + '[[commands]]\nat_time = "40 min"\nlevel = "FL290"'))
        self.assertGreater(commanded["fuel_mass"], commanded["planned_fuel"]["trip"] + 50)

    def test_an_electric_aircraft_gets_its_charge(self):
        trip = (SCENARIOS / "electric_trip.toml").read_text() + '[fuel]\nfinal_reserve = "10 min"\nalternate = "0 kWh"\ntaxi = "0.2 kWh"'
        plan = self.json("plan", self.write(trip.replace("14 kWh", "22 kWh")))
        self.assertEqual((plan["takeoff_mass"], plan["fuel"]["trip"], plan["fuel"]["taxi"]), (600, plan["energy"], 720e3))
        self.assertIn("the charge needed is", self.run_tool("plan", self.write(trip), code=INFEASIBLE).stderr)

    def test_keys_beside_the_preset_replace_the_limits(self):
        for key, words in (("max_mass", "MTOW"), ("max_landing_mass", "MLW"), ("max_zero_fuel_mass", "MZFW"), ("fuel_capacity", "tanks")):
            limit = {"max_mass": 66, "fuel_capacity": 6}.get(key, 59)
            file = self.write(DISPATCH.replace('"A320"', f'{{preset = "A320", {key} = "{limit} t"}}'))
            self.assertRegex(self.json("plan", file, code=INFEASIBLE)["message"], rf"is \d+ kg over .*{words}")

    def test_bad_files(self):
        for words, old, new in [("does not go with mass", "ci =", 'mass = "66 t"\nci ='),
                                ("needs zero_fuel_mass", "zero_fuel_mass", "mass"),
                                ("a share of the trip", '"5%"', "5"), ("must not be negative", '"5%"', '"-5%"'),
                                ("a distance such as", '"120 nmi"', '"20 min"'), ('nearest is "taxi"', "taxi", "taxy"),
                                ('give "landing"', '"landing"', '"takeoff"'),
                                ("each time of cycle", "levels", 'cycle.takeoff_time = "0 s"\nlevels')]:
            self.refused(words, "plan", self.write(DISPATCH.replace(old, new)))
