//! What became of the rows that were not taken as they stood.

use std::collections::BTreeMap;

use crate::line::text::grouped;

const MOST_NAMED: usize = 5;
/// What `--confirm` calls the doubt about rows that are dropped.
pub const ROWS: &str = "rows";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    Skipped,
    Struck,
    Hidden,
    NoEvent,
    NoMachine,
    NoTime,
    NoPart,
    NoState,
    OtherSignal,
    OtherEvent,
    Notice,
    OtherLine,
    OtherRun,
    Stray,
    Ignored,
    DateAbove,
    NextDay,
    Midnight,
    Disagreeing,
    Unmeasured,
    NoEnd,
    NoStart,
    NoLength,
    Overtaken,
    Repeated,
    Overlapping,
    Unscheduled,
    Cut,
}

impl Fate {
    fn in_words(self) -> &'static str {
        match self {
            Self::Skipped => "dropped by --skip-row",
            Self::Struck => "dropped as struck through, unless --hidden-rows is given",
            Self::Hidden => "read, though the sheet hides or filters them",
            Self::NoEvent => "dropped as a total, a remark or a repeated header",
            Self::NoMachine => "dropped for naming no machine",
            Self::NoTime => "dropped for a time that is missing or cannot be read",
            Self::NoPart => "dropped for naming no part",
            Self::NoState => "dropped for naming no state",
            Self::OtherSignal => "dropped as a signal other than the state",
            Self::OtherEvent | Self::Notice => "dropped as neither a start nor an end",
            Self::OtherLine => "dropped as another line's",
            Self::OtherRun => "dropped as another run's",
            Self::Stray => "dropped as visits to a station that is no part of the line",
            Self::Ignored => "dropped by --machine NAME=ignore",
            Self::DateAbove => "given the date of the row above",
            Self::NextDay => "taken to begin a new day, since the log has no dates",
            Self::Midnight => "taken to end after midnight",
            Self::Disagreeing => "read by one of an end and a duration that disagree",
            Self::Unmeasured => "timed by the end, for a duration that cannot be read",
            Self::NoEnd => "dropped for having no end",
            Self::NoStart => "dropped for having no start",
            Self::NoLength => "dropped for having no length",
            Self::Overtaken => {
                "dropped for lasting hours while a hundred other parts passed, unless --keep-row is given"
            }
            Self::Repeated => "dropped as a repeat",
            Self::Overlapping => "merged into a stop that they overlap or continue",
            Self::Unscheduled => "dropped for lying outside the running time",
            Self::Cut => "cut to the running time",
        }
    }
}

#[derive(Clone, Debug, Default)]
struct Rows {
    count: u64,
    /// The lowest, counted from 0.
    first: Vec<u32>,
}

/// Of one log.
#[derive(Clone, Debug, Default)]
pub struct Tally(BTreeMap<Fate, Rows>);

impl Tally {
    pub fn add(&mut self, fate: Fate, row: u32) {
        let rows = self.0.entry(fate).or_default();
        rows.count += 1;
        rows.first
            .insert(rows.first.partition_point(|&other| other < row), row);
        rows.first.truncate(MOST_NAMED);
    }

    pub fn count(&self, fate: Fate) -> u64 {
        self.0.get(&fate).map_or(0, |rows| rows.count)
    }

    /// The fates among these that befell more than so many rows, each in words.
    pub fn beyond(&self, fates: &[Fate], few: u64) -> Vec<String> {
        let many = fates.iter().filter(|&&fate| self.count(fate) > few);
        Vec::from_iter(
            many.map(|&fate| format!("{} rows are {}", grouped(self.count(fate)), fate.in_words())),
        )
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|(fate, Rows { count, first })| {
            let named: Vec<String> = first.iter().map(|row| (row + 1).to_string()).collect();
            let what = fate.in_words();
            match count {
                1 => {
                    let what = what.replace("they overlap or continue", "it overlaps or continues");
                    format!("1 row is {}: row {}", what.replace("them", "it"), named[0])
                }
                _ => format!(
                    "{} rows are {what}: rows {}{}",
                    grouped(*count),
                    named.join(", "),
                    if *count > MOST_NAMED as u64 {
                        " and more"
                    } else {
                        ""
                    }
                ),
            }
        })
    }
}
