//! Takes in bytes, unpacking gzip, and refuses early what can't be a treebank.

use std::io::{self, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use flate2::read::MultiGzDecoder;

use super::error::Error;

pub const MAX_FILE_BYTES: usize = 2 << 30;
const MAX_LINE_BYTES: usize = 4 << 20;
/// Real treebanks pack about tenfold. Small files are let through whatever their ratio.
const MAX_GZIP_RATIO: usize = 100;
const GZIP_ALLOWANCE: usize = 32 << 20;
/// Memory goes by lines and sentences more than by bytes. A real line packs to five bytes or more, so
/// past this many lines, one byte for each is asked.
const GZIP_LINE_ALLOWANCE: usize = 500_000;
/// Plain text can be a sentence every few bytes, so its allowance is smaller.
const GZIP_TEXT_ALLOWANCE: usize = 1 << 20;
const STEP: usize = 1 << 19;

struct Counted<R>(R, Arc<AtomicUsize>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0
            .read(buffer)
            .inspect(|&count| _ = self.1.fetch_add(count, Ordering::Relaxed))
    }
}

pub struct Intake<'a> {
    reader: Box<dyn Read + 'a>,
    pub gzipped: bool,
    packed: Arc<AtomicUsize>,
    unpacked: usize,
    lines: usize,
    open_line: usize,
}

impl<'a> Intake<'a> {
    pub fn new(mut reader: impl Read + 'a) -> io::Result<Self> {
        let mut magic = Vec::new();
        reader.by_ref().take(2).read_to_end(&mut magic)?;
        let gzipped = magic == [0x1f, 0x8b];
        let packed = Arc::default();
        let whole = Cursor::new(magic).chain(reader);
        let reader: Box<dyn Read> = match gzipped {
            true => Box::new(MultiGzDecoder::new(Counted(whole, Arc::clone(&packed)))),
            false => Box::new(whole),
        };
        Ok(Self {
            reader,
            gzipped,
            packed,
            unpacked: 0,
            lines: 0,
            open_line: 0,
        })
    }

    /// Appends the next bytes, and says whether more may follow.
    pub fn step(&mut self, bytes: &mut Vec<u8>) -> Result<bool, Error> {
        let start = bytes.len();
        let count = self
            .reader
            .by_ref()
            .take(STEP as u64)
            .read_to_end(bytes)
            .map_err(|error| match self.gzipped {
                true => Error::Refused(format!("the gzip data is damaged or cut short ({error})")),
                false => error.into(),
            })?;
        let new = &bytes[start..];
        self.unpacked += count;
        // UTF-16 has many zero bytes, but no text has four in a row.
        if memchr::memmem::find(new, &[0; 4]).is_some() {
            return Err(Error::not_text());
        }
        self.open_line =
            memchr::memrchr2(b'\n', b'\r', new).map_or(self.open_line + count, |end| count - end);
        let count_of = |byte: u8| memchr::memchr_iter(byte, new).count();
        self.lines += if self.gzipped {
            count_of(b'\n').max(count_of(b'\r'))
        } else {
            count_of(b'\n')
        };
        if self.open_line > MAX_LINE_BYTES {
            let cause = format!(
                "the line is longer than {} MB; break it into shorter ones",
                MAX_LINE_BYTES >> 20
            );
            return Err(Error::AtLine {
                line: self.lines + 1,
                cause,
            });
        }
        self.refuse_if_inflated(GZIP_ALLOWANCE)?;
        if self.gzipped && self.lines > GZIP_LINE_ALLOWANCE.max(self.packed.load(Ordering::Relaxed))
        {
            return Err(too_inflated("more lines than it has bytes"));
        }
        if bytes.len() > MAX_FILE_BYTES {
            return Err(Error::Refused(format!(
                "it holds more than {} GB; split it into parts",
                MAX_FILE_BYTES >> 30
            )));
        }
        Ok(count == STEP)
    }

    fn refuse_if_inflated(&self, allowance: usize) -> Result<(), Error> {
        if self.gzipped
            && self.unpacked > allowance.max(MAX_GZIP_RATIO * self.packed.load(Ordering::Relaxed))
        {
            return Err(too_inflated(&format!(
                "over {MAX_GZIP_RATIO} times its size"
            )));
        }
        Ok(())
    }

    /// The further limit for what has turned out to be plain text.
    pub fn admit_as_text(&self) -> Result<(), Error> {
        self.refuse_if_inflated(GZIP_TEXT_ALLOWANCE)
    }

    pub fn finish(&mut self, bytes: &mut Vec<u8>) -> Result<(), Error> {
        while self.step(bytes)? {}
        Ok(())
    }
}
fn too_inflated(how_far: &str) -> Error {
    Error::Refused(format!(
        "it unpacks to {how_far}; if it really is a treebank, unpack it with gunzip first"
    ))
}
