//! Grew's requests and rules (Guillaume 2021), as of Grew 1.20.
//!
//! A sentence is read as a `Graph`. A `Request` is matched against it by backtracking, and `Rules` change it.

mod clauses;
mod commands;
mod execution;
mod features;
mod graph;
mod keys;
mod label;
mod matcher;
mod regexes;
mod request;
mod restoring;
mod rules;
mod scanner;
mod strategies;
#[cfg(test)]
mod tests;
mod values;

pub use clauses::{is_request, parse_request};
pub use graph::Graph;
pub use keys::Key;
pub use matcher::{Matching, Search, TooCostly};
pub use request::Request;
pub use rules::Rules;
pub use strategies::Failure;
