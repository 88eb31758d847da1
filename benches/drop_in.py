"""Times the first tree of each sentence, through the drop-in and through NLTK.

    python benches/drop_in.py GRAMMAR SENTENCES

SENTENCES has one a line. A leading count, as in `2: help me`, is dropped, and `#` starts a comment. The sample is
spread evenly over the file. Both parsers get the same grammar object and see each sentence once, with no warm-up.
Times are CPU time. Use a release build of the package.
"""

import argparse
import gc
import re
import statistics
import time
from pathlib import Path
from typing import Any

import nltk

import boscage.nltk

KINDS = {
    ".cfg": (nltk.CFG, "ChartParser"),
    ".pcfg": (nltk.PCFG, "ViterbiParser"),
    ".fcfg": (nltk.grammar.FeatureGrammar, "FeatureChartParser"),
}


def read(path: Path) -> str:
    """The text of a file, decoded as NLTK does it."""
    try:
        return path.read_text("utf-8")
    except UnicodeDecodeError:
        return path.read_text("latin-1")


def sample(path: Path, size: int) -> list[list[str]]:
    lines = (line for line in read(path).splitlines() if line.strip() and not line.startswith("#"))
    sentences = [re.sub(r"^\d+ ?:", "", line).split() for line in lines]
    size = min(size, len(sentences))
    return [sentences[(2 * at + 1) * len(sentences) // (2 * size)] for at in range(size)]


def first_tree(parser: Any, tokens: list[str]) -> tuple[float, bool]:
    """The seconds that it takes, and whether there is one."""
    # Neither side pays for collecting the other's garbage.
    gc.collect()
    began = time.process_time()
    try:
        found = parser.parse_one(tokens) is not None
    except ValueError as error:
        if "does not cover" not in str(error):
            raise
        found = False
    return time.process_time() - began, found


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    arguments.add_argument("grammar", type=Path)
    arguments.add_argument("sentences", type=Path)
    arguments.add_argument("--sample", type=int, default=10, metavar="N", help="how many sentences (default: 10)")
    given = arguments.parse_args()

    reader, name = KINDS[given.grammar.suffix]
    began = time.process_time()
    grammar = reader.fromstring(read(given.grammar))
    loaded = time.process_time()
    ours = getattr(boscage.nltk, name)(grammar)
    print(f"NLTK reads the grammar in {loaded - began:.2f} s; the drop-in adds {time.process_time() - loaded:.2f} s")
    theirs = getattr(nltk, name)(grammar, max_time=None)

    print("words    NLTK ms  drop-in ms   ratio")
    times = []
    for tokens in sample(given.sentences, given.sample):
        (slow, expected), (fast, found) = first_tree(theirs, tokens), first_tree(ours, tokens)
        if found != expected:
            raise SystemExit(f"only one of the parsers has a tree for: {' '.join(tokens)}")
        times.append((slow, fast))
        print(f"{len(tokens):5} {1000 * slow:10.1f} {1000 * fast:11.2f} {slow / fast:7.0f}", flush=True)
    slow, fast = map(sum, zip(*times, strict=True))
    ratios = [slow / fast for slow, fast in times]
    print(f"total {1000 * slow:10.1f} {1000 * fast:11.2f} {slow / fast:7.0f}")
    print(f"by sentence: least {min(ratios):.0f}, median {statistics.median(ratios):.0f}")


if __name__ == "__main__":
    main()
