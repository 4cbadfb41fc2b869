"""The Python package beside its peers, in turns. The arguments are python_peer.cpp, for AVX2 and for any x86-64."""

import functools
import math
import pathlib
import statistics
import subprocess
import sys
import time

import econspeed as es
import numpy as np
from pycontrails.models.ps_model import ps_nominal_optimize_mach

SCENARIOS = pathlib.Path(__file__).resolve().parents[2] / "examples" / "scenarios"
MASSES = np.linspace(55e3, 70e3, 1_000_000)
MEMORY = """
import copy, re, sys, econspeed as es
flights = [{"scenario": sys.argv[1], "mass": 235e3 + i} for i in range(int(sys.argv[2]))]
plans = es.plan_many(flights, progress=False)
assert all(plan.ok for plan in plans)
peak = lambda: int(re.search(r"VmHWM:.*?([0-9]+)", open("/proc/self/status").read())[1]) / 1024
planned = peak()
copies = copy.deepcopy(plans)
print(planned, peak() - planned)
"""


def timed(work):
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def in_turns(name, ours, theirs, turns):
    """Each gives its seconds. Prints the median of the ratios."""
    pairs = [(ours(), theirs()) for _ in range(turns)]
    own, other = (1000 * statistics.median(side) for side in zip(*pairs, strict=True))
    print(f"{name:<58}{own:9.2f} ms{other:9.2f} ms{statistics.median(a / b for a, b in pairs):8.3f}", flush=True)


def against_cpp(peer, name, line, work, energy_of, turns):
    expected = energy_of(work())

    def theirs():
        print(line, file=peer.stdin, flush=True)
        seconds, energy = map(float, peer.stdout.readline().split())
        assert math.isclose(energy, expected, rel_tol=1e-6), (line, energy, expected)
        return seconds

    in_turns(name, lambda: timed(work)[0], theirs, turns)


def solve(aircraft):
    return es.solve(aircraft, mass=MASSES, altitude="FL350", distance="900 nmi", ci=15e6)


def solve_and_read(aircraft):
    best = solve(aircraft)
    assert best.mach.size == best.status.size
    return best


def against_pycontrails():
    """Its search is for one moment, so ours gets a short leg."""

    def ours():
        return es.solve("A320", mass=MASSES, altitude="FL350", distance="1 nmi", ci="20 kg/min").mach

    def theirs():
        level = np.full_like(MASSES, 238.42)  # hPa, at FL350
        return ps_nominal_optimize_mach("A320", MASSES, 20.0, level).mach_number.values

    print(f"(their Mach numbers differ by {np.abs(ours() - theirs()).max():.4f} at most)")
    in_turns("the Mach number of 1e6 A320, against pycontrails", lambda: timed(ours)[0], lambda: timed(theirs)[0], 3)


def main():
    print(f"{'':<58}{'Python':>12}{'its peer':>12}{'ratio':>8}")
    start = functools.partial(subprocess.Popen, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    with start(sys.argv[1]) as avx2, start(sys.argv[2]) as plain:
        for aircraft in ("A320", "narrowbody"):
            for more, work in (("", solve), (", and then .mach and .status", solve_and_read)):
                call = functools.partial(work, aircraft)
                name = f"solve, 1e6 {aircraft}{more}"
                against_cpp(avx2, name, f"solve {aircraft}", call, lambda best: best.energy[-1], 15)
        for name in ("short_haul", "long_haul", "dispatch", "waypoints", "departure_to_arrival", "velis"):
            call = functools.partial(es.plan, SCENARIOS / f"{name}.toml")
            for peer, build in ((plain, "any x86-64"), (avx2, "AVX2")):
                against_cpp(
                    peer,
                    f"plan, {name}.toml, C++ for {build}",
                    f"plan {call.args[0]}",
                    call,
                    lambda plan: plan.energy,
                    101,
                )
    flights = [{"scenario": SCENARIOS / "dispatch.toml", "zero_fuel_mass": 52e3 + 40 * i} for i in range(200)]
    on = [functools.partial(es.plan_many, flights, threads=count, progress=False) for count in (1, 2)]
    in_turns("plan_many, 200 flights on one thread, against two", lambda: timed(on[0])[0], lambda: timed(on[1])[0], 5)
    against_pycontrails()
    for count in (1_000, 10_000):
        command = [sys.executable, "-c", MEMORY, SCENARIOS / "long_haul.toml", str(count)]
        peak, results = map(float, subprocess.check_output(command).split())
        print(f"plan_many, {count} flights: {peak:.0f} MB at most; a copy of the results takes {results:.0f} MB")


if __name__ == "__main__":
    main()
