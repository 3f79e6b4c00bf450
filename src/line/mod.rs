//! What a plant is, as its user wrote it: stations, times, buffers, routes, products, hours, crews,
//! priced options, its quota and its money.
//!
//! The checked [`Values`] of a file's tables go in, and a [`Line`] comes out. `key_table` is the
//! one list of keys, which the reader, the app's editor and the reports all follow. Each part, such
//! as a [`Station`], is built by its `from_values`. `parts` joins them into a line, `layout` turns
//! the names in routes into buffers, `workload` gives each station its share of the products and
//! the hours, and `ceiling` works out the most that any buffers allow.
//!
//! A line that exists is valid, since every way to make or change one goes through those checks. Nothing
//! here reads a file or knows how a line is solved.

mod accounts;
mod allocation;
mod branch;
mod breakdowns;
mod buffer;
mod calendar;
mod cards;
mod ceiling;
mod crew;
mod duty;
mod earnings;
mod family;
mod feature;
mod flows;
mod hours;
mod invalid;
mod key_table;
mod keys;
mod layout;
mod layout_keys;
mod lever;
pub mod limits;
#[expect(clippy::module_inception)]
mod line;
mod moments;
pub mod money;
mod named;
mod next;
mod operation_checks;
mod operation_keys;
mod overlay;
mod parts;
mod period;
mod product;
mod purchase;
pub mod quantity;
mod range;
mod recipe;
mod risk_keys;
mod series;
mod shape;
mod shifts;
mod spec;
mod station;
mod stop;
pub mod text;
mod time;
mod time_keys;
mod uncertain_inputs;
mod uncertainty;
mod units;
mod upgrade;
mod upgrade_keys;
mod values;
mod vocabulary;
mod workload;

pub use accounts::Accounts;
pub use allocation::{Allocation, BufferId, PerBuffer};
pub use branch::{Branch, Branches, EXIT, as_percent};
pub use breakdowns::Breakdowns;
pub use buffer::{Bounds, Buffer, UNLIMITED, UNLIMITED_ROOM};
pub use calendar::Periods;
pub use cards::{CardKind, Cards};
pub use ceiling::{Limiter, Rates};
pub use crew::{Crew, Serves};
pub use duty::Duty;
pub use earnings::Earnings;
pub use family::Family;
pub use feature::Feature;
pub use hours::{Hours, Timetable, WEEK, weekday_and_time};
pub use invalid::{Flaw, Invalid};
pub use keys::Key;
pub use layout::{Choice, Layout, Route, Supply, Way};
pub use lever::{HALF, Lever, SHORTER_CYCLE, StopAt};
pub use line::Line;
pub use moments::{LEAST_COXIAN_SCV, Moments, SCV_ROUNDING};
pub use named::Named;
pub use next::{Feed, Next};
pub use parts::Parts;
pub use period::{Demand, Period, Quota};
pub use product::{Mix, Product};
#[cfg(test)]
pub use range::Range;
pub use recipe::{Operation, Recipe};
pub use risk_keys::MOST_UNCERTAINTY;
pub use series::Series;
pub use shape::{ErlangMix, Shape};
pub use shifts::{DAYS, Shift, Shifts, WORKING_DAYS, clock_time};
pub use spec::{Editing, ON_CHANGEOVER};
pub use station::Station;
pub use stop::{CHANGEOVER_NAME, Change, Changeovers, Stop, Trigger};
pub use time::Time;
pub use time_keys::SHAPING_KEYS;
pub use uncertain_inputs::UncertainInput;
pub use uncertainty::Uncertainty;
pub use units::{DAY, HOUR, MINUTE, TimeUnit};
pub use upgrade::{Buy, Edit, OptionSet, Upgrade};
pub use values::{Between, Value, Values};
pub use vocabulary::{Kind, Preset, Section, Table};
