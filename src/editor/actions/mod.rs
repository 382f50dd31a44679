//! What a user can ask of the editor. Every change goes through `Editor::act`.

mod accept;
mod analyses;
mod choosing;
mod corrections;
mod cuts;
mod files;
mod finishing;
mod flags;
mod glosses;
mod navigation;
mod replacing;
mod rewriting;
mod splicing;
mod structure;
mod vocabulary;

pub use analyses::WordMenu;
pub use replacing::Replacement;
pub use rewriting::Revision;
