import csv
import io
import json
import shutil

from harness import BAD_INPUT, INFEASIBLE, SCENARIOS, ToolTest, flags

# Every key of version 1. Later versions must still read this, unchanged.
VERSION_1 = """version = 1
name = "Zürich – Genève"
mass = "64 t"
energy = "9 t"
ci = "20 kg/min"
commanded_ci = "30 kg/min"
time_constant = "inf"
[aircraft]
name = "Jet"
kind = "fuel"
wing_area = "124 m²"
cd0 = 0.018
cd2 = 0.039
critical_mach = 0.69
tsfc = "15.4 g/kN/s"
tsfc_per_speed = "0 kg/J"
heating_value = "43 MJ/kg"
min_speed = "100 m/s"
max_speed = "600 kt"
max_cas = "350 kt"
max_mach = 0.82
max_lift_coefficient = 1.5
[[legs]]
name = "First"
distance = "1 km"
altitude = "FL370"
isa_offset = "0 K"
tailwind = "0 kt"
crosswind = "0 kt"
min_speed = "M0.6"
[[legs]]
distance = "10 km"
density = "0.4 kg/m3"
temperature = "-50 C"
gravity = "9.8 m/s2"
track = "0 deg"
wind_from = "0 deg"
wind_speed = "20 m/s"
[[legs]]
distance = "10 km"
altitude = "FL90"
headwind = "5 kt"
max_cas = "250 kt"
[[commands]]
at_distance = "2 km"
ci = "40 kg/min"
time_constant = "10 s"
[[commands]]
at_time = "20 s"
arrival_time = "125 s"
"""
AIRLINER = (SCENARIOS / "airliner.toml").read_text()


