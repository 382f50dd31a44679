//! Small trained heads that turn an encoder's vectors into one more opinion on tags, arcs and labels.

mod network;
mod opinions;

pub use network::Heads;
pub use opinions::{FEATS_BESIDE_TAGS, OnArcs, OnTags};
