//! An attribute-value matrix. Each structure and each tag is a group whose `data-value` names it.

use super::{Picture, width};
use crate::Value;
use crate::output::layout::{Figure, Matrix};

const ROW: f64 = 20.0;
/// The room between a bracket and what it holds.
const INSET: f64 = 7.0;
/// Attributes are set smaller than values, by this factor.
const SMALL: f64 = 0.82;

impl Value<'_> {
    pub(super) fn picture(self) -> Picture {
        Picture::column(self.figures().iter().map(draw), ROW)
    }
}

fn draw(figure: &Figure<'_>) -> Picture {
    let line = |text: &str, attributes| {
        let mut picture = Picture { width: width(text), height: ROW, ..Picture::default() };
        picture.text(text, (0.0, ROW / 2.0), attributes);
        picture
    };
    match figure {
        Figure::Atom(text) => line(text, ""),
        Figure::Form(text) => line(text, " class=\"form\""),
        Figure::Tag(number, identity) => named(&tag(*number), Some(*identity)),
        Figure::Matrix(matrix) => {
            let (body, mut picture) = (named(&brackets(matrix), matrix.identity), Picture::default());
            let Some(number) = matrix.tag else { return body };
            picture.place(&tag(number), 0.0, (body.height - ROW) / 2.0);
            picture.place(&body, picture.width + 4.0, 0.0);
            picture
        }
    }
}

fn named(inner: &Picture, identity: Option<usize>) -> Picture {
    let Picture { width, height, body } = inner;
    let name = identity.map(|identity| format!(" data-value=\"{identity}\"")).unwrap_or_default();
    let body =
        format!("<g class=\"value\"{name}><rect width=\"{width:.1}\" height=\"{height:.1}\" fill=\"none\"/>{body}</g>");
    Picture { body, ..*inner }
}

fn tag(number: usize) -> Picture {
    let text = number.to_string();
    let mut picture = Picture { width: 0.75 * width(&text) + 8.0, height: ROW, ..Picture::default() };
    let across = picture.width;
    picture.stroke(format_args!("M0 3h{across:.1}v14H0z"));
    picture.text(&text, (across / 2.0, ROW / 2.0 - 1.2), " text-anchor=\"middle\" font-size=\"11\" class=\"tag\"");
    picture
}

fn brackets(Matrix { rows, members, .. }: &Matrix<'_>) -> Picture {
    let members = members.as_ref().map(|(members, is_set)| {
        enclose(&Picture::column(members.iter().map(draw), 4.0), if *is_set { '{' } else { '<' })
    });
    let (indent, mut inner) =
        (rows.iter().map(|row| SMALL * width(&row.0) + 12.0).fold(0.0, f64::max), Picture::default());
    for (name, value) in rows {
        let value = draw(value);
        let (top, pad) = (inner.height, if value.height > ROW { 2.0 } else { 0.0 });
        inner.text(name, (0.0, top + pad + value.height / 2.0), " font-size=\"12.3\" class=\"attribute\"");
        inner.place(&value, indent, top + pad);
        inner.height += pad;
    }
    match members {
        Some(members) if rows.is_empty() => return members,
        Some(members) => inner.place(&members, 0.0, inner.height + 2.0),
        None => {}
    }
    enclose(&inner, '[')
}

fn enclose(inner: &Picture, bracket: char) -> Picture {
    let (inset, mut picture) = (if bracket == '[' { INSET } else { INSET + 4.0 }, Picture::default());
    picture.place(inner, inset, 2.0);
    (picture.width, picture.height) = (inner.width + 2.0 * inset, inner.height.max(ROW - 4.0) + 4.0);
    let (height, arm) = (picture.height - 1.0, picture.height / 2.0 - 8.5);
    for (x, out) in [(0.5, -4.0), (picture.width - 0.5, 4.0)] {
        let (back, tip) = (-out, x - 2.0 * out);
        match bracket {
            '[' => picture.stroke(format_args!("M{:.1} 0.5h{out}v{height:.1}h{back}", x - out)),
            '<' => picture.stroke(format_args!("M{tip:.1} 0.5L{x:.1} {:.1}L{tip:.1} {height:.1}", height / 2.0)),
            _ => picture.stroke(format_args!(
                "M{tip:.1} 0.5q{out} 0 {out} 4v{arm:.1}q0 4 {out} 4q{back} 0 {back} 4v{arm:.1}q0 4 {back} 4"
            )),
        }
    }
    picture
}
