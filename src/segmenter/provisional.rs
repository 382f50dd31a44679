//! Cuts provisional sentences again.

use std::ops::Range;

use super::learner::Segmenter;
use crate::treebank::{Comment, Provisional, Sentence, Token};

/// Whether the sentence before may go on into this one. Any comment of others, such as `# newpar`, says that it does not.
pub fn runs_on_into(sentence: &Sentence) -> bool {
    sentence.provisional() == Some(Provisional::Sentences)
        && sentence.comments_of_others().next().is_none()
}

fn runs_on(first: &Sentence, second: &Sentence) -> bool {
    first.provisional() == Some(Provisional::Sentences) && runs_on_into(second)
}

/// A longer run is cut in parts, which bounds the memory that it takes.
const LONGEST_RUN: usize = 200;

/// The stretches of these sentences that can be cut again.
pub fn runs(sentences: &[Sentence]) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (index, sentence) in sentences
        .iter()
        .enumerate()
        .filter(|(_, sentence)| sentence.provisional().is_some())
    {
        match runs.last_mut() {
            Some(run)
                if run.end == index
                    && run.len() < LONGEST_RUN
                    && runs_on(&sentences[index - 1], sentence) =>
            {
                run.end += 1
            }
            _ => runs.push(index..index + 1),
        }
    }
    runs
}

/// A sentence that was cut again.
pub struct NewCut {
    pub sentence: Sentence,
    /// The old sentences that it has letters of.
    pub sources: Range<usize>,
}

impl Segmenter {
    /// A sentence keeps the id of one that started at the same place. Any other gets a free id like that of its source.
    pub fn recut(&self, run: &[Sentence], is_in_use: impl Fn(&str) -> bool) -> Vec<NewCut> {
        let kind = run[0].provisional();
        let mut text = String::new();
        let mut old_starts = Vec::new();
        for sentence in run {
            old_starts.push(text.len());
            text += &Token::spell(
                &sentence
                    .cut()
                    .into_iter()
                    .map(|(_, token)| token)
                    .collect::<Vec<_>>(),
            );
        }
        let mut start = 0;
        let mut sentences = Vec::new();
        for tokens in self.cut(&text, kind == Some(Provisional::Words)) {
            let end = start + Token::spell(&tokens).len();
            let sources = old_starts.partition_point(|&old| old <= start) - 1
                ..old_starts.partition_point(|&old| old < end);
            let mut sentence = Sentence::of_tokens(&tokens);
            sentence.comments = run[sources.start]
                .comments
                .iter()
                .map(|comment| Comment::new(&*comment.line))
                .collect();
            if old_starts[sources.start] != start {
                sentence.comments.retain(Comment::is_made_by_cutting);
                let is_free = |id: &String| {
                    !is_in_use(id)
                        && sentences
                            .iter()
                            .all(|new: &NewCut| new.sentence.id() != Some(id))
                };
                if let Some(old) = run[sources.start].id() {
                    sentence.set_meta(
                        "sent_id",
                        &(2..)
                            .map(|part| format!("{old}-{part}"))
                            .find(is_free)
                            .unwrap_or_default(),
                    );
                }
            }
            sentence.set_meta("text", &sentence.spelled());
            sentences.push(NewCut { sentence, sources });
            start = end;
        }
        sentences
    }
}
