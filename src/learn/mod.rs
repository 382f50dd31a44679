//! What the learners are built from: weight tables, classifiers, optimisers, and the vectors of a
//! pretrained encoder. It knows no linguistics.

mod background;
mod classifier;
mod dense;
mod dropout;
pub mod encoder;
mod hashing;
mod linear;
mod math;
mod schedule;
mod strings;
mod table;
mod tallies;
mod templates;

pub use background::background_pool;
pub use classifier::Classifier;
pub use dense::Dense;
pub use dropout::Dropout;
pub use hashing::{conjoin, hash, mix};
pub use linear::{Linear, Weight};
pub use math::{adagrad, argmax, exp, largest, log_of, softmax};
pub use schedule::{Progress, Schedule, Stopped, side_by_side};
pub use strings::{prefix, shared_start, shared_stretch, suffix};
pub use table::{Slot, Steps, Table};
pub use tallies::{Backoff, Tallies};
pub(crate) use templates::named_templates;
pub use templates::{Conjunction, Features, TemplateSet, conjunction};
