//! Lays trees out: as terminal cells in two styles, and as SVG and TikZ for papers.

mod arcs;
mod canvas;
mod interlinear;
mod layout;
mod printout;
mod rows;
mod svg;
#[cfg(test)]
mod tests;
pub mod text;
mod tikz;

pub use arcs::ArcDrawing;
pub use canvas::{Ink, to_ascii};
pub use interlinear::{Interlinear, quoted_translation};
pub use printout::printout;
pub use rows::Gutter;
pub use svg::svg;
pub use tikz::tikz;
