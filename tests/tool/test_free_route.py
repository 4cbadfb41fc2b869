"""Free routes through a GRIB file that is written here."""

import json
import math

import grib
from harness import ToolTest
from test_forecast import fields
from test_waypoints import scenario

PACIFIC = list(range(20, 62, 2)), list(range(150, 222, 2))
PLACES = [(36, 155), (36, 160, 'name = "OUT"'), (36, -150, "free = true"), (36, -145, 'name = "IN"')]


def jet_stream(north, *_):
    return 70 * math.exp(-(((north - 44) / 4) ** 2)), 0, 0


class FreeRoute(ToolTest):
    def setUp(self):
        super().setUp()
        grib.write(self.here / "wind.grib", fields(jet_stream, PACIFIC).values())

    def route(self, top=""):
        text = scenario(*PLACES, top=f'weather = "wind.grib"\n{top}')
        return self.write(text.replace('"A320"', '"B789"').replace("62 t", "200 t"))

    def test_the_track_is_in_every_output(self):
        plan = self.json("plan", self.route(), "--write-scenario", "own.toml", "--geojson", "map.json", "--plot", "out")
        names = [fix["name"] for fix in plan["fixes"]]
        self.assertEqual([*names[:2], *names[-2:]], ["36N155E", "OUT", "36N150W", "IN"])
        self.assertAlmostEqual(max(fix["latitude_deg"] for fix in plan["fixes"]), 44, delta=0.5)
        direct = self.json("plan", self.write(self.route().read_text().replace("true", "false"), "direct.toml"))
        self.assertEqual(plan["geodesic"]["cost"], direct["cost"])
        self.assertEqual(plan["saving"], direct["cost"] - plan["cost"])
        self.assertGreater(plan["saving"], 0.02 * plan["cost"])

        written = self.json("plan", "own.toml")
        self.assertEqual([fix["name"] for fix in written["fixes"]], names)
        self.assertAlmostEqual(written["cost"] / plan["cost"], 1, places=6)
        features = json.loads((self.here / "map.json").read_text())["features"]
        self.assertEqual([one["properties"]["name"] for one in features[1:]], names)
        self.assertTrue((self.here / "out" / "map.png").read_bytes().startswith(b"\x89PNG"))

    def test_a_command_keeps_its_fix(self):
        due = self.json("plan", self.route())["fixes"][-2]["time"] + 200
        route = self.route(f'commands = [{{at_time = "1 h", fix = 2, arrival_time = "{due} s"}}]')
        for plan in self.json("plan", route, "--write-scenario", "own.toml"), self.json("plan", "own.toml"):
            self.assertAlmostEqual(plan["fixes"][-2]["time"], due, delta=0.5)

    def test_the_flag_frees_every_leg_of_a_dispatch(self):
        text = self.route().read_text().replace("free = true", "").replace('mass = "200', 'zero_fuel_mass = "160')
        plan = self.json("plan", self.write(text), "--free-route")
        self.assertLess(plan["fuel"]["block"], 0.98 * self.json("plan", self.write(text))["fuel"]["block"])

    def test_where_it_cannot_apply_it_says_so(self):
        calm = self.run_tool("plan", self.write(scenario((0, 0), (0, 9))), "--free-route")
        self.assertIn("a free leg is the geodesic", calm.stderr)
        self.refused("no leg ends at the first", "plan", self.write(scenario((0, 0, "free = true"), (0, 9))))
        self.refused("true or false", "plan", self.write(scenario((0, 0), (0, 9, 'free = "yes"'))))
