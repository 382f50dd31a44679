//! The commands that matter for what is on screen now.

use crate::editor::{Pass, State};
use crate::store::Order;
use crate::tui::app::App;

const DOZEN: usize = 12;
const ALWAYS_OF_USE: [&str; 14] = [
    "undo",
    "save",
    "quit",
    "next-word",
    "next-sentence",
    "previous-sentence",
    "search",
    "sentences",
    "around",
    "view",
    "jump",
    "next-match",
    "count",
    "palette",
];

/// The commands most likely to be wanted next, the most important first.
pub fn hints(app: &App) -> &'static [(&'static str, &'static str)] {
    let editor = &app.editor;
    match editor.entry().map(State::of) {
        _ if editor.is_read_only() => &[
            ("next-sentence", "next"),
            ("previous-sentence", "previous"),
            ("search", "search"),
            ("sentences", "list"),
            ("view", "view"),
            ("quit", "quit"),
        ],
        Some(State::Conflict) => &[
            ("keep-mine", "keep yours"),
            ("take-theirs", "take theirs"),
            ("next-difference", "next conflict"),
        ],
        // In a rebase git puts one's own side last, so these can't be called yours and theirs.
        _ if editor.draft().has_git_markers() => &[
            ("keep-mine", "keep the upper"),
            ("take-theirs", "keep the lower"),
            ("next-difference", "next conflict"),
        ],
        None => &[("quit", "quit")],
        _ if editor.draft().broken.is_some() => &[
            ("column", "edit line"),
            ("next-sentence", "next sentence"),
            ("quit", "quit"),
        ],
        _ if editor.draft().pass == Pass::Words => &[
            ("take-reading", "take analysis"),
            ("analyses", "type one"),
            ("next-look", "next doubt"),
            ("pass", "tree"),
            ("lemma", "lemma"),
            ("split-word", "cut"),
            ("join-words", "join"),
            ("multiword", "multiword"),
            ("split-sentence", "new sentence"),
            ("accept", "accept"),
            ("undo", "undo"),
        ],
        _ if !editor.starts_with_words
            && editor
                .draft()
                .stored
                .words
                .iter()
                .all(|word| word.upos.is_empty()) =>
        {
            &[
                ("take-reading", "take reading"),
                ("pass", "words"),
                ("next-look", "next doubt"),
                ("accept", "accept"),
                ("attach", "attach"),
                ("label", "label"),
                ("analyses", "analyses"),
                ("split-word", "cut"),
                ("undo", "undo"),
                ("save", "save"),
                ("quit", "quit"),
            ]
        }
        _ if editor.order == Order::Review && !editor.draft().is_proposal() => &[
            ("take-reading", "take reading"),
            ("next-look", "next doubt"),
            ("accept", "accept"),
            ("forward", "skip"),
            ("attach", "attach"),
            ("label", "label"),
            ("skipped", "back to skipped"),
            ("reparse", "parse again"),
            ("undo", "undo"),
        ],
        _ if editor.is_comparing() => &[
            ("next-difference", "next difference"),
            ("keep-mine", "yours"),
            ("take-theirs", "theirs"),
            ("accept", "accept"),
            ("attach", "attach"),
            ("label", "label"),
        ],
        _ => &[
            ("take-reading", "take reading"),
            ("attach", "attach"),
            ("label", "label"),
            ("next-look", "next doubt"),
            ("accept", "accept"),
            ("tag", "tag"),
            ("undo", "undo"),
            ("save", "save"),
            ("palette", "commands"),
            ("quit", "quit"),
        ],
    }
}

/// Their names, for the first screen of help.
pub fn dozen(app: &App) -> Vec<&'static str> {
    let mut names: Vec<&str> = hints(app).iter().map(|&(name, _)| name).collect();
    let is_of_use = |name: &&str| !(app.editor.is_read_only() && ["undo", "save"].contains(name));
    let more: Vec<&str> = ALWAYS_OF_USE
        .into_iter()
        .filter(is_of_use)
        .filter(|name| !names.contains(name))
        .collect();
    names.extend(more);
    names.truncate(DOZEN);
    names
}
