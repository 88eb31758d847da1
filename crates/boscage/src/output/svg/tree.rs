//! A tree. Each node is a group whose `data-node` is its number in preorder, and whose `data-value` names its features.

use super::{CENTRED, Picture, WORD, width};
use crate::Node;
use crate::output::layout::{Label, centres};

const LEVEL: f64 = 42.0;
/// Half the height of a label.
const HALF: f64 = 10.0;

impl Node<'_> {
    pub(super) fn picture(self) -> Picture {
        let (labels, half) = (self.labels(), |label: &Label<'_>| (width(&label.text) / 2.0).ceil() as usize + 2);
        let (centres, whole) = centres(&labels, 12, |label| (half(label), half(label)));
        let point = |at: usize| (centres[at] as f64, HALF + LEVEL * labels[at].depth as f64);
        let (mut picture, mut number) = (Picture { width: whole as f64, ..Picture::default() }, 0);
        for (at, label) in labels.iter().enumerate() {
            let (x, y) = point(at);
            picture.height = picture.height.max(y + HALF);
            for (to_x, to_y) in label.daughters.iter().map(|&daughter| point(daughter)) {
                picture.stroke(format_args!("M{x} {}L{to_x} {}", y + HALF, to_y - HALF));
            }
            let Some(node) = label.node else {
                picture.text(&label.text, (x, y), WORD);
                continue;
            };
            let (value, half) = (
                node.features().identity().map(|identity| format!(" data-value=\"{identity}\"")),
                half(label) as f64 + 3.0,
            );
            picture.add(format_args!("<g class=\"node\" data-node=\"{number}\"{}>", value.unwrap_or_default()));
            picture.add(format_args!(
                "<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" rx=\"4\" fill=\"none\"/>",
                x - half,
                y - HALF,
                2.0 * half,
                2.0 * HALF
            ));
            picture.text(&label.text, (x, y), CENTRED);
            picture.body.push_str("</g>");
            number += 1;
        }
        picture
    }
}
