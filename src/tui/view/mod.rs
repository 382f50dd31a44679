//! Draws the screen. `frame` lays it out, and each of the other files draws one part.

mod areas;
mod around;
mod bars;
mod changes;
mod dashboard;
mod frame;
mod help;
mod hints;
mod paint;
mod panel;
mod popups;
mod scene;
mod table;
mod tree;
mod words;
