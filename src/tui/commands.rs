//! Every command, declared once. Keys, help, the palette and `docs/keys.md` all come from this table.

use super::actions::{
    annotate, files, finishing, palette, review, screen, search, structure, words,
};
use super::command::{Command, command};
use crate::editor::Likeness;
use crate::store::Order;
use crate::treebank::Column;

#[rustfmt::skip]
pub const GROUPS: &[(&str, &[Command])] = &[
    ("Correct", &[
        command("take-reading", "1 2 3 4 5 6 7 8 9", "Take that other reading or analysis", annotate::take_reading).or_with_text(annotate::take_reading),
        command("attach", "a", "Choose the head by its letter", |app, _| annotate::attach(app)),
        command("label", "e", "Choose the label", |app, _| annotate::choose(app, Column::Deprel)),
        command("root", "r", "Make this word the root", |app, _| app.editor.attach(0, None)),
        command("confirm", "Space", "This word is right: pin it", |app, _| app.editor.confirm()),
        command("accept", "Enter", "Accept the sentence and go on", |app, _| annotate::accept(app)),
        command("undo", "u", "Undo", |app, _| app.editor.undo()),
        command("redo", "Ctrl-R", "Redo", |app, _| app.editor.redo()),
        command("unpin", "Backspace", "Clear this word's arc or analysis", |app, _| app.editor.unpin()),
    ]),
    ("Move", &[
        command("next-look", "Tab", "Next word worth a look", |app, _| app.editor.go_to_look(true)),
        command("previous-look", "Shift-Tab", "Previous word worth a look", |app, _| app.editor.go_to_look(false)),
        command("next-word", "j l Down Right", "Next word", |app, key| screen::step_word(app, 1, key)),
        command("previous-word", "k h Up Left", "Previous word", |app, key| screen::step_word(app, -1, key)),
        command("jump", "g", "Go to a word by its letter", |app, _| annotate::jump(app)),
        command("first-word", "Home", "First word", |app, key| screen::step_word(app, isize::MIN, key)),
        command("last-word", "End", "Last word", |app, key| screen::step_word(app, isize::MAX, key)),
        command("next-sentence", "] PageDown", "Next sentence", |app, _| app.editor.step_sentence(1)),
        command("previous-sentence", "[ PageUp", "Previous sentence", |app, _| app.editor.step_sentence(-1)),
        command("forward", "F", "Skip to the next unchecked sentence", |app, _| screen::forward(app)),
        command("skipped", "B", "Back to a skipped sentence", |app, _| app.editor.go_to_skipped()),
        command("sentences", "L", "List the sentences", |app, _| search::list_sentences(app)),
    ]),
    ("Edit columns", &[
        command("analyses", "w", "List or type other analyses", |app, _| words::analyses(app)),
        command("pass", "W", "Pass over the words, or over the tree", |app, _| app.editor.switch_pass()),
        command("tree-first", "", "Stop opening in the pass over words", |app, _| words::start_with_tree(app)),
        command("tag", "t", "Choose the tag", |app, _| annotate::choose(app, Column::Upos)),
        command("features", "f", "Add or remove features", |app, _| annotate::features(app)),
        command("lemma", "b", "Edit the lemma", |app, _| words::lemma(app)),
        command("gloss", "G", "Edit the gloss", |app, _| words::gloss(app)),
        command("column", "i", "Edit any column", |app, _| annotate::any_column(app)),
        command("enhanced", "E", "Enhanced arcs and empty nodes", |app, _| structure::enhanced(app)),
        command("comments", "#", "Edit the comments", |app, _| structure::comments(app)),
        command("flag", "!", "Flag the sentence with a note", |app, _| structure::flag(app)),
    ]),
    ("Edit words and sentences", &[
        command("split-word", "s", "Split the word, or take another cut", |app, _| words::split_word(app)),
        command("join-words", "J", "Join the word with the next", |app, _| structure::join_words(app)),
        command("insert-after", "o", "Insert a word after", |app, _| structure::insert_word(app, true)),
        command("insert-before", "O", "Insert a word before", |app, _| structure::insert_word(app, false)),
        command("delete-word", "x", "Delete the word", |app, _| structure::delete_word(app)),
        command("multiword", "m", "Make or dissolve a multiword token", |app, _| structure::multiword(app)),
        command("group-words", "M", "One token for this word and the next", |app, _| structure::group_words(app)),
        command("split-sentence", "S", "Start a new sentence at this word", |app, _| app.editor.split_sentence()),
        command("join-sentences", "+", "Join the sentence with the next", |app, _| app.editor.join_sentences()),
        command("delete-sentence", "", "Delete the sentence", |app, _| app.editor.delete_sentence()),
    ]),
    ("Find", &[
        command("search", "/", "Search, by a query or a Grew request", |app, _| search::search(app, "")),
        command("request", "Q", "Write this construction's request", |app, _| search::write_request(app)),
        command("search-file", "", "Search by the request in a file", |app, _| app.prompt("The file of the request", "", search::search_from_file)).or_with_text(search::search_from_file),
        command("count", "T", "Count the matches in a table", |app, _| search::count(app)),
        command("next-match", "n", "Next match", |app, _| search::again(app, true)),
        command("previous-match", "N", "Previous match", |app, _| search::again(app, false)),
        command("word-elsewhere", "c", "This word elsewhere", |app, _| search::precedents(app, Likeness::Word)),
        command("construction-elsewhere", "C", "This construction elsewhere", |app, _| search::precedents(app, Likeness::Construction)),
        command("lost-flags", "", "Flags whose sentence is gone", |app, _| search::lost_flags(app)),
        command("set-on-matches", "=", "Set a column on all matches", |app, _| review::set_on_matches(app)),
        command("rewrite", "X", "Rewrite by Grew rules", |app, _| review::ask_for_rules(app)).or_with_text(review::apply_rules),
    ]),
    ("Finish", &[
        command("faults", "Z", "Count the faults by kind", |app, _| finishing::faults(app)),
        command("next-fault", "z", "Next fault", |app, _| finishing::next_fault(app)),
        command("mend", "", "Mend faults that have a sure repair", |app, _| finishing::mend(app)),
        command("lexicon", "K", "The lexicon, likeliest errors first", |app, _| finishing::lexicon(app)),
    ]),
    ("Compare and merge", &[
        command("next-difference", "d", "Next difference or conflict", |app, _| app.editor.go_to_difference(true)),
        command("previous-difference", "D", "Previous difference or conflict", |app, _| app.editor.go_to_difference(false)),
        command("keep-mine", "<", "Keep your side", |app, _| app.editor.choose_side(false)),
        command("take-theirs", ">", "Take the other side", |app, _| app.editor.choose_side(true)),
        command("take-sentence", "}", "Take their whole sentence", |app, _| app.editor.take_sentence()),
    ]),
    ("Parser", &[
        command("reparse", "p", "Parse again around the pins", |app, _| app.editor.reparse()),
        command("retrain", "R", "Retrain now", |app, _| screen::retrain(app)),
        command("stop-training", "", "Stop the training", |app, _| app.editor.stop_training()),
        command("order-file", "", "Work in the file's order", |app, _| screen::order(app, Order::File)),
        command("order-uncertain", "", "Least confident proposals first", |app, _| screen::order(app, Order::Uncertain)),
        command("order-review", "", "Likeliest errors first", |app, _| screen::order(app, Order::Review)),
        command("dashboard", "P", "Progress, pace and learning curve", |app, _| screen::dashboard(app)),
    ]),
    ("File and screen", &[
        command("save", "Ctrl-S", "Save", |app, _| files::save(app, None)).or_with_text(|app, path| files::save_copy(app, path, false)),
        command("quit", "q Ctrl-C", "Quit", |app, _| files::quit(app)),
        command("reload", "", "Merge in the file as it is on disk", |app, _| app.editor.refresh(true)),
        command("restore-ending", "", "Bring back an ending cut off outside", |app, _| app.editor.restore_ending()),
        command("export-svg", "", "Write this tree as SVG", |app, _| files::export(app, "svg", "")).or_with_text(|app, path| files::export(app, "svg", path)),
        command("export-tikz", "", "Write this tree as TikZ", |app, _| files::export(app, "tex", "")).or_with_text(|app, path| files::export(app, "tex", path)),
        command("view", "v", "Arcs, rows, or what fits", |app, _| screen::cycle_view(app)),
        command("around", "A", "Show or hide the sentences around", |app, _| screen::toggle_around(app)),
        command("glosses", "V", "Hide or show glosses and translation", |app, _| screen::toggle_glosses(app)),
        command("direction", "", "Flip the direction of the arcs view", |app, _| screen::flip_direction(app)),
        command("theme", "", "Choose a theme", |app, _| screen::choose_theme(app)),
        command("palette", ":", "All commands; also :w, :q, :NUMBER", |app, _| palette::open(app, all().collect())),
        command("help", "?", "Help", |app, _| screen::help(app)),
    ]),
];

pub fn all() -> impl Iterator<Item = &'static Command> {
    GROUPS.iter().flat_map(|group| group.1)
}

pub fn named(name: &str) -> Option<&'static Command> {
    all().find(|command| command.name == name)
}
