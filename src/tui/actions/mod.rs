//! The commands that need more than one call to the editor: they open a list or a prompt, and say what follows.

pub mod annotate;
pub mod files;
pub mod finishing;
pub mod palette;
mod places;
pub mod review;
pub mod screen;
pub mod search;
pub mod structure;
pub mod words;