class Fly(ToolTest):
    def test_the_papers_scenarios_give_table_ii(self):
        for name, speeds in (("paper_fuel", (283.03, 398.24, 345.16)),
                             ("paper_electric", (84.21, 96.02, 90.42))):
            segments = self.json("fly", SCENARIOS / f"{name}.toml")["segments"]
            self.assertEqual(len(segments), 3)
            for segment, speed in zip(segments, speeds):
                self.assertAlmostEqual(segment["airspeed"] * 3.6, speed, delta=0.01)

    def test_the_other_scenarios(self):
        self.assertAlmostEqual(self.json("fly", SCENARIOS / "airliner.toml")["time"], 137 * 60, 5)
        self.assertAlmostEqual(self.json("fly", SCENARIOS / "electric.toml")["energy"], 36e6, 4)
        self.assertIn("Arrival at 2:17:00", self.run_tool("fly", SCENARIOS / "airliner.toml").stdout)

    def test_version_1_opens_whole(self):
        flight = self.json("fly", self.write(VERSION_1))
        self.assertEqual((flight["name"], flight["aircraft"]), ("Zürich – Genève", "Jet"))
        self.assertAlmostEqual(flight["segments"][0]["mach"], 0.774, 3)
        self.assertAlmostEqual(flight["time"], 125, 6)

    def test_encodings_give_the_same_result(self):
        expected = self.json("fly", self.write(VERSION_1))
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32-le",
                         "utf-32-be", "cp1252"):
            for line_end in ("\n", "\r\n"):
                content = VERSION_1.replace("\n", line_end).encode(encoding)
                self.assertEqual(self.json("fly", self.write(content)), expected, encoding)

    def test_bad_files_are_refused_with_their_line(self):
        for words, old, new in [
            (':26: altitdue: unknown key here; the nearest is "altitude"', "altitude", "altitdue"),
            (":12: efficiency: unknown key", "cd0", "efficiency"),
            (':5: ci: "20" has no unit', '"20 kg/min"', "20"),
            (":23: distance: missing", 'distance = "1 km"', ""),
            (":1: version: this program reads", "version = 1", "version = 2"),
            ("version: missing", "version = 1", ""),
            (":3: ", '"64 t"', "64 t"),
            (": cd2 must be", "cd2 = 0.039", ""),
        ]:
            self.refused(words, "fly", self.write(VERSION_1.replace(old, new, 1)))
        self.refused("cannot read", "fly", "absent.toml")
        self.refused("cannot read", "fly", self.here)

    def test_limits(self):
        leg = '[[legs]]\ndistance = "100 m"\naltitude = "FL300"\n'
        start = AIRLINER.split("[[legs]]")[0]
        self.assertEqual(len(self.json("fly", self.write(start + leg * 10_000))["segments"]), 10_000)
        for content in (start + leg * 10_001, AIRLINER + "[[commands]]\n" * 1000, "#" * (9 << 20),
                        "a = " + "[" * 100_000, "a" + '."="' * 100_000 + " = 1"):
            self.refused("over the limit", "fly", self.write(content))

    def test_a_command_that_cannot_be_obeyed(self):
        path = self.write(AIRLINER.replace("2h 17min", "1h 17min"))
        flight = self.json("fly", path, code=INFEASIBLE)
        self.assertEqual((flight["failed_command"], len(flight["segments"])), (1, 3))
        self.assertIn("the earliest is 2:", self.run_tool("fly", path, code=INFEASIBLE).stderr)

    def test_bad_input_with_json_is_one_object_too(self):
        self.assertEqual(self.json("fly", "absent.toml", code=BAD_INPUT)["status"], "invalid_input")

    def test_the_trace(self):
        path = SCENARIOS / "airliner.toml"
        flight = self.json("fly", path, "--csv", "trace.csv")
        text = (self.here / "trace.csv").read_text()
        self.assertEqual(self.run_tool("fly", path, "--csv").stdout, text)
        last = list(csv.DictReader(io.StringIO(text)))[-1]
        self.assertAlmostEqual(float(last["distance_m"]), 900 * 1852, 5)
        self.assertAlmostEqual(float(last["mass_kg"]), flight["final_mass"], 6)

    def test_names_stay_text(self):
        name = "=1+1,\"'`touch a`\n'.system('touch b').'$(touch c)@x\\\x1b[2J"
        quoted = json.dumps(name)
        path = self.write(AIRLINER.replace('"Coast"', quoted)
                          .replace('"Narrow-body with a metering delay"', quoted))
        self.assertEqual(self.json("fly", path, "--csv", "t.csv", "--plot", "it's `touch d`")["name"], name)
        with open(self.here / "t.csv", newline="") as trace:
            self.assertEqual(next(csv.DictReader(trace))["leg"], "'" + name)
        self.assertNotIn("\x1b", self.run_tool("fly", path).stdout)
        self.assertEqual([p for p in self.here.rglob("*") if len(p.name) == 1], [])
        self.assertNotIn("touch", (self.here / "it's `touch d`" / "figures.gp").read_text())

    def test_plots(self):
        for index, args in enumerate([("fly", SCENARIOS / "paper_fuel.toml"),
                                      ("fly", SCENARIOS / "electric.toml"), ("solve", *flags()),
                                      ("solve", *flags(ci=None, arrival_time="2h20min"))]):
            self.assertEqual(self.run_tool(*args, "--plot", index).stderr, "")
            for name in ("cost", "speed", "energy"):
                picture = (self.here / str(index) / f"{name}.png").read_bytes()
                self.assertTrue(picture.startswith(b"\x89PNG") and len(picture) > 5000)

    def test_without_gnuplot_the_data_is_still_written(self):
        done = self.run_tool("solve", *flags(), "--plot", "out", env={"PATH": str(self.here)})
        self.assertIn("gnuplot is missing", done.stderr)
        self.assertEqual({p.suffix for p in (self.here / "out").iterdir()}, {".tsv", ".gp"})

    def test_a_failed_run_leaves_files_as_they_were(self):
        (self.here / "out").mkdir()
        old = [self.write("old", name) for name in ("t.csv", "out/cost.tsv")]
        good = SCENARIOS / "airliner.toml"
        bad = self.write(AIRLINER.replace("2h 17min", "1h 17min"))
        self.run_tool("fly", bad, "--csv", "t.csv", "--plot", "out", code=INFEASIBLE)
        self.run_tool("fly", good, "--csv", "absent/t.csv", "--plot", "out", code=1)
        (self.here / "gnuplot").symlink_to(shutil.which("false"))
        self.run_tool("fly", good, "--csv", "t.csv", "--plot", "out", code=1,
                      env={"PATH": str(self.here)})
        self.assertEqual([path.read_text() for path in old], ["old", "old"])
        self.assertEqual(list((self.here / "out").iterdir()), [old[1]])
        self.refused("would overwrite", "fly", bad, "--csv", bad)
