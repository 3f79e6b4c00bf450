//! The range that uncertain inputs give, what to measure first, and whether the advice holds, in words.

use crate::evaluate::{Range, Share, Spread};
use crate::figures::Performance;
use crate::line::text::{excerpt, rounded};
use crate::line::{Key, Line, TimeUnit, UncertainInput};
use crate::optimize::{Advice, Answer};
use crate::report::document::{Cell, Format, Priority, Segment, Table, Value};
use crate::report::money;
use crate::report::numbers::{rate_figure, rate_label, short_percent};
use crate::report::terms::{self, Activity};

/// Inputs that a table for people lists, and the least share that is worth a row.
const MOST_LISTED: usize = 10;
const LEAST_LISTED: f64 = 0.005;
/// A smaller regret would show as none.
const LEAST_REGRET: f64 = 5e-5;

/// Both ends, as bare figures.
pub fn ends(unit: Option<TimeUnit>, spread: &Spread) -> String {
    let [low, high] =
        [spread.throughput.low, spread.throughput.high].map(|end| rate_figure(unit, end));
    format!("{}{low} to {high}", terms::roughly(spread.method))
}

/// As in "52.10 to 56.04 parts/h (95% range from uncertain inputs)".
pub fn range(unit: Option<TimeUnit>, spread: &Spread) -> String {
    format!(
        "{} {} (95% range from uncertain inputs)",
        ends(unit, spread),
        rate_label(unit)
    )
}

/// The figure with the inputs as they are given, and what its interval stands for.
pub fn as_given(figures: &Performance) -> String {
    let noise = if figures.half_width.is_some() {
        ", and the interval is only the simulation's noise"
    } else {
        ""
    };
    format!(
        "{} with the inputs as given{noise}",
        terms::throughput_and_source(figures)
    )
}

/// For a result that takes the inputs as they are given, on a line that says how unsure they are.
pub fn reminder(line: &Line) -> Option<String> {
    line.is_uncertain().then(|| "these figures take the inputs as given; `slackline risk` gives the range from their uncertainty".into())
}

/// What is uncertain at a station, such as "length of Jam".
pub fn figure_words(input: &UncertainInput) -> String {
    let stop = input.stop.as_deref().map_or("breakdowns".into(), excerpt);
    match input.key {
        Key::Mtbf => format!("how often: {stop}"),
        Key::Mttr => format!("how long: {stop}"),
        _ => "cycle time".into(),
    }
}

/// What to go and measure, as in "how long breakdowns last at Lathe". `None` where no input matters.
pub fn first_to_measure(line: &Line, spread: &Spread) -> Option<String> {
    let Share { input, share } = spread.ranking.first().filter(|it| it.share > 0.0)?;
    let stops = input.stop.as_deref().map_or("breakdowns".into(), |name| {
        format!("the stops for {}", excerpt(name))
    });
    let what = match input.key {
        Key::Mtbf => format!("how often {stops} come"),
        Key::Mttr => format!("how long {stops} last"),
        _ => "the cycle time".into(),
    };
    Some(format!(
        "{what} at {}, which makes {:.0}% of the doubt",
        excerpt(&line.stations[input.station].name),
        100.0 * share
    ))
}

/// Those of the ranking that are worth showing to people.
pub fn leading(spread: &Spread) -> &[Share] {
    &spread.ranking[..spread
        .ranking
        .iter()
        .take(MOST_LISTED)
        .take_while(|it| it.share >= LEAST_LISTED)
        .count()]
}

pub fn ranking(line: &Line, rows: &[Share]) -> Table {
    let mut table = Table::over(rows).names(2);
    table.column("station", "Measure at", |it| {
        &line.stations[it.input.station].name
    });
    table.shown("Figure", |it| figure_words(&it.input));
    table.data("stop", |it| it.input.stop.as_ref());
    table.data("key", |it| it.input.key.name());
    table
        .column("given", "Given", |it| {
            Format::Time(line.unit).of(it.input.given)
        })
        .priority = Priority::Spare;
    let known_to = |it: &Share| {
        Format::Share
            .of(it.input.share)
            .shown_as(short_percent(rounded(it.input.share, 2)))
    };
    table.column("uncertainty", "Known to", known_to).priority = Priority::Useful;
    table.column("share", "Share", |it| {
        Format::Share
            .of(it.share)
            .shown_as(format!("{:.0}%", 100.0 * it.share))
    });
    let most = rows
        .first()
        .map_or(1.0, |it| it.share)
        .max(f64::MIN_POSITIVE);
    table.shown("", |it| {
        Cell::from(Value::Bar(Segment {
            activity: Activity::Working,
            share: it.share / most,
        }))
    });
    table.finish()
}

/// A share of the draws, which are too few to speak of all or none.
fn how_likely(share: f64) -> String {
    match (100.0 * share).round() {
        100.0 => "over 99%".into(),
        0.0 => "under 1%".into(),
        percent => format!("{percent}%"),
    }
}

/// What the recommendation gains across all that the inputs may be.
pub fn gain(advice: &Advice) -> String {
    let Range { low, high, .. } = advice.gain;
    let [low, high] = [low, high].map(|end| Format::Gain.show(end));
    format!(
        "{low} to {high} of throughput, and is {} sure to be a gain",
        how_likely(advice.chance_better)
    )
}

/// What is lost by not knowing the inputs before choosing.
pub fn regret(advice: &Advice) -> String {
    match advice.regret {
        ..LEAST_REGRET => "no runner-up for the same money does better across these inputs".into(),
        regret => format!(
            "with the true inputs known, a runner-up would add {} on average",
            short_percent(rounded(regret, 1))
        ),
    }
}

/// As in "95% sure to pay back within 2 years", or without money "over 99% sure to raise the throughput".
pub fn sureness(answer: &Answer, advice: &Advice) -> String {
    match advice.chance_pays.zip(answer.line.accounts.as_ref()) {
        Some((chance, _)) if answer.spend() == 0 => {
            format!("{} sure to earn something", how_likely(chance))
        }
        Some((chance, accounts)) => format!(
            "{} sure to pay back within {}",
            how_likely(chance),
            money::years(accounts.years)
        ),
        None => format!(
            "{} sure to raise the throughput",
            how_likely(advice.chance_better)
        ),
    }
}

/// `None` without `[money]`.
pub fn payback(answer: &Answer, advice: &Advice) -> Option<String> {
    let [low, high] = advice
        .yearly_gain
        .map(|it| [it.low, it.high].map(|end| money::forecast(&answer.line, end)))?;
    let range = if low == high {
        low
    } else {
        format!("{low} to {high}")
    };
    Some(format!(
        "{range} a year, and is {}",
        sureness(answer, advice)
    ))
}
