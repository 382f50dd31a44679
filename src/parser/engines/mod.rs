//! The parsing methods. None knows of another.

pub mod crf;
pub mod mst;
pub mod transition;
