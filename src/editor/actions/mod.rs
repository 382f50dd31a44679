//! What a user can ask of the editor. Every change goes through `Editor::act`.

mod accept;
mod choosing;
mod corrections;
mod files;
mod flags;
mod navigation;
mod replacing;
mod structure;
mod vocabulary;
