//! A whole file: its blocks, and the envelope that turns them back into its bytes.

use std::io::{BufWriter, Write};

use flate2::Compression;
use flate2::write::GzEncoder;

use super::cells::line_count;
use super::dialect::{Dialect, Format};
use super::encoding::Charset;
use super::error::Error;
use crate::treebank::{Excerpt, Sentence};

/// Everything about a file but its sentences.
#[derive(Clone, Debug, PartialEq)]
pub struct Envelope {
    pub dialect: Dialect,
    pub charset: Charset,
    pub gzipped: bool,
    pub preamble: String,
}

impl Envelope {
    /// The number of the line on which the first sentence starts.
    pub fn first_line(&self) -> usize {
        1 + super::cells::lines(&self.preamble)
            .filter(|line| !line.end.is_empty())
            .count()
    }

    /// The text in pieces.
    fn pieces<'a>(
        &'a self,
        blocks: impl Iterator<Item = &'a Excerpt>,
    ) -> impl Iterator<Item = &'a str> {
        let mut is_line_open = false;
        // A merge can put a sentence after one that used to end the file.
        let after_gap = move |block: &'a Excerpt| {
            let gap = if std::mem::replace(&mut is_line_open, !block.ends_with(['\n', '\r'])) {
                self.dialect.line_end
            } else {
                ""
            };
            [gap, gap, &**block]
        };
        std::iter::once(&*self.preamble).chain(blocks.flat_map(after_gap))
    }

    pub fn write<'a>(
        &'a self,
        blocks: impl Iterator<Item = &'a Excerpt>,
        writer: impl Write,
    ) -> Result<(), Error> {
        let write_text = |writer: &mut dyn Write| {
            if self.charset == Charset::Utf8 {
                return Ok(self
                    .pieces(blocks)
                    .try_for_each(|piece| writer.write_all(piece.as_bytes()))?);
            }
            Ok::<_, Error>(
                writer.write_all(&self.encode(&self.pieces(blocks).collect::<String>())?)?,
            )
        };
        let mut writer = BufWriter::with_capacity(1 << 18, writer);
        if self.gzipped {
            let mut packer = GzEncoder::new(&mut writer, Compression::default());
            write_text(&mut packer)?;
            packer.finish()?;
        } else {
            write_text(&mut writer)?;
        }
        Ok(writer.flush()?)
    }

    pub fn bytes<'a>(
        &'a self,
        blocks: impl Iterator<Item = &'a Excerpt>,
    ) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.write(blocks, &mut bytes).map(|()| bytes)
    }

    pub fn encode(&self, text: &str) -> Result<Vec<u8>, Error> {
        let lacks =
            |character| Error::Refused(format!("{} has no \"{character}\"", self.charset.name()));
        self.charset
            .encode(text)
            .map(|bytes| bytes.into_owned())
            .map_err(lacks)
    }
}

#[derive(Clone, Debug)]
pub struct Document {
    pub envelope: Envelope,
    pub blocks: Vec<Excerpt>,
    /// What was guessed, for the user to see.
    pub notes: Vec<String>,
    /// Whether the blocks were made from text or another format, and so are not the file's own.
    pub is_imported: bool,
}

impl Document {
    /// A clean CoNLL-U document.
    pub fn of(sentences: impl IntoIterator<Item = Sentence>) -> Self {
        let dialect = Dialect::standard(Format::Conllu);
        let blocks = sentences
            .into_iter()
            .map(|sentence| dialect.write(&sentence).into())
            .collect();
        let envelope = Envelope {
            dialect,
            charset: Charset::Utf8,
            gzipped: false,
            preamble: String::new(),
        };
        Self {
            envelope,
            blocks,
            notes: Vec::new(),
            is_imported: false,
        }
    }

    pub fn dialect(&self) -> &Dialect {
        &self.envelope.dialect
    }

    /// Each block with the number of its first line.
    pub fn numbered_blocks(&self) -> impl Iterator<Item = (usize, &Excerpt)> {
        self.blocks
            .iter()
            .scan(self.envelope.first_line(), |next, block| {
                Some((std::mem::replace(next, *next + line_count(block)), block))
            })
    }

    #[cfg(any(test, feature = "internals"))]
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        self.envelope.bytes(self.blocks.iter())
    }
}
