//! SVG and LaTeX.

use crate::support::{cfg, fcfg, lfg};

const HOSTILE: &str = r#"<script> " \input{x} a&b_%$#^~"#;

fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    assert!(
        document
            .descendants()
            .filter(|node| node.is_element())
            .all(|node| ["svg", "g", "clipPath", "path", "rect", "circle", "text"].contains(&node.tag_name().name()))
    );
    document.descendants().filter(|node| node.is_text()).filter_map(|node| node.text().map(str::to_owned)).collect()
}

#[test]
fn words_stay_text() {
    let parse = lfg("RULES\nS --> W*: ! $ (^ ALL).\nLEXICON\n-unknown W * (^ FORM)=%stem.").parse(HOSTILE);
    let reading = parse.readings().next().unwrap().unwrap();
    for svg in [reading.tree().to_svg(), reading.features().to_svg(), reading.to_svg(), parse.forest().to_svg()] {
        assert!(HOSTILE.split(' ').all(|word| texts(&svg).iter().any(|text| text == word)), "{svg}");
    }
    for latex in [reading.tree().to_latex(), reading.features().to_latex()] {
        for escaped in [
            r"\textless{}script\textgreater{}",
            r"\textbackslash{}input\{x\}",
            r"a\&b\_\%\$\#\textasciicircum{}\textasciitilde{}",
        ] {
            assert!(latex.contains(escaped), "{latex}");
        }
    }
}

#[test]
fn a_tree_is_nested_for_the_forest_package() {
    let latex = cfg("S -> E NP 'ran'\nNP -> 'Kim'\nE ->").readings("Kim ran")[0].tree().to_latex();
    assert!(
        latex.ends_with("\n  [{S}\n    [{E}]\n    [{NP} [{\\textit{Kim}}]] [{\\textit{ran}}]]\n\\end{forest}\n"),
        "{latex}"
    );
}

#[test]
fn a_shared_or_cyclic_value_is_drawn_once() {
    let reading = fcfg("S[A=(1)[X=x, SELF->(1)], B->(1)] -> 'a'").readings("a").remove(0);
    let mut drawn = texts(&reading.features().to_svg());
    drawn.sort();
    assert_eq!(drawn, ["1", "1", "1", "A", "B", "SELF", "X", "x"]);
    assert_eq!(reading.features().to_latex().matches(r"\fbox{\scriptsize 1}").count(), 3);
}

#[test]
fn a_packed_node_has_a_point_for_each_alternative() {
    let svg = cfg("S -> S S | 'a'").parse("a a a").forest().to_svg();
    assert_eq!((svg.matches("<circle").count(), texts(&svg).len()), (2, 9));
    assert_eq!(texts(&cfg("S -> S | 'a'").parse("a").forest().to_svg()), ["S", "a"]);
}

#[test]
fn deep_trees_and_structures_are_drawn() {
    let reading = fcfg("S[NEXT=[IS=?n]] -> 'a' S[NEXT=?n] \nS[NEXT=end] -> 'b'")
        .readings(&format!("{}b", "a ".repeat(5000)))
        .remove(0);
    assert_eq!(texts(&reading.to_svg()).iter().filter(|text| *text == "IS").count(), 5000);
    assert_eq!(reading.features().to_latex().matches("IS}").count(), 5000);
}
