import json
import math
import subprocess
import sys
from collections.abc import Mapping
from itertools import islice
from xml.etree import ElementTree

import pytest

from boscage import Error, Grammar, GrammarError, LimitError, Parser

AMBIGUOUS = "Kim saw goats with bells with bells"


def trees(readings):
    return [str(reading.tree) for reading in readings]


def best(text, notation, sentence):
    return next(Parser(Grammar.from_text(text, notation)).parse(sentence).readings())


def test_counts_are_exact_at_any_size():
    grammar = Grammar.from_text("S -> S X | X\n" + "".join(f"X -> A{n}\nA{n} -> 'a'\n" for n in range(10)), "cfg")
    assert Parser(grammar).parse("a " * 5000).count == 10**5000


def test_a_cycle_has_endless_readings():
    parse = Parser(Grammar.from_text("S -> S | 'a'", "cfg")).parse("a")
    assert parse.count == math.inf
    assert trees(islice(parse.readings(), 2)) == ["(S a)", "(S (S a))"]
    with pytest.raises(Error) as raised:
        next(parse.worst_readings())
    assert raised.value.kind == "cycle"


def test_readings_come_in_each_order(attachment):
    parse = attachment.parse(AMBIGUOUS)
    costs = [reading.cost for reading in parse.readings()]
    assert len(costs) == parse.count == 5
    assert costs == sorted(costs)
    assert [reading.cost for reading in parse.worst_readings()] == costs[::-1]
    assert parse.log_probability() == pytest.approx(math.log(sum(math.exp(-cost) for cost in costs)))
    assert trees(islice(parse.sample(7), 20)) == trees(islice(parse.sample(7), 20))
    assert set(trees(islice(parse.sample(), 200))) == set(trees(parse.readings()))


def test_a_tree_can_be_walked(attachment):
    reading = next(attachment.parse(["Kim", "saw", "goats"]).readings())
    subject, verb_phrase = reading.tree.daughters
    assert (subject.category, subject.daughters, subject.rule) == ("NP", ("Kim",), ("<text>", 4))
    assert (verb_phrase.span, verb_phrase.words) == (range(1, 3), ("saw", "goats"))
    assert list(reading.nodes()) == [reading.tree, subject, verb_phrase, verb_phrase.daughters[1]]


def test_results_are_those_of_the_command():
    def plain(value):
        if isinstance(value, dict):
            return {name: plain(part) for name, part in value.items() if name != "$id"}
        return [plain(member) for member in value] if isinstance(value, list) else value

    sentences = ["Kim and the old goats try to sleep", "I saw a man with a telescope."]
    command = [sys.executable, "-m", "boscage", "parse", "english", "--format", "json", "--nodes", *sentences]
    lines = subprocess.run(command, capture_output=True, check=True).stdout.splitlines()
    for parse, line in zip(Parser(Grammar.builtin("english")).parse_many(sentences), lines, strict=True):
        reading, expected = next(parse.readings()), json.loads(line)["readings"][0]
        assert str(reading.tree) == expected["tree"]
        assert [node.features for node in reading.nodes()] == [plain(node["features"]) for node in expected["nodes"]]


def test_features_are_mappings_that_share(farm):
    reading = next(Parser(Grammar.from_path(farm)).parse("Kim tries napping often").readings())
    features = reading.features
    assert isinstance(features, Mapping)
    assert features["SUBJ"] == {"PRED": "Kim", "NUM": "sg"} != features["XCOMP"]
    assert features["SUBJ"] is features["XCOMP"]["SUBJ"] is reading.tree.daughters[0].features
    assert features.get("OBJ") is None
    assert "try<SUBJ,XCOMP>" in str(features)


def test_values_have_their_python_types():
    text = r"S[+A, -B, C=None, D=123456789012345678901234, E='1', F=(x, y), G=<\x.f(x)>, H=?open] -> '('"
    reading = best(text, "fcfg", "(")
    assert str(reading.tree) == "(S -LRB-)"
    assert reading.features["A"] is True
    assert dict(reading.features) == {
        "A": True,
        "B": False,
        "C": None,
        "D": 123456789012345678901234,
        "E": "1",
        "F": ["x", "y"],
        "G": r"\x.f(x)",
    }


def test_a_nodes_features_are_always_a_mapping():
    reading = best("RULES\nS --> A: ! $ ^.\nLEXICON\na A * (^ PRED)='a'.", "lfg", "a")
    assert reading.features == {"$members": [{"PRED": "a"}]}
    assert best("(<start> <==> (a) ((x0 = b)))", "gra", "a").features == {"$value": "b"}


def test_a_cyclic_structure_can_be_followed_and_compared():
    first, second = (best("S[A=(1)[B->(1)]] -> 'a'", "fcfg", "a").features for _ in range(2))
    assert first["A"]["B"] is first["A"]
    assert first == second
    assert repr(first) == "<Features {'A': {...}}>"


def test_depth_is_no_danger(python):
    code = """
import pickle, boscage
grammar = boscage.Grammar.from_text("S[A=[A=?a]] -> 'a' S[A=?a]\\nS[A=z] -> 'b'", "fcfg")
reading = next(boscage.Parser(grammar, start="S").parse("a " * 20000 + "b").readings())
copy = pickle.loads(pickle.dumps(reading))
assert copy.features == reading.features and str(copy.tree) == str(reading.tree)
assert reading.tree.to_latex() and reading.to_svg()
value, depth = copy.features, 0
while value != "z":
    value, depth = value["A"], depth + 1
print(depth, len(copy.tree.words))
"""
    assert python(code) == "20001 20001"


