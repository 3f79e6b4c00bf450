//! What a user says of how logs are to be read. The command and the app take the same flags.

use std::path::PathBuf;

use clap::{Args, Parser};
use jiff::civil::Date;
use jiff::tz::TimeZone;
use strum::{IntoStaticStr, VariantArray};

use super::words::Edge;
use super::words::{Class, Sureness, Verdict};
use crate::files::tables::CellHint;
use crate::files::tables::Span;
use crate::files::tables::Trust;
use crate::files::tables::cells::DateOrder;
use crate::files::tables::cells::{Moment, WrittenDate};
use crate::files::tables::words::{Heading, Unit, identity};
use crate::fit::trends::Grain;
use crate::line::quantity::{Decimal, Quantity};
use crate::line::text::choose;
use crate::line::text::excerpt;
use crate::line::{HOUR, Named, Shifts};

const TIME: &str = "Running time";
const READING: &str = "Reading the logs";
const OVER_TIME: &str = "Over time";
/// Over a century.
const MOST_HOURS: f64 = 1e6;
pub const IGNORE: &str = "ignore";

/// What a column of a log holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum Role {
    Machine,
    /// Which of a station's parallel machines.
    Member,
    Line,
    /// Which of several runs of a simulation.
    Run,
    Date,
    Start,
    EndDate,
    End,
    Duration,
    Reason,
    Class,
    State,
    /// Which signal a row gives, in a stream of several.
    Signal,
    Part,
    Product,
    Event,
    Quantity,
    /// Parts made, in a log of states.
    Count,
    Ignore,
}

#[derive(Clone, Debug)]
pub struct RoleHint {
    pub role: Role,
    pub unit: Option<Unit>,
    pub header: String,
}

impl RoleHint {
    pub fn parse(text: &str) -> Result<Self, String> {
        let (key, header) = text
            .split_once('=')
            .ok_or("write KEY=HEADER, as in machine=Anlage")?;
        let (role, unit) = match Role::from_word(key) {
            Ok(role) => (role, None),
            Err(_) if key.trim().eq_ignore_ascii_case("station") => (Role::Machine, None),
            Err(_) => {
                let heading = Heading::parse(key);
                (Role::from_word(&heading.label)?, heading.unit)
            }
        };
        Ok(Self {
            role,
            unit,
            header: header.trim().into(),
        })
    }
}

#[derive(Clone, Debug)]
pub struct MachineHint {
    /// `None` for a log with no machine column.
    pub logged: Option<String>,
    pub station: String,
}

impl MachineHint {
    /// Whether it has a `*`, which stands for any characters, and fits a name so.
    pub fn fits_pattern(&self, name: &str) -> bool {
        let Some(pattern) = self
            .logged
            .as_deref()
            .filter(|it| it.contains('*'))
            .map(identity)
        else {
            return false;
        };
        let (name, pieces) = (identity(name), Vec::from_iter(pattern.split('*')));
        let inside = name
            .strip_prefix(pieces[0])
            .and_then(|rest| rest.strip_suffix(pieces[pieces.len() - 1]));
        let mut between = pieces[1..pieces.len() - 1].iter();
        inside
            .and_then(|inside| {
                between.try_fold(inside, |rest, piece| Some(rest.split_once(piece)?.1))
            })
            .is_some()
    }

    fn parse(text: &str) -> Result<Self, String> {
        let (logged, station) = match text.rsplit_once('=') {
            Some((logged, station)) => (Some(logged.trim().into()), station.trim()),
            None => (None, text.trim()),
        };
        if station.is_empty() {
            return Err("write \"LOG NAME=Station\", or a station alone".into());
        }
        let station = station.into();
        Ok(Self { logged, station })
    }
}

#[derive(Clone, Debug)]
pub struct ClassHint {
    pub text: String,
    identity: String,
    pub class: Class,
}

