//! The flags that say how a sheet is to be read.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, Parser};

use super::hints::{ColumnHint, Hints, Layout, MixHint, Repeats};
use crate::files::flags::{named, parsed, quantity};
use crate::files::tables::CellHint;
use crate::files::tables::Span;
use crate::files::tables::Trust;
use crate::line::Key;
use crate::line::quantity::{Decimal, Quantity};

const HEADING: &str = "Sheets";

#[derive(Args)]
pub struct SheetArgs {
    /// The workbook's tab, by name or number [default: the first with a table]
    #[arg(help_heading = HEADING, long, value_name = "TAB")]
    sheet: Option<String>,
    /// The line to take from a sheet that holds several
    #[arg(help_heading = HEADING, long, value_name = "NAME")]
    line: Option<String>,
    /// Say what a column holds, with its unit if need be: "mtbf (h)=Intervalle"
    #[arg(help_heading = HEADING, long, value_name = "KEY=HEADER", value_parser = ColumnHint::parse)]
    column: Vec<ColumnHint>,
    /// The repair time for stations that have only an availability, such as 10min
    #[arg(help_heading = HEADING, long, value_name = "TIME", value_parser = repair_time)]
    mttr: Option<Quantity>,
    /// What the rows of one station are
    #[arg(help_heading = HEADING, long, ignore_case = true, value_parser = named::<Repeats>())]
    repeats: Option<Repeats>,
    /// Whether the table holds stations or measured times, and which way it runs
    #[arg(help_heading = HEADING, long, ignore_case = true, value_parser = named::<Layout>())]
    layout: Option<Layout>,
    /// The header's row or rows, such as 4 or 3-4
    #[arg(help_heading = HEADING, long, value_name = "ROWS", value_parser = Span::parse)]
    header: Option<Span>,
    /// Read hidden and struck-through rows too
    #[arg(help_heading = HEADING, long)]
    hidden_rows: bool,
    /// Leave out rows, such as 7 or 7-9
    #[arg(help_heading = HEADING, long, value_name = "ROWS", value_delimiter = ',', value_parser = Span::parse)]
    skip_row: Vec<Span>,
    /// Read rows that would be left out as totals or remarks
    #[arg(help_heading = HEADING, long, value_name = "ROWS", value_delimiter = ',', value_parser = Span::parse)]
    keep_row: Vec<Span>,
    /// Read a cell as if it held this: D3=2. The sheet is not changed
    #[arg(help_heading = HEADING, long, value_name = "CELL=VALUE", value_parser = CellHint::parse)]
    cell: Vec<CellHint>,
    /// The decimal mark
    #[arg(help_heading = HEADING, long, value_name = "MARK", ignore_case = true, value_parser = decimal())]
    decimal: Option<Decimal>,
    /// How much of a product is made, as a share or a count: "Small=60%"; may be repeated
    #[arg(help_heading = HEADING, long, value_name = "PRODUCT=SHARE", value_parser = MixHint::parse)]
    mix: Vec<MixHint>,
    #[command(flatten)]
    scans: ScanArgs,
    #[command(flatten)]
    pub trust: Trust,
}

/// The flags of `fit` that a log of scans may need, kept as words for the reader of logs. Its help
/// describes them.
#[derive(Default)]
struct ScanArgs(Vec<String>);

const SCAN_FLAGS: [&str; 13] = [
    "machine", "class", "event", "lots", "scan", "run", "dates", "year", "clock", "zone", "shifts",
    "from", "to",
];

impl FromArgMatches for ScanArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let words = |name: &'static str| {
            matches
                .get_many::<String>(name)
                .into_iter()
                .flatten()
                .map(move |value| format!("--{name}={value}"))
        };
        Ok(Self(SCAN_FLAGS.into_iter().flat_map(words).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|own| *self = own)
    }
}

impl Args for ScanArgs {
    fn augment_args(command: Command) -> Command {
        command.args(SCAN_FLAGS.map(|name| {
            Arg::new(name)
                .long(name)
                .action(ArgAction::Append)
                .hide(true)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

fn repair_time(text: &str) -> Result<Quantity, String> {
    match quantity(text)? {
        time @ (Quantity::Bare(size) | Quantity::Seconds(size)) => Key::Mttr
            .checked(size)
            .map(|_| time)
            .map_err(|invalid| invalid.reason),
        _ => Err("a time is wanted here; write one such as 10min".into()),
    }
}

fn decimal() -> impl TypedValueParser<Value = Decimal> {
    PossibleValuesParser::new(["point", "comma"]).map(|mark| {
        if mark.eq_ignore_ascii_case("point") {
            Decimal::Point
        } else {
            Decimal::Comma
        }
    })
}

#[derive(Parser)]
#[command(
    no_binary_name = true,
    disable_help_flag = true,
    args_override_self = true
)]
struct Typed {
    #[command(flatten)]
    args: SheetArgs,
}

impl SheetArgs {
    pub fn read(words: &[String]) -> Result<Self, String> {
        parsed(words).map(|typed: Typed| typed.args)
    }

    pub fn hints(&self) -> Hints {
        self.after(Hints::default())
    }

    pub fn after(&self, earlier: Hints) -> Hints {
        Hints {
            tab: self.sheet.clone().or(earlier.tab),
            cells: [earlier.cells, self.cell.clone()].concat(),
            layout: self.layout.or(earlier.layout),
            header: self.header.clone().or(earlier.header),
            line: self.line.clone().or(earlier.line),
            hidden_rows: self.hidden_rows || earlier.hidden_rows,
            skipped: [earlier.skipped, self.skip_row.clone()].concat(),
            kept: [earlier.kept, self.keep_row.clone()].concat(),
            columns: [earlier.columns, self.column.clone()].concat(),
            repeats: self.repeats.or(earlier.repeats),
            decimal: self.decimal.or(earlier.decimal),
            mttr: self.mttr.or(earlier.mttr),
            mix: [earlier.mix, self.mix.clone()].concat(),
            of_scans: [earlier.of_scans, self.scans.0.clone()].concat(),
            leaves_scans: earlier.leaves_scans,
            trust: self.trust.after(earlier.trust),
        }
    }
}
