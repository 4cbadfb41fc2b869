"""The route files of other planners, each against the same route typed as a scenario."""

from harness import ROOT, ToolTest

FLIGHT = ("--aircraft", "A320", "--mass", "62 t", "--ci", "20 kg/min")
POINTS = [
    ("WEST", -10.5, 178.25, 500),
    ("ALPHA", -10.0, -179.5, 24000),
    ("BRAVO", -9.75, -177.0, 31000),
    ("EAST", -9.0, -174.125, 1000),
]
START = 'version = 1\naircraft = "A320"\nmass = "62 t"\nci = "20 kg/min"\n'
FMS = (ROOT / "tests" / "data" / "routes" / "invented.fms").read_text()


def each(form, points=POINTS):
    def sexagesimal(angle, signs):
        return f"{signs[angle < 0]}{int(abs(angle))}° {int(abs(angle) % 1 * 60)}' {abs(angle) * 3600 % 60:.2f}\""

    return "".join(
        form.format(
            name=name,
            north=north,
            east=east,
            feet=feet,
            metres=feet * 0.3048,
            kind="AIRPORT" if feet < 2000 else "INT",
            type="Airport" if feet < 2000 else "User",
            code=1 if feet < 2000 else 11,
            place=f"{sexagesimal(north, 'NS')},{sexagesimal(east, 'EW')}",
        )
        for name, north, east, feet in points
    )


def typed(levels='"semicircular"', start=500):
    return (
        f'{START}[profile]\nstart_phase = "takeoff"\nend_phase = "landing"\nlevels = {levels}\n'
        f'start_altitude = "{start} ft"\nend_altitude = "1000 ft"\n'
    ) + each('[[waypoints]]\nname = "{name}"\nlatitude = "{north} deg"\nlongitude = "{east} deg"\n')


LNM_POINT = '<Ident>{name}</Ident><Type>{kind}</Type><Pos Lon="{east}" Lat="{north}" Alt="{feet}"/>'
FILES = {
    "fms 1100": FMS,
    "fms 3": "A\r\n3 version\r\n1\r\n4\r\n" + each("{code} {name} {feet} {north} {east}\r\n") + "0 ---- 0 0 0\r\n",
    "lnmpln": "<LittleNavmap><Flightplan><Header><CruisingAlt>31000</CruisingAlt></Header><Alternates>"
    + each(f"<Alternate>{LNM_POINT}</Alternate>", POINTS[:1])
    + "</Alternates><Waypoints>"
    + each(f"<Waypoint>{LNM_POINT}</Waypoint>")
    + "</Waypoints></Flightplan></LittleNavmap>",
    "pln": "<SimBase.Document><FlightPlan.FlightPlan><CruisingAlt>31000.000</CruisingAlt>"
    + each("<DepartureID>{name}</DepartureID><DepartureLLA>{north} , {east},+{feet}</DepartureLLA>", POINTS[:1])
    + each(
        '<ATCWaypoint id="{name}"><ATCWaypointType>{type}</ATCWaypointType>'
        "<WorldPosition>{place},+{feet:09.2f}</WorldPosition></ATCWaypoint>",
        POINTS[1:],
    )
    + "</FlightPlan.FlightPlan></SimBase.Document>",
    "fpl": "<flight-plan><waypoint-table>"
    + each(
        "<waypoint><identifier>{name}</identifier><type>{kind}</type><lat>{north}</lat><lon>{east}</lon>"
        "<elevation>{metres}</elevation></waypoint>",
        [("ALPHA", 50, 8, 0), *sorted(POINTS)],
    )
    + "</waypoint-table><route>"
    + each(
        "<route-point><waypoint-identifier>{name}</waypoint-identifier><waypoint-type>{kind}</waypoint-type></route-point>"
    )
    + "</route></flight-plan>",
    "gpx": '<gpx><trk><trkseg><trkpt lat="1" lon="2"/></trkseg></trk><rte>'
    + each('<rtept lat="{north}" lon="{east}"><ele>{metres}</ele><name>{name}</name></rtept>')
    + "</rte></gpx>",
}


class Routes(ToolTest):
    def assert_same(self, found, expected):
        self.assertEqual([fix["name"] for fix in found["fixes"]], [fix["name"] for fix in expected["fixes"]])
        self.assertAlmostEqual(found["cost"] / expected["cost"], 1, places=9)

    def test_each_format_is_the_route_typed_by_hand(self):
        expected = self.json("plan", self.write(typed()))
        filed = self.json("plan", self.write(typed('["FL310"]')))
        self.assertGreater(filed["cost"], expected["cost"])
        for name, text in FILES.items():
            with self.subTest(name):
                file = self.write(text, "route")
                self.assert_same(self.json("plan", file, *FLIGHT), expected)
                self.assert_same(self.json("plan", self.write(START + 'route = "route"')), expected)
                if name == "fpl":
                    self.refused("no cruise level", "plan", file, *FLIGHT, "--as-filed")
                else:
                    self.assert_same(self.json("plan", file, *FLIGHT, "--as-filed"), filed)

    def test_sea_level_stands_in_for_an_elevation_until_one_is_given(self):
        file = self.write(FMS.replace("500.000000 -10.5", "0.000000 -10.5"), "route")
        self.assertIn("no elevation for WEST, so sea level", self.run_tool("plan", file, *FLIGHT).stderr)
        self.assert_same(self.json("plan", file, *FLIGHT), self.json("plan", self.write(typed(start=0))))
        scenario = self.write(START + 'route = "route"\nprofile.start_altitude = "500 ft"', "own.toml")
        self.assertEqual(self.run_tool("plan", scenario).stderr, "")
        self.assert_same(self.json("plan", scenario), self.json("plan", self.write(typed())))

    def test_it_is_written_as_a_scenario_and_never_over(self):
        file = self.write(FMS, "route")
        found = self.json("plan", file, *FLIGHT, "--as-filed", "--write-scenario", "own.toml")
        self.assertEqual(self.json("plan", "own.toml"), found)
        self.refused("the route", "plan", self.write(START + 'route = "route"'), "--csv", file, "--force")

    def test_what_cannot_be_used_says_why(self):
        for text, words in [
            (FILES["pln"].replace("WorldPosition", "Other"), "no coordinates"),
            ("(FPL-ABC123-IS\n-A320/M-SDFG/S\n-EDDF1000\n-N0450F350 ANEKI Y163 NATOR\n-LIRF0130)", "ICAO flight plan"),
            ("EDDF N0450F350 ANEKI Y163 NATOR LIRF\n", "ICAO flight plan"),
            (FMS[: FMS.index("1 EAST")], "truncated"),
            (FMS.replace("-9.750000", "-99.75"), "route:9: -99.75 must lie"),
            (FMS.replace("-9.750000", "-9,75"), "no plain number"),
            (FILES["gpx"].replace("rte>", "trk>"), "no route"),
            (FILES["fpl"].replace("<identifier>BRAVO", "<identifier>OTHER"), "no coordinates for BRAVO"),
        ]:
            self.refused(words, "plan", self.write(text, "route"), *FLIGHT)
        self.refused("--mass: missing", "plan", self.write(FMS, "route"), *FLIGHT[:2])
