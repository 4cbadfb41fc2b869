"""Routes by waypoint, in calm air."""

import csv
import io
import json

from harness import INFEASIBLE, SCENARIOS, ToolTest

EQUATOR_DEGREE = 111_319.49079  # m: WGS 84's radius of 6,378,137 m, times π/180


def scenario(*places, top="", levels='["FL300"]', profile=""):
    """Each place is a latitude, a longitude and any further keys."""
    return (f'version = 1\naircraft = "A320"\nmass = "62 t"\nci = "20 kg/min"\n{top}\n[profile]\n'
            f'start_altitude = "2000 ft"\nend_altitude = "2000 ft"\nlevels = {levels}\n{profile}\n'
            + "".join(f"[[waypoints]]\nlatitude = {text(north)}\nlongitude = {text(east)}\n"
                      + "\n".join(keys) + "\n" for north, east, *keys in places))


def text(angle):
    return json.dumps(angle if isinstance(angle, str) else f"{angle} deg")


class Waypoints(ToolTest):
    def test_a_route_is_the_trip_of_its_stretches(self):
        by_place = self.json("plan", self.write(scenario(
            (0, 178), (0, 178.5, 'name = "LOW"', 'max_altitude = "FL100"'), (0, 178.5), (0, -176),
            top='commands = [{at_time = "20 min", fix = 3, not_before = "53 min"}]')))
        by_distance = self.json("plan", self.write(
            scenario(top='commands = [{at_time = "20 min", fix = 1, not_before = "53 min"}]')
            + f'[[stretches]]\ndistance = "{EQUATOR_DEGREE / 2} m"\nfix = {{max_altitude = "FL100"}}\n'
              f'[[stretches]]\ndistance = "{5.5 * EQUATOR_DEGREE} m"\n'))
        self.assertAlmostEqual(by_place["distance"], 6 * EQUATOR_DEGREE, delta=0.01)
        self.assertAlmostEqual(by_place["cost"] / by_distance["cost"], 1, delta=1e-4)
        self.assertGreater(by_place["time"], 53 * 60 - 0.5)
        self.assertEqual([(fix["name"], fix["longitude_deg"]) for fix in by_place["fixes"]],
                         [("00N178E", 178), ("LOW", 178.5), ("0000N17830E", 178.5), ("00N176W", -176)])

    def test_the_track_is_written_for_maps_and_cut_at_the_date_line(self):
        trace = self.run_tool("plan", self.write(scenario((0, 178), (0, 180), (0, -177))),
                              "--csv", "--geojson", "track.json").stdout
        for row in csv.DictReader(io.StringIO(trace)):
            self.assertAlmostEqual(float(row["longitude_deg"]) % 360,
                                   178 + float(row["distance_m"]) / EQUATOR_DEGREE, delta=1e-7)
            self.assertEqual((float(row["latitude_deg"]), float(row["tailwind_m_s"])), (0, 0))
        track, *points = json.loads((self.here / "track.json").read_text())["features"]
        west, east = track["geometry"]["coordinates"]
        self.assertEqual([line[end][0] for line in (west, east) for end in (0, -1)], [178, 180, -180, -177])
        self.assertEqual(west[-1][1:], east[0][1:])
        self.assertEqual([abs(point["geometry"]["coordinates"][0]) for point in points], [178, 180, 177])

    def test_coordinates_as_people_type_them(self):
        forms = [("49.01 deg", "-2.51 deg"), ("49.01N", "2.51W"), ("N49°00.6'", "W002°30.6'"),
                 ("4900.6N", "00230.6W"), ("490036n", "0023036w"), ("49° 0′ 36″ N", "−2°30'36\""),
                 ("N 49 00.6", "357.49 E"), ("49.01° N", "W2.51"), ("+49.01 degrees", "2º30.6’W")]
        fixes = self.json("plan", self.write(scenario(*forms, ("4501N", "00230E"))))["fixes"]
        self.assertEqual({(fix["latitude_deg"], fix["longitude_deg"]) for fix in fixes[:-1]}, {(49.01, -2.51)})
        self.assertAlmostEqual(fixes[-1]["latitude_deg"], 45 + 1 / 60, delta=1e-7)
        for north in ["49.01", "49,01N", "4961N", "901N", "91N", "49E", "-49N", "N49S", "49.5°30'N", "N", ""]:
            self.refused(f'.toml:12: latitude: "{north}"', "plan", self.write(scenario((north, 0), (1, 1))))
        self.refused("07347W", "plan", self.write(scenario((0, "7347W"), (1, 1))))

    def test_semicircular_levels_follow_the_track(self):
        fixes = self.json("plan", self.write(scenario(
            ("30S", 0), ("34S", 1), ("38S", 2), ("42S", 1), ("46S", 0), levels='"semicircular"')))["fixes"]
        self.assertEqual([round(fixes[i]["altitude"] / 304.8) % 2 for i in (1, 3)], [1, 0])
        self.assertEqual(fixes[1]["latitude_deg"], -34)

    def test_failures_name_the_waypoint(self):
        self.refused(":15: waypoints[1] (FAR): it is antipodal", "plan",
                     self.write(scenario((10, 20), (-10, -160, 'name = "FAR"'))))
        self.refused("two different places", "plan", self.write(scenario((10, 20))))
        self.refused("2026-12-24T10:00:00Z", "plan",
                     self.write(scenario((0, 0), (0, 5), top="departure = 2026-12-24T10:00:00")))
        for flag in ("--weather", "--geojson"):
            self.refused("needs a scenario with [[waypoints]]", "plan", SCENARIOS / "short_haul.toml", flag, "x")
        self.refused("needs a file beside --json", "plan", SCENARIOS / "waypoints.toml", "--geojson", "--json")
        failed = self.json("plan", self.write(scenario(
            (0, 0), (0, 0.5, 'name = "HIGH"', 'min_altitude = "FL290"'), (0, 5))), code=INFEASIBLE)
        self.assertEqual(failed["failed_waypoint"], 1)
        self.assertIn("waypoints[1] (HIGH)", failed["message"])
