"""The runtime for many members at once. It means just what the scalar runtime does, row by row.

What is the same in every row stays a plain float or bool, and goes to the scalar runtime. So a branch that no row
takes is never computed. It must run inside `floating_point_traps()`. So that a tape can record it, it
looks into an array only to count a mask, and asks of the count only whether it is all rows or none.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from . import scalar
from .audit import both as both
from .audit import either as either
from .scalar import INF, NAN, TOLERANCE

# A float, or an array of them.
Number = Any


class Mixed(NamedTuple):
    """A condition that differs between rows. A row in neither mask has no value."""

    true: Any
    false: Any


Condition = Any  # a scalar condition, or Mixed


def floating_point_traps() -> Any:
    """Makes an infinity known as it arises, which is far cheaper than looking for one after every step."""
    return np.errstate(divide="raise", over="raise", invalid="ignore", under="ignore")


def _trapped(function: Any, *operands: Number) -> Number:
    try:
        return function(*operands)
    except FloatingPointError:
        with np.errstate(all="ignore"):
            result = function(*operands)
        result[np.isinf(result)] = NAN
        return result


def _binary(plain: Callable[[float, float], float], function: Any, neutral: float, commutes: bool) -> Any:
    def apply(a: Number, b: Number) -> Number:
        if type(b) is float:
            if type(a) is float:
                return plain(a, b)
            if b == neutral:
                return a
        elif commutes and type(a) is float and a == neutral:
            return b
        return _trapped(function, a, b)

    return apply


def _unary(plain: Callable[[float], float], function: Any) -> Any:
    return lambda x: plain(x) if type(x) is float else _trapped(function, x)


add = _binary(scalar.add, np.add, 0.0, True)
subtract = _binary(scalar.subtract, np.subtract, 0.0, False)
multiply = _binary(scalar.multiply, np.multiply, 1.0, True)
divide = _binary(scalar.divide, np.divide, 1.0, False)
minimum = _binary(scalar.minimum, np.minimum, INF, True)
maximum = _binary(scalar.maximum, np.maximum, -INF, True)
sqrt, exp, absolute = _unary(scalar.sqrt, np.sqrt), _unary(scalar.exp, np.exp), _unary(scalar.absolute, np.abs)
ln, log10, atan = _unary(scalar.ln, np.log), _unary(scalar.log10, np.log10), _unary(scalar.atan, np.arctan)
sin, cos, tan = _unary(scalar.sin, np.sin), _unary(scalar.cos, np.cos), _unary(scalar.tan, np.tan)
widened = _unary(scalar.widened, lambda x: _nudged(x, TOLERANCE))
narrowed = _unary(scalar.narrowed, lambda x: _nudged(x, -TOLERANCE))
floor = _unary(scalar.floor, lambda x: np.floor(widened(x)))
ceil = _unary(scalar.ceil, lambda x: np.ceil(narrowed(x)))


def _nudged(x: Any, share: float) -> Any:
    nudged = np.abs(x)
    nudged *= share
    nudged += x
    return nudged


def power(a: Number, b: Number) -> Number:
    if type(b) is float:
        if type(a) is float:
            return scalar.power(a, b)
        if b == 1:
            return a
        if b in (2, 3, 4):
            square = _trapped(np.square, a)
            return square if b == 2 else multiply(square, a if b == 3 else square)
        if b:
            return _trapped(np.power, a, b) if b == b else NAN
    # NaN^0 and 1^NaN would come out as 1.
    return _trapped(np.power, a, b) + (a * 0.0 + b * 0.0)


def interpolate(x: Number, xs: Sequence[float], ys: Sequence[float]) -> Number:
    if type(x) is float:
        return scalar.interpolate(x, xs, ys)
    return cases((all_of(lambda: le(xs[0], x), lambda: le(x, xs[-1])),), (lambda: np.interp(x, xs, ys),))


def utilisation(effect: Number, resistance: Number) -> Number:
    if type(resistance) is float:
        if type(effect) is float:
            return scalar.utilisation(effect, resistance)
        if resistance > 0:
            return divide(effect, resistance)
    elif every_row(resistance > 0):
        return divide(effect, resistance)
    return np.where((resistance <= 0) & (effect == effect), INF, divide(effect, resistance))


def condition(true: Any, false: Any) -> Condition:
    """The two masks as a condition, a plain one if every row agrees."""
    count = np.count_nonzero(true)
    if count == true.size:
        return True
    return False if not count and np.count_nonzero(false) == false.size else Mixed(true, false)


def le(a: Number, b: Number) -> Condition:
    if type(a) is float and type(b) is not float:
        return at_most(scalar.narrowed(a), b)
    return at_most(a, widened(b))


def at_most(a: Number, b: Number) -> Condition:
    true = a <= b
    if type(true) is bool:
        return scalar.at_most(a, b)
    count = np.count_nonzero(true)
    if count == true.size:
        return True
    false = a > b
    return False if not count and np.count_nonzero(false) == false.size else Mixed(true, false)


def eq(a: Number, b: Number) -> Condition:
    if type(b) is float and b == 0:
        return among(a, (0.0,))
    return all_of(lambda: le(a, b), lambda: le(b, a))


def among(choice: Number, choices: Sequence[float]) -> Condition:
    if type(choice) is float:
        return scalar.among(choice, choices)
    true = choice == choices[0]
    for other in choices[1:]:
        true |= choice == other
    return condition(true, (choice == choice) ^ true)


def negate(truth: Condition) -> Condition:
    return Mixed(truth.false, truth.true) if type(truth) is Mixed else scalar.negate(truth)


def as_number(truth: Condition) -> Number:
    if type(truth) is not Mixed:
        return scalar.as_number(truth)
    return choose(True if every_row(known := truth.true | truth.false) else known, truth.true * 1.0, NAN)


def as_condition(x: Number) -> Condition:
    return scalar.as_condition(x) if type(x) is float else condition(x == 1, x == 0)


def all_of(*conditions: Callable[[], Condition]) -> Condition:
    so_far: Condition = True
    for following in conditions:
        truth = following()
        if so_far is True:
            so_far = truth
        elif truth is not True:
            so_far = _then(so_far, truth)
        if not so_far:
            break
    return so_far


def _then(first: Mixed, second: Condition) -> Condition:
    true, false = both(first.true, holds(second)), either(first.false, both(first.true, fails(second)))
    return condition(first.true ^ first.true if true is False else true, false)


def any_of(*conditions: Callable[[], Condition]) -> Condition:
    return negate(all_of(*((lambda one=one: negate(one())) for one in conditions)))


def cases(guards: Sequence[Condition], values: Sequence[Callable[[], Number]]) -> Number:
    if Mixed not in map(type, guards):
        return scalar.cases(guards, values)
    taken = [(mask, value()) for mask, value in zip(selections(guards), values, strict=False) if any_row(mask)]
    covered = reduce(either, (mask for mask, _ in taken), False)
    result = taken.pop()[1] if every_row(covered) else NAN
    for mask, value in taken:
        result = np.where(mask, value, result)
    return result


def selections(guards: Sequence[Condition]) -> list[Any]:
    """Where each guard alone holds, and last where none does."""
    if Mixed not in map(type, guards):
        return scalar.selections(guards)
    if len(guards) == 1:
        return list(guards[0])
    live = [index for index, guard in enumerate(guards) if guard is not False]
    masks: list[Any] = [False] * (len(guards) + 1)
    # The rows where every guard before this one is false, then the same for those after it.
    clear: Any = True
    for index in live:
        masks[index] = both(holds(guards[index]), clear)
        clear = both(clear, fails(guards[index]))
    masks[-1], clear = clear, True
    for index in reversed(live):
        masks[index] = both(masks[index], clear)
        clear = both(clear, fails(guards[index])) if index != live[0] else clear
    return masks


def choose(mask: Any, chosen: Number, other: Number) -> Number:
    return chosen if mask is True else other if mask is False else np.where(mask, chosen, other)


def every_row(mask: Any) -> bool:
    return mask if type(mask) is bool else bool(np.count_nonzero(mask) == mask.size)


def holds(truth: Condition) -> Any:
    return truth.true if type(truth) is Mixed else truth is True


def fails(truth: Condition) -> Any:
    return truth.false if type(truth) is Mixed else truth is False


def any_row(mask: Any) -> bool:
    return mask if type(mask) is bool else bool(np.count_nonzero(mask))
