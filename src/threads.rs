//! Work shared among threads, or done on the caller's own where none can start.

use std::error::Error;
use std::sync::OnceLock;

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

static HAS_POOL: OnceLock<bool> = OnceLock::new();

/// Starts the shared threads, unless that has been tried, and says whether there are any.
pub fn start(pool: ThreadPoolBuilder) -> bool {
    // A failure with no cause says that the program round this library has started them.
    *HAS_POOL.get_or_init(|| {
        pool.build_global()
            .err()
            .is_none_or(|error| error.source().is_none())
    })
}

/// Each item's result in order, or one of the failures.
pub fn try_map<Item: Send, Done: Send, Failure: Send>(
    items: impl IntoIterator<Item = Item>,
    work: impl Fn(Item) -> Result<Done, Failure> + Send + Sync,
) -> Result<Vec<Done>, Failure> {
    if rayon::current_thread_index().is_some() || start(ThreadPoolBuilder::new()) {
        Vec::from_iter(items).into_par_iter().map(work).collect()
    } else {
        items.into_iter().map(work).collect()
    }
}
