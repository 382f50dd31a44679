//! Finds an encoder's files: in a folder, in the Hugging Face cache, or by downloading them into that cache.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use hf_hub::{Cache, Repo};
use indicatif::{HumanBytes, ProgressBar, ProgressStyle};

use super::hub_settings::HubSettings;

const PATIENCE: std::time::Duration = std::time::Duration::from_secs(10);

pub struct Files {
    pub config: PathBuf,
    pub tokenizer: PathBuf,
    pub weights: PathBuf,
}

impl Files {
    /// Changes when the weights do, so that no stale vectors are used.
    pub fn identity(&self) -> u64 {
        let about = self
            .weights
            .metadata()
            .ok()
            .map(|about| (about.len(), about.modified().ok()));
        xxhash_rust::xxh3::xxh3_64(
            format!("{:?} {about:?}", self.weights.canonicalize().ok()).as_bytes(),
        )
    }
}

/// hf-hub's own download asks for the headers with a range request, which some mirrors answer without them.
fn download(settings: &HubSettings, name: &str, file: &str) -> Result<PathBuf> {
    ensure!(!settings.is_offline, "HF_HUB_OFFLINE is set");
    let (cache, endpoint) = (Cache::new(settings.caches[0].clone()), &settings.endpoint);
    let request = |method: &str, redirects: u32| {
        let agent = ureq::builder()
            .try_proxy_from_env(true)
            .redirects(redirects)
            .timeout_connect(PATIENCE)
            .build();
        let request = agent.request(method, &format!("{endpoint}/{name}/resolve/main/{file}"));
        let with_token = |request: ureq::Request, token| {
            request.set("Authorization", &format!("Bearer {token}"))
        };
        settings
            .token
            .iter()
            .fold(request, with_token)
            .call()
            .map_err(|error| anyhow::anyhow!("{error}"))
    };
    // Only the hub itself names the revision, and it sends large files on to another server.
    let (about, body) = (request("HEAD", 0)?, request("GET", 5)?);
    let revision = about
        .header("x-repo-commit")
        .or(body.header("x-repo-commit"));
    let revision = revision
        .filter(|hash| hash.chars().all(|c| c.is_ascii_hexdigit()))
        .context("no revision is named")?
        .to_owned();
    let size = body
        .header("content-length")
        .and_then(|size| size.parse().ok());
    eprintln!(
        "downloading {file}{} into the Hugging Face cache",
        size.map_or(String::new(), |size| format!(" ({})", HumanBytes(size)))
    );
    let folder = cache
        .path()
        .join(Repo::model(name.into()).folder_name())
        .join("snapshots")
        .join(&revision);
    std::fs::create_dir_all(&folder)?;
    let style = ProgressStyle::with_template("[{bar:30}] {bytes} {eta}")?.progress_chars("=> ");
    let mut reader = ProgressBar::new(size.unwrap_or(0))
        .with_style(style)
        .wrap_read(body.into_reader());
    // A fixed name means that an interrupted download is overwritten by the next, and does not pile up.
    let partial = folder.join(format!("{file}.incomplete"));
    std::io::copy(&mut reader, &mut std::fs::File::create(&partial)?)?;
    std::fs::rename(partial, folder.join(file))?;
    cache.model(name.into()).create_ref(&revision)?;
    Ok(folder.join(file))
}

pub fn locate(name: &str) -> Result<Files> {
    let settings = HubSettings::new(std::env::home_dir().unwrap_or_default(), |name| {
        std::env::var(name).ok()
    });
    let find = |file: &str| {
        let (folder, is_path) = (
            Path::new(name),
            name.starts_with('.') || Path::new(name).is_absolute(),
        );
        if folder.is_dir() || is_path {
            ensure!(
                folder.join(file).is_file(),
                "{name} has no {file}; give --encoder-model the folder of a whole model"
            );
            return Ok(folder.join(file));
        }
        let advice = || {
            format!(
                "can't download {file} of {name}; go online once, or give --encoder-model a folder that holds it"
            )
        };
        let mut caches = settings
            .caches
            .iter()
            .map(|folder| Cache::new(folder.clone()));
        let cached = caches.find_map(|cache| cache.model(name.into()).get(file));
        cached.map_or_else(|| download(&settings, name, file).with_context(advice), Ok)
    };
    Ok(Files {
        config: find("config.json")?,
        tokenizer: find("tokenizer.json")?,
        weights: find("model.safetensors")?,
    })
}
