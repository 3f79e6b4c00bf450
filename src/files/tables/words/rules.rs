//! What a heading that is no known phrase means, from the ideas in it and its unit.

use super::idea::Idea::{self, *};
use super::meaning::Meaning::{self, Of};
use super::unit;
use super::wording::Wording;
use crate::line::Key;

/// Of two columns that give one thing, that of the earlier tier is used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    Actual,
    /// It says `cycle`, or it says `station`.
    Foremost,
    #[default]
    Plain,
    /// It says only `time`, or it names a task.
    Vague,
    Standard,
    Ideal,
    /// The pace of demand, which only some plants use for a cycle.
    Takt,
}

/// The words that may stand beside the size of a cycle.
const OF_A_CYCLE: &[Idea] = &[
    Time,
    Cycle,
    Takt,
    Work,
    StandardMinutes,
    Actual,
    Standard,
    Ideal,
    Mean,
    Station,
    Step,
    Task,
    Machine,
    People,
    Part,
    Per,
    Unit,
];
const NAMING: &[Idea] = &[Name, Id, Step, Task, Station, Machine, Work, Line];

pub fn tier(meaning: Meaning, wording: &Wording) -> Tier {
    if meaning == Of(Key::Name) {
        return match () {
            () if wording.has(Station) => Tier::Foremost,
            () if wording.has(Step) && !wording.has(Task) => Tier::Plain,
            () => Tier::Vague,
        };
    }
    let says_what = wording.has_any(&[Work, Step, Task, Station, Machine, People, Part]);
    match () {
        () if !meaning.is_value() => Tier::Plain,
        () if wording.has(Actual) => Tier::Actual,
        () if wording.has(Takt) && !wording.has(Cycle) => Tier::Takt,
        () if wording.has(Ideal) => Tier::Ideal,
        () if meaning != Of(Key::Mean) => Tier::Plain,
        () if wording.has_any(&[Standard, StandardMinutes]) => Tier::Standard,
        () if wording.has(Cycle) => Tier::Foremost,
        () if says_what => Tier::Plain,
        () => Tier::Vague,
    }
}

struct Clues<'a> {
    wording: &'a Wording,
    unit: Option<unit::Unit>,
}

enum Verdict {
    Is(Meaning),
    /// It is known for something that the model has no place for.
    Other,
    Open,
}

use Verdict::{Is, Open, Other};

