//! Formats that could pass for a table of words, and are none.

use super::cells::{Line, lines};

/// The runs of lines that are not blank, each line with its number.
pub fn paragraphs(text: &str) -> impl Iterator<Item = Vec<(usize, &str)>> {
    let mut numbered = (1..)
        .zip(lines(text).map(|line: Line| line.body))
        .peekable();
    std::iter::from_fn(move || {
        while numbered
            .next_if(|(_, line)| line.trim().is_empty())
            .is_some()
        {}
        let paragraph: Vec<_> =
            std::iter::from_fn(|| numbered.next_if(|(_, line)| !line.trim().is_empty())).collect();
        (!paragraph.is_empty()).then_some(paragraph)
    })
}

pub fn mst_cells(line: &str) -> Vec<&str> {
    match line.trim().contains('\t') {
        true => line.trim().split('\t').map(str::trim).collect(),
        false => line.split_whitespace().collect(),
    }
}

/// MSTParser gives a sentence a line each for its words, tags, labels if it has any, and heads.
pub fn mst_heads(paragraph: &[(usize, &str)]) -> Option<Vec<usize>> {
    let ((_, last), others) = paragraph
        .split_last()
        .filter(|_| matches!(paragraph.len(), 3 | 4))?;
    let heads: Vec<usize> = mst_cells(last)
        .into_iter()
        .map(|cell| cell.parse().ok())
        .collect::<Option<_>>()?;
    let is_aligned = others
        .iter()
        .all(|(_, line)| mst_cells(line).len() == heads.len());
    (is_aligned && heads.contains(&0)).then_some(heads)
}

pub fn is_mst(text: &str) -> bool {
    let sample: Vec<_> = paragraphs(&text[..text.floor_char_boundary(1 << 16)]).collect();
    2 * sample
        .iter()
        .filter(|paragraph| mst_heads(paragraph).is_some())
        .count()
        > sample.len()
}
