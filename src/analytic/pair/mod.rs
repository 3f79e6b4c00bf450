//! The `pair` decomposition: one two-sided queue for each buffer, for any line. `docs/pair.md`
//! derives it.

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
