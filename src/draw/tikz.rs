//! Trees for LaTeX's tikz-dependency package. Non-projective arcs are red and dashed.

use super::interlinear::Interlinear;
use super::layout::{Layout, Metrics};
use super::text::{harmless, runs_right_to_left, width};
use crate::treebank::Sentence;

/// Pixel-like units to one ex, for the layout.
const EX: usize = 4;

fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        // In a `deptext`, `\&` separates the words.
        '&' => "\\char38{}".to_owned(),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '$' | '%' | '#' | '_' | '{' | '}' => format!("\\{character}"),
        '\u{2400}'..='\u{241f}' | char::REPLACEMENT_CHARACTER => "?".into(),
        other => other.into(),
    };
    // The braces keep a leading `[` from being read as an option.
    format!(
        "{{{}}}",
        harmless(text).chars().map(escape).collect::<String>()
    )
}

fn tree(sentence: &Sentence) -> String {
    let interlinear = Interlinear::new(sentence);
    let word_width = |number| {
        let word = sentence.word(number);
        EX * width(&word.form)
            .max(width(&word.upos))
            .max(interlinear.widest(word))
    };
    let label_width = |number| EX * (width(&sentence.word(number).deprel) + 2);
    let is_reversed = runs_right_to_left(sentence);
    let layout = Layout::new(
        sentence,
        &Metrics {
            word_width: &word_width,
            label_width: &label_width,
            foot: 1,
            gap: EX,
        },
        is_reversed,
    );
    let column = |number: usize| {
        if is_reversed {
            sentence.len() + 1 - number
        } else {
            number
        }
    };
    let (mut forms, mut tags) = (String::new(), Vec::new());
    let mut glosses = vec![Vec::new(); interlinear.len()];
    for number in (1..=sentence.len()).map(column) {
        if !tags.is_empty() {
            let before = layout.words[column(tags.len()) - 1];
            forms += &format!(
                " \\&[{}ex] ",
                (layout.words[number - 1].0 - before.0 - before.1) / EX
            );
        }
        forms += &escaped(&sentence.word(number).form);
        for (line, gloss) in glosses
            .iter_mut()
            .zip(interlinear.of(sentence.word(number)))
        {
            line.push(format!("{{\\small{}}}", escaped(gloss)));
        }
        tags.push(format!(
            "{{\\scriptsize{}}}",
            escaped(&sentence.word(number).upos)
        ));
    }
    let under: String = glosses
        .iter()
        .chain([&tags])
        .map(|cells| format!("    {} \\\\\n", cells.join(" \\& ")))
        .collect();
    let mut text = format!(
        "\\begin{{dependency}}\n  \\begin{{deptext}}\n    {forms} \\\\\n{under}  \\end{{deptext}}\n"
    );
    for arc in &layout.arcs {
        let (word, height) = (sentence.word(arc.word), 3 * arc.level);
        let style = if arc.is_nonprojective {
            ", edge style={red!80!black, dashed}, label style={text=red!80!black}"
        } else {
            ""
        };
        let command = match word.head.filter(|&head| head > 0) {
            Some(head) => format!(
                "\\depedge[edge height={height}ex{style}]{{{}}}",
                column(head)
            ),
            None => format!("\\deproot[edge height={}ex]", height + 2),
        };
        text += &format!(
            "  {command}{{{}}}{}\n",
            column(arc.word),
            escaped(&word.deprel)
        );
    }
    let translation = sentence
        .translation()
        .map_or(String::new(), |text| format!("\\par `{}'\n", escaped(text)));
    text + "\\end{dependency}\n" + &translation
}

pub fn tikz(sentences: &[Sentence]) -> String {
    format!(
        "% Needs \\usepackage{{tikz-dependency}}\n{}",
        sentences.iter().map(tree).collect::<Vec<_>>().join("\n")
    )
}
