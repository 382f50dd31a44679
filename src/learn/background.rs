//! Threads for work that no key waits for.

use rayon::{ThreadPool, ThreadPoolBuilder};

/// A pool of its own, so that nothing in the foreground queues behind it. With 0 threads it has one for each core.
pub fn background_pool(threads: usize) -> Option<ThreadPool> {
    let give_way = |_| {
        // Elsewhere this would lower the priority of the whole process.
        #[cfg(target_os = "linux")]
        let _ = rustix::process::nice(19);
    };
    ThreadPoolBuilder::new()
        .num_threads(threads)
        .start_handler(give_way)
        .build()
        .ok()
}
