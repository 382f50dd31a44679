//! An ideal annotator, who presses real keys: go to the first wrong word, fix it the cheapest way that the
//! screen shows, repeat, accept.

mod annotator;
mod cuts;
mod morphology;
mod session;
mod trees;

pub use annotator::Effort;
pub use session::simulate;
