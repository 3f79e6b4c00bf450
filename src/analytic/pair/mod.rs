//! The `pair` decomposition: one two-sided queue for each buffer of a series. `docs/pair.md` derives it.
//!
//! A `link` is a buffer with the `effective` times of the stations on its two sides, waits included.
//! `sweeps` solves the links in turn, up and down the line. After each pass, `balance` finds the waits that
//! give every link the same throughput. The result is an estimate, and says whether it converged.

mod balance;
mod beat;
mod corrections;
mod effective;
mod geometric;
mod link;
mod newton;
mod relaxation;
mod shift;
mod sweeps;

#[allow(unused_imports, reason = "for the benchmark that refits them")]
pub use corrections::Corrections;
pub use sweeps::Pair;
