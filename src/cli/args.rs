//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use crate::figures::Method;
use crate::files::Override;
use crate::files::flags::{Target, named, quantity};
use crate::files::log::LogHints;
use crate::files::sheet::SheetArgs;
use crate::line::quantity::{Decimal, Quantity};
use crate::line::{Key, UNLIMITED, Uncertainty, limits, money};
use crate::optimize::{Objective, Search};
use crate::report::doubts::COARSEST_PRECISION;

const EXAMPLES: &str = "\
Examples:
  slackline                                  open the app on an example
  slackline line.toml                        open the app on your line
  slackline evaluate line.toml --buffers 3,4,2
  slackline optimize line.toml --budget 16 --output best.toml
  slackline optimize stations.xlsx --target 65/h --output report.html
  slackline frontier line.toml --budget 30
  slackline improve line.toml
  slackline optimize line.toml --keep-buffers --budget 60000
  slackline risk line.toml --quota 900/day --uncertainty 30%
  slackline optimize line.toml --quota 900/day --service 95%
  slackline evaluate line.toml --set Lathe.machines=2
  slackline compare line.toml second-lathe.toml
  slackline import stations.xlsx --output line.toml
  slackline fit line.toml stops.csv --hours 320 --output fitted.toml
  slackline example gearbox > line.toml      start a line file from an example

Exit status: 0 an answer, 1 no answer, 2 bad input or usage.";
/// More than any server has cores.
const MOST_THREADS: i64 = 1024;
/// A finer interval would take days, and a coarser one says nothing.
const FINEST_PRECISION: f64 = 1e-6;

/// Tells a factory where its buffers should go.
#[derive(Parser)]
#[command(name = "slackline", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true, max_term_width = 100)]
pub struct Cli {
    /// A line file or a sheet to open in the app [default: a built-in example]
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// Draw the app with ASCII characters only
    #[arg(long)]
    pub ascii: bool,
    #[command(flatten)]
    pub set: SetArgs,
    #[command(flatten)]
    pub sheet: SheetArgs,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Predict throughput, WIP and cycle time
    #[command(
        after_help = "Example:\n  slackline evaluate line.toml --buffers 3,4,2 --format json"
    )]
    Evaluate(EvaluateArgs),
    /// Find the best use of a budget: buffer places, and any priced options
    #[command(
        after_help = "Example:\n  slackline optimize line.toml --budget 16 --output best.toml"
    )]
    Optimize(OptimizeArgs),
    /// Find the best throughput for every budget
    #[command(after_help = "Example:\n  slackline frontier line.toml --budget 30 --format csv")]
    Frontier(FrontierArgs),
    /// Rank what could be fixed by the throughput that it gains
    #[command(after_help = "Example:\n  slackline improve line.toml --top 5 --output levers.html")]
    Improve(ImproveArgs),
    /// Give the chance of making a quota, and the range that uncertain inputs leave
    #[command(
        after_help = "Example:\n  slackline risk line.toml --quota 900/day --uncertainty 30%"
    )]
    Risk(RiskArgs),
    /// Set lines and scenarios side by side, each with its own best buffers
    #[command(
        after_help = "Example:\n  slackline compare today.toml second-lathe.toml --budget 20"
    )]
    Compare(Box<CompareArgs>),
    /// Turn a sheet into a line file, and show what was understood
    #[command(after_help = "Example:\n  slackline import plant.xlsx --sheet Line4 \
            --column \"mean (s)=Ciclo\" -o line.toml")]
    Import(ImportArgs),
    /// Give a line its stops and cycle times from the plant's logs
    #[command(
        override_usage = "slackline fit [OPTIONS] [LINE] <LOG>...",
        after_help = "Examples:\n  slackline fit line.toml stops.csv --shifts \"Mon-Fri 06:00-22:00\" \
            -o fitted.toml\n  slackline fit scans.csv -o line.toml"
    )]
    Fit(Box<FitArgs>),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man,
    /// List the built-in examples, or write one out as a starting file
    Example {
        /// The example to write
        name: Option<String>,
        /// Write it here, not to standard output
        #[arg(long, short, value_name = "FILE", requires = "name")]
        output: Option<PathBuf>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Table,
    Json,
    Csv,
}

