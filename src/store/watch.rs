//! Tells when files change. It watches their folders, since git and editors replace a file and don't write into it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::channel;

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use super::folders::real_path;

/// A folder that is removed takes its watch along, so those above it are watched for its return.
const FOLDERS_UP: usize = 3;

fn rearm(watcher: &mut RecommendedWatcher, watched: &mut BTreeSet<PathBuf>, paths: &[PathBuf]) {
    watched
        .iter()
        .for_each(|folder| _ = watcher.unwatch(folder));
    let folders = |path| {
        Path::ancestors(path)
            .skip(1)
            .filter(|folder| folder.is_dir())
            .take(FOLDERS_UP)
    };
    *watched = paths
        .iter()
        .map(PathBuf::as_path)
        .flat_map(folders)
        .map(PathBuf::from)
        .collect();
    watched
        .iter()
        .for_each(|folder| _ = watcher.watch(folder, RecursiveMode::NonRecursive));
}

/// Calls `changed` for as long as the program runs. Some mounts send no events, so this is never relied on.
pub fn watch(paths: &[PathBuf], changed: impl Fn() + Send + 'static) {
    let paths: Vec<PathBuf> = paths.iter().map(|path| real_path(path)).collect();
    let (sender, events) = channel::<notify::Result<Event>>();
    let Ok(mut watcher) = notify::recommended_watcher(sender) else {
        return;
    };
    let mut watched = BTreeSet::new();
    rearm(&mut watcher, &mut watched, &paths);
    std::thread::spawn(move || {
        // Reading a file is an event too, and reacting to it would never end.
        for event in events
            .into_iter()
            .flatten()
            .filter(|event| !event.kind.is_access())
        {
            let is_above = |touched: &PathBuf| {
                paths
                    .iter()
                    .any(|path| path != touched && path.starts_with(touched))
            };
            let is_folder = event.paths.iter().any(is_above);
            if is_folder {
                rearm(&mut watcher, &mut watched, &paths);
            }
            if is_folder || event.paths.iter().any(|touched| paths.contains(touched)) {
                changed();
            }
        }
    });
}
