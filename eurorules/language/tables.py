"""Tables, which are `cases` written in rows and columns."""

from __future__ import annotations

from functools import reduce
from typing import NamedTuple

from . import syntax as s
from .formulas import FormulaBuilder, Tree
from .source import rule_error


class Target(NamedTuple):
    """A name that a table defines, and the unit that its plain numbers take."""

    name: str
    unit: str | None


class TableBuilder:
    def __init__(self, builder: FormulaBuilder, table: Tree, targets: list[Target], title: str) -> None:
        self.builder, self.targets, self.title = builder, targets, title or "the table"
        self.span = builder.span(table)
        header, *self.rows = table.children[1:]
        if not self.rows:
            raise rule_error(builder.span(header), "a table needs a header and at least one row")
        self.keys = [self._single(cell) for cell in header.children[0].children]
        self.columns = header.children[1].children
        named = [cell.children[0] for cell in self.columns]
        self.names = [builder.name(item.children[0]) if item.data == "name" else "" for item in named]
        self.by_name = sorted(self.names) == sorted(target.name for target in targets)
        if not self.by_name and len(self.columns) == 1 and self.names[0]:
            raise rule_error(builder.span(named[0]), f"this column should be headed {targets[0].name}")

    def formula(self, index: int) -> s.Cases:
        """The table as the cases of one of its names."""
        branches = []
        for row in self.rows:
            keys, values, tails = row.children
            guard = self._guard(keys, last=row is self.rows[-1])
            value = self.builder.tails(tails).mark(self._row_value(values, index))
            branches.append(s.Branch(self.builder.span(row), guard, value))
        return s.Cases(self.span, tuple(branches), "table")

    def _single(self, cell: Tree) -> Tree:
        item: Tree = cell.children[0]
        if len(cell.children) > 1 or item.data in ("dash", "otherwise", "limit_item"):
            raise rule_error(self.builder.span(cell), "a header cell holds one name, formula or whole condition")
        return item

    def _guard(self, keys: Tree, last: bool) -> s.Expr | None:
        span = self.builder.span(keys)
        if keys.children[0].children[0].data == "otherwise":
            if not last:
                raise rule_error(span, "`otherwise` must be the last row")
            return None
        if len(keys.children) != len(self.keys):
            raise rule_error(span, f"this row has {len(keys.children)} keys, but the header has {len(self.keys)}")
        tests = [test for key, cell in zip(self.keys, keys.children, strict=True) for test in self._tests(key, cell)]
        return reduce(lambda left, right: s.Binary(span, "and", left, right), tests or [s.Truth(span, True)])

    def _tests(self, key: Tree, cell: Tree) -> list[s.Expr]:
        build, span = self.builder.expression, self.builder.span(cell)
        kinds = {item.data for item in cell.children}
        if kinds == {"dash"}:
            return []
        if kinds == {"limit_item"}:
            limits = [(self.builder.span(item), *item.children) for item in cell.children]
            return [s.Compare(place, (str(sign),), (build(key), build(limit))) for place, sign, limit in limits]
        if kinds & {"limit_item", "otherwise"}:
            raise rule_error(span, "a key cell holds values to match, or comparisons, or `-`")
        options = tuple(map(build, cell.children))
        if len(options) > 1:
            return [s.Among(span, build(key), options)]
        if isinstance(options[0], s.Truth):
            return [build(key) if options[0].value else s.Unary(span, "not", build(key))]
        return [s.Compare(span, ("==",), (build(key), options[0]))]

    def _row_value(self, values: Tree, index: int) -> s.Expr:
        cells, span = values.children, self.builder.span(values)
        if len(cells) == 1 and cells[0].children[0].data in ("dash", "outside"):
            return self._value(cells[0], 0, 1, index)
        if len(cells) != len(self.columns):
            raise rule_error(span, f"this row has {len(cells)} values, but the header has {len(self.columns)}")
        if self.by_name:
            return self._value(cells[self.names.index(self.targets[index].name)], 0, 1, index)
        branches = []
        for column, cell in zip(self.columns, cells, strict=True):
            otherwise = column.children[0].data == "otherwise" and column is self.columns[-1]
            guard = None if otherwise else self.builder.expression(self._single(column))
            branches.append(
                s.Branch(self.builder.span(cell), guard, self._value(cell, index, len(self.targets), index))
            )
        return s.Cases(span, tuple(branches), "table")

    def _value(self, cell: Tree, position: int, count: int, index: int) -> s.Expr:
        span, first, target = self.builder.span(cell), cell.children[0], self.targets[index]
        if first.data == "dash":
            return s.Outside(span, f"{self.title} gives no {target.name} for this case")
        if first.data == "outside" and len(cell.children) == 1:
            return self.builder.expression(first)
        if len(cell.children) != count or any(item.data in ("limit_item", "otherwise") for item in cell.children):
            raise rule_error(span, f"this cell should hold {count} value{'s' * (count > 1)}")
        return _with_unit(self.builder.expression(cell.children[position]), target.unit)


def _with_unit(value: s.Expr, unit: str | None) -> s.Expr:
    if isinstance(value, s.Marked):
        return s.rebuild(value, lambda operand: _with_unit(operand, unit))
    if isinstance(value, s.Number) and value.unit is None:
        return s.Number(value.span, value.value, value.text, unit)
    return value
