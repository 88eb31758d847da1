import re
import subprocess
import sys
from pathlib import Path

import pytest

from boscage import Grammar, Parser

ATTACHMENT = """
S -> NP VP [1.0]
VP -> 'saw' NP [0.6] | VP PP [0.4]
NP -> 'Kim' [0.3] | 'goats' [0.3] | 'bells' [0.2] | NP PP [0.2]
PP -> 'with' NP [1.0]
"""

FARM = {
    "farm.lfg": """CONFIG
FILES parts/rules.lfg words.csv.

LEXICON
Kim NP * (^ PRED)='Kim' (^ NUM)=sg.
tries V * (^ PRED)='try<(^ SUBJ) (^ XCOMP)>' (^ XCOMP SUBJ)=(^ SUBJ) (^ SUBJ NUM)=sg.
napping V * (^ PRED)='nap<(^ SUBJ)>'.
often ADV * (^ PRED)='often'.
""",
    "parts/rules.lfg": """RULES
S --> NP: (^ SUBJ)=!; VP.
VP --> V (VP: (^ XCOMP)=!) ADV*: ! $ (^ ADJUNCT).
""",
    "words.csv": "word,category,features\ngoats,NP,(^ PRED)='goat' (^ NUM)=pl\n",
}


@pytest.fixture
def attachment():
    return Parser(Grammar.from_text(ATTACHMENT, "pcfg"))


@pytest.fixture
def farm(tmp_path):
    """The main file of a grammar of three, alone in their folder."""
    for name, text in FARM.items():
        path = tmp_path / "farm" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return tmp_path / "farm" / "farm.lfg"


@pytest.fixture
def manual():
    """The opening line and the text of each block in the manual."""
    text = (Path(__file__).parents[3] / "docs" / "python.md").read_text("utf-8")
    return re.findall(r"^```(.+?)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)


@pytest.fixture
def python(tmp_path):
    """Runs code in a new interpreter, and gives what it prints."""

    def run(code, given=b""):
        done = subprocess.run([sys.executable, "-c", code], input=given, capture_output=True, cwd=tmp_path)
        assert done.returncode == 0, done.stderr.decode()
        return done.stdout.decode().strip()

    return run
