//! Keys in, frames out.
//!
//! `commands` declares everything that a user can do, `actions` carries it out on the editor, `input`
//! routes keys by mode, and `view` draws. Only `terminal` touches a real terminal.

mod accidents;
mod actions;
mod app;
mod command;
mod commands;
mod input;
mod keymap;
mod look;
mod menu;
mod mode;
mod simulate;
mod terminal;
#[cfg(test)]
pub mod tests;
mod theme;
mod tutor;
mod view;
mod viewport;
mod wording;

pub use app::App;
pub use look::Look;
pub use simulate::{Effort, simulate};
pub use terminal::Session;
