"""The verdict of one member, check by check."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..compiling.program import FAILED, NOT_APPLICABLE, Program
from ..errors import InputError
from ..language import statements as st
from ..running.audit import Audit, Fault
from ..running.scalar import MOST_THAT_PASSES, narrowed
from .reasons import fault_text, invalid, refuse_missing
from .values import Values

PASS, FAIL, OUTSIDE_SCOPE = "pass", "fail", "outside scope"


@dataclass(frozen=True)
class CheckResult:
    """One check that applies. `reason` says why it has no utilisation, if it has none."""

    name: str
    clause: str
    utilisation: float | None
    verdict: str
    description: str
    ref: str
    layer: str
    reason: str = ""


def assess(values: Values) -> dict[int, CheckResult]:
    """The checks that apply, by slot. A broken `require` that holds for every member stands among them."""
    program, frame = values.program, values.frame
    for slot in program.validations:
        if frame.value(slot) == 0:
            raise invalid(program.nodes[slot].statement, values)
    slots = [slot for slot in program.checks if frame.value(slot) != NOT_APPLICABLE]
    slots += [slot for slot in program.scopes if frame.value(slot) != 1]
    if not slots:
        raise InputError("no check applies to this member; does it have a load?")
    lacking = {slot: True for slot in slots if frame[slot] != frame[slot]}
    refuse_missing(program, Audit(frame, lacking, faults_only=True))
    return {slot: _check_result(values, slot) for slot in slots}


def why_lacking(values: Values, slot: int) -> str:
    """Why a slot has no value. Raises if it is for want of an input."""
    audit = Audit(values.frame, {slot: True}, faults_only=True)
    refuse_missing(values.program, audit)
    return "; ".join(dict.fromkeys(fault_text(values.program, fault, values) for fault in audit.faults))


def _check_result(values: Values, slot: int) -> CheckResult:
    program, value = values.program, values.frame[slot]
    statement = program.nodes[slot].statement
    utilisation, verdict, reason = None, OUTSIDE_SCOPE, ""
    if value != value:
        reason = why_lacking(values, slot)
    elif not isinstance(statement, st.Check):
        reason = fault_text(program, Fault("require", slot, slot), values)
    elif value == FAILED:
        verdict, reason = FAIL, _broken_premise(values, slot, statement)
    else:
        utilisation, verdict = value + 0.0, PASS if value <= MOST_THAT_PASSES else FAIL
    return described(program, slot, utilisation, verdict, reason)


def described(program: Program, slot: int, utilisation: float | None, verdict: str, reason: str = "") -> CheckResult:
    statement = program.nodes[slot].statement
    layer, clause, title = program.model.cite(statement)
    description = statement.description if isinstance(statement, st.Check) else ""
    return CheckResult(
        statement.name or "scope", clause, utilisation, verdict, description or title, statement.ref, layer, reason
    )


def _broken_premise(values: Values, slot: int, check: st.Check) -> str:
    code = values.program.nodes[slot].code
    code = code[3][0] if check.when else code
    code = code[2] if code[0] == "gate" else code
    for premise in check.premises:
        if not values.frame.functions.of(code[2][0])(values.frame):
            return premise.reason
        code = code[3][0]
    return "its resistance is not positive"


def summarise(checks: Sequence[CheckResult]) -> tuple[str, float | None, str | None]:
    """The verdict, the utilisation and the governing check."""
    verdicts = {check.verdict for check in checks}
    if OUTSIDE_SCOPE in verdicts and FAIL not in verdicts:
        return OUTSIDE_SCOPE, None, None
    decided = [check for check in checks if check.verdict != OUTSIDE_SCOPE]
    figures = [FAILED if check.utilisation is None else check.utilisation for check in decided]
    return rank([check.name for check in decided], figures)


def rank(names: Sequence[str], figures: Sequence[float]) -> tuple[str, float | None, str]:
    """As `summarise`, from the figures of checks that are all in scope."""
    largest = max(figures)
    if largest == FAILED:
        # A check that fails outright governs only where no figure shows the failure.
        largest = max((figure for figure in figures if figure != FAILED), default=0.0)
        if largest <= MOST_THAT_PASSES:
            return FAIL, None, names[figures.index(FAILED)]
    # The first of equal checks governs, whatever rounding does to the last digits.
    least, index = narrowed(largest), 0
    while not least <= figures[index] < FAILED:
        index += 1
    return PASS if largest <= MOST_THAT_PASSES else FAIL, largest + 0.0, names[index]
