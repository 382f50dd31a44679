//! Searching and rewriting: short queries about one word, and Grew's requests and rules.

mod compiled;
mod condition;
mod evaluation;
mod example;
mod foreign;
mod grew;
mod mistake;
mod prohibition;
mod syntax;
mod tally;
#[cfg(test)]
mod tests;

pub use compiled::{Hit, Query};
pub use evaluation::Standing;
pub use example::request_for;
pub use grew::{Failure, Key, Rules};
pub use mistake::QueryError;
pub use prohibition::{Prohibition, breaches};
pub use tally::Tally;