impl Clues<'_> {
    fn has(&self, idea: Idea) -> bool {
        self.wording.has(idea)
    }

    fn any(&self, ideas: &[Idea]) -> bool {
        self.wording.has_any(ideas)
    }

    fn has_time_unit(&self) -> bool {
        self.unit.is_some_and(|unit| unit.seconds().is_some())
    }

    fn is_timed(&self) -> bool {
        self.has_time_unit() || self.any(&[Time, Cycle])
    }

    fn is_percent(&self) -> bool {
        self.unit == Some(unit::Unit::Percent)
    }

    fn of_log(&self) -> Verdict {
        let is_value = self.any(&[
            Buffer, Between, Least, Greatest, Name, Count, Spread, Mean, Test, Yield, Scrap, Repair,
        ]) || (self.has(Cycle) && self.has_time_unit());
        let names_reasons =
            !self.any(&[Id, Share, Output]) || self.wording.is_only(&[Reason, Stop, Id, Name]);
        match (self.has(Start), self.has(End)) {
            _ if self.any(&[Remark, Money]) => Is(Meaning::Ignore),
            _ if self.has(Physical)
                && !self.has_time_unit()
                && !self.any(&[Test, Time, Cycle, Buffer, Stop]) =>
            {
                Is(Meaning::Ignore)
            }
            (true, false) if !is_value => Is(Meaning::Start),
            (false, true) if !is_value => Is(Meaning::End),
            _ if self.has(Date) => Is(Meaning::Ignore),
            _ if self.has(Reason) && !self.is_timed() && names_reasons => Is(Meaning::Reason),
            _ => Open,
        }
    }

    fn of_buffer(&self) -> Verdict {
        let is_space = self.has(Buffer)
            || (self.has(Capacity) && self.any(&[Stock, Before, After]) && self.unit.is_none());
        match () {
            () if !is_space && self.has(Stock) => Other,
            () if !is_space => Open,
            () if self.any(&[Time, Mean, Stock]) && !self.has(Capacity) => Other,
            () if self.has(Before) || self.has(Start) => Is(Meaning::BufferBefore),
            () if self.has(After) || self.has(Output) => Is(Meaning::BufferAfter),
            () if self.has(Least) => Is(Of(Key::MinBuffer)),
            () if self.has(Greatest) => Is(Of(Key::MaxBuffer)),
            () => Is(Of(Key::Buffer)),
        }
    }

    fn of_stops(&self) -> Verdict {
        if !self.any(&[Stop, Repair, Mtbf, Mttr, Availability]) {
            return if self.has(Efficiency) { Other } else { Open };
        }
        let is_statistic = self.any(&[
            Spread,
            Variation,
            Variance,
            Distribution,
            Least,
            Greatest,
            Total,
        ]);
        let is_a_sum = self.any(&[Period, Overhead]) || self.unit.is_some_and(unit::Unit::is_rate);
        match () {
            () if is_statistic => Other,
            () if self.has(Mtbf) || (self.has(Stop) && self.has(Between)) => Is(Of(Key::Mtbf)),
            () if self.has(Mttr) => Is(Of(Key::Mttr)),
            () if self.has(Availability) && self.has_time_unit() && is_a_sum => Other,
            () if self.has(Availability) => Is(Of(Key::Availability)),
            () if self.has(Stop) && (self.is_percent() || self.has(Share)) && !self.has(Output) => {
                Is(Meaning::Downtime)
            }
            () if is_a_sum || !self.is_timed() => Other,
            () if self.has(Repair) || self.any(&[Per, Mean]) => Is(Of(Key::Mttr)),
            () => Other,
        }
    }

    fn of_quality(&self) -> Verdict {
        match () {
            () if !self.any(&[Scrap, Yield]) || self.is_timed() => Open,
            () if self.any(&[Count, Part, Total, Period])
                && !self.is_percent()
                && !self.has(Share) =>
            {
                Other
            }
            () if self.has(Scrap) => Is(Of(Key::Scrap)),
            () => Is(Meaning::Yield),
        }
    }

    fn of_spread(&self) -> Verdict {
        let is_corner = self.has_time_unit()
            || self
                .wording
                .knows_only(&[OF_A_CYCLE, &[Least, Likeliest, Greatest]].concat());
        match () {
            () if self.has(Overhead)
                && !self.unit.is_some_and(unit::Unit::is_rate)
                && !self.has(Output) =>
            {
                Other
            }
            () if self.has(Demand) => Other,
            () if self.has(Distribution) && !self.has(Parameter) => Is(Of(Key::Distribution)),
            () if self.has(Parameter) => Is(Meaning::Parameter),
            () if self.has(Spread) => Is(Of(Key::Sd)),
            () if self.has(Variation) && self.has_time_unit() => Other,
            () if self.has(Variation) => Is(Of(Key::Cv)),
            () if self.has(Variance) => Is(Meaning::Variance),
            () if !is_corner || self.any(&[People, Machine]) && !self.is_timed() => Open,
            () if self.has(Likeliest) => Is(Meaning::Likeliest),
            () if self.has(Greatest) => Is(Meaning::Greatest),
            () if self.has(Least) => Is(Meaning::Least),
            () => Open,
        }
    }

    fn of_size(&self) -> Verdict {
        let counts_output = self.any(&[Output, Capacity]) || self.any(&[Part, Work, Count]);
        let per_period = self.any(&[Period, Overhead]);
        match self.unit {
            Some(unit) if unit.is_rate() => {
                let is_ours = counts_output || self.any(&[Cycle, Actual, Ideal, Standard]);
                if is_ours { Is(Of(Key::Rate)) } else { Other }
            }
            Some(unit::Unit::Percent) => Other,
            _ if self.has(Output) && !self.is_timed() => Is(Of(Key::Rate)),
            _ if per_period && counts_output && !self.is_timed() => Is(Of(Key::Rate)),
            _ if self.has(Cycle) && self.any(&[Id, Count]) && !self.has(Time) => Is(Meaning::Run),
            _ if self.has(Cycle) && self.has(Part) && !self.has(Time) && self.unit.is_none() => {
                Other
            }
            _ if self.any(&[Cycle, StandardMinutes]) => Is(Of(Key::Mean)),
            _ if self.is_timed() && (per_period || self.has(Between)) => Other,
            _ if self.any(&[Total, Median]) && !self.any(&[Work, Station]) => Other,
            _ if self.is_timed() || self.has(Takt) => Is(Of(Key::Mean)),
            _ if self.wording.is_only(&[Work, Mean, Standard, Actual]) && !self.has(Step) => {
                Is(Of(Key::Mean))
            }
            _ => Open,
        }
    }

    fn of_row(&self) -> Verdict {
        let counts = self.any(&[Count, Parallel]);
        let only = |ideas: &[Idea]| self.wording.knows_only(&[ideas, NAMING].concat());
        match () {
            () if self.has(People) => Is(Meaning::Operators),
            () if counts
                && self
                    .wording
                    .knows_only(&[Count, Parallel, Id, Machine, Station, Per, Actual, Step])
                && self.any(&[Machine, Station, Parallel]) =>
            {
                Is(Of(Key::Machines))
            }
            () if counts || self.has(Type) => Other,
            () if self.has(Order) && (!self.has(Work) || self.has(Step)) => Is(Meaning::Order),
            () if self.has(Task) && !self.has(Run) => Is(Of(Key::Name)),
            () if self.has(Run) => Is(Meaning::Run),
            () if self.has(Product) => Other,
            () if self.has(Part) => Is(Meaning::Run),
            () if self.has(Unit) => Is(Meaning::Unit),
            () if !only(&[Start, End]) => Open,
            () if self.has(Station) => Is(Of(Key::Name)),
            () if self.has(Line) => Is(Meaning::Line),
            () if self.has(Machine) => Is(Meaning::Machine),
            () if self.has(Step) || self.wording.is_only(&[Name, Work, Id]) && self.has(Name) => {
                Is(Of(Key::Name))
            }
            () if self.wording.is_only(&[Id]) => Is(Meaning::Order),
            () => Open,
        }
    }
}

/// What a heading may mean, the likeliest first.
pub fn infer(wording: &Wording, unit: Option<unit::Unit>) -> Vec<Meaning> {
    let clues = Clues { wording, unit };
    let rules = [
        Clues::of_log,
        Clues::of_buffer,
        Clues::of_stops,
        Clues::of_quality,
        Clues::of_spread,
        Clues::of_size,
        Clues::of_row,
    ];
    let verdicts = rules.iter().map(|rule| rule(&clues));
    let meanings = verdicts
        .filter(|verdict| !matches!(verdict, Open))
        .map_while(|verdict| match verdict {
            Is(meaning) => Some(meaning),
            Other | Open => None,
        });
    meanings.collect()
}
