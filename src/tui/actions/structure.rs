//! Words, tokens, the enhanced graph, comments and flags.

use anyhow::{Context, Result, bail, ensure};

use super::annotate::current;
use super::words;
use crate::conll::Format;
use crate::treebank::enhanced::Edge;
use crate::treebank::{Column, NodeId, Word};
use crate::tui::app::{App, Menu};
use crate::tui::menu::Item;

pub fn join_words(app: &mut App) -> Result<()> {
    let number = current(app)?.0;
    app.editor
        .restructure(number, |sentence| sentence.join_words(number))
}

pub fn insert_word(app: &mut App, after: bool) -> Result<()> {
    let new = current(app)?.0 + usize::from(after);
    app.prompt("New word", "", move |app, form| {
        app.editor
            .restructure(new, |sentence| sentence.insert_word(new - 1, form))
    })
}

pub fn delete_word(app: &mut App) -> Result<()> {
    let (number, word) = current(app)?;
    app.editor
        .restructure(number, |sentence| sentence.delete_word(number))?;
    app.say(format!("deleted \"{}\"; u brings it back", word.form));
    Ok(())
}

/// A UD treebank may be CoNLL-U whatever its file is called.
fn require_ranges(app: &App) -> Result<()> {
    let format = app
        .editor
        .corpus
        .file_of(app.editor.cursor().sentence)
        .dialect
        .format;
    let has_ranges = matches!(format, Format::Conllu | Format::Named)
        || (format == Format::Conllx && app.editor.scheme.is_ud);
    ensure!(
        has_ranges,
        "this format has no multiword tokens; `espalier convert` makes it CoNLL-U"
    );
    Ok(())
}

pub fn multiword(app: &mut App) -> Result<()> {
    let (number, _) = current(app)?;
    if app.editor.draft().shown.multiword_of(number).is_some() {
        return app
            .editor
            .restructure(number, |sentence| sentence.dissolve_multiword(number));
    }
    require_ranges(app)?;
    words::expand_word(app)
}

pub fn group_words(app: &mut App) -> Result<()> {
    let (number, _) = current(app)?;
    require_ranges(app)?;
    let shown = &app.editor.draft().shown;
    let (first, _) = shown.token_around(number);
    let tokens = shown.tokens().skip_while(|(row, _)| row.word() < first);
    let forms: Vec<&str> = tokens.take(2).map(|(_, token)| &*token.form).collect();
    ensure!(forms.len() == 2, "no word follows this one");
    app.prompt("The written token", &forms.concat(), move |app, form| {
        app.editor.restructure(number, |sentence| {
            sentence.group_with_next(number, form.trim())
        })
    })
}

fn change_edges(app: &mut App, node: NodeId, change: impl FnOnce(&mut Vec<Edge>)) -> Result<()> {
    app.editor
        .restructure(app.editor.cursor().word, |sentence| {
            sentence.change_edges(node, change)
        })
}

fn add_edge(app: &mut App, node: NodeId) -> Result<()> {
    let item = |(id, word): (NodeId, &Word)| Item {
        value: id.to_string(),
        ..Item::new(format!("{id} {}", word.form))
    };
    let root = Item {
        value: "0".into(),
        ..Item::new("0 root")
    };
    let heads = app
        .editor
        .draft()
        .shown
        .nodes()
        .filter(|other| other.0 != node)
        .map(item)
        .chain([root])
        .collect();
    app.open(Menu::new(
        format!("The enhanced head of {node}"),
        heads,
        move |app, head| {
            let head = NodeId::parse(head).context("that is no node")?;
            let labels = app
                .editor
                .offers(Column::Deprel)
                .into_iter()
                .map(|offer| Item::new(offer.0))
                .chain([Item::new("ref")])
                .collect();
            let add = move |app: &mut App, label: &str| {
                ensure!(
                    !label.contains(['|', ' ']),
                    "a label can't hold a space or a bar"
                );
                let edge = Edge {
                    head,
                    label: label.into(),
                };
                app.editor
                    .restructure(app.editor.cursor().word, |sentence| {
                        sentence.add_edge(node, edge)
                    })
            };
            app.open(Menu::new("The enhanced label", labels, add).open_ended())
        },
    ))
}

