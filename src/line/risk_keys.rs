//! The rows of the table of keys for the quota, uncertain inputs and money.

use std::ops::Bound::{Excluded, Included};

use super::range::Range;
use super::spec::{Editing, GOAL, Spec, TOP};
use super::vocabulary::{Kind, Preset, Table};

const DEMAND: &[Table] = &[Table::Demand];
const MONEY: &[Table] = &[Table::Money];
/// Rarer misses than this would take too many periods to count.
const SHARE_OF_PERIODS: Range = Range::Between {
    least: Excluded(0.0),
    most: Included(0.999),
    refusal: "use a share above 0 and up to 99.9%, such as 95%",
};
/// With 1 + u at this, a figure is known to within a factor of about a hundred.
pub const MOST_UNCERTAINTY: f64 = 100.0;

pub const SOURCE: Spec = Spec {
    editing: Editing::Cell("Source of the data"),
    help: "Where the figures come from, and their dates. Reports quote it",
    ..Spec::new("source", TOP, Kind::Text)
};
pub const UNCERTAINTY: Spec = Spec {
    range: Range::Between {
        least: Included(0.0),
        most: Included(MOST_UNCERTAINTY),
        refusal: "an uncertainty lies between 0 and 10,000%; write one such as 30%",
    },
    editing: Editing::Cell("Uncertainty"),
    help: "How far the figures may be off: 30% for stops, or mean 5%; mtbf 30%; mttr 20%",
    ..Spec::new(
        "uncertainty",
        &[Table::Top, Table::Station, Table::Stop],
        Kind::Uncertainty,
    )
};
pub const QUOTA: Spec = Spec {
    editing: Editing::Cell("Quota"),
    help: "Good parts that each period must give: 900/day, 450/shift, 4500/week, 450/8 h",
    ..Spec::new("quota", DEMAND, Kind::Text)
};
pub const SERVICE: Spec = Spec {
    range: SHARE_OF_PERIODS,
    default: Some(Preset::Number(0.95)),
    editing: Editing::Cell("Stock covers"),
    help: "The share of periods in which finished stock must make up the quota: 95%",
    ..Spec::new("service", DEMAND, Kind::Share)
};
pub const TARGET_SERVICE: Spec = Spec {
    range: SHARE_OF_PERIODS,
    editing: Editing::Cell("Service"),
    help: "Share of periods that must make the quota: 95%. It is a target for the search",
    ..Spec::new("service", GOAL, Kind::Share)
};
pub const CURRENCY: Spec = Spec {
    editing: Editing::Cell("Currency"),
    help: "What prices, the budget and the margin are counted in: EUR",
    ..Spec::new("currency", MONEY, Kind::Text)
};
pub const MARGIN: Spec = Spec {
    range: Range::Between {
        least: Included(0.0),
        most: Included(1e12),
        refusal: "a margin is what one more good part earns, from 0 to 1e12; if parts are made at a loss, no more output can pay",
    },
    editing: Editing::Cell("Margin"),
    help: "What one more good part earns, in the units of the budget. It gives the payback",
    ..Spec::new("margin", &[Table::Money, Table::Product], Kind::Number)
};
pub const WIP_COST: Spec = Spec {
    range: Range::Between {
        least: Included(0.0),
        most: Included(1e12),
        refusal: "use a cost from 0 to 1e12; it is subtracted already",
    },
    default: Some(Preset::Number(0.0)),
    editing: Editing::Cell("WIP cost a year"),
    help: "What it costs to keep one part in the line for a year",
    ..Spec::new("wip_cost", MONEY, Kind::Number)
};
pub const HOURS_A_YEAR: Spec = Spec {
    range: Range::Between {
        least: Excluded(0.0),
        most: Included(8784.0),
        refusal: "a year has up to 8,784 hours; give those that the line works, such as 3800",
    },
    editing: Editing::Cell("Hours a year"),
    help: "The hours that the line works in a year: 3800. Empty: 48 weeks of its shifts",
    ..Spec::new("hours_a_year", MONEY, Kind::Number)
};
pub const YEARS: Spec = Spec {
    range: Range::Between {
        least: Excluded(0.0),
        most: Included(100.0),
        refusal: "use a number of years above 0 and up to 100",
    },
    default: Some(Preset::Number(3.0)),
    editing: Editing::Cell("Years to pay"),
    help: "The years over which spending must pay. The objective profit counts these",
    ..Spec::new("years", MONEY, Kind::Number)
};
