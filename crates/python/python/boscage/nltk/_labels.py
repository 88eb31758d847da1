"""The feature structures in a tree, as NLTK's chart has them.

There a node is labelled with its production's left side, under the bindings that its daughters give. Nothing flows down
from above, so a variable that the daughters leave unbound stays a variable.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

from nltk.grammar import is_nonterminal
from nltk.sem.logic import unique_variable

from ._unifier import Clash, Unifier


class Labels:
    """Works out the labels for one sentence. Its trees have most of their nodes in common, so each is kept."""

    def __init__(self, instantiate: bool) -> None:
        self._instantiate = instantiate
        self._known: dict[Hashable, Any] = {}

    def mother(self, production: Any, start: int, daughters: Sequence[Any]) -> Any:
        """The label above daughters with these labels, or `None` if they fail a test that the engine left open."""
        key = (id(production), start, *map(id, daughters))
        if key not in self._known:
            self._known[key] = self._work_out(production, daughters)
        return self._known[key]

    def _work_out(self, production: Any, daughters: Sequence[Any]) -> Any:
        label = production.lhs()
        if daughters:
            label = _apply(label, [item for item in production.rhs() if is_nonterminal(item)], daughters)
        if self._instantiate and label is not None:
            fresh = {each: unique_variable() for each in label.variables() if each.name.startswith("@")}
            return label.substitute_bindings(fresh) if fresh else label
        return label


def is_root(label: Any, start: Any) -> bool:
    return _apply(start, [start], [label]) is not None


def _apply(mother: Any, patterns: Sequence[Any], labels: Sequence[Any]) -> Any:
    unifier = Unifier([mother, *patterns])
    try:
        for pattern, label in zip(patterns, labels, strict=True):
            unifier.match(pattern, label)
    except Clash:
        return None
    return unifier.fill(mother)
