//! Reads pieces of a safetensors file. Two thirds of the model is its table of word pieces, of which a sentence needs
//! a few rows, so the file is never loaded whole.

use std::collections::HashMap;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use candle_core::{DType, Device, Tensor};
use serde::Deserialize;

const MAX_HEADER_BYTES: u64 = 16 << 20;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Entry {
    dtype: String,
    shape: Vec<usize>,
    data_offsets: [u64; 2],
}

pub struct Weights {
    path: PathBuf,
    entries: HashMap<String, Entry>,
    data_start: u64,
}

impl Weights {
    pub fn open(path: &Path) -> Result<Self> {
        let (mut file, mut length) = (File::open(path)?, [0; 8]);
        file.read_exact(&mut length)?;
        let length = u64::from_le_bytes(length);
        ensure!(length <= MAX_HEADER_BYTES, "this is not a safetensors file");
        let entries: HashMap<String, Entry> =
            serde_json::from_reader(std::io::BufReader::new(file.take(length)))?;
        let end = entries
            .values()
            .map(|entry| entry.data_offsets[1])
            .max()
            .unwrap_or(0);
        ensure!(
            end.saturating_add(8 + length) <= path.metadata()?.len(),
            "the file is cut short; delete it and download it again"
        );
        let plain = |name: String| {
            name.trim_start_matches("roberta.")
                .replace(".gamma", ".weight")
                .replace(".beta", ".bias")
        };
        Ok(Self {
            path: path.into(),
            entries: entries
                .into_iter()
                .map(|(name, entry)| (plain(name), entry))
                .collect(),
            data_start: 8 + length,
        })
    }

    /// A whole tensor, or only the given rows of a matrix.
    pub fn read(&self, name: &str, rows: Option<&[u32]>) -> Result<Tensor> {
        let entry = self
            .entries
            .get(name)
            .with_context(|| format!("the weights lack {name}"))?;
        let kind = match entry.dtype.as_str() {
            "F32" => DType::F32,
            "F16" => DType::F16,
            "BF16" => DType::BF16,
            other => bail!("weights of type {other} are not supported"),
        };
        let ([start, end], mut shape) = (entry.data_offsets, entry.shape.clone());
        let size = shape
            .iter()
            .try_fold(kind.size_in_bytes() as u64, |size, &extent| {
                size.checked_mul(extent as u64)
            });
        ensure!(
            size == end.checked_sub(start) && shape.first().is_some_and(|&count| count > 0),
            "{name} has the wrong size"
        );
        let mut pieces = vec![(start, end - start)];
        if let Some(rows) = rows {
            ensure!(
                rows.iter().all(|&row| (row as usize) < shape[0]),
                "{name} is too small for this tokenizer"
            );
            let row_size = (end - start) / std::mem::replace(&mut shape[0], rows.len()) as u64;
            pieces = rows
                .iter()
                .map(|&row| (start + u64::from(row) * row_size, row_size))
                .collect();
        }
        let (mut file, mut bytes) = (File::open(&self.path)?, Vec::new());
        for (start, length) in pieces {
            file.seek(SeekFrom::Start(self.data_start + start))?;
            (&file).take(length).read_to_end(&mut bytes)?;
        }
        Ok(Tensor::from_raw_buffer(&bytes, kind, &shape, &Device::Cpu)?.to_dtype(DType::F32)?)
    }
}
