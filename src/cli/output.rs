//! Where results go: standard output, or a file that appears only once it is complete.

use std::fs::File;
use std::io::{BufWriter, IsTerminal, Write, stdout};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use flate2::Compression;
use flate2::write::GzEncoder;

use super::verdict::Verdict;
use crate::draw::text::harmless_lines;
use crate::store::atomic::Staged;
use crate::store::folders::real_path;

#[derive(Args, Clone, Default)]
pub struct Destination {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

// For the commands whose result is figures or a list.
#[derive(Args)]
pub struct Results {
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub destination: Destination,
}

enum Sink {
    Stream(Box<dyn Write>),
    File(Staged),
    Gzip(GzEncoder<Staged>),
}

pub struct Output {
    sink: Sink,
    name: String,
    /// Whether control characters are replaced by symbols.
    is_harmless: bool,
}

impl Destination {
    /// For text that people read.
    pub fn for_reading(&self, inputs: &[PathBuf]) -> Result<Output> {
        Output::terminal_safe(self.output.as_deref(), inputs)
    }
}

impl Output {
    /// For data, which is changed only if it goes to a terminal.
    pub fn new(path: Option<&Path>, inputs: &[PathBuf]) -> Result<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self {
                sink: Sink::Stream(Box::new(BufWriter::new(stdout()))),
                name: "standard output".into(),
                is_harmless: stdout().is_terminal(),
            });
        };
        let name = path.display().to_string();
        ensure!(
            inputs
                .iter()
                .all(|input| real_path(input) != real_path(path)),
            "{name} is also an input, and would be lost; give -o another name"
        );
        let open = || match path.metadata() {
            // A device or a pipe must be written to, not replaced.
            Ok(about) if !about.is_file() => {
                File::create(path).map(|file| Sink::Stream(Box::new(file)))
            }
            _ if path.extension().is_some_and(|end| end == "gz") => Staged::new(path)
                .map(|file| Sink::Gzip(GzEncoder::new(file, Compression::default()))),
            _ => Staged::new(path).map(Sink::File),
        };
        let sink = open().with_context(|| format!("can't write {name}"))?;
        if !matches!(sink, Sink::Stream(_)) {
            super::progress::catch_interrupts();
        }
        Ok(Self {
            sink,
            name,
            is_harmless: false,
        })
    }

    pub fn terminal_safe(path: Option<&Path>, inputs: &[PathBuf]) -> Result<Self> {
        Ok(Self {
            is_harmless: true,
            ..Self::new(path, inputs)?
        })
    }

    pub fn is_for_eyes(&self) -> bool {
        self.is_harmless
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> Result<()> {
        super::progress::check_interrupt()?;
        let written = match &mut self.sink {
            Sink::Stream(stream) => stream.write_all(bytes),
            Sink::File(file) => file.write_all(bytes),
            Sink::Gzip(file) => file.write_all(bytes),
        };
        written.with_context(|| format!("can't write {}", self.name))
    }

    pub fn text(&mut self, text: &str) -> Result<()> {
        if self.is_harmless {
            self.bytes(harmless_lines(text).as_bytes())
        } else {
            self.bytes(text.as_bytes())
        }
    }

    pub fn finish(self) -> Result<Verdict> {
        let finished = match self.sink {
            Sink::Stream(mut stream) => stream.flush(),
            Sink::File(file) => file.commit().map(drop),
            Sink::Gzip(file) => file.finish().and_then(Staged::commit).map(drop),
        };
        finished
            .with_context(|| format!("can't write {}", self.name))
            .map(|()| Verdict::Fine)
    }

    pub fn finish_with(mut self, text: &str) -> Result<Verdict> {
        self.text(text)?;
        self.finish()
    }

    pub fn finish_with_json(self, value: &impl serde::Serialize) -> Result<Verdict> {
        // JSON escapes C0 controls itself. The others are escaped too, which is safe and loses nothing.
        let escape = |c: char| {
            if c > '~' && crate::draw::text::is_harmful(c) {
                c.encode_utf16(&mut [0; 2])
                    .iter()
                    .map(|unit| format!("\\u{unit:04x}"))
                    .collect()
            } else {
                c.to_string()
            }
        };
        self.finish_with(
            &(serde_json::to_string_pretty(value)?
                .chars()
                .map(escape)
                .collect::<String>()
                + "\n"),
        )
    }
}
