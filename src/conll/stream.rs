//! Reads a file a batch of sentences at a time, in constant memory.

use std::io::Read;
use std::path::Path;

use super::content::Content;
use super::document::Envelope;
use super::encoding::Charset;
use super::error::Error;
use super::intake::Intake;
use super::options::ReadOptions;
use crate::treebank::Excerpt;

pub struct Stream<'a> {
    /// `None` once everything has been read.
    intake: Option<Intake<'a>>,
    /// Bytes that have been read and may be an unfinished sentence.
    pending: Vec<u8>,
    envelope: Envelope,
}

impl<'a> Stream<'a> {
    /// Returns the first batch, and the stream of any others. Only tables in UTF-8 come in batches.
    pub fn open(
        reader: impl Read + 'a,
        name: &Path,
        options: &ReadOptions,
    ) -> Result<(Content, Option<Self>), Error> {
        let mut intake = Intake::new(reader)?;
        let mut bytes = Vec::new();

        if intake.step(&mut bytes)? {
            let cut = whole_lines(&bytes);
            if let Ok(Content::Table(mut first)) =
                Content::from_unpacked(bytes[..cut].to_vec(), &intake, name, options)
                && first.envelope.charset == Charset::Utf8
                && let Some(unfinished) = first.blocks.pop()
            {
                let pending = bytes[cut - unfinished.len()..].to_vec();
                let rest = Self {
                    intake: Some(intake),
                    pending,
                    envelope: first.envelope.clone(),
                };
                return Ok((Content::Table(first), Some(rest)));
            }
            intake.finish(&mut bytes)?;
        }
        Ok((Content::from_unpacked(bytes, &intake, name, options)?, None))
    }

    /// The next blocks, and the charset that writes them back.
    pub fn next_batch(&mut self) -> Result<Option<(Vec<Excerpt>, Charset)>, Error> {
        let Some(intake) = &mut self.intake else {
            return Ok(None);
        };
        let has_more = intake.step(&mut self.pending)?;
        let cut = if has_more {
            whole_lines(&self.pending)
        } else {
            self.pending.len()
        };
        let (text, charset) = Charset::Utf8.decode(self.pending[..cut].to_vec())?;
        let mut blocks = self.envelope.dialect.blocks(&text.into());
        let unfinished = blocks.pop_if(|_| has_more).unwrap_or_default();
        let kept = charset.encode(&unfinished).map_or(0, |bytes| bytes.len());
        self.pending.drain(..cut - kept);
        if !has_more {
            self.intake = None;
        }
        Ok(Some((blocks, charset)))
    }
}

fn whole_lines(bytes: &[u8]) -> usize {
    memchr::memrchr2(b'\n', b'\r', bytes).map_or(0, |end| end + 1)
}
