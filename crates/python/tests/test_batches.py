import signal
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from boscage import LimitError, Parser

SENTENCES = ["Kim saw goats" + " with bells" * (7 * n % 13) for n in range(100)]
COMMAND = Path(sysconfig.get_path("scripts")) / "boscage"


@pytest.mark.parametrize("jobs", [0, 1, 5])
def test_a_batch_keeps_its_order(attachment, jobs):
    parses = attachment.parse_many(iter(SENTENCES), jobs=jobs)
    assert [(parse.sentence, parse.count) for parse in parses] == [(each, attachment.count(each)) for each in SENTENCES]
    assert attachment.parse_many([], jobs=jobs) == []


def test_a_limit_stops_only_its_own_sentence(attachment):
    parser = Parser(attachment.grammar, max_work=100_000)
    long, short = parser.parse_many(["Kim saw goats" + " with bells" * 300, "Kim saw goats"])
    assert short.count == 1
    assert isinstance(long.failure, LimitError)
    for ask in [lambda: long.count, long.readings, lambda: bool(long)]:
        with pytest.raises(LimitError, match="work limit"):
            ask()


def test_threads_share_a_parser(attachment):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(attachment.count, SENTENCES)) == list(map(attachment.count, SENTENCES))


def test_other_threads_run_during_a_batch_and_ctrl_c_stops_it(python):
    # The batch would take hours. With no forced switches, the other thread runs only once the batch releases the GIL.
    code = """
import signal, sys, threading, boscage
signal.signal(signal.SIGINT, signal.default_int_handler)
parser = boscage.Parser(boscage.Grammar.from_text("S -> S S | 'a'", "cfg"), max_work=20_000_000)
ready = threading.Event()
threading.Thread(target=lambda: ready.wait() and signal.raise_signal(signal.SIGINT)).start()
sys.setswitchinterval(1000)
ready.set()
try:
    parser.parse_many(["a " * 2000] * 200_000, jobs=2)
except KeyboardInterrupt:
    print("stopped", parser.count("a a a"))
"""
    assert python(code) == "stopped 2"


@pytest.mark.parametrize("command", [[COMMAND], [sys.executable, "-m", "boscage"]])
def test_the_command_is_installed(command):
    done = subprocess.run([*command, "parse", "english", "--format", "count", "Kim sleeps"], capture_output=True)
    assert (done.returncode, done.stdout.strip()) == (0, b"1")
    assert subprocess.run([*command, "parse", "none.cfg", "a"], capture_output=True).returncode == 2


def test_ctrl_c_stops_the_command(farm):
    with subprocess.Popen(
        [COMMAND, "parse", farm, "--format", "count"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        # A shell's background job starts with the signal ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdin.write(b"Kim tries napping\n")
        process.stdin.flush()
        assert process.stdout.readline() == b"1\n"
        process.send_signal(signal.SIGINT)
        assert process.wait() == -signal.SIGINT
