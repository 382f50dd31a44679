//! What an edit has to say.

/// Why an edit makes no sense here.
#[derive(Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(pub &'static str);

pub(super) fn require(condition: bool, otherwise: &'static str) -> Result<(), Refusal> {
    if condition {
        Ok(())
    } else {
        Err(Refusal(otherwise))
    }
}

/// What an edit could not keep, or could not keep true. The annotator must be told.
#[derive(Debug, Default, PartialEq)]
pub struct Remarks {
    dropped: Vec<String>,
    stale: Vec<String>,
    others: Vec<String>,
}

pub type Edited = Result<Remarks, Refusal>;

fn add_once(list: &mut Vec<String>, entry: String) {
    if !list.contains(&entry) {
        list.push(entry);
    }
}

impl Remarks {
    pub(super) fn drop(&mut self, what: impl Into<String>) {
        add_once(&mut self.dropped, what.into());
    }

    /// It is kept, but was written for other words than it now stands with.
    pub(super) fn doubt(&mut self, what: impl Into<String>) {
        add_once(&mut self.stale, what.into());
    }

    pub(super) fn say(&mut self, remark: impl Into<String>) {
        add_once(&mut self.others, remark.into());
    }

    pub(super) fn add(&mut self, more: Self) {
        more.dropped.into_iter().for_each(|what| self.drop(what));
        more.stale.into_iter().for_each(|what| self.doubt(what));
        more.others.into_iter().for_each(|remark| self.say(remark));
    }

    /// For a step inside a larger edit, of which the annotator only needs to hear what was lost.
    pub(super) fn without_explanations(self) -> Self {
        Self {
            others: Vec::new(),
            ..self
        }
    }

    pub fn messages(self) -> Vec<String> {
        let mut messages = Vec::new();
        if !self.dropped.is_empty() {
            messages.push(format!("dropped: {}", self.dropped.join(", ")));
        }
        if !self.stale.is_empty() {
            messages.push(format!("may no longer fit: {}", self.stale.join(", ")));
        }
        messages.extend(self.others);
        messages
    }
}
