"""The scenarios that each release added still open. results.csv has what release 1.2, or their own if later, made of them."""

import csv

from harness import ROOT, ToolTest

RELEASED = ROOT / "tests" / "data" / "released"


class Released(ToolTest):
    def test_each_scenario_gives_its_flight(self):
        rows = list(csv.DictReader((RELEASED / "results.csv").read_text().splitlines()))
        # trainer.toml is the aircraft of electric.toml.
        self.assertEqual(len(rows), len(list(RELEASED.glob("*/*.toml"))) - 1)
        for row in rows:
            flight = self.json(row["command"], RELEASED / row["file"])
            if flight["aircraft"] == "velis_electro" and row["file"] < "1.3":
                flight = self.json(row["command"], RELEASED / row["file"], "--aircraft", RELEASED / "velis_1_2.toml")
            # The rules of whole flights have changed since.
            tolerance = 1e-4 if row["command"] == "fly" else 0.03
            for key in ("time", "energy"):
                self.assertAlmostEqual(flight[key] / float(row[key]), 1, delta=tolerance, msg=row["file"])
