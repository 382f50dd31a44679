//! MSTParser's format.

use unicode_normalization::UnicodeNormalization;

use crate::conll::Error;
use crate::conll::signatures::{mst_cells, mst_heads, paragraphs};
use crate::treebank::{Sentence, Word};

fn sentence(paragraph: &[(usize, &str)]) -> Result<Sentence, Error> {
    let heads = mst_heads(paragraph).ok_or_else(|| Error::AtLine {
        line: paragraph[0].0,
        cause: "in MSTParser's format, a sentence is lines of words, tags, labels and heads, all of one length".into(),
    })?;
    let rows: Vec<Vec<&str>> = paragraph[..paragraph.len() - 1]
        .iter()
        .map(|(_, line)| mst_cells(line))
        .collect();
    let word = |(index, head): (usize, usize)| Word {
        form: rows[0][index].nfc().collect(),
        upos: rows[1][index].into(),
        deprel: rows.get(2).map_or("", |labels| labels[index]).into(),
        head: Some(head),
        ..Word::default()
    };
    Ok(Sentence {
        words: heads.into_iter().enumerate().map(word).collect(),
        ..Sentence::default()
    })
}

pub fn sentences(text: &str) -> Result<Vec<Sentence>, Error> {
    paragraphs(text)
        .map(|paragraph| sentence(&paragraph))
        .collect()
}
