"""The runtime for one member.

A number that has no value is NaN, and a condition that has none is None. Both spread to all that needs them,
so that no guard, `min` or `max` can turn a fault into an answer.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence

NAN = math.nan
INF = math.inf
# Unit conversions disturb the last digits, and a limit that is met exactly must not flip with them.
TOLERANCE = 1e-12
MOST_THAT_PASSES = 1 + TOLERANCE

Condition = bool | None


def finite(x: float) -> float:
    return x if x - x == 0 else NAN


def add(a: float, b: float) -> float:
    return finite(a + b)


def subtract(a: float, b: float) -> float:
    return finite(a - b)


def multiply(a: float, b: float) -> float:
    return finite(a * b)


def divide(a: float, b: float) -> float:
    return finite(a / b) if b else NAN


def power(a: float, b: float) -> float:
    try:
        return math.pow(a, b) if a == a and b == b else NAN
    except (ValueError, OverflowError):
        return NAN


def _total(function: Callable[[float], float]) -> Callable[[float], float]:
    def apply(x: float) -> float:
        try:
            return float(function(x))
        except (ValueError, OverflowError):
            return NAN

    return apply


sqrt, exp, ln, log10 = map(_total, (math.sqrt, math.exp, math.log, math.log10))
sin, cos, tan, atan, absolute = map(_total, (math.sin, math.cos, math.tan, math.atan, math.fabs))
floor = _total(lambda x: math.floor(widened(x)))
ceil = _total(lambda x: math.ceil(narrowed(x)))


def minimum(a: float, b: float) -> float:
    return a if a <= b else b if b < a else NAN


def maximum(a: float, b: float) -> float:
    return a if a >= b else b if b > a else NAN


def interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    if not (le(xs[0], x) and le(x, xs[-1])):
        return NAN
    after = min(max(bisect_left(xs, x), 1), len(xs) - 1)
    share = min(max((x - xs[after - 1]) / (xs[after] - xs[after - 1]), 0.0), 1.0)
    return ys[after - 1] * (1 - share) + ys[after] * share


def utilisation(effect: float, resistance: float) -> float:
    if effect != effect or resistance != resistance:
        return NAN
    return finite(effect / resistance) if resistance > 0 else INF


def widened(x: float) -> float:
    return x + TOLERANCE * abs(x)


def narrowed(x: float) -> float:
    return x - TOLERANCE * abs(x)


def at_most(a: float, b: float) -> Condition:
    return True if a <= b else False if a > b else None


def le(a: float, b: float) -> Condition:
    return at_most(a, b + TOLERANCE * abs(b))


def eq(a: float, b: float) -> Condition:
    return le(a, b) and le(b, a)


def among(choice: float, choices: Sequence[float]) -> Condition:
    return choice in choices if choice == choice else None


def negate(condition: Condition) -> Condition:
    return None if condition is None else not condition


def as_number(condition: Condition) -> float:
    return NAN if condition is None else float(condition)


def as_condition(x: float) -> Condition:
    return x != 0 if x == x else None


def all_of(*conditions: Callable[[], Condition]) -> Condition:
    for condition in conditions:
        if (truth := condition()) is not True:
            return truth
    return True


def any_of(*conditions: Callable[[], Condition]) -> Condition:
    for condition in conditions:
        if (truth := condition()) is not False:
            return truth
    return False


def cases(guards: Sequence[Condition], values: Sequence[Callable[[], float]]) -> float:
    holding = guards.count(True)
    if None in guards or holding > 1 or (not holding and len(values) == len(guards)):
        return NAN
    return values[guards.index(True) if holding else -1]()


# The rest serves the audit, whose masks of rows are plain booleans here.


def selections(guards: Sequence[Condition]) -> list[bool]:
    """Where each guard alone holds, and last where none does."""
    holding = -1 if None in guards else guards.count(True)
    return [*(holding == 1 and guard is True for guard in guards), holding == 0]


def holds(condition: Condition) -> bool:
    return condition is True


def fails(condition: Condition) -> bool:
    return condition is False


def any_row(mask: bool) -> bool:
    return mask
