//! The rows of the table of keys for products, changeovers, hours and operators.

use std::ops::Bound::Included;

use super::layout_keys::{CREW_TABLE, STOP};
use super::limits;
use super::range::Range;
use super::spec::{BY_PRODUCT, Editing, ON_CHANGEOVER, STATION, STOPPING, Spec, TOP};
use super::vocabulary::{Kind, Preset, Table};

const PRODUCT: &[Table] = &[Table::Product];
const WITH_HOURS: &[Table] = &[Table::Top, Table::Station, Table::Crew];
const TIME_OR_NONE: Range = Range::Between {
    least: Included(0.0),
    most: Included(*limits::TIME_RANGE.end()),
    refusal: "this takes a time from 0 to 1e12; check the value and its unit",
};

pub const PRODUCT_NAME: Spec = Spec {
    editing: Editing::Cell("Name"),
    help: "What stations and results call this product",
    ..Spec::new("name", PRODUCT, Kind::Text)
};

pub const LOT: Spec = Spec {
    range: Range::OneTo(&limits::LOT, "a lot needs a part; use 1 or more"),
    default: Some(Preset::Number(1.0)),
    editing: Editing::Cell("Lot"),
    help: "How many of it are started in a row",
    ..Spec::new("lot", PRODUCT, Kind::Count)
};

pub const SHARE: Spec = Spec {
    range: Range::Between {
        least: Included(0.0),
        most: Included(1.0),
        refusal: "a share lies between 0 and 100%; write one such as 30%",
    },
    editing: Editing::Cell("Share"),
    help: "Its share of the parts started, in random order: 30%. The others make up 100%",
    ..Spec::new("share", PRODUCT, Kind::Share)
};

pub const SEQUENCE: Spec = Spec {
    editing: Editing::Cell("Sequence"),
    help: "One lot of each in turn: Small; Large; Small. Empty: lots are drawn by Share",
    ..Spec::new("sequence", TOP, Kind::Names)
};

pub const SKIP: Spec = Spec {
    default: Some(Preset::Word("false")),
    editing: Editing::Cell("Skip"),
    help: "true passes this product through the station in no time",
    ..Spec::new("skip", &[Table::Recipe], Kind::Flag)
};

pub const CHANGEOVER: Spec = Spec {
    range: TIME_OR_NONE,
    editing: Editing::Cell("Chg. over"),
    help: "Time that a machine stops for when the product changes: 10 min",
    ..Spec::new("changeover", STATION, Kind::Time)
};

pub const ON: Spec = Spec {
    editing: Editing::Cell("On"),
    help: "changeover makes it a stop for each change of product, in place of MTBF or Every",
    ..Spec::new("on", STOP, Kind::Word(&[ON_CHANGEOVER]))
};

pub const BETWEEN: Spec = Spec {
    range: TIME_OR_NONE,
    editing: Editing::Cell("By pair"),
    help: "Changeovers that differ from MTTR: Small > Large 20 min; Large > Small 0",
    ..Spec::new("between", STOP, Kind::Pairs)
};

pub const MTBF_SCV: Spec = Spec {
    range: Range::Scv,
    default: Some(Preset::Number(1.0)),
    editing: Editing::Cell("Gap var."),
    help: "Variability of the time between stops: 0 regular, 1 random, 3 to 8 in clusters",
    ..Spec::new("mtbf_scv", STOPPING, Kind::Number)
};

pub const SHIFTS: Spec = Spec {
    editing: Editing::Cell("Shifts"),
    help: "Mon-Fri 06:00-14:00, 14:00-22:00, or 24/7. Empty: the line's, or else 24/7",
    ..Spec::new("shifts", WITH_HOURS, Kind::Text)
};

pub const BREAKS: Spec = Spec {
    editing: Editing::Cell("Breaks"),
    help: "Taken out of each day: 09:30-09:45; 18:00-18:30. none works through the line's",
    ..Spec::new("breaks", WITH_HOURS, Kind::Names)
};

pub const OPERATOR: Spec = Spec {
    editing: Editing::Cell("Operator"),
    help: "The crew that tends it. With no Load or Unload, a member works the whole cycle",
    ..Spec::new("operator", STATION, Kind::Text)
};

pub const LOAD: Spec = Spec {
    range: TIME_OR_NONE,
    default: Some(Preset::Number(0.0)),
    editing: Editing::Cell("Load"),
    help: "Fixed time before the machine runs, which takes the operator: 9 s",
    ..Spec::new("load", BY_PRODUCT, Kind::Time)
};

pub const UNLOAD: Spec = Spec {
    range: TIME_OR_NONE,
    default: Some(Preset::Number(0.0)),
    editing: Editing::Cell("Unload"),
    help: "Fixed time after the machine has run, which takes the operator: 4 s",
    ..Spec::new("unload", BY_PRODUCT, Kind::Time)
};

pub const WALK: Spec = Spec {
    range: TIME_OR_NONE,
    default: Some(Preset::Number(0.0)),
    editing: Editing::Cell("Walk"),
    help: "Time that a member needs from one station to another: 4 s",
    ..Spec::new("walk", CREW_TABLE, Kind::Time)
};

pub const SERVES: Spec = Spec {
    default: Some(Preset::Word("first_come")),
    editing: Editing::Cell("Serves"),
    help: "first_come takes the oldest call, and downstream that of the latest station",
    ..Spec::new(
        "serves",
        CREW_TABLE,
        Kind::Word(&["first_come", "downstream"]),
    )
};
