//! Ctrl-C. The first asks for the best so far, and a later one ends the program.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use signal_hook::consts::SIGINT;
use signal_hook::low_level;

use crate::cancel::Cancel;

/// Interrupts within this many milliseconds count as one: `timeout` signals its child, and then the
/// child's whole group.
const SAME_INTERRUPT: u64 = 200;

pub fn on_interrupt() -> std::io::Result<Cancel> {
    let cancel = Cancel::default();
    let asked = cancel.clone();
    let start = Instant::now();
    let earliest = AtomicU64::new(u64::MAX);
    let handler = move || {
        let now = start.elapsed().as_millis() as u64;
        let first = earliest.fetch_min(now, Ordering::Relaxed);
        if now.saturating_sub(first) > SAME_INTERRUPT {
            let _ = low_level::emulate_default_handler(SIGINT);
        }
        asked.stop();
    };
    // SAFETY: the handler reads the monotonic clock, stores to atomics and raises a signal, all of
    // which POSIX allows in one. A thread that waited for signals might not be able to start.
    unsafe { low_level::register(SIGINT, handler) }?;
    Ok(cancel)
}
