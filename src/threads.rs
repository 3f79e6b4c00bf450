//! Work shared among threads, or done on the caller's own where none can start.

use std::error::Error;
use std::sync::{Mutex, OnceLock, PoisonError};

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

/// Does the work for each index, until some of it gives `None`. It is not generic, since each copy of
/// a parallel loop takes long to compile.
fn for_each_index(count: usize, work: &(dyn Fn(usize) -> Option<()> + Sync)) {
    if rayon::current_thread_index().is_some() || start(ThreadPoolBuilder::new()) {
        (0..count).into_par_iter().try_for_each(work);
    } else {
        (0..count).try_for_each(work);
    }
}

/// One item, and then what came of it.
struct Slot<Item, Outcome> {
    item: Option<Item>,
    outcome: Option<Outcome>,
}

/// Each item's result in order, or one of the failures.
pub fn try_map<Item: Send, Done: Send, Failure: Send>(
    items: impl IntoIterator<Item = Item>,
    work: impl Fn(Item) -> Result<Done, Failure> + Send + Sync,
) -> Result<Vec<Done>, Failure> {
    let mut slots = Vec::new();
    for item in items {
        slots.push(Mutex::new(Slot {
            item: Some(item),
            outcome: None,
        }));
    }
    for_each_index(slots.len(), &|index| {
        let mut slot = slots[index].lock().ok()?;
        let item = slot.item.take()?;
        slot.outcome.insert(work(item)).is_ok().then_some(())
    });
    // An item is left undone only where another has failed.
    let mut done = Vec::with_capacity(slots.len());
    for slot in slots {
        if let Some(outcome) = slot
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner)
            .outcome
        {
            done.push(outcome?);
        }
    }
    Ok(done)
}
