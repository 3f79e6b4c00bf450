//! Options and places, chosen together. Each set of options leaves its own money for places, so sets
//! pass through ever dearer tests: `screening` on the estimate, `judging` on the real line, and for
//! the last few the whole search, in `choice`.

mod catalogue;
mod choice;
mod contender;
mod judging;
mod option_search;
mod screening;
mod sizing;

pub use catalogue::Catalogue;
pub use choice::choose;
pub use contender::Rival;
pub use judging::propose;
pub use option_search::OptionSearch;
