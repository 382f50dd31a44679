//! Tests of the real binary, as a command and in a pseudo-terminal.

mod commands;
mod desk;
mod git;
mod publishing;
mod real_data;
mod stored_formats;
#[cfg(unix)]
mod terminal;
