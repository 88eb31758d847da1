"""Writes NLTK's grammar objects as text for the engine, one production a line.

NLTK's symbols can be any objects, so each is replaced by a code. The engine only chooses productions: the labels are
worked out afterwards, by NLTK's rules. So a value that the text leaves open can admit too much, but never too little.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from nltk.featstruct import SLASH, TYPE, FeatDict, FeatList, Feature
from nltk.grammar import FeatureGrammar, is_nonterminal
from nltk.sem.logic import Variable

from .._grammar import Grammar, Notation

# The line of the first production, after that of the start symbol.
FIRST_LINE = 2

# Values below this depth are left open, which keeps a line within the engine's limit on nesting.
MOST_DEPTH = 50

ATOMS = frozenset([str, int, bool, float, type(None)])


class Codes(dict[Hashable, str]):
    """Gives equal things one name."""

    def __init__(self, prefix: str) -> None:
        self._prefix = prefix

    def __missing__(self, thing: Hashable) -> str:
        return self.setdefault(thing, f"{self._prefix}{len(self)}")


def translate(grammar: Any, weighted: bool) -> tuple[Grammar, list[Any], dict[Hashable, str]]:
    """The engine's grammar, the production on each of its lines, and the code of each word."""
    featured = isinstance(grammar, FeatureGrammar)
    productions = list(grammar.productions() if featured else _distinct(grammar.productions(), weighted))
    writer = Writer(featured)
    lines = [f"% start {writer.category(grammar.start())}"]
    for production in productions:
        lines.append(writer.production(production) + (f" [{float(production.prob())!r}]" if weighted else ""))
    notation: Notation = "fcfg" if featured else "pcfg" if weighted else "cfg"
    return Grammar.from_text("\n".join(lines), notation), productions, dict(writer.words)


def _distinct(productions: Sequence[Any], weighted: bool) -> Iterator[Any]:
    """Of the productions that build the same tree, the likeliest."""
    best: dict[Hashable, Any] = {}
    for production in productions:
        key = production.lhs(), production.rhs()
        if key not in best or (weighted and production.prob() > best[key].prob()):
            best[key] = production
    return iter(best.values())


class Writer:
    def __init__(self, featured: bool) -> None:
        self.words = Codes("w")
        self._featured = featured
        self._categories = Codes("C")
        self._features = Codes("f")
        self._atoms = Codes("a")
        # The engine knows that a missing slash is false.
        self._features[SLASH], self._atoms[False] = "*slash*", "False"
        self._variables = Codes("?v")
        self._tags: dict[int, int] = {}
        self._written: set[str] = set()

    def production(self, production: Any) -> str:
        self._variables.clear()
        mother = self.category(production.lhs())
        daughters = " ".join(
            self.category(item) if is_nonterminal(item) else f"'{self.words[item]}'" for item in production.rhs()
        )
        if f"{mother} -> {daughters}" in self._written:
            # They may differ in what was left open, so a feature that nothing tests keeps them from counting as one.
            mother = mother.replace("[", f"[copy={len(self._written)}, ", 1)
        self._written.add(line := f"{mother} -> {daughters}")
        return line

    def category(self, category: Any) -> str:
        if not self._featured:
            return self._categories[category]
        self._tags.clear()
        fields = {name: value for name, value in category.items() if name != TYPE}
        return f"{self._categories[category.get(TYPE)]}[{self._fields(fields, 1)}]"

    def _fields(self, structure: dict[Any, Any], depth: int) -> str:
        # Sorting by code gives productions that the engine takes as one the same text.
        fields = sorted((self._features[name], value) for name, value in structure.items() if _is_plain(name))
        return "".join(f"{code}{self._value(value, depth, '=')}, " for code, value in fields)

    def _value(self, value: Any, depth: int, sign: str) -> str:
        if type(value) in ATOMS:
            return sign + self._atoms[value]
        if isinstance(value, Variable):
            return sign + self._variables[value]
        if id(value) in self._tags:
            return f"->({self._tags[id(value)]})"
        if depth < MOST_DEPTH and (isinstance(value, FeatDict) or (isinstance(value, FeatList) and value)):
            tag = self._tags[id(value)] = len(self._tags) + 1
            if isinstance(value, FeatDict):
                return f"{sign}({tag})[{self._fields(value, depth + 1)}]"
            return f"{sign}({tag})[{', '.join(self._value(item, depth + 1, '') for item in value)}]"
        return sign + self._variables[object()]


def _is_plain(name: Any) -> bool:
    """Whether a feature's values unify in the usual way."""
    return not isinstance(name, Feature) or type(name).unify_base_values is Feature.unify_base_values
