//! Trees and matrices for LaTeX.

use super::layout::{Figure, Matrix};
use crate::{Node, Value};

impl Node<'_> {
    /// The tree below it, for the LaTeX package `forest`.
    pub fn to_latex(self) -> String {
        let (labels, mut text) =
            (self.labels(), String::from("\\begin{forest} for tree={parent anchor=south, child anchor=north}"));
        for (at, label) in labels.iter().enumerate() {
            let own = escape(&label.text);
            if label.node.is_some() {
                text.extend(["\n", &"  ".repeat(label.depth.min(20) + 1), "[{", &own, "}"]);
            } else {
                text.extend([" [{\\textit{", &own, "}}"]);
            }
            text.push_str(
                &"]".repeat((label.depth + 1).saturating_sub(labels.get(at + 1).map_or(0, |next| next.depth))),
            );
        }
        text + "\n\\end{forest}\n"
    }
}

impl Value<'_> {
    /// Its attribute-value matrix, as a LaTeX formula that needs no package.
    pub fn to_latex(self) -> String {
        self.figures().iter().map(|figure| format!("${}$\n", spell(figure, 1))).collect::<Vec<_>>().join("\n")
    }
}

fn spell(figure: &Figure<'_>, depth: usize) -> String {
    let boxed = |tag: usize| format!("\\fbox{{\\scriptsize {tag}}}");
    let Matrix { tag, rows, members, .. } = match figure {
        Figure::Atom(text) => return format!("\\mbox{{{}}}", escape(text)),
        Figure::Form(text) => return format!("\\mbox{{{}}}", escape(text)),
        Figure::Tag(tag, _) => return boxed(*tag),
        Figure::Matrix(matrix) => matrix,
    };
    let array = |left: &str, columns: &str, lines: Vec<String>, right: &str| {
        let lines: String = lines.iter().map(|line| format!("\n{}{line} \\\\[2pt]", "  ".repeat(depth))).collect();
        format!(
            "\\left{left}\\begin{{array}}{{@{{\\,}}{columns}@{{\\,}}}}{}\n{}\\end{{array}}\\right{right}",
            lines.trim_end_matches(" \\\\[2pt]"),
            "  ".repeat(depth - 1)
        )
    };
    let members = members.as_ref().map(|(members, is_set)| {
        let lines = members.iter().map(|member| spell(member, depth + 1)).collect();
        if *is_set { array("\\{", "l", lines, "\\}") } else { array("\\langle", "l", lines, "\\rangle") }
    });
    let lines: Vec<_> = rows
        .iter()
        .map(|(name, value)| format!("\\mbox{{\\small {}}} & {}", escape(name), spell(value, depth + 1)))
        .collect();
    let body = match members {
        Some(members) if lines.is_empty() => members,
        None if lines.is_empty() => "[\\ ]".to_owned(),
        members => array(
            "[",
            "ll",
            lines
                .into_iter()
                .chain(members.map(|members| format!("\\multicolumn{{2}}{{@{{\\,}}l}}{{{members}}}")))
                .collect(),
            "]",
        ),
    };
    tag.map_or(body.clone(), |tag| format!("{}\\,{body}", boxed(tag)))
}

/// Text that prints as itself in any font encoding.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '{' | '}' | '$' | '&' | '#' | '_' | '%' => escaped.extend(['\\', c]),
            '\\' => escaped.push_str("\\textbackslash{}"),
            '^' => escaped.push_str("\\textasciicircum{}"),
            '~' => escaped.push_str("\\textasciitilde{}"),
            '<' => escaped.push_str("\\textless{}"),
            '>' => escaped.push_str("\\textgreater{}"),
            '|' => escaped.push_str("\\textbar{}"),
            '"' => escaped.push_str("\\texttt{\\char34}"),
            '⟨' => escaped.push_str("\\ensuremath{\\langle}"),
            '⟩' => escaped.push_str("\\ensuremath{\\rangle}"),
            '‘' => escaped.push('`'),
            '’' => escaped.push('\''),
            '-' | '`' | '\'' if escaped.ends_with(['-', '`', '\'', '!', '?']) => escaped.extend(['{', '}', c]),
            _ => escaped.push(if c.is_control() { '?' } else { c }),
        }
    }
    escaped
}
