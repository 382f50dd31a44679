//! What the learners are built from: weight tables, classifiers, optimisers, and the vectors of a
//! pretrained encoder. It knows no linguistics.

mod background;
mod classifier;
mod dense;
pub mod encoder;
mod hashing;
mod linear;
mod math;
mod schedule;
mod table;
mod templates;

pub use background::background_pool;
pub use classifier::Classifier;
pub use dense::Dense;
pub use hashing::{conjoin, hash, mix, prefix, suffix};
pub use linear::{Linear, Weight};
pub use math::{adagrad, argmax, exp, largest, log_of, softmax};
pub use schedule::{Progress, Schedule, Stopped, side_by_side};
pub use table::{Slot, Steps, Table};
pub(crate) use templates::named_templates;
pub use templates::{Conjunction, Features, TemplateSet, conjunction};