impl ClassHint {
    fn parse(text: &str) -> Result<Self, String> {
        let (text, class) = text
            .rsplit_once('=')
            .ok_or("write TEXT=CLASS, as in 2=stop")?;
        let class = match class.trim().to_lowercase().as_str() {
            "starved" | "blocked" => Class::Waiting,
            word => Class::from_word(word)?,
        };
        Ok(Self {
            text: text.trim().into(),
            identity: identity(text.trim()),
            class,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Lots {
    Whole,
    Split,
}

/// What the text of an event says: `s=start`.
#[derive(Clone, Debug)]
pub struct EventHint {
    pub text: String,
    pub edge: Option<Edge>,
}

impl EventHint {
    fn parse(text: &str) -> Result<Self, String> {
        let (text, edge) = text
            .rsplit_once('=')
            .ok_or("write TEXT=start, TEXT=end or TEXT=ignore")?;
        let edges = [
            ("start", Some(Edge::Begin)),
            ("end", Some(Edge::Finish)),
            (IGNORE, None),
        ];
        Ok(Self {
            text: text.trim().into(),
            edge: choose(edge, &edges)?,
        })
    }
}

/// Which end of a visit its one scan marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Scan {
    Start,
    End,
}

/// The hours that a clock with no AM or PM counts to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
pub enum Dial {
    #[strum(serialize = "12")]
    Twelve,
    #[strum(serialize = "24")]
    TwentyFour,
}

fn hours(text: &str) -> Result<f64, String> {
    let hours = match Quantity::parse(text, Decimal::Unknown)? {
        Quantity::Seconds(seconds) if !text.contains(':') => seconds / HOUR,
        quantity => quantity.bare()?,
    };
    Some(hours)
        .filter(|hours| *hours > 0.0 && *hours <= MOST_HOURS)
        .ok_or_else(|| "give the hours that the line ran, such as 320".into())
}

fn day(text: &str) -> Result<Date, String> {
    let date = Moment::parse(text.trim())
        .filter(|it| it.time.is_none())
        .and_then(|it| it.date);
    let is_plain = |date: &WrittenDate| {
        date.is_dotted()
            || date
                .read(DateOrder::DayFirst)
                .zip(date.read(DateOrder::MonthFirst))
                .is_none_or(|(one, other)| one == other)
    };
    date.filter(is_plain)
        .and_then(WrittenDate::likeliest)
        .ok_or_else(|| "write the year, the month and the day, as in 2026-04-13".into())
}

fn held_back(text: &str) -> Result<f64, String> {
    let share = Quantity::parse(text, Decimal::Unknown)?.ratio().ok();
    share
        .filter(|&it| 0.0 < it && it < 1.0)
        .ok_or_else(|| "give a share above 0 and under 100%, such as 25%".into())
}

fn zone(name: &str) -> Result<TimeZone, String> {
    TimeZone::get(name).map_err(|_| {
        let name = excerpt(name);
        format!("`{name}` is no time zone; use a name such as Europe/Berlin or UTC")
    })
}

fn decimal(mark: &str) -> Result<Decimal, String> {
    choose(
        mark,
        &[("point", Decimal::Point), ("comma", Decimal::Comma)],
    )
}

#[derive(Args, Clone, Debug, Default)]
pub struct LogHints {
    /// When the line runs, such as "Mon-Fri 06:00-22:00; Sat 06:00-12:00"
    #[arg(help_heading = TIME, long, value_name = "WEEK", value_parser = Shifts::parse, conflicts_with = "hours")]
    pub(super) shifts: Vec<Shifts>,
    /// The hours that the line ran while a log of stops was kept
    #[arg(help_heading = TIME, long, value_name = "N", value_parser = hours, allow_negative_numbers = true)]
    pub(super) hours: Option<f64>,
    /// The plant's time zone, such as Europe/Berlin [default: what the log shows, or this machine's]
    #[arg(help_heading = TIME, long, alias = "timezone", value_name = "NAME", value_parser = zone)]
    pub(super) zone: Option<TimeZone>,
    /// Use only the rows from this day on, such as 2026-04-13
    #[arg(help_heading = OVER_TIME, long, value_name = "DATE", value_parser = day)]
    pub(super) from: Option<Date>,
    /// Use only the rows up to this day, which is included
    #[arg(help_heading = OVER_TIME, long, value_name = "DATE", value_parser = day)]
    pub(super) to: Option<Date>,
    /// Give each day, week or month a row of its own too
    #[arg(help_heading = OVER_TIME, long, value_name = "PERIOD", value_parser = Grain::from_word)]
    pub(super) by: Option<Grain>,
    /// Keep this share of the days from the fit, such as 25%, and test its forecast on them
    #[arg(help_heading = OVER_TIME, long, value_name = "SHARE", value_parser = held_back, allow_hyphen_values = true)]
    pub(super) test_last: Option<f64>,
    /// Say what a column holds, with its unit if need be: "duration (min)=Dauer". Keys: machine,
    /// date, start, end, duration, reason, class, state, part, product, event, quantity, run, ignore
    #[arg(help_heading = READING, long, value_name = "KEY=HEADER", value_parser = RoleHint::parse)]
    pub(super) column: Vec<RoleHint>,
    /// Whose rows they are: "LOG NAME=Station" or "LOG NAME=ignore", where * stands for any characters,
    /// or a station alone for a log with no machine column
    #[arg(help_heading = READING, long, value_name = "NAME=STATION", value_parser = MachineHint::parse)]
    pub(super) machine: Vec<MachineHint>,
    /// What a reason, state or code means: stop, running, waiting or unscheduled
    #[arg(help_heading = READING, long, value_name = "TEXT=CLASS", value_parser = ClassHint::parse)]
    pub(super) class: Vec<ClassHint>,
    /// Whether the line's part is a scanned lot or one piece of it: whole or split
    #[arg(help_heading = READING, long, value_name = "HOW", value_parser = Lots::from_word)]
    pub(super) lots: Option<Lots>,
    /// How a date such as 03/04/26 is read: day-first, month-first or year-first
    #[arg(help_heading = READING, long, value_name = "ORDER", value_parser = DateOrder::from_word)]
    pub(super) dates: Option<DateOrder>,
    /// What an event's text marks: start, end or ignore
    #[arg(help_heading = READING, long, value_name = "TEXT=EDGE", value_parser = EventHint::parse)]
    pub(super) event: Vec<EventHint>,
    /// What a scan marks, where each visit has only one: its start or its end
    #[arg(help_heading = READING, long, value_name = "EDGE", value_parser = Scan::from_word)]
    pub(super) scan: Option<Scan>,
    /// The signal that holds the states, in a stream of several [default: the execution state]
    #[arg(help_heading = READING, long, value_name = "NAME")]
    pub(super) signal: Option<String>,
    /// The run to take from a log that holds several, or `all` for one after another
    #[arg(help_heading = READING, long, value_name = "NAME")]
    pub(super) run: Option<String>,
    /// The year in which a log starts whose dates have none
    #[arg(help_heading = READING, long, value_name = "YEAR", value_parser = clap::value_parser!(i16).range(1971..2199))]
    pub(super) year: Option<i16>,
    /// Whether times with no AM or PM count to 12 or to 24
    #[arg(help_heading = READING, long, value_name = "HOURS", value_parser = Dial::from_word)]
    pub(super) clock: Option<Dial>,
    /// The workbook's tab, by name or number [default: the first that is a log]
    #[arg(help_heading = READING, long, value_name = "TAB")]
    pub(super) sheet: Option<String>,
    /// The line to take from a log that holds several
    #[arg(help_heading = READING, long, value_name = "NAME")]
    pub(super) line: Option<String>,
    /// The header's row or rows, such as 4 or 3-4
    #[arg(help_heading = READING, long, value_name = "ROWS", value_parser = Span::parse)]
    pub(super) header: Option<Span>,
    /// Leave out rows, such as 7 or 7-9
    #[arg(help_heading = READING, long, value_name = "ROWS", value_delimiter = ',', value_parser = Span::parse)]
    pub(super) skip_row: Vec<Span>,
    /// Take rows as they stand that seem to have a mistyped date
    #[arg(help_heading = READING, long, value_name = "ROWS", value_delimiter = ',', value_parser = Span::parse)]
    pub(super) keep_row: Vec<Span>,
    /// Read a cell as if it held this: D5=13:44. The log is not changed
    #[arg(help_heading = READING, long, value_name = "CELL=VALUE", value_parser = CellHint::parse)]
    pub(super) cell: Vec<CellHint>,
    /// Read struck-through rows too; hidden rows always are
    #[arg(help_heading = READING, long)]
    pub(super) hidden_rows: bool,
    /// The decimal mark: point or comma
    #[arg(help_heading = READING, long, value_name = "MARK", value_parser = decimal)]
    pub(super) decimal: Option<Decimal>,
    #[command(flatten)]
    pub trust: Trust,
}

#[derive(Parser)]
#[command(
    no_binary_name = true,
    disable_help_flag = true,
    args_override_self = true
)]
pub struct Typed {
    /// More logs.
    pub logs: Vec<PathBuf>,
    #[command(flatten)]
    pub hints: LogHints,
}

impl LogHints {
    pub(super) fn told_event(&self, text: &str) -> Option<&EventHint> {
        self.event
            .iter()
            .rfind(|hint| identity(&hint.text) == identity(text))
    }

    /// The end of a visit that a flag says a text marks, or else its words.
    pub(super) fn edge_of(&self, text: &str) -> Option<Edge> {
        self.told_event(text)
            .map_or_else(|| Edge::of(text), |hint| hint.edge)
    }

    /// What a flag says that a text means, or else its words.
    pub(super) fn verdict_on(&self, text: &str) -> Option<Verdict> {
        let own = identity(text);
        let told = self.class.iter().rfind(|hint| hint.identity == own);
        let told = told.map(|hint| Verdict {
            class: hint.class,
            sureness: Sureness::Told,
        });
        told.or_else(|| Verdict::of(text))
    }
}

impl Typed {
    pub fn read(words: &[String]) -> Result<Self, String> {
        crate::files::flags::parsed(words)
    }
}
