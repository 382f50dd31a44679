//! Draws the screen. `frame` lays it out, and each of the other files draws one part.

mod areas;
mod bars;
mod changes;
mod dashboard;
mod frame;
mod paint;
mod panel;
mod popups;
mod scene;
mod table;
mod tree;
mod words;
