//! The demo's lessons: one key at a time, each shown until it has been used.

/// The command that each teaches, and its text with a place for the key.
type Lessons = [(&'static str, &'static str)];

const OF_TREES: &Lessons = &[
    (
        "take-reading",
        "The parser proposed this tree, and doubts the word at the cursor. The panel lists its other readings: take the right one with its digit, {}. u undoes.",
    ),
    (
        "next-look",
        "Press {} to visit the other words that are doubtful, or that changed with your correction.",
    ),
    (
        "label",
        "\"children\" should be iobj. Go there, press {}, type the label's first letters, and Enter.",
    ),
    (
        "accept",
        "When the tree is right, press {}. The parser learns from it at once.",
    ),
    (
        "attach",
        "If no reading fits, press {}, and then the letter of the right head.",
    ),
];

const OF_TEXT: &Lessons = &[
    (
        "pass",
        "This sentence came as plain text, so its words are proposed too. Press {} to see them.",
    ),
    (
        "analyses",
        "A digit takes another analysis. If none fits, press {} and type it, as in verb pst.",
    ),
    (
        "join-words",
        "Where a word is cut in two, as \"Dr\" and \".\" are, press {} on the first part. s cuts one.",
    ),
    (
        "accept",
        "W goes back to the tree. When all is right, press {}.",
    ),
];

#[derive(Default)]
pub struct Tutor {
    /// Each with whether it was used on plain text.
    used: Vec<(String, bool)>,
}

impl Tutor {
    pub fn notice(&mut self, command: &str, is_on_text: bool) {
        if !self.has_seen(command, is_on_text) {
            self.used.push((command.into(), is_on_text));
        }
    }

    fn has_seen(&self, command: &str, is_on_text: bool) -> bool {
        self.used
            .iter()
            .any(|(used, was_on_text)| used == command && (*was_on_text || !is_on_text))
    }

    pub fn lesson(&self, is_on_text: bool, key_of: impl Fn(&str) -> String) -> String {
        let lessons = if is_on_text { OF_TEXT } else { OF_TREES };
        match lessons
            .iter()
            .position(|(command, _)| !self.has_seen(command, is_on_text))
        {
            Some(next) => {
                let (command, text) = lessons[next];
                format!(
                    "{}/{} {}",
                    next + 1,
                    lessons.len(),
                    text.replace("{}", &key_of(command))
                )
            }
            None => format!(
                "LAS, above, is the share of words whose first proposed head and label were right. {} charts it, {} quits.",
                key_of("dashboard"),
                key_of("quit")
            ),
        }
    }
}
