//! The recursion for a line whose parts all take one way: with feeders, packs and conveyors, and
//! without scrap. Its stations keep a fixed ratio of cycles, so one round of moves repeats for ever.

mod replications;
mod round;
mod run;

pub use replications::Tree;
pub use round::Round;
