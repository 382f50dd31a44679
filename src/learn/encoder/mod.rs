//! Outside knowledge: a frozen pretrained encoder gives each word a vector.
//!
//! Only the transformer needs the `encoder` feature, so every build reads every model.

mod backend;
#[cfg(feature = "encoder")]
mod hub;
#[cfg(any(test, feature = "encoder"))]
mod hub_settings;
#[cfg(feature = "encoder")]
mod transformer;
mod vector_cache;
#[cfg(feature = "encoder")]
mod weights;

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::Result;
pub use backend::{Backend, Vectors};

use self::vector_cache::VectorCache;
use super::background::background_pool;
use super::schedule::{Progress, Stopped};
use crate::treebank::{MAX_LEARNED_WORDS, Sentence};

pub const DEFAULT_NAME: &str = "FacebookAI/xlm-roberta-base";
/// Sentences are encoded together up to this many words, which saves reading the weights for each.
const BATCH_WORDS: usize = 300;

/// The sentences to encode ahead of the cursor.
#[derive(Default)]
struct Queue {
    /// The next one is last.
    waiting: Vec<Sentence>,
    has_worker: bool,
}

pub struct Encoder {
    backend: Box<dyn Backend>,
    cache: VectorCache,
    ahead: Mutex<Queue>,
    failure: Mutex<Option<String>>,
}

impl Encoder {
    /// Finds the model in a folder or in the Hugging Face cache, and downloads it if it is in neither.
    #[cfg(feature = "encoder")]
    pub fn open(name: &str, cache: Option<PathBuf>) -> Result<Arc<Self>> {
        let files = hub::locate(name)?;
        let folder = cache.map(|cache| cache.join(format!("{:016x}", files.identity())));
        Ok(Self::with_backend(
            Box::new(transformer::Transformer::open(files)?),
            folder,
        ))
    }

    #[cfg(not(feature = "encoder"))]
    pub fn open(_: &str, _: Option<PathBuf>) -> Result<Arc<Self>> {
        anyhow::bail!(
            "this espalier is built without the encoder; get it with `cargo install --locked --path . --features encoder`"
        )
    }

    #[cfg(any(test, feature = "encoder"))]
    pub fn with_backend(backend: Box<dyn Backend>, folder: Option<PathBuf>) -> Arc<Self> {
        Arc::new(Self {
            backend,
            cache: VectorCache::new(folder),
            ahead: Mutex::default(),
            failure: Mutex::default(),
        })
    }

    /// The vectors if they are ready. It never waits for the encoder.
    pub fn ready(&self, sentence: &Sentence) -> Option<Vectors> {
        self.cache.get(sentence)
    }

    /// Encodes what is not yet in the cache. A failure leaves those sentences without vectors, and is kept to be told.
    pub fn prepare(&self, sentences: &[&Sentence], progress: &Progress) -> Result<(), Stopped> {
        let missing: Vec<&Sentence> = sentences
            .iter()
            .copied()
            .filter(|s| s.len() <= MAX_LEARNED_WORDS && !self.cache.has(s))
            .collect();
        progress.plan(missing.len());
        let mut words = 0;
        let fits = |last: &&Sentence, _: &&Sentence| {
            words = if words + last.len() < BATCH_WORDS {
                words + last.len()
            } else {
                0
            };
            words > 0
        };
        for batch in missing.chunk_by(fits) {
            progress.advance(batch.len())?;
            match self.backend.encode(batch) {
                Ok(all) => batch
                    .iter()
                    .zip(all)
                    .for_each(|(sentence, vectors)| self.cache.put(sentence, vectors)),
                Err(error) => {
                    *self.failure.lock().unwrap_or_else(PoisonError::into_inner) =
                        Some(format!("the encoder failed: {error:#}"));
                    break;
                }
            }
        }
        Ok(())
    }

    pub fn take_failure(&self) -> Option<String> {
        self.failure
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take()
    }

    /// Encodes these in the background, in order, in place of any that are still waiting.
    pub fn prepare_ahead(self: &Arc<Self>, mut sentences: Vec<Sentence>) {
        sentences.retain(|sentence| !self.cache.has(sentence));
        sentences.reverse();
        let mut ahead = self.ahead.lock().unwrap_or_else(PoisonError::into_inner);
        ahead.waiting = sentences;
        // One thread of its own leaves a core for the keys.
        if !ahead.has_worker
            && !ahead.waiting.is_empty()
            && let Some(pool) = background_pool(1)
        {
            ahead.has_worker = true;
            let encoder = self.clone();
            pool.spawn(move || {
                while let Some(sentence) = encoder.next_ahead() {
                    _ = encoder.prepare(&[&sentence], &Progress::default());
                }
            });
        }
    }

    fn next_ahead(&self) -> Option<Sentence> {
        let mut ahead = self.ahead.lock().unwrap_or_else(PoisonError::into_inner);
        ahead.has_worker = !ahead.waiting.is_empty();
        ahead.waiting.pop()
    }
}
