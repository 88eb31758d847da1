"""Parsers with NLTK's interface."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from math import prod
from typing import Any

import nltk
from nltk.grammar import CFG, PCFG, FeatureGrammar, is_nonterminal
from nltk.parse.api import ParserI
from nltk.parse.featurechart import InstantiateVarsChart
from nltk.tree import ProbabilisticTree, Tree

from .. import _native
from .._parser import Parser
from . import _derivations
from ._labels import Labels, is_root
from ._notation import FIRST_LINE, translate

# A production, the first token that it covers, and its daughters: tokens, and places of earlier steps.
Step = tuple[Any, int, list[tuple[bool, Any]]]


class Base(ParserI):
    """Finds derivations. It inherits `parse_all`, `parse_one` and `parse_sents`."""

    def __init__(self, grammar: Any, weighted: bool) -> None:
        if weighted and not isinstance(grammar, PCFG):
            raise ValueError("The grammar must be probabilistic PCFG")
        self._grammar = grammar
        translation, self._productions, self._words = translate(grammar, weighted)
        self._parser = Parser(translation, exact=True)

    def grammar(self) -> Any:
        """NLTK's grammar, as it was given."""
        return self._grammar

    def _parse(self, tokens: list[Any]) -> _native.Parse:
        self._grammar.check_coverage(tokens)
        return self._parser._handle.get().parse(" ".join(self._words[token] for token in tokens))

    def _steps(self, lines: list[int], tokens: list[Any]) -> Iterator[Step]:
        """The nodes of a derivation, each after its daughters. A daughter is marked true if it is a node."""
        productions = (self._productions[line - FIRST_LINE] for line in lines)
        stack: list[Step] = [(next(productions), 0, [])]
        position = done = 0
        while stack:
            production, _, daughters = stack[-1]
            if len(daughters) == len(production):
                yield stack.pop()
                if stack:
                    stack[-1][2].append((True, done))
                done += 1
            elif is_nonterminal(production.rhs()[len(daughters)]):
                stack.append((next(productions), position, []))
            else:
                daughters.append((False, tokens[position]))
                position += 1

    def _weighted_tree(self, lines: list[int], tokens: list[Any]) -> Any:
        trees: list[Any] = []
        for production, _, daughters in self._steps(lines, tokens):
            chance = prod((trees[at].prob() for is_node, at in daughters if is_node), start=production.prob())
            trees.append(ProbabilisticTree(production.lhs().symbol(), _below(daughters, trees), prob=chance))
        return trees[-1]


class ChartParser(Base):
    """Finds every tree. The arguments that choose NLTK's algorithm, trace it or time it have no effect."""

    def __init__(
        self,
        grammar: Any,
        strategy: object = None,
        trace: int = 0,
        trace_chart_width: int = 50,
        use_agenda: bool = True,
        chart_class: type | None = None,
        max_time: float | None = None,
    ) -> None:
        super().__init__(grammar, weighted=False)
        self._instantiate = chart_class is not None and issubclass(chart_class, InstantiateVarsChart)

    def parse(self, tokens: Iterable[Any], tree_class: type = Tree) -> Iterator[Any]:
        """Each distinct tree once, built when it is asked for."""
        tokens = list(tokens)
        parse = self._parse(tokens)
        derivations = (_derivations.acyclic if _derivations.is_endless(parse) else _derivations.ranked)(parse)
        if isinstance(self._grammar, FeatureGrammar):
            return self._feature_trees(derivations, tokens, tree_class)
        return (self._tree(lines, tokens, tree_class) for lines in derivations)

    def _tree(self, lines: list[int], tokens: list[Any], tree_class: type) -> Any:
        trees: list[Any] = []
        for production, _, daughters in self._steps(lines, tokens):
            trees.append(tree_class(production.lhs().symbol(), _below(daughters, trees)))
        return trees[-1]

    def _feature_trees(self, derivations: Iterator[list[int]], tokens: list[Any], tree_class: type) -> Iterator[Any]:
        known, start = Labels(self._instantiate), self._grammar.start()
        seen: set[Hashable] = set()
        for lines in derivations:
            labels: list[Any] = []
            trees: list[Any] = []
            shape = []
            for production, position, daughters in self._steps(lines, tokens):
                label = known.mother(production, position, [labels[at] for is_node, at in daughters if is_node])
                if label is None:
                    break
                labels.append(label)
                trees.append(tree_class(label, _below(daughters, trees)))
                shape.append(tuple(is_node for is_node, _ in daughters))
            else:
                key = tuple(labels), tuple(shape)
                if is_root(labels[-1], start) and not (seen and key in seen):
                    yield trees[-1]
                    # Hashing the labels is left until a second tree is wanted.
                    seen.add(key)


class FeatureChartParser(ChartParser):
    """Finds every tree of a feature grammar."""

    def __init__(
        self,
        grammar: Any,
        strategy: object = None,
        trace_chart_width: int = 20,
        chart_class: type | None = None,
        **parser_args: Any,
    ) -> None:
        super().__init__(grammar, chart_class=chart_class, **parser_args)


class ViterbiParser(Base):
    """Finds the likeliest tree of a probabilistic grammar."""

    def __init__(self, grammar: Any, trace: int = 0, max_time: float | None = None) -> None:
        super().__init__(grammar, weighted=True)

    def trace(self, trace: int = 2) -> None:
        """Has no effect."""

    def parse(self, tokens: Iterable[Any]) -> Iterator[Any]:
        """The likeliest tree, if there is any."""
        tokens = list(tokens)
        if lines := next(_derivations.ranked(self._parse(tokens)), None):
            yield self._weighted_tree(lines, tokens)


class InsideChartParser(Base):
    """Finds every tree of a probabilistic grammar. It needs no beam, so `beam_size` has no effect."""

    def __init__(self, grammar: Any, beam_size: int = 0, trace: int = 0) -> None:
        super().__init__(grammar, weighted=True)

    def trace(self, trace: int = 2) -> None:
        """Has no effect."""

    def parse(self, tokens: Iterable[Any]) -> Iterator[Any]:
        """Each distinct tree once, likeliest first."""
        tokens = list(tokens)
        parse = self._parse(tokens)
        if not _derivations.is_endless(parse):
            return (self._weighted_tree(lines, tokens) for lines in _derivations.ranked(parse))
        trees = (self._weighted_tree(lines, tokens) for lines in _derivations.acyclic(parse))
        return iter(sorted(trees, key=lambda tree: -tree.prob()))


def load_parser(
    grammar_url: str,
    trace: int = 0,
    parser: type | None = None,
    chart_class: type | None = None,
    beam_size: int = 0,
    **load_args: Any,
) -> Any:
    """A parser for the grammar that `nltk.data.load` finds. One of NLTK's classes as `parser` means ours."""
    grammar = nltk.data.load(grammar_url, **load_args)
    if not isinstance(grammar, CFG):
        raise ValueError("The grammar must be a CFG, or a subclass thereof.")
    if parser is nltk.ViterbiParser:
        parser = ViterbiParser
    elif parser is None or parser.__module__.startswith("nltk."):
        featured = isinstance(grammar, FeatureGrammar)
        parser = InsideChartParser if isinstance(grammar, PCFG) else FeatureChartParser if featured else ChartParser
    if isinstance(grammar, PCFG):
        return parser(grammar, trace=trace)
    return parser(grammar, trace=trace, chart_class=chart_class)


def _below(daughters: list[tuple[bool, Any]], trees: list[Any]) -> list[Any]:
    return [trees[daughter] if is_node else daughter for is_node, daughter in daughters]
