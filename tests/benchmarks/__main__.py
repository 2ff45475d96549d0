"""Runs every benchmark, or those named: `python tests/benchmarks [checks studies girder schedule]`."""

import subprocess
import sys
from pathlib import Path

BENCHMARKS = ("checks", "studies", "girder", "schedule")

# Each has a process of its own, so that none finds another's memory or caches.
for name in sys.argv[1:] or BENCHMARKS:
    if name not in BENCHMARKS:
        sys.exit(f"unknown benchmark {name}; choose from {', '.join(BENCHMARKS)}")
    print(f"\n== {name}", flush=True)
    subprocess.run([sys.executable, Path(__file__).with_name(f"{name}.py")], check=True)