/// Everything that can be done to the enhanced graph at this word and the empty nodes beside it.
pub fn enhanced(app: &mut App) -> Result<()> {
    type Deed = Box<dyn Fn(&mut App) -> Result<()>>;
    let number = current(app)?.0;
    let mut deeds: Vec<(String, Deed)> = Vec::new();
    for (id, word) in app
        .editor
        .draft()
        .stored
        .nodes()
        .filter(|node| node.0.row().word() == number)
    {
        deeds.push((
            format!("add an arc to {id} {}", word.form),
            Box::new(move |app| add_edge(app, id)),
        ));
        for edge in word.edges().unwrap_or_default() {
            let text = format!("remove {edge} from {id}");
            deeds.push((
                text,
                Box::new(move |app| {
                    change_edges(app, id, |edges| edges.retain(|other| *other != edge))
                }),
            ));
        }
        if id.empty > 0 {
            let delete = move |app: &mut App| {
                app.editor
                    .restructure(number, |sentence| sentence.delete_empty_node(id))
            };
            deeds.push((format!("delete the empty node {id}"), Box::new(delete)));
        }
    }
    let is_finished = app.editor.draft().stored.is_annotated();
    ensure!(
        is_finished || app.editor.draft().stored.has_enhanced_graph(),
        "the enhanced graph builds on the tree: accept the sentence, then come back with ["
    );
    for (side, after) in [("after", number), ("before", number - 1)] {
        let insert = move |app: &mut App, form: &str| {
            app.editor.restructure(number, |sentence| {
                sentence.insert_empty_node(after, form.trim())
            })
        };
        deeds.push((
            format!("new empty node {side} this word"),
            Box::new(move |app| app.prompt("Its form, if it has one", "", insert)),
        ));
    }
    deeds.push((
        "copy the tree into DEPS wherever a sentence has none".into(),
        Box::new(|app| app.editor.enhance_all()),
    ));
    let items = deeds
        .iter()
        .enumerate()
        .map(|(index, deed)| Item {
            value: index.to_string(),
            ..Item::new(&deed.0)
        })
        .collect();
    app.open(Menu::new("Enhanced graph", items, move |app, index| {
        deeds[index.parse::<usize>()?].1(app)
    }))
}

pub fn comments(app: &mut App) -> Result<()> {
    let lines: Vec<String> = app
        .editor
        .editable()?
        .comments
        .into_iter()
        .map(|comment| comment.line)
        .collect();
    let texts = lines.iter().map(String::as_str).chain(["new comment"]);
    let items = texts
        .enumerate()
        .map(|(index, text)| Item {
            value: index.to_string(),
            ..Item::new(text)
        })
        .collect();
    app.open(Menu::new("Comments", items, move |app, index| {
        let index: usize = index.parse()?;
        app.prompt(
            "Comment (empty removes it)",
            lines.get(index).map_or("# ", |line| line),
            move |app, text| app.editor.set_comment(index, text),
        )
    }))
}

pub fn flag(app: &mut App) -> Result<()> {
    app.editor.editable()?;
    match app.editor.own_note() {
        None => app.prompt("Flag, with this note", "", |app, note| {
            let theirs = app.editor.entry().and_then(|entry| entry.flags.first());
            match theirs.filter(|_| note.trim().is_empty()) {
                Some(flag) => bail!(
                    "only {} can take that flag off; type a note to add your own",
                    flag.who
                ),
                None => app.editor.set_flag(Some(note.trim())),
            }
        }),
        Some(note) => app.prompt("Note (empty takes the flag off)", &note, |app, note| {
            app.editor
                .set_flag(Some(note.trim()).filter(|note| !note.is_empty()))
        }),
    }
}
