import os
import pty
import shlex
import subprocess

from harness import INFEASIBLE, ROOT, SCENARIOS, TOOL, ToolTest, flags


class Solve(ToolTest):
    def solve(self, code=0, **changes):
        return self.json("solve", *flags(**changes), code=code)

    def test_the_narrowbody_flies_mach_0_774(self):
        result = self.solve(distance="1 km")
        self.assertEqual(result["status"], "optimal")
        self.assertAlmostEqual(result["mach"], 0.774, 3)
        self.assertAlmostEqual(result["time"] * result["airspeed"], 1000)
        self.assertAlmostEqual(result["energy"] / 43e6, result["fuel_mass"])
        text = self.run_tool("solve", *flags(distance="1 km")).stdout
        for words in ("0.774", "True airspeed", "CAS", "Fuel", "Limit", "Eq. 33         holds"):
            self.assertIn(words, text)

    def test_spellings_of_one_quantity_agree(self):
        for key, spellings in {
            "altitude": ["10668 m", "FL350", "fl 350", "35,000 ft", "35 000FT", "10.668km"],
            "distance": ["159272 m", "86nm", " 86 NMI ", "1.59272e2 km"],
            "aircraft": ["narrowbody", "NarrowBody"],
            "energy": ["9100 lb", "9 100 lb"],
            "mass": ["64000kg", "64 T", "64,000 kg", "64\u00a0tonnes"],
            "ci": ["21.5 MW", "30 kg/min", "30KG / MIN", "1800 kg/h", "21500 kw",
                   "39.6832071932780 100lb/h"],
            "tailwind": ["-18.52 km/h", "-10 KT", "\u221210 knots"],
            "isa_offset": ["10 K", "+10 °C", "ISA+10"],
            "max_speed": ["M0.75", "mach .75"],
        }.items():
            expected = self.solve(**{key: spellings[0]})["time"]
            for spelling in spellings[1:]:
                self.assertAlmostEqual(self.solve(**{key: spelling})["time"], expected, 6, spelling)

    def test_arrival_times(self):
        for spelling in ("2h10min", "2 H 10 MIN", "130min", "2:10:00", "7,800 s", "2h9.5min30s"):
            self.assertAlmostEqual(self.solve(ci=None, arrival_time=spelling)["time"], 7800, 5)
        early = self.solve(INFEASIBLE, ci=None, arrival_time="1 h")
        self.assertIsNone(early["airspeed"])
        self.assertAlmostEqual(early["earliest"], 900 * 1852 / (0.82 * 295.0695), 2)

    def test_wind_energy_and_a_commanded_index(self):
        headwind = self.solve(headwind="40 kt")
        self.assertAlmostEqual(headwind["time"] * (headwind["airspeed"] - 40 * 1852 / 3600), 900 * 1852, 5)
        forecast = self.solve(track="90 deg", wind_from="90°", wind_speed="40 kt")
        self.assertAlmostEqual(forecast["time"], headwind["time"], 6)
        short = self.solve(ci="100 kg/min", energy="3,900 kg")
        self.assertEqual((short["limit"], round(short["fuel_mass"], 6)), ("energy", 3900))
        stepped = self.solve(ci="0 kW", commanded_ci="20 kg/min", time_constant="1 s")
        self.assertAlmostEqual(stepped["airspeed"], self.solve()["airspeed"], 9)

    def test_an_aircraft_file(self):
        result = self.solve(aircraft=SCENARIOS / "trainer.toml", mass="472 kg", altitude="1 km",
                            distance="50 km", ci="1 MW")
        self.assertEqual(result["limit"], "max_power")
        self.assertAlmostEqual(result["energy"] / result["time"], 25e3, 6)

    def test_bad_input_is_refused_with_its_flag(self):
        for words, changes in [
            ('--ci: "20" has no unit; give a cost index in kg/min', {"ci": "20"}),
            ("--mass: \"64 km\" has a unit that does not fit", {"mass": "64 km"}),
            ("ambiguous comma", {"mass": "64,5 t"}),
            ("ambiguous comma", {"distance": "0,900 km"}),
            ("milli or mega", {"ci": "5 mW"}),
            ("out of range", {"distance": "1e999 km"}),
            ("no number", {"distance": "nan km"}),
            ("hours and minutes", {"ci": None, "arrival_time": "2:10"}),
            ("overlap", {"ci": None, "arrival_time": "10min2h"}),
            ("--altitude: must lie", {"altitude": "FL1200"}),
            ("--ci: missing", {"ci": None}),
            ("--time-constant: missing", {"commanded_ci": "1 MW"}),
            ("does not go with", {"arrival_time": "2 h"}),
            ("does not go with", {"headwind": "1 kt", "tailwind": "1 kt"}),
            ("is narrowbody", {"aircraft": "narowbody"}),
            ("this aircraft has none", {"aircraft": "yuneec_e430"}),
            ("--mass is -1 t", {"mass": "-1 t"}),
            ("--speed", {"speed": "1 kt"}),
        ]:
            self.refused(words, "solve", *flags(**changes))

    def test_infeasible_has_its_own_exit_code(self):
        done = self.run_tool("solve", *flags(energy="1 t"), code=INFEASIBLE)
        self.assertEqual(done.stdout, "")
        self.assertIn("too little", done.stderr)

    def test_each_help_has_a_working_example(self):
        for command in ([], ["solve"], ["fly"], ["plan"], ["levels"], ["table"], ["aircraft"]):
            example = self.run_tool(*command, "--help").stdout.split("Example:")[1]
            self.assertTrue(self.run_tool(*shlex.split(example)[1:], cwd=ROOT).stdout)


class Table(ToolTest):
    LONG = flags(mass="50t:70t:1kg", altitude="FL100:FL400:FL1", ci="0kW:99kW:1kW")

    def test_rows_agree_with_solve(self):
        rows = self.run_tool("table", *flags(mass="55t:75t:5t", altitude="FL390:FL310:-2000ft",
                                             tailwind="-300m/s:0kt:150m/s")).stdout.splitlines()
        self.assertEqual(len(rows), 1 + 5 * 5 * 3)
        self.assertTrue(rows[1].endswith(",,,,,,infeasible,none"))
        last = dict(zip(rows[0].split(","), rows[-1].split(",")))
        expected = self.json("solve", *flags(mass="75 t", altitude="FL310"))
        self.assertAlmostEqual(float(last["airspeed_m_s"]), expected["airspeed"], 9)

    def test_bad_ranges_print_nothing(self):
        self.refused("over the limit", "table", *flags(mass="1t:1e9t:1kg"))
        self.refused("step", "table", *flags(mass="70t:50t:1t"))
        self.refused("step", "table", *flags(mass="50t:70t:0t"))
        self.refused("FROM:TO:STEP", "table", *flags(mass="50t:70t"))
        self.refused("32 km", "table", *flags(mass="1t:99t:1kg", altitude="FL100:FL2000:FL100"))

    def test_progress_shows_on_a_terminal_and_a_closed_pipe_ends_quietly(self):
        screen, terminal = pty.openpty()
        with subprocess.Popen([TOOL, "table", *self.LONG], stdout=subprocess.DEVNULL,
                              stderr=terminal) as process:
            os.close(terminal)
            shown = os.read(screen, 100)
            process.kill()
        os.close(screen)
        self.assertIn(b"% of 602030100 rows", shown)

        with subprocess.Popen([TOOL, "table", *self.LONG], stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE) as process:
            self.assertIn(b"mass_kg", process.stdout.readline())
            process.stdout.close()
            self.assertEqual((process.stderr.read(), process.wait(60)), (b"", 0))
