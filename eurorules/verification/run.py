"""A whole run of `verify`: the rulebooks are shared out among the cores, and their evidence is put together."""

from __future__ import annotations

import gc
import os
import signal
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

from ..linking import library
from .evidence import Evidence, Job, gather, mutate_against_properties
from .findings import Findings
from .plan import Plan, Variant

Progress = Callable[[float, float], None]
Work = Callable[[Job, Callable[[], None]], Evidence]
_STEPS = 4
# Below this many rulebooks, starting processes costs more than it saves.
_FEWEST_TO_SHARE = 4
_MOST_WORKERS = 8
_MUTANTS_PER_JOB = 50


@dataclass(frozen=True)
class Settings:
    """`members` is the number sampled for each rulebook. The time limit is for each question to Z3, in seconds."""

    parts: Collection[str]
    members: int | None = None
    seed: int = 0
    time_limit: float = 6.0


def verify(plan: Plan, settings: Settings, progress: Progress = lambda done, total: None) -> Findings:
    jobs = [
        Job(
            variant,
            entries,
            plan.shipped,
            settings.parts,
            settings.members or _members(variant, len(plan.entries)),
            settings.seed,
            settings.time_limit,
        )
        for variant, entries in plan.entries.items()
    ]
    findings = Findings(plan, settings.parts)
    gathered = _share_out(gather, jobs, progress)
    for job, evidence in zip(jobs, gathered, strict=True):
        findings.add(job.variant, evidence)
    if findings.mutation:
        later = _for_properties(jobs, gathered, findings)
        for evidence in _share_out(mutate_against_properties, later, progress):
            assert evidence.mutation
            findings.mutation.merge(evidence.mutation)
    return findings


def _members(variant: Variant, rulebooks: int) -> int:
    """An annex changes little, so most members go to the editions."""
    if variant.code not in library.codes():
        return 1000
    return 300 if rulebooks < _FEWEST_TO_SHARE else 120 if variant.annex == library.NO_ANNEX else 15


def _for_properties(jobs: Sequence[Job], gathered: Sequence[Evidence], findings: Findings) -> list[Job]:
    """Each mutant that no example caught, under the first rulebook that holds it."""
    assert findings.mutation
    left, later = findings.mutation.survivors, []
    for job, evidence in zip(jobs, gathered, strict=True):
        assert evidence.mutation
        own = [mutant for mutant in left if mutant in evidence.mutation.caught]
        left = [mutant for mutant in left if mutant not in evidence.mutation.caught]
        size = max(_MUTANTS_PER_JOB, len(own) // _MOST_WORKERS + 1) if len(jobs) > 1 else len(own) or 1
        later += [replace(job, mutants=own[start : start + size]) for start in range(0, len(own), size)]
    return later


def _share_out(work: Work, jobs: Sequence[Job], progress: Progress) -> list[Evidence]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if cores > 1 and len(jobs) >= _FEWEST_TO_SHARE and (found := _in_processes(work, jobs, cores, progress)):
        return found
    found, steps = [], 0

    def step_done() -> None:
        nonlocal steps
        steps += 1
        progress(steps, _STEPS * len(jobs))

    for index, job in enumerate(jobs):
        steps = _STEPS * index
        progress(steps, _STEPS * len(jobs))
        found.append(work(job, step_done))
    return found


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # A worker keeps every rulebook that it loads, and the collector would go through them again and again.
    gc.set_threshold(100_000)


def _in_processes(work: Callable[..., Evidence], jobs: Sequence[Job], cores: int, progress: Progress) -> list[Evidence]:
    """Nothing, where processes cannot be started."""
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed

    try:
        pool = ProcessPoolExecutor(
            min(cores, _MOST_WORKERS),
            multiprocessing.get_context("spawn"),
            initializer=_start_worker,
        )
    except (OSError, NotImplementedError):
        return []
    try:
        longest_first = sorted(range(len(jobs)), key=lambda index: -len(jobs[index].entries) - jobs[index].members)
        futures = {index: pool.submit(work, jobs[index]) for index in longest_first}
        for done, future in enumerate(as_completed(futures.values()), 1):
            future.result()
            progress(done, len(jobs))
        return [futures[index].result() for index in range(len(jobs))]
    except BrokenExecutor:
        return []
    finally:
        pool.shutdown(cancel_futures=True)
