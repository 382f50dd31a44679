//! Tells when files change. It watches their folders, since git and editors replace a file and don't write into it.

use std::path::PathBuf;

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use super::folders::real_path;

/// Calls `changed` for as long as the watcher is kept. Some mounts send no events, so this is never relied on.
pub fn watch(paths: &[PathBuf], changed: impl Fn() + Send + 'static) -> Option<RecommendedWatcher> {
    let paths: Vec<PathBuf> = paths.iter().map(|path| real_path(path)).collect();
    let watched = paths.clone();
    let handle = move |event: notify::Result<Event>| {
        // Reading a file is an event too, and reacting to it would never end.
        if event.is_ok_and(|event| {
            !event.kind.is_access() && event.paths.iter().any(|path| watched.contains(path))
        }) {
            changed();
        }
    };
    let mut watcher = notify::recommended_watcher(handle).ok()?;
    for folder in paths.iter().filter_map(|path| path.parent()) {
        _ = watcher.watch(folder, RecursiveMode::NonRecursive);
    }
    Some(watcher)
}