def test_results_draw_themselves(farm):
    reading = next(Parser(Grammar.from_path(farm)).parse("Kim tries napping").readings())
    for thing, word in [(reading, "tries"), (reading.tree.daughters[1], "napping"), (reading.features["SUBJ"], "Kim")]:
        assert word in "".join(ElementTree.fromstring(thing._repr_svg_()).itertext())
    assert "Kim" not in reading.tree.daughters[1].to_latex()
    assert "try" not in reading.features["SUBJ"].to_latex()


def test_questions_narrow_the_readings(attachment):
    parse = attachment.parse(AMBIGUOUS)
    question = parse.questions()[0]
    assert str(question).endswith("?")
    assert question.count(True) == question.answer(True).count
    halves = trees(question.answer(True).readings()) + trees(question.answer(False).readings())
    assert sorted(halves) == sorted(trees(parse.readings()))


def test_a_failure_is_explained(farm):
    parser = Parser(Grammar.from_path(farm))
    parse = parser.parse("Kim tries wugging")
    assert (bool(parse), parse.failure.kind, parse.unknown_words) == (False, "unknown-word", ("wugging",))
    explanation = parser.explain("goats tries napping")
    assert explanation.reasons[0].kind == "clash"
    assert any(note.place == (str(farm), 6) for note in explanation.reasons[0].notes)
    assert str(explanation).startswith(explanation.summary)
    assert parser.explain_tree("[Kim tries] napping").summary.startswith("No reading")


def test_options_take_effect(attachment):
    grammar = attachment.grammar
    assert Parser(grammar, start="NP", engine="earley").count("goats with bells") == 1
    assert (attachment.count("Goats saw Kim"), Parser(grammar, exact=True).count("Goats saw Kim")) == (1, 0)
    assert Parser(grammar, unknown="any").count("Kim saw wugs") == 1
    assert Parser(grammar, split="anywhere").count("Kimsawgoats") == 1
    fragment, word = Parser(grammar, robust=True).parse("Kim saw goats wug").cover()
    assert (fragment.reading.tree.category, word.skipped, word.span) == ("S", "wug", range(3, 4))
    for limit in [{"max_work": 10}, {"max_memory": 0}]:
        with pytest.raises(LimitError):
            Parser(grammar, **limit).parse(AMBIGUOUS)


def test_a_session_branches(attachment):
    session = attachment.session()
    session.push("Kim")
    branch = session.copy()
    for character in "saw go":
        session.push_char(character)
    assert session.next_words() == ["goats"]
    for character in "ats":
        session.push_char(character)
    assert session.is_sentence()
    assert session.parse().count == 1
    branch.push("Kim")
    assert branch.is_dead()
    assert (branch.pop(), branch.text, branch.next_categories()) == ("Kim", "Kim", ["PP", "VP"])


def test_generation(attachment):
    sentences = attachment.generate(3)
    assert len(set(islice(sentences, 9))) == 9
    with pytest.raises(LimitError):
        next(sentences)
    drawn = list(islice(attachment.generate_random(seed=3), 10))
    assert drawn == list(islice(attachment.generate_random(seed=3), 10))
    assert all(attachment.parse_many(drawn))


def test_words_are_added_to_a_new_version(attachment, tmp_path):
    (tmp_path / "more.csv").write_bytes("word,category\nŁódź,NP\n".encode("iso-8859-2"))
    larger = attachment.grammar.with_words("wugs,NP").with_lexicon(tmp_path / "more.csv", encoding="iso-8859-2")
    assert (Parser(larger).count("wugs saw Łódź"), attachment.count("wugs saw Łódź")) == (1, 0)


def test_a_faulty_grammar_has_its_place(farm):
    rules = farm.parent / "parts" / "rules.lfg"
    rules.write_text("RULES\nS --> NP: (^ SUBJ)= ; VP.\n")
    with pytest.raises(GrammarError) as raised:
        Grammar.from_path(farm)
    assert (raised.value.file, raised.value.line, raised.value.column) == (str(rules), 2, 21)
    with pytest.raises(GrammarError, match="there is no file") as raised:
        Grammar.from_path(farm.with_name("none.lfg"))
    assert raised.value.line is None


def test_warnings_are_kept():
    (warning,) = Grammar.from_text("S -> 'a' | Missing", "cfg").warnings
    assert (warning.line, warning.column, warning.is_error) == (1, 12, False)


@pytest.mark.parametrize(
    ("call", "expected", "message"),
    [
        (lambda parser: Parser(parser.grammar, start="Np"), Error, "did you mean `NP`"),
        (lambda parser: Parser(parser.grammar, engine="cky"), Error, "glr, earley"),
        (lambda parser: Parser(parser.grammar, max_work=-1), TypeError, "max_work"),
        (lambda parser: Parser("english"), TypeError, "Grammar"),
        (lambda parser: Grammar(), TypeError, "from_path"),
        (lambda parser: Grammar.from_text("S -> 'a'", "bnf"), Error, "no notation"),
        (lambda parser: Grammar.builtin("englsh"), GrammarError, "did you mean"),
        (lambda parser: parser.parse(b"Kim"), TypeError, "bytes"),
        (lambda parser: parser.parse("\udc80"), UnicodeEncodeError, "surrogates"),
        (lambda parser: parser.parse_many("Kim saw goats"), TypeError, "one string"),
        (lambda parser: parser.parse_many([], jobs=-1), Error, "jobs"),
        (lambda parser: parser.session().push_char("ab"), ValueError, "length 1"),
    ],
)
def test_a_bad_call_says_what_is_wrong(attachment, call, expected, message):
    with pytest.raises(expected, match=message):
        call(attachment)
