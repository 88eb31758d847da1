"""Compare Boscage with NLTK, parglare and tabled SWI-Prolog, side by side in one run.

    python3 benches/peers.py [GRAMMAR [SENTENCES]]

The grammar is in one of NLTK's notations. The sentences are one a line, perhaps each after a count and a colon; with
none, Boscage generates some. NLTK and parglare are installed under target/ if they are missing.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
TARGET = HERE.parent / "target"
PACKAGES = TARGET / "peers"
PYTHON_PATH = {**os.environ, "PYTHONPATH": str(PACKAGES)}


def install(package: str) -> str | None:
    """Make sure of a Python package, and give the reason if that fails."""
    if (
        subprocess.run([sys.executable, "-c", f"import {package}"], env=PYTHON_PATH, capture_output=True).returncode
        == 0
    ):
        return None
    print(f"installing {package} in {PACKAGES}")
    command = [sys.executable, "-m", "pip", "install", "--quiet", "--target", str(PACKAGES), package]
    return f"pip cannot install {package}" if subprocess.run(command).returncode else None


def obstacle(peer: str, grammar: Path) -> str | None:
    """Why a peer is skipped, if it is. NLTK reads the grammar for all of them."""
    if peer == "parglare" and grammar.suffix == ".fcfg":
        return "it has no features"
    if peer == "prolog" and not shutil.which("swipl"):
        return "swipl is not on the PATH"
    return install("nltk") or (install("parglare") if peer == "parglare" else None)


def boscage(binary: Path, grammar: Path, text: str) -> tuple[float, float, list[bool]]:
    """The seconds to load and to parse, from the best of five new processes, and which sentences have a reading."""

    def run() -> tuple[float, float, list[bool]]:
        start = time.perf_counter()
        command = [str(binary), "parse", str(grammar), "--format", "count", "--exact", "--stats"]
        done = subprocess.run(command, input=text, capture_output=True, check=True, encoding="utf-8")
        parsing = sum(map(float, re.findall(r"(?m)^sentence \d+: ([\d.]+) ms", done.stderr))) / 1000
        return time.perf_counter() - start - parsing, parsing, [count != "0" for count in done.stdout.split()]

    return min((run() for _ in range(5)), key=lambda figures: figures[1])


def sentences(binary: Path, grammar: Path, path: Path | None) -> list[str]:
    if path is None:
        command = [str(binary), "generate", str(grammar), "--random", "--limit", "500", "--max-words", "40"]
        return subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout.splitlines()
    lines = path.read_text(encoding="utf-8", errors="replace").splitlines()
    return [re.sub(r"^\d+ ?: ", "", line) for line in lines if line.strip() and not line.startswith("#")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("grammar", nargs="?", type=Path, default=HERE.parent / "grammars/teaching/attachment.cfg")
    parser.add_argument("sentences", nargs="?", type=Path)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="use only every Nth sentence")
    parser.add_argument("--seconds", type=float, default=300, help="how long a peer may take")
    parser.add_argument("--binary", type=Path, help="the boscage command, which is otherwise built")
    arguments = parser.parse_args()
    if arguments.binary is None:
        subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=HERE.parent, check=True)
    binary, grammar = arguments.binary or TARGET / "release" / "boscage", arguments.grammar
    text = "".join(f"{line}\n" for line in sentences(binary, grammar, arguments.sentences)[:: arguments.every])
    load, ours, accepted = boscage(binary, grammar, text)
    print(f"{grammar.name}: {len(accepted)} sentences, of which {sum(accepted)} have a reading")
    print(f"{'boscage':9} load {load:8.3f} s  parse {ours:8.4f} s")
    for peer in ("nltk", "parglare", "prolog"):
        if reason := obstacle(peer, grammar):
            print(f"{peer:9} skipped: {reason}")
            continue
        command = [sys.executable, str(HERE / "peer.py"), peer, str(grammar), str(arguments.seconds)]
        try:
            done = subprocess.run(
                command,
                input=text,
                env=PYTHON_PATH,
                capture_output=True,
                encoding="utf-8",
                timeout=arguments.seconds + 5,
            )
        except subprocess.TimeoutExpired:
            print(f"{peer:9} not done after {arguments.seconds:.0f} s")
            continue
        if done.returncode:
            print(f"{peer:9} failed: {done.stderr.strip().splitlines()[-1][:200]}")
            continue
        loading, parsing, *verdicts = done.stdout.split()
        differing = sum((verdict == "1") != own for verdict, own in zip(verdicts, accepted, strict=True))
        print(
            f"{peer:9} load {float(loading):8.3f} s  parse {float(parsing):8.4f} s"
            f"  {float(parsing) / ours:8.0f} times as long, {differing} verdicts differ"
        )


if __name__ == "__main__":
    main()
