"""Keeping the members, and of each the values, that add to the evidence."""

from collections import Counter

from eurorules import InputError, load
from eurorules.results.values import Values
from eurorules.running.audit import Audit
from eurorules.running.frame import Frame
from eurorules.verification.coverage import reached
from eurorules.verification.expectations import Answers, read_expectation
from eurorules.verification.mutants import Mutator
from eurorules.verification.mutation import changes_anything

from .calculation import calculate, printed, typed

TOLERANCE = 0.001
# The two calculations draw a fillet differently. Within this they agree, though too roughly for an example.
ROUGH = 0.002
# No check needs these, or not always.
ALSO = (
    "z_pl",
    "y_pl",
    "lambda_1",
    "N_b_Rd",
    "eta_3",
    "E_s_ser",
    "beta_lag",
    "M_cr_0",
    "I_eff_z",
    "N_b_min1_Rd",
    "k_c",
    "V_z_diagram",
    "lambda_p_flange",
    "eta",
)
# The second calculation means something else by these.
OTHERWISE_MEANT = ("N_Ed", "ltb_method", "utilisation", "verdict", "M_y_span", "lambda_0_T")
PATIENCE = 50


class Chooser:
    """`known` holds the rules, branches and mutants that examples already account for."""

    def __init__(self, code, annex):
        self.code, self.annex = code, annex
        self.mutator = Mutator(load(code, annex)._engine.program)
        self.engine, self.program = self.mutator.engine, self.mutator.program
        for slot in range(len(self.program.nodes)):
            self.engine.scalar_functions[slot]
        self.mutants, self.misses, self.disagreements = {}, Counter(), {}
        self.whole = self.program.checks + self.program.scopes
        self.also = [self.program.slots[name] for name in ALSO if name in self.program.slots]
        self.check_names = {check.name for check in self.program.model.checks}

    def expectations(self, inputs, answers):
        program, frame = self.program, answers.values.frame
        used = Audit(frame, dict.fromkeys(self.whole, True)).used
        names = [name for name, slot in program.slots.items() if slot in used or name in ALSO]
        names = [name for name in names if name not in OTHERWISE_MEANT]
        values, checks = calculate(self.code, self.annex, inputs, names)
        units = {name: one.unit.text.replace("^", "").replace("*", "") for name, one in program.model.values.items()}
        conditions = {name for name, one in program.model.values.items() if one.kind.sort == "condition"}
        values |= {name: bool(values[name]) for name in conditions & values.keys()}
        texts = [(name, printed(x, units.get(name, "")), False) for name, x in values.items()]
        texts += [(name, printed(x), True) for name, x in checks.items() if name in self.check_names]
        found = []
        for name, text, of_check in texts:
            one = read_expectation(self.engine.door, name, text, 0, TOLERANCE, of_check)
            answer = answers.of(one)
            if one.agrees(answer):
                found.append(one)
            elif abs(one.difference(answer) or 1) > ROUGH and (answer != "outside scope" or name not in ALSO):
                self.disagreements.setdefault(one.label, []).append((text, one.shown(answer), typed(inputs)))
        return sorted(found, key=lambda one: len(program.nodes) if one.slot is None else one.slot)

    def roots(self, expectations):
        return [slot for one in expectations for slot in (self.whole if one.slot is None else [one.slot])]

    def choose(self, inputs, known):
        """The fewest expected values that add all that this member can. `known` gains that."""
        try:
            member = self.engine.door.member(typed(inputs))
        except InputError:
            return []
        frame = Frame(self.engine.scalar_functions, member.given)
        answers = Answers(Values(frame, member))
        if answers.summary["verdict"] == "bad input":
            return []
        # The second calculation is the slow part, so it waits until the member shows promise.
        audit = Audit(frame, dict.fromkeys([*self.whole, *self.also, *self.program.validations], True))
        unknown = self.mutator.at(site for sites in audit.marks.values() for site in sites) - known
        felt = [mutant for mutant in sorted(unknown) if self.is_felt(mutant, frame)]
        new = [key for key in reached(audit) - known if self.is_worth_a_try(key)]
        if not (felt or new) or not (expectations := self.expectations(inputs, answers)):
            return []
        gains = {one: set() for one in expectations}
        if new and not reached(Audit(frame, dict.fromkeys(self.roots(expectations), True))) <= known:
            for one in expectations:
                gains[one] = reached(Audit(frame, dict.fromkeys(self.roots([one]), True))) - known
        gains[expectations[-1]] |= reached(Audit(frame, dict.fromkeys(self.program.validations, True))) - known
        for mutant in felt:
            for one in self.noticing(mutant, frame, member, expectations):
                gains[one].add(mutant)
        chosen = []
        while gain := gains[best := max(gains, key=lambda one: len(gains[one]))]:
            chosen.append(best)
            known |= gain
            gains = {one: rest - gain for one, rest in gains.items()}
        return [one for one in expectations if one in chosen]

    def is_worth_a_try(self, target):
        """What hardly matters to any value would otherwise be tried on every member."""
        self.misses[target] += 1
        return self.misses[target] <= PATIENCE or self.misses[target] % PATIENCE == 0

    def is_felt(self, mutant, frame):
        if mutant not in self.mutants:
            self.mutants[mutant] = self.mutator.functions(mutant)
        return changes_anything(frame, self.mutants[mutant], self.mutator.slots[mutant]) and self.is_worth_a_try(mutant)

    def noticing(self, mutant, frame, member, expectations):
        functions, slots = self.mutants[mutant], self.mutator.slots[mutant]
        mutated = Frame(functions, frame.given)
        mutated.update((slot, x) for slot, x in frame.items() if slot < slots[0])
        if any(mutated.value(slot) == 0 for slot in self.program.validations):
            return expectations
        answers = Answers(Values(mutated, member))
        return [one for one in expectations if not one.agrees(answers.of(one))]
