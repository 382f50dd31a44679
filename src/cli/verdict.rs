//! How a command ends, and what it says on the way.

use std::io::Write;

use crate::draw::text::harmless_lines;

/// How a command that did not fail ends.
#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Fine,
    /// An invalid file, no match, or a conflict.
    Findings,
}

impl Verdict {
    pub fn findings_if(condition: bool) -> Self {
        if condition {
            Self::Findings
        } else {
            Self::Fine
        }
    }
}

/// Tells the user something on standard error.
pub fn note(text: impl std::fmt::Display) {
    _ = writeln!(std::io::stderr(), "{}", harmless_lines(&text.to_string()));
}
