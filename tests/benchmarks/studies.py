"""The shipped studies at full size, from the command line: time, memory, and the published answers."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
IGNORED = ("--set", "torsional_buckling=ignored")

# The study, its options, the time allowed in seconds, the design, the objective, and the best of each class.
STUDIES = [
    ("rsd-a", (), 5, [925, 16, 335], 250.575, [252.95, 250.575, 253.835, 251.72]),
    ("rsd-b", (), None, [295, 18, 474], 216.365, [222.965, 219.09, 216.365, 220.885]),
    ("rsd-b", IGNORED, None, [215, 18, 492], 210.445, [222.965, 219.09, 210.445, 217.425]),
    ("rsd-c", (), 20, None, 251.0, None),
    ("rsd-c", IGNORED, 20, [620, 22, 454, 219], 244.16, None),
    ("rsd-procedure", (), None, [805, 227], 260.975, None),
    ("catalogue", (), None, ["HEB 260"], 118.44, None),
    ("taper", (), 2, [0.75], 0.14381, None),
    ("taper-free", (), 2, None, 0.13284, None),
]


def optimise(name, *options):
    """The JSON, the wall time and the peak memory in MB, which is None where the system does not tell it."""
    command = [sys.executable, "-m", "eurorules", "optimise", EXAMPLES / f"{name}.toml", "--json", *options]
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output)
        usage = os.wait4(process.pid, 0)[2] if hasattr(os, "wait4") else None
        process.wait()
        seconds = time.perf_counter() - start
        output.seek(0)
        return json.load(output), seconds, usage and usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def agrees(found, published):
    return abs(found / published - 1) < 1e-4


def main() -> None:
    for name in ("rsd-procedure", "taper"):
        optimise(name)  # compiles the rules into the cache
    print(f"{'study':22}{'checked':>11}{'skipped':>11}{'seconds':>9}{'allowed':>9}{'MB':>6}  objective")
    for name, options, allowed, design, objective, by_class in STUDIES:
        record, seconds, memory = optimise(name, *options)
        found, skipped = record["objective"], record["counts"]["skipped"]
        print(
            f"{name + ', ignored' * bool(options):22}{sum(record['counts'].values()) - skipped:11,}{skipped:11,}"
            f"{seconds:9.2f}{allowed or '':>9}{memory or float('nan'):6.0f}  {found['value']:.6g} {found['unit']}"
        )
        assert agrees(found["value"], objective), name
        assert design in (None, [size["value"] for size in record["design"].values()]), name
        groups = [group["objective"]["value"] for group in record.get("groups", {}).values()]
        assert by_class is None or all(agrees(*pair) for pair in zip(groups, by_class, strict=True)), name


if __name__ == "__main__":
    main()
