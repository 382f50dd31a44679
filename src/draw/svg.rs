//! Trees as one SVG picture. Non-projective arcs are red and dashed, so they also show in print.

use super::interlinear::{Interlinear, quoted_translation};
use super::layout::{Layout, Metrics};
use super::text::{harmless, runs_right_to_left, width};
use crate::treebank::Sentence;

const MARGIN: usize = 16;
const LEVEL: usize = 24;
const LINE: usize = 17;
const RADIUS: usize = 7;
const INK: &str = "#222222";
const CROSSING_INK: &str = "#c2372c";

fn escaped(text: &str) -> String {
    harmless(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

fn text(x: usize, y: usize, size: usize, fill: &str, content: &str) -> String {
    format!(
        "<text x=\"{x}\" y=\"{y}\" font-size=\"{size}\" fill=\"{fill}\">{}</text>\n",
        escaped(content)
    )
}

/// The elements of one tree, with its width and height. No font is at hand, so widths are generous estimates.
fn tree(sentence: &Sentence) -> (String, usize, usize) {
    let interlinear = Interlinear::new(sentence);
    let word_width = |number| {
        (10 * width(&harmless(&sentence.word(number).form)))
            .max(8 * width(&sentence.word(number).upos))
            .max(9 * interlinear.widest(sentence.word(number)))
    };
    let label_width = |number| 7 * width(&sentence.word(number).deprel) + 2 * RADIUS;
    let metrics = Metrics {
        word_width: &word_width,
        label_width: &label_width,
        foot: 8,
        gap: 14,
    };
    let layout = Layout::new(sentence, &metrics, runs_right_to_left(sentence));
    let (base, mut elements) = (LEVEL * layout.levels + 14, String::new());
    for arc in &layout.arcs {
        let (top, to, tip) = (base - LEVEL * arc.level, arc.to, base - 6);
        let (ink, dashes) = if arc.is_nonprojective {
            (
                CROSSING_INK,
                " stroke-dasharray=\"5 3\" class=\"nonprojective\"",
            )
        } else {
            (INK, "")
        };
        let path = arc.from.map_or(format!("M{to} {top}V{tip}"), |from| {
            let (after, before) = if from < to { (from + RADIUS, to - RADIUS) } else { (from - RADIUS, to + RADIUS) };
            format!(
                "M{from} {base}V{bend}Q{from} {top} {after} {top}H{before}Q{to} {top} {to} {bend}V{tip}",
                bend = top + RADIUS
            )
        });
        elements += &format!("<path d=\"{path}\" fill=\"none\" stroke=\"{ink}\"{dashes}/>\n");
        elements += &format!("<path d=\"M{to} {base}l-3 -7h6z\" fill=\"{ink}\"/>\n");
        elements += &text(
            (arc.from.unwrap_or(to) + to) / 2,
            top - 4,
            11,
            ink,
            &sentence.word(arc.word).deprel,
        );
    }
    let tags = base + 34 + LINE * interlinear.len();
    for (word, (start, width)) in sentence.words.iter().zip(&layout.words) {
        let middle = start + width / 2;
        elements += &text(middle, base + 18, 16, INK, &word.form);
        for (line, gloss) in interlinear.of(word).enumerate() {
            elements += &text(middle, base + 35 + LINE * line, 13, INK, gloss);
        }
        elements += &text(middle, tags, 11, "#666666", &word.upos);
    }
    let Some(translation) = quoted_translation(sentence) else {
        return (elements, layout.width, tags + 4);
    };
    elements += &format!(
        "<g text-anchor=\"start\">{}</g>\n",
        text(0, tags + 22, 14, INK, &translation)
    );
    (
        elements,
        layout.width.max(8 * width(&translation)),
        tags + 26,
    )
}

pub fn svg(sentences: &[Sentence]) -> String {
    let (mut body, mut width, mut height) = (String::new(), 0, MARGIN);
    for (elements, own_width, own_height) in sentences.iter().map(tree) {
        body += &format!("<g transform=\"translate({MARGIN} {height})\">\n{elements}</g>\n");
        (width, height) = (
            width.max(own_width + 2 * MARGIN),
            height + own_height + MARGIN,
        );
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"sans-serif\" text-anchor=\"middle\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n"
    )
}
