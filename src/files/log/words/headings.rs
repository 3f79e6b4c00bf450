//! The words of a log's headings, beside those that the sheet reader knows.

use crate::files::tables::words::List;

pub static MACHINES: List = List::of_headings("machines");
/// What is told of a machine, and is not its name.
pub static NO_MACHINES: List = List::of_headings("no_machines");
pub static STARTS: List = List::of_headings("starts");
pub static ENDS: List = List::of_headings("ends");
/// Moments of the record or the plan, and not of the event.
pub static SIDELINES: List = List::of_headings("sidelines");
pub static MOMENTS: List = List::of_headings("moments");
pub static LENGTHS: List = List::of_headings("lengths");
pub static NO_LENGTHS: List = List::of_headings("no_lengths");
pub static REASONS: List = List::of_headings("reasons");
pub static ALARMS: List = List::of_headings("alarms");
pub static CLASSES: List = List::of_headings("classes");
pub static STATES: List = List::of_headings("states");
pub static SIGNALS: List = List::of_headings("signals");
pub static PARTS: List = List::of_headings("parts");
pub static QUANTITIES: List = List::of_headings("quantities");
pub static COUNTS: List = List::of_headings("counts");
pub static GOOD: List = List::of_headings("good");
pub static BAD: List = List::of_headings("bad");
pub static FORMER: List = List::of_headings("former");
pub static TIMES_OF_DAY: List = List::of_headings("times_of_day");
/// What process mining calls a station.
pub static ACTIVITIES: List = List::of_headings("activities");
/// What stands for a part, and comes round again with the next.
pub static CARRIERS: List = List::of_headings("carriers");

/// The moment at which a part joins a queue, which is before its work starts.
pub static QUEUES: List = List::of_headings("queues");
/// What tells apart the runs of a simulation.
pub static RUNS: List = List::of_headings("runs");
pub static PRODUCTS: List = List::of_headings("products");
/// The signal by which MTConnect says whether a machine runs.
pub static EXECUTIONS: List = List::of_headings("executions");
/// Figures that say how a row was filed or sensed, and nothing of the machine's time.
pub static ASIDES: List = List::of_headings("asides");
/// What process mining calls the thing that it follows.
pub static TRACES: List = List::of_headings("traces");
/// Places that may each have a line of the same machines.
pub static SITES: List = List::of_headings("sites");
/// How many stops one row sums up.
pub static OCCURRENCES: List = List::of_headings("occurrences");
/// Words that change no heading's meaning.
pub static PLAIN: List = List::of_headings("plain");

pub static ALL: [&List; 24] = [
    &ASIDES,
    &MACHINES,
    &NO_MACHINES,
    &STARTS,
    &ENDS,
    &SIDELINES,
    &MOMENTS,
    &LENGTHS,
    &NO_LENGTHS,
    &REASONS,
    &ALARMS,
    &CLASSES,
    &STATES,
    &SIGNALS,
    &PARTS,
    &QUANTITIES,
    &COUNTS,
    &GOOD,
    &BAD,
    &FORMER,
    &QUEUES,
    &RUNS,
    &PRODUCTS,
    &PLAIN,
];
