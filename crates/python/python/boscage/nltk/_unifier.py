"""One use of a production, with NLTK's rules for unification.

`nltk.unify` deep-copies both structures and all the bindings for each daughter, which takes several times as long as
the parse. This copies only the values that can bind something.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import count
from typing import Any

from nltk.featstruct import CustomFeatureValue, FeatStruct, Feature, UnificationFailure, find_variables
from nltk.sem.logic import SubstituteBindingsI, Variable

from ._notation import ATOMS

UNBOUND = object()


class Clash(Exception):
    """Two values do not unify."""


class Scope(dict[Any, "Cell"]):
    """The cells of a production, or of one daughter's label: a variable's by name, and a structure's by identity."""

    def __init__(self, label: Any = None) -> None:
        self.label = label

    def cell(self, value: Any) -> Any:
        """What stands for a value while it is unified. One with no parts stands for itself."""
        if type(value) in ATOMS:
            return value
        key = value.name if isinstance(value, Variable) else id(value)
        if key in self:
            return self[key]
        if isinstance(value, Variable):
            return self.setdefault(key, Unknown(value, self))
        if isinstance(value, FeatStruct):
            cell = self[key] = Structure(value, self)
            items = dict.items(value) if isinstance(value, dict) else enumerate(value)
            cell.parts = {name: part if type(part) in ATOMS else self.cell(part) for name, part in items}
            return cell
        return Term(value, self) if isinstance(value, SubstituteBindingsI) else value


class Cell:
    __slots__ = ("forward", "parts", "scope", "source")

    parts: dict[Any, Any]

    def __init__(self, source: Any, scope: Scope) -> None:
        self.source = source
        self.scope = scope
        self.forward: Any = UNBOUND


class Unknown(Cell):
    """A variable."""

    __slots__ = ()


class Structure(Cell):
    """A structure or a list, with its `parts`."""

    __slots__ = ()


class Term(Cell):
    """A formula, a tuple or a set. It is compared as a whole, and its variables are filled in at the end."""

    __slots__ = ()


class Unifier:
    def __init__(self, rule: list[Any]) -> None:
        self._rule = rule
        self._scope = Scope()
        self._has_bound = False
        self._values: dict[Cell, Any] = {}
        self._taken: set[str] = set()
        self._surveyed: set[int] = set()

    def match(self, pattern: Any, label: Any) -> None:
        """Unify one of the rule's daughters with a label. The engine has already compared their atoms."""
        wanted, found, scope = dict(pattern), dict(label), Scope(label)
        names = {*_open(wanted), *_open(found)}
        _add_defaults(wanted, found, names)
        for name in sorted(name for name in names if name in wanted and name in found):
            self._unify(name, self._scope.cell(wanted[name]), scope.cell(found[name]))

    def fill(self, mother: Any) -> Any:
        """The rule's mother, under the bindings so far."""
        if not self._has_bound:
            return mother
        parts = dict(mother)
        for name in _open(parts):
            parts[name] = self._value(self._scope.cell(parts[name]))
        label = type(mother)()
        dict.update(label, parts)
        return label

    def _unify(self, name: Any, left: Any, right: Any) -> Any:
        (left, left_variable), (right, right_variable) = _follow(left), _follow(right)
        if left is right:
            return left
        if type(right) is Unknown:
            right.forward, self._has_bound = left_variable or left, True
            return right
        if type(left) is Unknown:
            left.forward, self._has_bound = right, True
            return left
        if type(left) is Structure or type(right) is Structure:
            self._merge(left, right)
            return left
        result = _unify_base(name, left, right)
        for variable in filter(None, (left_variable, right_variable)):
            variable.forward = result
        return left_variable or right_variable or result

    def _merge(self, left: Any, right: Any) -> None:
        if type(left) is not type(right) or isinstance(left.source, dict) != isinstance(right.source, dict):
            raise Clash
        if isinstance(left.source, list) and len(left.parts) != len(right.parts):
            raise Clash
        right.forward = left
        _add_defaults(left.parts, right.parts, [*left.parts, *right.parts])
        for name, part in list(right.parts.items()):
            # In a cycle, an earlier part may have merged the left structure into another.
            parts = _follow(left)[0].parts
            if parts.setdefault(name, part) is not part:
                parts[name] = self._unify(name, parts[name], part)

    def _value(self, cell: Any) -> Any:
        cell = _follow(cell)[0]
        if not isinstance(cell, Cell):
            return cell
        if cell in self._values:
            return self._values[cell]
        if type(cell) is Unknown:
            value = cell.source if cell.scope is self._scope else self._renamed(cell)
        elif type(cell) is Term:
            pairs = ((each, self._value(cell.scope.cell(each))) for each in sorted(cell.source.variables()))
            value = _substitute(cell.source, {old: new for old, new in pairs if old != new})
        else:
            value = self._values[cell] = type(cell.source)()
            parts = {name: part if type(part) in ATOMS else self._value(part) for name, part in cell.parts.items()}
            if isinstance(value, dict):
                dict.update(value, parts)
            else:
                value.extend(parts.values())
        self._values[cell] = value
        return value

    def _renamed(self, variable: Cell) -> Any:
        """A daughter's variable gets a number that keeps it apart from the rule's, as in NLTK."""
        for structure in (*self._rule, variable.scope.label):
            if id(structure) not in self._surveyed:
                self._surveyed.add(id(structure))
                parts = [part for part in dict.values(structure) if type(part) not in ATOMS]
                self._taken.update(each.name for each in find_variables(parts, FeatStruct))
        stem = variable.source.name.rstrip("0123456789") or "?"
        name = next(name for number in count(2) if (name := f"{stem}{number}") not in self._taken)
        self._taken.add(name)
        return Variable(name)


def _open(parts: dict[Any, Any]) -> list[Any]:
    """The features that are not plain names with atoms."""
    return [name for name, value in parts.items() if type(value) not in ATOMS or type(name) is not str]


def _add_defaults(left: dict[Any, Any], right: dict[Any, Any], names: Iterable[Any]) -> None:
    for name in names:
        if type(name) is not str and getattr(name, "default", None) is not None:
            left.setdefault(name, name.default)
            right.setdefault(name, name.default)


def _follow(cell: Any) -> tuple[Any, Unknown | None]:
    """What a cell has become, and the last variable on the way to that."""
    variable = None
    while isinstance(cell, Cell) and cell.forward is not UNBOUND:
        if type(cell) is Unknown:
            variable = cell
        cell = cell.forward
    return cell, variable


def _unify_base(name: Any, left: Any, right: Any) -> Any:
    first, second = (each.source if isinstance(each, Cell) else each for each in (left, right))
    if isinstance(name, Feature):
        result = name.unify_base_values(first, second, {})
    elif isinstance(first, CustomFeatureValue):
        result = first.unify(second)
    elif isinstance(second, CustomFeatureValue):
        result = second.unify(first)
    else:
        result = first if first == second else UnificationFailure
    if result is UnificationFailure:
        raise Clash
    return left if result is first else result


def _substitute(term: Any, bindings: dict[Any, Any]) -> Any:
    """NLTK substitutes again within each value, so if a value has one of the term's variables, those are set apart."""
    if find_variables([*bindings.values()], FeatStruct).isdisjoint(bindings):
        return term.substitute_bindings(bindings)
    apart = {old: Variable(f"?_{at}") for at, old in enumerate(bindings)}
    return term.substitute_bindings(apart).substitute_bindings({apart[old]: new for old, new in bindings.items()})
