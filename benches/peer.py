"""Run one peer for peers.py: peer.py NAME GRAMMAR SECONDS, with the sentences on standard input.

It prints the seconds to load and to parse, and a 1 or a 0 for each sentence. No peer is asked to list its trees.
"""

import importlib
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

nltk: Any = importlib.import_module("nltk")

Recogniser = Callable[[list[str]], bool]


def read(path: Path) -> Any:
    kind = {".fcfg": nltk.grammar.FeatureGrammar, ".pcfg": nltk.PCFG}.get(path.suffix, nltk.CFG)
    return kind.fromstring(path.read_text(encoding="utf-8", errors="replace"))


def chart(grammar: Any) -> Recogniser:
    """NLTK's chart parser. Its left-corner one is the fastest, but takes no features and no empty rules."""
    featured = isinstance(grammar, nltk.grammar.FeatureGrammar)
    plain = nltk.LeftCornerChartParser if grammar.is_nonempty() else nltk.ChartParser
    parser = (nltk.FeatureChartParser if featured else plain)(grammar, max_time=None)

    def is_root(symbol: Any) -> bool:
        return bool(nltk.unify(symbol, grammar.start()) is not None if featured else symbol == grammar.start())

    def recognise(words: list[str]) -> bool:
        try:
            edges = parser.chart_parse(words).select(start=0, end=len(words), is_complete=True)
        except ValueError:
            return False
        return any(not isinstance(edge.lhs(), str) and is_root(edge.lhs()) for edge in edges)

    return recognise


def glr(grammar: Any) -> Recogniser:
    parglare: Any = importlib.import_module("parglare")
    numbers: dict[Any, int] = {}

    def name(symbol: Any) -> str:
        number = numbers.setdefault(symbol, len(numbers))
        return f'"w{number}w"' if isinstance(symbol, str) else f"N{number}"

    rules = [f"{name(rule.lhs())}: {' '.join(map(name, rule.rhs())) or 'EMPTY'};" for rule in grammar.productions()]
    mothers = {rule.lhs() for rule in grammar.productions()}
    undefined = [
        f'{name(symbol)}: "never";' for symbol in numbers if not isinstance(symbol, str) and symbol not in mothers
    ]
    parser = parglare.GLRParser(
        parglare.Grammar.from_string("\n".join([f"Root: {name(grammar.start())};", *rules, *undefined]))
    )

    def recognise(words: list[str]) -> bool:
        try:
            parser.parse(" ".join(f"w{numbers.get(word, 'x')}w" for word in words))
        except parglare.exceptions.ParglareError:
            return False
        return True

    return recognise


def clauses(grammar: Any) -> Iterator[str]:
    """A tabled predicate for each category. A structure is a term with a place for each feature of its kind."""
    places: dict[Any, dict[Any, None]] = {}
    names: dict[Any, int] = {}
    kind, slash = nltk.featstruct.TYPE, nltk.featstruct.SLASH

    def note(value: Any, key: Any) -> None:
        if isinstance(value, dict):
            places.setdefault(key, {}).update(dict.fromkeys(feature for feature in value if feature != kind))
            for inner in value.values():
                note(inner, None)

    def name(prefix: str, key: Any) -> str:
        return f"{prefix}{names.setdefault((prefix, key), len(names))}"

    def term(value: Any, key: Any) -> str:
        if isinstance(value, nltk.sem.Variable):
            return name("V", value.name)
        if not isinstance(value, dict):
            return name("a", value)
        values = {slash: False, **value}
        parts = (term(values[feature], None) if feature in values else "_" for feature in [kind, *places[key]])
        return f"f({','.join(parts)})"

    def goal(symbol: Any, start: str, end: str) -> str:
        if isinstance(symbol, str):
            return f"word({start},{name('w', symbol)},{end})"
        if isinstance(symbol, dict):
            return f"{name('c', symbol[kind])}({start},{end},{term(symbol, symbol[kind])})"
        return f"{name('c', symbol)}({start},{end},_)"

    def call(symbol: Any, at: int) -> str:
        """Features are unified after the call, so that a category has one table at each place."""
        if not isinstance(symbol, dict):
            return goal(symbol, f"P{at}", f"P{at + 1}")
        return f"{name('c', symbol[kind])}(P{at},P{at + 1},T{at}), T{at} = {term(symbol, symbol[kind])}"

    for rule in grammar.productions():
        for symbol in (rule.lhs(), *rule.rhs()):
            note(symbol, symbol[kind] if isinstance(symbol, dict) else None)
    rules = [
        f"{goal(rule.lhs(), 'P0', f'P{len(rule.rhs())}')} :- "
        + (", ".join(call(symbol, at) for at, symbol in enumerate(rule.rhs())) or "true")
        + "."
        for rule in grammar.productions()
    ]
    root = f"root(N) :- P0 = 0, {call(grammar.start(), 0)}, P1 = N."
    yield ":- style_check(-singleton), style_check(-discontiguous), dynamic(word/3)."
    yield from (
        f":- table c{number}/3.\nc{number}(_,_,_) :- fail." for (prefix, _), number in names.items() if prefix == "c"
    )
    yield from [*rules, root]
    for words in (line.split() for line in sys.stdin):
        yield f"sentence([{','.join(name('w', word) for word in words)}])."
    yield """
        verdict(Words) :- abolish_all_tables, retractall(word(_,_,_)),
            forall(nth0(I, Words, W), (J is I + 1, assertz(word(I, W, J)))),
            length(Words, N), (root(N) -> V = 1 ; V = 0), nb_getval(out, Vs), nb_setval(out, [V|Vs]).
        main :- statistics(cputime, Load), nb_setval(out, []), forall(sentence(Words), verdict(Words)),
            statistics(cputime, End), Parse is End - Load, nb_getval(out, Vs), reverse(Vs, Verdicts),
            forall(member(X, [Load, Parse|Verdicts]), writeln(X))."""


def main() -> None:
    peer, path, seconds = sys.argv[1:]
    start = time.perf_counter()
    grammar = read(Path(path))
    if peer == "prolog":
        with tempfile.TemporaryDirectory() as folder:
            program = Path(folder, "grammar.pl")
            program.write_text("\n".join(clauses(grammar)), encoding="utf-8")
            command = ["swipl", "--table-space=8g", "-g", "main", "-t", "halt", str(program)]
            subprocess.run(command, check=True, timeout=float(seconds), stdin=subprocess.DEVNULL)
        return
    recognise = (chart if peer == "nltk" else glr)(grammar)
    loaded = time.perf_counter()
    verdicts = [int(recognise(line.split())) for line in sys.stdin]
    print(loaded - start, time.perf_counter() - loaded, *verdicts)


if __name__ == "__main__":
    main()
