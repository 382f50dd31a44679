//! Why a model can't be read.

use crate::versions::Unreadable;

#[derive(Debug, thiserror::Error)]
pub enum ModelError {
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error("this is not an espalier model; `espalier train` makes one")]
    Foreign,
    /// With what it has that this release doesn't know.
    #[error("this model is from a newer espalier, and has {0}; update espalier")]
    Newer(String),
    #[error("this model is damaged; copy or train it again")]
    Damaged,
}

pub type Restored<Live> = Result<Live, ModelError>;

impl From<Unreadable> for ModelError {
    fn from(unreadable: Unreadable) -> Self {
        match unreadable {
            Unreadable::Foreign => Self::Foreign,
            Unreadable::Newer(version) => Self::Newer(format!("format {version}")),
            Unreadable::Damaged => Self::Damaged,
        }
    }
}

impl From<postcard::Error> for ModelError {
    fn from(_: postcard::Error) -> Self {
        Self::Damaged
    }
}
