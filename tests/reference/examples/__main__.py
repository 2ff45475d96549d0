import argparse
import json
import random
import sys
import tomllib
from collections import defaultdict

from eurorules.linking.library import clauses_folder
from eurorules.running.audit import Audit
from eurorules.verification.coverage import reached
from eurorules.verification.examples import read_example, shipped_examples
from eurorules.verification.mutation import against_examples

from .calculation import printed, typed, untyped
from .choosing import TOLERANCE, Chooser
from .members import candidate
from .seldom import SELDOM
from .strengths import TABLES

FOLDER = clauses_folder() / "examples" / "own"
BASE = "EN 1993-1-1:2005"
# A file's name, its rulebook, and how many members are tried.
RULEBOOKS = [
    ("2005", BASE, "EN", 5000),
    *((f"2005-{annex.lower()}", BASE, annex, 500) for annex in ("UK", "FR", "NL", "IE", "FI")),
    *((f"2005-{annex.lower()}", BASE, annex, 150) for annex in ("DE", "BE", "DK", "PL", "SE")),
    *((f"2005-{annex.lower()}", BASE, annex, 20) for annex in ("IT", "NO", "ES")),
    ("2022", "EN 1993-1-1:2022", "EN", 2000),
    ("stainless", "EN 1993-1-4:2006", "EN", 1200),
    ("stainless-a1", "EN 1993-1-4:2006+A1:2015", "EN", 600),
    ("stainless-a2", "EN 1993-1-4:2006+A2:2020", "EN", 200),
    ("method-rsd", "RSD", "EN", 800),
    ("method-elastic-girder", "Elastic girder", "EN", 150),
    ("method-tapered-cantilever", "Tapered cantilever", "EN", 20),
]
SOURCE = "A model-made second calculation, in tests/reference"


def pairs(values):
    return [f"{name} = {json.dumps(x)}" for name, x in values.items()]


def inline(values):
    return "{ " + ", ".join(pairs(values)) + " }"


def head(title, member, tolerance):
    details = {"source": SOURCE, "origin": "own calculation", "tolerance": tolerance}
    return [*pairs({"title": title}), "", *pairs(typed(member)), "", "[example]", *pairs(details), ""]


def as_tabulated(name, x):
    if name in ("f_y", "f_u", "E") and not isinstance(x, str):
        return f"{x:.0f} MPa"
    return printed(x, {"tau_cr": "MPa", "M_cr": "kNm"}.get(name, ""))


def write_table(name, title, member, rows):
    lines = [*head(title, member, 0), "[expect]", "variations = ["]
    for changes, expected in rows:
        values = {key: as_tabulated(key, x) for key, x in expected.items()}
        lines.append(f"  {{ with = {inline(typed(changes))}, {', '.join(pairs(values))} }},")
    (FOLDER / f"{name}.toml").write_text("\n".join([*lines, "]", ""]), encoding="utf-8")


def write_members(name, title, rulebook, members):
    lines = head(title, rulebook, TOLERANCE)
    for inputs, expectations in members:
        checks = {one.name: one.printed for one in expectations if one.of_check}
        lines += ["[[expect.variations]]", f"with = {inline(typed(inputs))}"]
        lines += pairs({one.name: one.printed for one in expectations if not one.of_check})
        lines += [*[f"checks = {inline(checks)}"] * bool(checks), ""]
    (FOLDER / f"{name}.toml").write_text("\n".join(lines), encoding="utf-8")


def is_chosen(path):
    return (
        path.parent == FOLDER
        and path.stem.startswith(tuple(name for name, *_ in RULEBOOKS))
        and path.stem not in TABLES
    )


def members_on_disk():
    """By rulebook and file."""
    found = defaultdict(dict)
    for path in filter(is_chosen, shipped_examples()):
        file = tomllib.loads(path.read_text(encoding="utf-8"))
        members = [untyped(one["with"]) for one in file["expect"]["variations"]]
        found[file["code"], file.get("annex", "EN")][path] = members
    return found


def accounted_for(paths):
    """What these examples reach and catch."""
    cases, known = defaultdict(list), set()
    for entry in (entry for path in paths for entry in read_example(path).entries):
        case = entry.case()
        if case.is_met(case.answers()):
            cases[case.engine].append(case)
            known |= reached(Audit(case.answers().values.frame, dict.fromkeys(case.roots(), True)))
        else:
            print(*(one for one in case.compare() if not one.agrees), sep="\n")
    for engine, own in cases.items():
        known |= {mutant for mutant, by in against_examples(engine, own, ()).caught.items() if by}
    return known


def family(inputs):
    section = inputs.get("section", "")
    if section.startswith(("RHS", "CHS")):
        return "hollow sections"
    if section.startswith(("UPE", "PFC")) or inputs.get("shape") == "channel":
        return "channels"
    rolled = section or inputs["fabrication"] == "rolled"
    return "rolled I sections" if rolled else "unequal flanges" if "b_top" in inputs else "welded I sections"


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--effort", type=float, default=0, help="1 tries some 12,000 new members, and 0 none")
    parser.add_argument("--seed", default="")
    options = parser.parse_args()
    written = members_on_disk()
    for name, (title, table) in (TABLES | SELDOM).items():
        write_table(name, title, *table())
    known = accounted_for(path for path in shipped_examples() if not is_chosen(path))
    for name, code, annex, count in RULEBOOKS:
        chooser, rng = Chooser(code, annex), random.Random(name + options.seed)
        # Simple members first. A second round, from the last kept to the first, drops those that became needless.
        new = sorted((candidate(rng, code, annex) for _ in range(round(count * options.effort))), key=len)
        members = [inputs for own in written[code, annex].values() for inputs in own] + new
        for _ in range(2):
            found = set(known)
            chooser.misses.clear()
            kept = [(inputs, chosen) for inputs in members if (chosen := chooser.choose(inputs, found))]
            members = [inputs for inputs, _ in reversed(kept)]
        known = found
        groups = defaultdict(list)
        for inputs, chosen in sorted(kept, key=lambda member: len(member[0])):
            groups[family(inputs) if len(kept) > 60 else ""].append((inputs, chosen))
        rulebook = {"code": code} | ({"annex": annex} if annex != "EN" else {})
        for path in written[code, annex]:
            path.unlink()
        for group, own in groups.items():
            title = ", ".join(filter(None, [*rulebook.values(), group]))
            write_members("-".join([name, *group.lower().split()]), title, rulebook, own)
        print(f"{name}: {len(kept)} members", flush=True)
        for label, found in chooser.disagreements.items():
            print(f"  {label} disagrees {len(found)} times, as in:", *found[0], file=sys.stderr)


main()
