//! A terminal editor for dependency treebanks, with a parser that learns from every correction.
//!
//! The crate is mostly a program; `docs/architecture.md` in its repository explains the layers. As a library it
//! offers the parser, which reads and writes the text of CoNLL files:
//!
//! ```
//! let treebank = "\
//! 1\tDogs\tdog\tNOUN\t_\t_\t2\tnsubj\t_\t_
//! 2\tbark\tbark\tVERB\t_\t_\t0\troot\t_\t_
//! ";
//! let parser = espalier::Parser::train(treebank)?;
//!
//! let parsed = parser.parse("1\tCats\tcat\tNOUN\t_\t_\t_\t_\t_\t_\n2\tpurr\tpurr\tVERB\t_\t_\t_\t_\t_\t_\n")?;
//! assert!(parsed.starts_with("1\tCats\tcat\tNOUN\t_\t_\t2\tnsubj"));
//!
//! let again = espalier::Parser::from_bytes(&parser.to_bytes())?;
//! assert_eq!(again.parse("Cats purr")?.lines().filter(|line| line.contains("\troot\t")).count(), 1);
//! # Ok::<(), espalier::Error>(())
//! ```
#![warn(missing_docs)]

mod cli;

mod conll;
mod draw;
mod editor;
mod import;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod learn;
mod library;
mod model;
mod parser;
mod query;
mod score;
mod segmenter;
mod store;
mod tagger;
mod treebank;
mod tui;
mod versions;

pub use cli::run;
pub use library::{Error, Parser};
