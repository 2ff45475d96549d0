"""The member check against its peers: as arrays, one at a time, and from the command line.

The peer, eurocodepy, is LGPL and needs Python 3.12, so it runs in an environment of its own. Name that environment's
Python in EURORULES_PEER_PYTHON; without it, the rows that need the peer are left out.
"""

import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
import plain_numpy

import eurorules
from eurorules import Quantity

MEMBERS = 1_000_000
SINGLE_CHECKS = 20_000
COLUMN = Path(__file__).parents[2] / "docs" / "examples" / "column.toml"
PEER = """
import time
from eurocodepy.ec3.materials import ProfilesI
from eurocodepy.ec3.uls.member_buckling import member_check_profile
def seconds(count=5000):
    start = time.perf_counter()
    for _ in range(count):
        member_check_profile(ProfilesI["HEB600"], 355, n_ed=2000, my_ed=800, lcr_y=6000, lcr_z=6000,
                             c1=1, cmy=1, cmz=1, cm_lt=1).utilization
    return (time.perf_counter() - start) / count
print(min(seconds() for _ in range(5)))
"""


def best_time(work, repeats=5):
    def once():
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(once() for _ in range(repeats))


def peer_seconds():
    python = os.environ.get("EURORULES_PEER_PYTHON")
    return python and float(subprocess.run([python, "-c", PEER], capture_output=True, check=True).stdout.split()[-1])


def report(work, figure, ratio, target):
    print(f"{work:<46}{figure:>16}  {ratio:<34}{target}")


def against_peer(seconds_each, peer):
    return f"{peer / seconds_each:.3g} x the peer's rate" if peer else "no peer"


def check_members(rules, peer):
    random = np.random.default_rng(1)
    sections = random.choice(plain_numpy.NAMES, MEMBERS)
    L, N, M = random.uniform(2, 10, MEMBERS), random.uniform(10, 2000, MEMBERS), random.uniform(1, 500, MEMBERS)
    inputs = {"section": sections, "L": Quantity(L, "m"), "N_c_Ed": Quantity(N, "kN"), "M_y_Ed": Quantity(M, "kNm")}

    def ours():
        return rules.check(grade="S355", **inputs).utilisation

    def plain():
        return plain_numpy.utilisation(sections, L * 1e3, N * 1e3, M * 1e6)

    np.testing.assert_allclose(ours(), plain(), rtol=1e-9)
    seconds, plain_seconds = best_time(ours), best_time(plain)
    report(
        "A million members of 90 sections, as arrays", f"{seconds:.2f} s", against_peer(seconds / MEMBERS, peer), "100"
    )
    report(
        "  the same formulas straight in numpy",
        f"{plain_seconds:.2f} s",
        f"{seconds / plain_seconds:.2f} x its time",
        "1.25",
    )
    tracemalloc.start()
    ours()
    report("  memory above the inputs", f"{tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB", "", "300 MB")
    tracemalloc.stop()

    members = [
        {"grade": "S355", "section": str(sections[row])}
        | {name: inputs[name][row] for name in ("L", "N_c_Ed", "M_y_Ed")}
        for row in range(SINGLE_CHECKS)
    ]
    each = best_time(lambda: [rules.check(**member).utilisation for member in members], 3) / SINGLE_CHECKS
    report("The same members one at a time", f"{each * 1e6:.1f} us", against_peer(each, peer), "1")


def start_command():
    def run(*arguments, cache):
        environment = os.environ | {"EURORULES_CACHE": cache}
        subprocess.run([sys.executable, *arguments], env=environment, check=True, stdout=subprocess.DEVNULL)

    def check(cache):
        run("-m", "eurorules", "check", COLUMN, cache=cache)

    with tempfile.TemporaryDirectory() as folder:
        first = best_time(lambda: check(tempfile.mkdtemp(dir=folder)), 3)
        warm = best_time(lambda: check(folder), 6)
        imports = best_time(lambda: run("-c", "import numpy, pint; pint.UnitRegistry()", cache=folder))
    report("eurorules check, cache warm", f"{warm:.2f} s", f"{warm / imports:.2f} x importing numpy and pint", "1.5")
    report("eurorules check, cache empty", f"{first:.2f} s", "", "3 s")


def main() -> None:
    peer = peer_seconds()
    report("", "measured", "ratio", "must reach")
    if peer:
        report("The peer, one check", f"{peer * 1e6:.1f} us", "", "")
    check_members(eurorules.load(), peer)
    start_command()


if __name__ == "__main__":
    main()
