"""The three-span girder at five compressions: its volume against a reference, and the time of the whole command."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

STUDY = Path(__file__).parents[2] / "docs" / "examples" / "girder.toml"
# Design compression in kN: the least volume in m^3 that a separate SLSQP calculation found, within 0.6 % of each limit.
REFERENCE = {0: 0.01172, 25: 0.01504, 50: 0.01673, 75: 0.01832, 100: 0.02046}
TARGET_SECONDS = 5


def optimise(compression):
    """The result, and the wall and CPU seconds of a new process."""
    forces = f'beam.compression={{design = "{compression} kN", service = "{2 * compression / 3:.4g} kN"}}'
    command = [sys.executable, "-m", "eurorules", "optimise", str(STUDY), "--set", forces, "--json"]
    before, start = os.times(), time.perf_counter()
    output = subprocess.run(command, capture_output=True, check=True).stdout
    wall, after = time.perf_counter() - start, os.times()
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return json.loads(output), wall, cpu


def main() -> None:
    optimise(0)  # compiles the rules, if they are not cached yet
    print(f"Three-span girder, start-up included; the target is {TARGET_SECONDS} s")
    print("compression  one size   varying  / reference  utilisation   wall    CPU  / target")
    for compression, reference in REFERENCE.items():
        result, wall, cpu = optimise(compression)
        volume, uniform = result["objective"]["value"], result["beam"]["uniform"]["objective"]["value"]
        print(
            f"{compression:8d} kN {uniform:9.5f} {volume:9.5f} {volume / reference:12.4f} {result['utilisation']:12.4f}"
            f" {wall:4.1f} s {cpu:4.1f} s {wall / TARGET_SECONDS:9.2f}"
        )


if __name__ == "__main__":
    main()
