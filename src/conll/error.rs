//! Why a whole file is refused.

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error("line {line}: {cause}")]
    AtLine { line: usize, cause: String },
    #[error("{0}")]
    Refused(String),
}

impl Error {
    pub(super) fn not_text() -> Self {
        Self::Refused(
            "this is a binary file, not text; export it as CoNLL, CSV or plain text first".into(),
        )
    }

    /// The message with the file's name, as `file:line: cause`.
    pub fn in_file(self, path: &std::path::Path) -> anyhow::Error {
        match self {
            Self::AtLine { line, cause } => anyhow::anyhow!("{}:{line}: {cause}", path.display()),
            other => anyhow::Error::new(other).context(path.display().to_string()),
        }
    }
}
