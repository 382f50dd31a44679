//! Finds an encoder's files: in a folder, in the Hugging Face cache, or by downloading them into that cache.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use hf_hub::Cache;
use hf_hub::api::Progress;
use hf_hub::api::sync::ApiBuilder;
use indicatif::{HumanBytes, ProgressBar};

pub struct Files {
    pub config: PathBuf,
    pub tokenizer: PathBuf,
    pub weights: PathBuf,
}

impl Files {
    /// Changes when the weights do, so that no stale vectors are used.
    pub fn identity(&self) -> u64 {
        let about = self.weights.metadata().ok().map(|about| (about.len(), about.modified().ok()));
        xxhash_rust::xxh3::xxh3_64(format!("{:?} {about:?}", self.weights.canonicalize().ok()).as_bytes())
    }
}

/// States the size even where there is no terminal for a bar.
struct Download(ProgressBar, bool);

impl Progress for Download {
    fn init(&mut self, size: usize, name: &str) {
        if !std::mem::replace(&mut self.1, true) {
            eprintln!("downloading {name}, {}, into the Hugging Face cache", HumanBytes(size as u64));
        }
        self.0.init(size, name);
    }

    fn update(&mut self, size: usize) {
        self.0.inc(size as u64);
    }

    fn finish(&mut self) {
        self.0.finish_and_clear();
    }
}

pub fn locate(name: &str) -> Result<Files> {
    let cache = std::env::var_os("HF_HUB_CACHE").map_or_else(Cache::from_env, |folder| Cache::new(folder.into()));
    let find = |file: &str| {
        let (folder, is_path) = (Path::new(name), name.starts_with(['.', '/']));
        if folder.is_dir() || is_path {
            ensure!(
                folder.join(file).is_file(),
                "{name} has no {file}; give --encoder-model the folder of a whole model"
            );
            return Ok(folder.join(file));
        }
        if let Some(path) = cache.model(name.into()).get(file) {
            return Ok(path);
        }
        let advice = || {
            format!("can't download {file} of {name}; go online once, or give --encoder-model a folder that holds it")
        };
        ensure!(std::env::var("HF_HUB_OFFLINE").ok().is_none_or(|value| value == "0"), advice());
        let mut builder = ApiBuilder::from_cache(cache.clone());
        if let Ok(endpoint) = std::env::var("HF_ENDPOINT") {
            builder = builder.with_endpoint(endpoint);
        }
        let download = |api: hf_hub::api::sync::Api| {
            api.model(name.into()).download_with_progress(file, Download(ProgressBar::new(0), false))
        };
        builder.build().and_then(download).map_err(|error| anyhow::anyhow!("{error}")).with_context(advice)
    };
    Ok(Files { config: find("config.json")?, tokenizer: find("tokenizer.json")?, weights: find("model.safetensors")? })
}