#[derive(Args)]
pub struct SetArgs {
    /// Change a key for this run. NAME is a station, a product, a crew, Station/Stop or a table such as money. A key at the top of the file has none; may be repeated
    #[arg(long = "set", value_name = "NAME.KEY=VALUE", value_parser = Override::parse)]
    pub overrides: Vec<Override>,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct RiskArgs {
    #[command(flatten)]
    pub common: Common,
    /// The good parts that each period must give: 900/day, 450/shift, 4500/week or "450/8 h" [default: the file's]
    #[arg(long, value_name = "Q", allow_hyphen_values = true)]
    pub quota: Option<String>,
    /// The share of periods in which finished stock must ship the quota [default: the file's, or else 95%]
    #[arg(long, value_name = "SHARE", value_parser = service, allow_hyphen_values = true)]
    pub service: Option<f64>,
    /// How far each mtbf and mttr may be off, where the file does not say, such as 30%
    #[arg(long, value_name = "SHARE", value_parser = uncertainty, allow_hyphen_values = true)]
    pub uncertainty: Option<f64>,
    /// Save a report (.html), a workbook (.xlsx) or a table (.csv); may be repeated
    #[arg(long, short, value_name = "FILE")]
    pub output: Vec<PathBuf>,
}

#[derive(Args)]
pub struct ImportArgs {
    /// A CSV, TSV, xlsx, xls or ods file, or - for standard input
    #[arg(value_name = "SHEET", value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// Write the line file here, not to standard output
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Print what each column and row was taken for, and why, in place of the line file
    #[arg(long)]
    pub mapping: bool,
    #[command(flatten)]
    pub set: SetArgs,
    #[command(flatten)]
    pub sheet: SheetArgs,
}

#[derive(Args)]
pub struct ImproveArgs {
    /// A line file, a sheet, - for standard input, or example:NAME
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// List only so many levers [default: 10 in a table, and otherwise all]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = clap::value_parser!(u32).range(1..))]
    pub top: Option<u32>,
    /// Save a report (.html), a workbook (.xlsx) or a table (.csv); may be repeated
    #[arg(long, short, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    #[command(flatten)]
    pub run: RunArgs,
    #[command(flatten)]
    pub set: SetArgs,
    #[command(flatten)]
    pub sheet: SheetArgs,
}

#[derive(Args)]
pub struct FitArgs {
    /// The line, and then logs of stops, states or parts, as CSV or workbooks. A log of parts needs
    /// no line
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Save the line file, or the fit as a report (.html), a workbook (.xlsx) or a table (.csv),
    /// and print the summary; may be repeated
    #[arg(long, short, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    #[command(flatten)]
    pub run: RunArgs,
    #[command(flatten)]
    pub set: SetArgs,
    #[command(flatten)]
    pub logs: LogHints,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct FrontierArgs {
    /// The largest budget [default: the file's, or else twice what today's buffers use]
    #[arg(long, value_name = "K", value_parser = budget)]
    pub budget: Option<u64>,
    /// Leave today's places where they are, so that each budget is new money only
    #[arg(long)]
    pub keep_buffers: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Common {
    /// A line file, a sheet, - for standard input, or example:NAME
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    #[command(flatten)]
    pub effort: EffortArgs,
    #[command(flatten)]
    pub run: RunArgs,
    #[command(flatten)]
    pub set: SetArgs,
    #[command(flatten)]
    pub sheet: SheetArgs,
}

#[derive(Args)]
pub struct EffortArgs {
    /// How performance is worked out
    #[arg(long, default_value = "auto", ignore_case = true, value_parser = named::<Method>())]
    pub method: Method,
    /// The 95% interval that a simulation runs to, as a share of the throughput
    #[arg(long, default_value = "0.2%", value_parser = precision)]
    pub precision: f64,
    /// Simulate this many parts after the warm-up, in place of --precision
    #[arg(long, value_name = "N", value_parser = parts, conflicts_with = "precision")]
    pub parts: Option<u64>,
}

#[derive(Args)]
pub struct RunArgs {
    /// The seed of a simulation's random numbers
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// How the result is printed
    #[arg(long, default_value = "table", ignore_case = true)]
    pub format: Format,
    /// Start CSV with the mark that Excel needs to show accents
    #[arg(long)]
    pub bom: bool,
    /// Threads to use; the result is the same on any number [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MOST_THREADS))]
    pub threads: Option<u16>,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct EvaluateArgs {
    #[command(flatten)]
    pub common: Common,
    /// The places in front of each station and then of each feed, in place of the file's
    #[arg(long, value_name = "3,4,2", value_parser = buffers, allow_hyphen_values = true)]
    pub buffers: Option<Buffers>,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct OptimizeArgs {
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub goal: GoalArgs,
    /// Print the DP's stage tables too
    #[arg(long)]
    pub stages: bool,
    /// Print the phases of the search and the runners-up too
    #[arg(long, short)]
    pub verbose: bool,
    /// Skip the check by the exact chain or a fresh simulation
    #[arg(long)]
    pub no_check: bool,
    /// Save a report (.html), a workbook (.xlsx), a table (.csv) or the line file with its new
    /// buffers and options, which - prints; may be repeated
    #[arg(long, short, value_name = "FILE")]
    pub output: Vec<PathBuf>,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct CompareArgs {
    /// Line files, sheets or example:NAME. Each brings its scenarios, and all are set against the first
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub goal: GoalArgs,
    /// Add a scenario of the first file for each value of a key, as in Small.lot=10,20,40; may be repeated
    #[arg(long, value_name = "NAME.KEY=A,B,C", value_parser = Override::parse)]
    pub vary: Vec<Override>,
    /// Save a report (.html), a workbook (.xlsx) or a table (.csv); may be repeated
    #[arg(long, short, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    #[command(flatten)]
    pub effort: EffortArgs,
    #[command(flatten)]
    pub run: RunArgs,
    #[command(flatten)]
    pub set: SetArgs,
    #[command(flatten)]
    pub sheet: SheetArgs,
}

#[derive(Args)]
pub struct GoalArgs {
    /// Units of budget to share out, or `none` to drop the file's [default: the file's, or else
    /// what today's buffers use]
    #[arg(long, value_name = "K", value_parser = budget_or_none)]
    pub budget: Option<Budget>,
    /// Leave today's places where they are, so that the budget is new money only
    #[arg(long)]
    pub keep_buffers: bool,
    /// The least throughput, such as 65/h, or 450/shift, 900/day or 4500/week of the line's shifts. Without shifts, a day is 24 running hours. With no budget, finds the smallest that reaches it
    #[arg(long, value_name = "T", value_parser = Target::parse)]
    pub target: Option<Target>,
    /// The good parts that each period must give, such as 900/day or "450/8 h" [default: the file's]
    #[arg(long, value_name = "Q", allow_hyphen_values = true)]
    pub quota: Option<String>,
    /// The share of periods that must make the quota, such as 95%. With no budget, finds the smallest that does
    #[arg(long, value_name = "SHARE", value_parser = service, allow_hyphen_values = true)]
    pub service: Option<f64>,
    /// What to optimise [default: the file's, or else throughput]
    #[arg(long, ignore_case = true, value_parser = named::<Objective>())]
    pub objective: Option<Objective>,
    /// Spend the whole budget, even where the objective would rather not
    #[arg(long)]
    pub spend_all: bool,
    /// How to search
    #[arg(long, default_value = "auto", ignore_case = true, value_parser = named::<Search>())]
    pub search: Search,
    /// Allocations that the DP keeps for each state [default: the file's, or else 2]
    #[arg(long, value_name = "R", value_parser = keep)]
    pub keep: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Budget(pub Option<u64>);

#[derive(Clone)]
/// `None` for one that is given as unlimited.
pub struct Buffers(pub Vec<Option<u32>>);

fn count(text: &str, limit: &limits::Limit) -> Result<u64, String> {
    // A count has no decimals, so the comma in 1,000 can only group digits.
    let count = Quantity::parse(text, Decimal::Point)?.count()?;
    limit.check(count).map(|()| count)
}

fn budget(text: &str) -> Result<u64, String> {
    let budget = money::parse_stored(text)?;
    limits::BUDGET.check(budget)?;
    if let Some(doubt) = money::doubt(text) {
        super::console::say("note", &format!("--budget {doubt}"));
    }
    Ok(budget)
}

fn budget_or_none(text: &str) -> Result<Budget, String> {
    (!text.eq_ignore_ascii_case("none"))
        .then(|| budget(text))
        .transpose()
        .map(Budget)
}

fn parts(text: &str) -> Result<u64, String> {
    Some(count(text, &limits::PARTS)?)
        .filter(|&parts| parts > 0)
        .ok_or_else(|| "use 1 part or more".into())
}

fn precision(text: &str) -> Result<f64, String> {
    match quantity(text)?.ratio()? {
        share if (FINEST_PRECISION..COARSEST_PRECISION).contains(&share) => Ok(share),
        _ => Err("use a precision from 0.0001% to under 20%, such as 0.2% or 0.002".into()),
    }
}

fn service(text: &str) -> Result<f64, String> {
    Key::Service
        .checked(quantity(text)?.share()?)
        .map_err(|invalid| invalid.reason)
}

fn uncertainty(text: &str) -> Result<f64, String> {
    Uncertainty::share(quantity(text)?)
}

fn keep(text: &str) -> Result<usize, String> {
    let keep = Key::Keep.checked(quantity(text)?.count()? as f64);
    keep.map(|keep| keep as usize)
        .map_err(|invalid| invalid.reason)
}

fn buffers(text: &str) -> Result<Buffers, String> {
    let text = text.trim().trim_matches(['[', ']']);
    let separators: &[char] = if text.contains([',', ';']) {
        &[',', ';']
    } else {
        &[' ']
    };
    let places = text.split(separators).map(|item| match item.trim() {
        UNLIMITED => Ok(None),
        _ => count(item, &limits::BUFFER).map(|places| Some(places as u32)),
    });
    places.collect::<Result<_, _>>().map(Buffers)
}
