import os
import pickle
import shutil
import signal
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import pytest
from distributed import Client, LocalCluster, WorkerPlugin

from boscage import Grammar, GrammarError, LimitError, Parser, _grammar


def sent(thing):
    return pickle.loads(pickle.dumps(thing))


@pytest.fixture
def compiled(monkeypatch):
    """Grows by one each time that a pickled grammar is compiled."""
    calls, compile_steps = [], _grammar._compile
    monkeypatch.setattr(_grammar, "_compile", lambda steps: calls.append(steps) or compile_steps(steps))
    return calls


def test_a_grammar_works_where_its_files_are_not(farm, python):
    (farm.parent / "more.csv").write_text("Sandy,NP,(^ PRED)='Sandy'\n", "utf-16")
    grammar = Grammar.from_path(farm).with_lexicon(farm.parent / "more.csv").with_words("Lee,NP,(^ PRED)='Lee'")
    shutil.rmtree(farm.parent)
    code = """
import pickle, sys
parser = pickle.load(sys.stdin.buffer)
print([parser.count(f"{word} napping") for word in ["Kim", "goats", "Sandy", "Lee", "Goats"]])
"""
    assert python(code, pickle.dumps(Parser(grammar, exact=True))) == "[1, 1, 1, 1, 0]"


def test_a_built_in_grammar_goes_by_name():
    pickled = pickle.dumps(Grammar.builtin("english"))
    assert len(pickled) < 200
    assert Parser(pickle.loads(pickled)).count("Kim sleeps") == 1


def test_a_process_compiles_a_grammar_once(farm, compiled):
    pickled = pickle.dumps(Parser(Grammar.from_path(farm)))
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(lambda _: pickle.loads(pickled).count("Kim napping"), range(20))) == {1}
    assert len(compiled) == 1


def test_an_edited_grammar_is_another(farm):
    before = sent(Grammar.from_path(farm))
    (farm.parent / "words.csv").write_text("wugs,NP,(^ PRED)='wug'\n")
    assert [Parser(each).count("wugs napping") for each in [before, sent(Grammar.from_path(farm))]] == [0, 1]


def test_results_are_read_without_their_grammar(farm, compiled):
    parse = Parser(Grammar.from_path(farm)).parse("Kim tries napping")
    reading = next(parse.readings())
    parse_copy, copy, node, subject = sent((parse, reading, reading.tree.daughters[0], reading.features["SUBJ"]))
    assert (parse_copy.count, parse_copy.tokens) == (1, parse.tokens)
    assert (str(copy.tree), copy.features) == (str(reading.tree), reading.features)
    assert subject is node.features is copy.features["XCOMP"]["SUBJ"]
    assert not compiled
    assert (copy.to_svg(), str(subject)) == (reading.to_svg(), str(reading.features["SUBJ"]))


def test_every_way_to_a_reading_pickles(attachment):
    parse = attachment.parse("Kim saw goats" + " with bells" * 3)
    session = attachment.session()
    for word in parse.tokens:
        session.push(word)
    narrowed = sent(parse.questions()[1]).answer(False)
    sources = [parse.readings(), parse.worst_readings(), parse.sample(5), narrowed.readings()]
    readings = [next(islice(source, 2, None)) for source in [*sources, session.parse().readings()]]
    readings.append(Parser(attachment.grammar, robust=True).parse("wug Kim saw goats").cover()[1].reading)
    assert [sent(reading).to_svg() for reading in readings] == [reading.to_svg() for reading in readings]


def test_errors_and_explanations_pickle(attachment):
    with pytest.raises(GrammarError) as raised:
        Grammar.from_text("S -> 'a", "cfg")
    copy = sent(raised.value)
    assert (str(copy), copy.kind, copy.column, copy.diagnostics[0].line) == (str(raised.value), "grammar", 6, 1)
    assert isinstance(sent(Parser(attachment.grammar, max_work=1).parse_many(["Kim saw Kim"])[0]).failure, LimitError)
    assert sent(attachment.explain("saw Kim")) == attachment.explain("saw Kim")


class Saboteur(WorkerPlugin):
    """Kills the first worker that has finished two partitions, whose results are lost with it."""

    def __init__(self, marker):
        self.marker = marker
        self.finished = 0

    def transition(self, key, start, finish, **_):
        self.finished += (start, finish) == ("executing", "memory") and "parse_partition" in str(key)
        if self.finished == 2:
            try:
                self.marker.touch(exist_ok=False)
            except FileExistsError:
                return
            os.kill(os.getpid(), signal.SIGKILL)


def test_the_dask_recipe_survives_the_death_of_a_worker(manual, farm, tmp_path):
    recipe = {"__name__": "__main__"}
    exec(dict(manual)["python file=corpus.py"], recipe)
    subjects = ["Kim", "goats", "wugs"]
    lines = [f"{subjects[n % 3]} {'tries ' * (n % 5)}napping{' often' * (n % 7)}\n" for n in range(600)]
    for at in range(0, len(lines), 50):
        (tmp_path / f"corpus{at:03}.txt").write_text("".join(lines[at : at + 50]))
    grammar = Grammar.from_path(farm)
    shutil.rmtree(farm.parent)
    expected = recipe["parse_partition"](lines, Parser(grammar))
    assert {row.get("error") for row in expected} == {None, "no-reading", "unknown-word"}

    place = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **place) as cluster, Client(cluster) as client:
        client.register_plugin(Saboteur(tmp_path / "killed"))
        rows = recipe["parse_corpus"](grammar, str(tmp_path / "corpus*.txt")).compute()
    assert (tmp_path / "killed").exists()
    assert rows == expected
