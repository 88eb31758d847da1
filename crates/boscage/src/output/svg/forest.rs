//! The packed forest, as Tomita draws it: a packed node is a box, with a point for each of its alternatives.

use super::{CENTRED, Picture, WORD, width};
use crate::Forest;
use crate::output::forest::Part;

const LEVEL: f64 = 56.0;
const HALF: f64 = 10.0;
/// The room for one point, and the least between two nodes.
const POINT: f64 = 12.0;
const GAP: f64 = 16.0;

impl Forest {
    /// The forest as an SVG document.
    pub fn to_svg(&self) -> String {
        let (mut picture, mut tokens) = (Picture::default(), Vec::new());
        for token in &self.tokens {
            let room = width(token).max(40.0) + GAP;
            tokens.push(picture.width + room / 2.0);
            picture.width += room;
        }
        let (order, levels) = self.levels();
        let xs = self.places(&order, &levels, &tokens);
        let top = levels.iter().copied().max().unwrap_or(0);
        let (y, mut lines, mut holes) =
            (|level: usize| HALF + LEVEL * (top - level) as f64, Picture::default(), String::new());
        for (at, node) in self.nodes.iter().enumerate() {
            let (x, middle, count, room) = (xs[at], y(levels[at]), node.alternatives.len(), self.room(at));
            picture.width = picture.width.max(x + room / 2.0);
            picture.text(self.name(at), (x, middle), CENTRED);
            let outline = format!("M{:.1} {}h{room:.1}v{}h-{room:.1}z", x - room / 2.0, middle - HALF, 2.0 * HALF);
            holes.push_str(&outline);
            if count > 1 {
                picture.stroke(format_args!("{outline}"));
            }
            for (number, alternative) in node.alternatives.iter().enumerate() {
                let (from_x, from_y) = (x + POINT * (number as f64 - (count - 1) as f64 / 2.0), middle + HALF);
                if count > 1 {
                    picture.add(format_args!("<circle cx=\"{from_x:.1}\" cy=\"{from_y}\" r=\"2.4\"/>"));
                }
                for &daughter in &alternative.daughters {
                    let (to_x, to_y) = match daughter {
                        Part::Node(node) => (xs[node], y(levels[node])),
                        Part::Token(token) => (tokens[token], y(0)),
                    };
                    lines.stroke(format_args!("M{from_x:.1} {from_y}L{to_x:.1} {}", to_y - HALF));
                }
            }
        }
        self.tokens.iter().zip(tokens).for_each(|(token, x)| picture.text(token, (x, y(0)), WORD));
        // Lines pass behind the labels. The name differs for each shape, since a page may hold several forests.
        let (name, around) = (
            holes.bytes().fold(0u32, |hash, byte| hash.wrapping_mul(31) ^ u32::from(byte)),
            format!("M0 0H{:.0}V{}H0z", picture.width, y(0)),
        );
        picture.add(format_args!(
            "<clipPath id=\"labels-{name}\"><path clip-rule=\"evenodd\" d=\"{around}{holes}\"/></clipPath>"
        ));
        picture.add(format_args!("<g clip-path=\"url(#labels-{name})\">{}</g>", lines.body));
        Picture { height: y(0) + HALF, ..picture }.document()
    }

    fn name(&self, node: usize) -> &str {
        self.nodes[node].category.as_deref().unwrap_or("…")
    }

    fn room(&self, node: usize) -> f64 {
        (width(self.name(node)) + 8.0).max(POINT * self.nodes[node].alternatives.len() as f64 + 4.0)
    }

    fn parts(&self, node: usize) -> impl Iterator<Item = Part> + '_ {
        self.nodes[node].alternatives.iter().flat_map(|alternative| alternative.daughters.iter().copied())
    }

    /// The nodes with each after its daughters, cycles aside, and how far each is above the words.
    fn levels(&self) -> (Vec<usize>, Vec<usize>) {
        let (mut order, mut levels, mut seen) = (Vec::new(), vec![0; self.nodes.len()], vec![false; self.nodes.len()]);
        let daughters =
            |node| self.parts(node).filter_map(|part| if let Part::Node(node) = part { Some(node) } else { None });
        let mut stack: Vec<_> = self.roots.iter().map(|&root| (root, false)).collect();
        while let Some((node, is_done)) = stack.pop() {
            if is_done {
                levels[node] = 1 + daughters(node).map(|daughter| levels[daughter]).max().unwrap_or(0);
                order.push(node);
            } else if !std::mem::replace(&mut seen[node], true) {
                stack.extend([(node, true)].into_iter().chain(daughters(node).map(|daughter| (daughter, false))));
            }
        }
        (order, levels)
    }

    /// Each node is over the middle of its words, or as near to that as its left neighbour allows.
    fn places(&self, order: &[usize], levels: &[usize], tokens: &[f64]) -> Vec<f64> {
        let mut extents = vec![(f64::INFINITY, f64::NEG_INFINITY); self.nodes.len()];
        for &node in order {
            let extent = |part| match part {
                Part::Node(node) => extents[node],
                Part::Token(token) => (tokens[token], tokens[token]),
            };
            extents[node] = self.parts(node).map(extent).fold(extents[node], |a, b| (a.0.min(b.0), a.1.max(b.1)));
        }
        let gap = |node: usize| {
            tokens.get((self.nodes[node].start as usize).saturating_sub(1)).map_or(0.0, |before| before + 28.0)
        };
        let mut xs: Vec<_> = (0..)
            .zip(&extents)
            .map(|(node, (left, right))| if left.is_finite() { (left + right) / 2.0 } else { gap(node) })
            .collect();
        let mut sorted = order.to_vec();
        sorted.sort_by(|&a, &b| levels[a].cmp(&levels[b]).then(xs[a].total_cmp(&xs[b])));
        for row in sorted.chunk_by(|&a, &b| levels[a] == levels[b]) {
            row.iter().fold(0.0, |free, &node| {
                xs[node] = xs[node].max(free + self.room(node) / 2.0);
                xs[node] + self.room(node) / 2.0 + GAP
            });
        }
        xs
    }
}
