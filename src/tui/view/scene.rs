//! Which role each part of the sentence is drawn in.

use crate::draw::{Interlinear, quoted_translation};
use crate::editor::{Draft, Origin, Pass};
use crate::query::Hit;
use crate::treebank::{Tree, Word};
use crate::tui::app::{App, Mode};

pub struct Scene<'a> {
    pub draft: &'a Draft,
    pub tree: Tree,
    pub cursor: usize,
    /// The word to keep in view: the cursor's, or the one pointed at while picking.
    pub focus: usize,
    pub interlinear: Interlinear,
    pub translation: Option<String>,
    letters: Vec<(usize, char)>,
    hit: Option<&'a Hit>,
    /// The few words most worth a look. Only they get colour, or early on nothing would stand out.
    foremost: Vec<usize>,
}

const MOST_FOREMOST: usize = 4;
const WORDS_FOR_ONE_MORE: usize = 8;

fn foremost(draft: &Draft) -> Vec<usize> {
    let sureness = |word: usize| {
        let view = draft.word(word);
        let of_analysis = view
            .tag_confidence
            .or(view.given_tag_confidence)
            .unwrap_or(1.0);
        match draft.pass {
            Pass::Words => of_analysis,
            Pass::Tree if draft.has_seen_words => view.confidence.unwrap_or(1.0),
            Pass::Tree => view.confidence.unwrap_or(1.0) * view.tag_confidence.unwrap_or(1.0),
        }
    };
    let mut words: Vec<usize> = (1..=draft.words.len())
        .filter(|&word| draft.is_worth_a_look(word))
        .collect();
    words.sort_by(|&first, &second| sureness(first).total_cmp(&sureness(second)));
    words.truncate((2 + draft.words.len() / WORDS_FOR_ONE_MORE).min(MOST_FOREMOST));
    words
}

impl<'a> Scene<'a> {
    pub fn new(app: &'a App, shows_glosses: bool) -> Self {
        let (draft, cursor) = (app.editor.draft(), app.editor.cursor().word);
        let (focus, letters) = match &app.mode {
            Mode::Pick(pick) => (
                pick.at.min(draft.shown.len()),
                pick.letters(draft.shown.len()).collect(),
            ),
            _ => (cursor, Vec::new()),
        };
        Self {
            draft,
            tree: draft.shown.tree(),
            cursor,
            focus,
            interlinear: if shows_glosses {
                Interlinear::new(&draft.shown)
            } else {
                Interlinear::default()
            },
            translation: quoted_translation(&draft.shown).filter(|_| shows_glosses),
            letters,
            foremost: foremost(draft),
            hit: app
                .hits
                .as_ref()
                .zip(app.editor.entry())
                .and_then(|(hits, entry)| hits.current_in(app.editor.cursor().sentence, entry)),
        }
    }

    /// A word's form with its gloss, which is what the annotator of glossed text knows it by.
    pub fn name(&self, word: &Word) -> String {
        match word.attribute("Gloss").unwrap_or(word.gloss()) {
            gloss if gloss.is_empty() || self.interlinear.len() == 0 => word.form.to_string(),
            gloss => format!("{} ‘{gloss}’", word.form),
        }
    }

    pub fn stands_out(&self, word: usize) -> bool {
        self.foremost.contains(&word)
    }

    /// The head and label that the other side gives the word under the cursor, if they differ.
    pub fn their_arc(&self) -> Option<(usize, &str)> {
        let theirs = self
            .draft
            .rival
            .as_ref()?
            .sentence
            .words
            .get(self.cursor - 1)?;
        let differs =
            self.draft.differs(self.cursor) && !theirs.same_arc(self.draft.shown.word(self.cursor));
        Some((
            theirs
                .head
                .filter(|&head| differs && head <= self.draft.shown.len())?,
            &theirs.deprel,
        ))
    }

    pub fn confidence_bar(&self, word: usize, confidence: f32) -> (String, &'static str) {
        let cells = [0.0, 0.4, 0.75, 0.9]
            .iter()
            .filter(|&&least| confidence >= least)
            .count();
        let has_colour = self.stands_out(word) && confidence < 0.75;
        (
            "▇".repeat(cells),
            if has_colour {
                confidence_role(confidence)
            } else {
                "muted"
            },
        )
    }

    pub fn letter(&self, word: usize) -> Option<char> {
        self.letters
            .iter()
            .find(|letter| letter.0 == word && word != self.cursor)
            .map(|letter| letter.1)
    }

    pub fn is_dependent(&self, word: usize) -> bool {
        self.tree.head(word) == Some(self.cursor)
    }

    pub fn is_invalid(&self, word: usize) -> bool {
        self.draft.problems_of(word).next().is_some()
    }

    /// The one thing most worth saying of a word, and its role.
    pub fn mark(&self, word: usize) -> (&'static str, &'static str) {
        let view = self.draft.word(word);
        match self.draft.pass {
            _ if view.has_doubtful_cut() && !self.has_seen_words() => ("¦", "confidence.low"),
            Pass::Tree if self.is_invalid(word) => ("!", "word.invalid"),
            Pass::Words if self.draft.has_invalid_analysis(word) => ("!", "word.invalid"),
            _ if self.draft.differs(word) => ("≠", "word.differs"),
            _ if view.changed => ("~", "word.changed"),
            _ => ("", "word"),
        }
    }

    pub fn has_seen_words(&self) -> bool {
        self.draft.pass == Pass::Tree && self.draft.has_seen_words
    }

    pub fn form_role(&self, word: usize) -> &'static str {
        match word {
            _ if word == self.cursor => "word.cursor",
            _ if word == self.focus => "letter",
            _ if self.their_arc().is_some_and(|(head, _)| head == word)
                && self.tree.head(self.cursor) != Some(word) =>
            {
                "word.differs"
            }
            _ if self.hit.is_some_and(|hit| hit.has_word(word)) => "word.match",
            _ if self.tree.head(self.cursor) == Some(word) => "word.head",
            _ if self.is_dependent(word) => "word.dependent",
            _ => "word",
        }
    }

    pub fn arc_role(&self, word: usize) -> &'static str {
        match word {
            _ if self.tree.is_nonprojective(word) => "arc.nonprojective",
            _ if word == self.cursor => "arc.cursor",
            _ if self.is_dependent(word) => "arc.dependent",
            _ => "arc",
        }
    }

    pub fn label_role(&self, word: usize) -> &'static str {
        let view = self.draft.word(word);
        match view.origin {
            _ if self.is_invalid(word) => "word.invalid",
            _ if view.changed => "word.changed",
            Origin::Pinned => "word.pinned",
            _ if self.draft.differs(word) => "word.differs",
            _ if self.stands_out(word) => "confidence.middle",
            _ => "word",
        }
    }

    pub fn tag_role(&self, word: usize) -> &'static str {
        match self.draft.word(word).tag_confidence {
            None => "tag",
            Some(_)
                if self.stands_out(word)
                    && self.draft.word(word).has_doubtful_tags()
                    && !self.has_seen_words() =>
            {
                "tag.doubtful"
            }
            Some(_) => "tag.proposed",
        }
    }
}

pub fn confidence_role(confidence: f32) -> &'static str {
    match confidence {
        0.75.. => "confidence.high",
        0.4.. => "confidence.middle",
        _ => "confidence.low",
    }
}
