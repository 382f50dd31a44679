//! Glossed text as every reader gives it.

use std::collections::BTreeSet;

#[derive(Clone, Debug, Default)]
pub struct Morph {
    /// With the source's own boundary marks, as in `-y` or `=pa`.
    pub form: String,
    pub gloss: String,
    pub tag: String,
    /// As the dictionary has it.
    pub lemma: String,
}

#[derive(Clone, Debug, Default)]
pub struct GlossedWord {
    pub form: String,
    pub gloss: String,
    pub tag: String,
    pub lemma: String,
    pub translit: String,
    pub morphs: Vec<Morph>,
    /// In milliseconds.
    pub start: Option<u64>,
    pub end: Option<u64>,
    /// Whether punctuation may still cling to its edges.
    pub is_raw: bool,
}

impl GlossedWord {
    pub fn raw(form: &str) -> Self {
        Self {
            form: form.into(),
            is_raw: true,
            ..Self::default()
        }
    }
}

#[derive(Debug, Default)]
pub struct Example {
    /// What the source calls it.
    pub reference: String,
    /// The title of the text that it starts.
    pub starts_text: Option<String>,
    pub starts_paragraph: bool,
    /// As written, if the source has more than the words.
    pub text: String,
    pub words: Vec<GlossedWord>,
    /// Keys and values.
    pub comments: Vec<(String, String)>,
    /// Why its lines don't align.
    pub fault: Option<String>,
}

impl Example {
    /// A second value for the same key follows the first.
    pub fn comment(&mut self, key: &str, value: &str) {
        match self.comments.iter_mut().find(|(own, _)| own == key) {
            _ if value.trim().is_empty() => {}
            Some((_, earlier)) => *earlier = format!("{earlier} {value}"),
            None => self.comments.push((key.into(), value.into())),
        }
    }

    pub fn time(&mut self, start: Option<u64>, end: Option<u64>) {
        if let Some((start, end)) = start.zip(end) {
            self.comment("sent_timecode", &format!("{start}, {end}"));
        }
    }

    /// The lines are kept as they were, so that the annotator can put them right.
    pub fn flag(&mut self, fault: String, lines: &[(&str, &str)]) {
        self.fault.get_or_insert(fault);
        for (name, line) in lines {
            self.comment(&format!("source_{name}"), line);
        }
    }
}

#[derive(Default)]
pub struct Harvest {
    pub examples: Vec<Example>,
    /// What was taken for what.
    pub guess: String,
    pub left_out: BTreeSet<String>,
}
