"""A CSV schedule from file to file, at one size and at ten times that: time and peak memory of the whole command."""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from eurorules.clauses.catalogues import CATALOGUES

HEADER = (
    "id,load case,annex,section,fabrication,grade,L [m],N_c_Ed [kN],M_y_Ed [kNm],M_z_Ed [kNm],V_z_Ed [kN],psi_y,drawing"
)
HOLLOW = ["SHS 200x200x8", "RHS 250x150x10", "CHS 219.1x8", "SHS 120x120x5", "CHS 323.9x10"]
CASES = 4


def write_schedule(path, rows, bad=False):
    """Mixed shapes, grades and annexes, and four load cases for each member. If `bad`, every row has a fault."""
    chance = random.Random(0)
    rolled = CATALOGUES["sections"].names()
    with path.open("w", encoding="utf-8") as file:
        print(HEADER, file=file)
        for row in range(rows):
            if row % CASES == 0:
                section = f"{chance.choice(HOLLOW)},hot-finished" if row % 5 == 0 else f"{chance.choice(rolled)},"
                annex, grade = chance.choice(["EN", "UK", "DE"]), chance.choice(["S235", "S275", "S355"])
                member = f"{annex},{section},{grade},{chance.uniform(2, 8):.2f}"
            forces = [f"{chance.uniform(*span):.3f}" for span in ((0, 900), (-150, 150), (-15, 15), (-90, 90), (-1, 1))]
            forces[2] = forces[2] if row % 3 else ""
            forces[0] = [f"-{row}", f"x{row}", f"{row} mm"][row % 3] if bad else forces[0]
            print(f"M{row // CASES:07},ULS {row % CASES},{member},{','.join(forces)},S-{row % 97}", file=file)


def measure(source):
    """Seconds of wall and processor time, and the peak memory in MB where the system tells it."""
    out = source.with_name("out.csv")
    command = [sys.executable, "-m", "eurorules", "check", str(source), "--out", str(out)]
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    if hasattr(os, "wait4"):
        _, _, usage = os.wait4(process.pid, 0)
        cost = usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    else:
        process.wait()
        cost = float("nan"), float("nan")
    wall = time.perf_counter() - start
    with source.open("rb") as given, out.open("rb") as written:
        assert sum(1 for _ in given) == sum(1 for _ in written), "rows were lost"
    out.unlink()
    return wall, *cost


def main(rows: int = 200_000) -> None:
    print(f"{'schedule':<28}{'wall s':>8}{'cpu s':>8}{'peak MB':>9}{'time ratio':>12}{'memory ratio':>14}")
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder) / "members.csv"
        write_schedule(source, 100)
        measure(source)  # fills the cache of compiled rules
        first = None
        for count, bad in ((rows, False), (10 * rows, False), (rows, True)):
            write_schedule(source, count, bad)
            wall, cpu, memory = measure(source)
            first = first or (wall, memory)
            name = f"{count:,} rows{', all bad' * bad}"
            print(f"{name:<28}{wall:>8.2f}{cpu:>8.2f}{memory:>9.0f}{wall / first[0]:>12.2f}{memory / first[1]:>14.2f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
