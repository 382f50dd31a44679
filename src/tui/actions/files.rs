//! Saving, quitting and exporting.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::draw;
use crate::store::{OpenFile, SaveError, atomic};
use crate::tui::app::{App, Exit};

/// No shell stands between the palette and the file, so `~` is expanded here.
fn path_of(typed: &str) -> PathBuf {
    let in_home = typed.strip_prefix("~/").zip(std::env::home_dir());
    in_home.map_or(typed.into(), |(rest, home)| home.join(rest))
}

/// Runs a save, and offers UTF-8 if the file's encoding stands in its way.
fn saving(app: &mut App, save: impl Fn(&mut App) -> Result<()> + 'static) -> Result<()> {
    match save(app) {
        Err(error) if matches!(error.downcast_ref(), Some(SaveError::Unencodable { .. })) => app
            .confirm(format!("{error}. Save as UTF-8?"), move |app, yes| {
                ensure!(
                    yes,
                    "not saved; undo that edit, or save again and choose UTF-8"
                );
                app.editor.switch_to_utf8();
                save(app)
            }),
        outcome => outcome,
    }
}

pub fn save(app: &mut App, then: Option<Exit>) -> Result<()> {
    saving(app, move |app| app.editor.save().map(|()| app.exit = then))
}

pub fn save_copy(app: &mut App, path: &str, overwrite: bool) -> Result<()> {
    let path = path_of(path);
    saving(app, move |app| {
        app.is_copied = app.editor.save_copy(&path, overwrite)?;
        Ok(())
    })
}

/// A file that was not edited here may be missing because another branch is checked out.
fn save_and_quit(app: &mut App) -> Result<()> {
    let files = &app.editor.corpus.files;
    match files
        .iter()
        .find(|file| file.is_unsaved() && !file.has_edits())
    {
        _ if !app.editor.corpus.is_unsaved() => quit(app),
        None => save(app, Some(Exit::Keep)),
        Some(file) => {
            let question = format!(
                "{} is gone or cut short on disk. Write its sentences back?",
                file.path.display()
            );
            app.confirm(question, |app, yes| {
                if !yes {
                    app.editor
                        .corpus
                        .files
                        .iter_mut()
                        .for_each(OpenFile::leave_short);
                }
                save(app, Some(Exit::Keep))
            })
        }
    }
}

pub fn quit(app: &mut App) -> Result<()> {
    if !app.editor.corpus.is_unsaved() || app.is_copied {
        // Edits that went to a copy must not come back to the original from its journal.
        app.exit = Some(if app.is_copied {
            Exit::Discard
        } else {
            Exit::Keep
        });
        return Ok(());
    }
    app.confirm(
        "There are unsaved edits. Save them before quitting?",
        |app, yes| {
            if yes {
                return save(app, Some(Exit::Keep));
            }
            app.exit = Some(Exit::Discard);
            Ok(())
        },
    )
}

/// What the palette does for a command of vim's, if that is what is typed.
pub fn explain_vim_command(name: &str, path: &str) -> Option<&'static str> {
    Some(match (name, path.is_empty()) {
        ("w" | "w!", true) => "Save",
        ("w", false) => "Save a copy",
        ("w!", false) => "Save a copy over that file",
        ("wq" | "x", true) => "Save and quit",
        ("q", true) => "Quit",
        ("q!", true) => "Quit and drop the unsaved edits",
        _ => return None,
    })
}

pub fn run_vim_command(app: &mut App, name: &str, path: &str) -> Result<()> {
    match name {
        "q" => quit(app),
        "q!" => {
            app.exit = Some(Exit::Discard);
            Ok(())
        }
        "wq" | "x" => save_and_quit(app),
        _ if path.is_empty() => save(app, None),
        _ => save_copy(app, path, name == "w!"),
    }
}

pub fn export(app: &mut App, extension: &'static str, path: &str) -> Result<()> {
    ensure!(
        app.editor.draft().broken.is_none(),
        "this sentence can't be read, so it can't be drawn"
    );
    let write = move |app: &mut App, path: &str| {
        let (path, tree) = (path_of(path.trim()), [app.editor.draft().shown.clone()]);
        // The extension also keeps a slip from replacing a treebank with a picture.
        let path = if path.extension().is_some_and(|own| own == extension) {
            path
        } else {
            path.with_added_extension(extension)
        };
        let (question, exists) = (
            format!("{} exists. Replace it?", path.display()),
            path.exists(),
        );
        let finish = move |app: &mut App, yes: bool| {
            if yes {
                let text = if extension == "svg" {
                    draw::svg(&tree)
                } else {
                    draw::tikz(&tree)
                };
                atomic::write(&path, text.as_bytes())
                    .with_context(|| format!("can't write {}", path.display()))?;
                app.say(format!("wrote {}", path.display()));
            }
            Ok(())
        };
        if exists {
            app.confirm(question, finish)
        } else {
            finish(app, true)
        }
    };
    if path.ends_with(&format!(".{extension}")) {
        return write(app, path);
    }
    let sentence = app.editor.cursor().sentence;
    let stem = Path::file_stem(&app.editor.corpus.file_of(sentence).path)
        .unwrap_or_default()
        .to_string_lossy();
    app.prompt(
        "Write to",
        &format!("{stem}-{}.{extension}", sentence + 1),
        write,
    )
}
