//! The demo's lessons: one key at a time, each shown until it has been used.

const LESSONS: [(&str, &str); 5] = [
    (
        "next-look",
        "The parser proposed this tree. Press {} to visit its least sure words.",
    ),
    (
        "take-reading",
        "The panel lists other readings. Press {} to take one; u undoes it.",
    ),
    (
        "accept",
        "When the tree is right, press {}. The parser learns from it at once.",
    ),
    (
        "attach",
        "If no reading fits, press {}, and then the letter of the right head.",
    ),
    (
        "label",
        "To change only the label, press {}, type its first letters, and press Enter.",
    ),
];

#[derive(Default)]
pub struct Tutor {
    used: [bool; LESSONS.len()],
}

impl Tutor {
    pub fn notice(&mut self, command: &str) {
        self.used
            .iter_mut()
            .zip(LESSONS)
            .for_each(|(used, lesson)| *used |= lesson.0 == command);
    }

    pub fn lesson(&self, key_of: impl Fn(&str) -> String) -> String {
        match self.used.iter().position(|used| !used) {
            Some(next) => {
                format!(
                    "{}/{} {}",
                    next + 1,
                    LESSONS.len(),
                    LESSONS[next].1.replace("{}", &key_of(LESSONS[next].0))
                )
            }
            None => format!(
                "That is all you need. Watch LAS rise as you go; {} charts it, {} quits.",
                key_of("dashboard"),
                key_of("quit")
            ),
        }
    }
}
