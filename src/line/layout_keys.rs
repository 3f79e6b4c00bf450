//! The rows of the table of keys for routes, feeders, packs, conveyors, stops, crews and pallets.

use std::ops::Bound::Included;

use super::limits;
use super::range::Range;
use super::spec::{BY_PRODUCT, Editing, INPUTS, STATION, STOPPING, Spec};
use super::vocabulary::{Kind, Preset, Table};

pub const STOP: &[Table] = &[Table::Stop];
pub const CREW_TABLE: &[Table] = &[Table::Crew];
const CARDS: &[Table] = &[Table::Pallets, Table::Conwip];

const BATCH: Range = Range::OneTo(&limits::BATCH, "a cycle needs a part; use 1 or more");
const RIDE: Range = Range::Between {
    least: Included(0.0),
    most: Included(*limits::TIME_RANGE.end()),
    refusal: "a ride takes from 0 to 1e12; check the value and its unit",
};
const SOME_CARDS: Range = Range::OneTo(
    &limits::PALLETS,
    "no part can start without a pallet or a card; use 1 or more",
);

pub const NEXT: Spec = Spec {
    editing: Editing::Cell("Next"),
    help: "Where parts go: Pack, or exit, or Pack 92%; Mend 8%, or the roomier of A | B",
    headings: "next nextstation nextstep nextoperation nextop nextprocess goesto sendsto routesto routeto \
               successor successors destination nachfolger passto passgoesto onpass ifpass nextifpass \
               nextonpass okto ifok",
    ..Spec::new("next", BY_PRODUCT, Kind::Route)
};
pub const FED: Spec = Spec {
    editing: Editing::Cell("Feeds"),
    help: "The station that this one supplies with components, in place of Next",
    ..Spec::new("station", &[Table::Feed], Kind::Text)
};
pub const TAKES: Spec = Spec {
    range: BATCH,
    default: Some(Preset::Number(1.0)),
    editing: Editing::Cell("Takes"),
    help: "Parts that one cycle uses from this buffer: 6 for a packer of six",
    headings: "takes partsin partsinpercycle inpercycle inputpercycle inputspercycle packsize casesize",
    ..Spec::new("takes", INPUTS, Kind::Count)
};
pub const MAKES: Spec = Spec {
    range: BATCH,
    default: Some(Preset::Number(1.0)),
    editing: Editing::Cell("Makes"),
    help: "Parts that one cycle gives: 4 for a mould of four cavities",
    headings: "makes partsout partsoutpercycle outpercycle outputspercycle",
    ..Spec::new("makes", STATION, Kind::Count)
};
pub const TRAVEL: Spec = Spec {
    range: RIDE,
    default: Some(Preset::Number(0.0)),
    editing: Editing::Cell("Travel"),
    help: "Time that a part rides in this buffer before it can be worked on: 20 s",
    headings: "travel traveltime transittime conveyortime ridetime conveyortransittime conveyortraveltime",
    ..Spec::new("travel", INPUTS, Kind::Time)
};
pub const TRAVEL_PER_PLACE: Spec = Spec {
    range: RIDE,
    default: Some(Preset::Number(0.0)),
    editing: Editing::Cell("Per place"),
    help: "Ride that each place of this buffer adds, as on a conveyor: 2 s",
    headings: "travelperplace traveltimeperplace travelperslot",
    ..Spec::new("travel_per_place", INPUTS, Kind::Time)
};
pub const STOP_NAME: Spec = Spec {
    editing: Editing::Cell("Reason"),
    help: "What results call this kind of stop",
    ..Spec::new("name", STOP, Kind::Text)
};
pub const EVERY: Spec = Spec {
    range: Range::OneTo(&limits::EVERY, "a stop comes after 1 cycle or more"),
    editing: Editing::Cell("Every"),
    help: "Cycles between stops, as for a tool change, in place of MTBF",
    ..Spec::new("every", STOP, Kind::Count)
};
pub const REPAIR_SAMPLES: Spec = Spec {
    range: Range::Time,
    editing: Editing::Cell("Lengths"),
    help: "Measured lengths in place of MTTR and Rep.var: 40; 55; 130, or paste a column",
    ..Spec::new("repair_samples", STOP, Kind::Times)
};
pub const CREW: Spec = Spec {
    editing: Editing::Cell("Crew"),
    help: "Who must come to a stop. c lists the crews. Empty: repair starts at once",
    headings: "crew repaircrew maintenancecrew repairedby",
    ..Spec::new("crew", STOPPING, Kind::Text)
};
pub const CREW_NAME: Spec = Spec {
    editing: Editing::Cell("Name"),
    help: "What stations and stops call this crew",
    ..Spec::new("name", CREW_TABLE, Kind::Text)
};
pub const CREW_SIZE: Spec = Spec {
    range: Range::OneTo(&limits::CREW_SIZE, "nobody would ever come; use 1 or more"),
    editing: Editing::Cell("Size"),
    help: "Its members. Each does one job at a time",
    ..Spec::new("size", CREW_TABLE, Kind::Count)
};
pub const CARD_COUNT: Spec = Spec {
    range: SOME_CARDS,
    editing: Editing::Cell("Count"),
    help: "Pallets, or CONWIP cards, that go round today. Empty: the line needs none",
    ..Spec::new("count", CARDS, Kind::Count)
};
pub const MIN_CARDS: Spec = Spec {
    range: SOME_CARDS,
    editing: Editing::Cell("Min"),
    help: "Fewest that the search may choose. With no Min or Max it keeps Count",
    ..Spec::new("min", CARDS, Kind::Count)
};
pub const MAX_CARDS: Spec = Spec {
    range: SOME_CARDS,
    editing: Editing::Cell("Max"),
    help: "Most that the search may choose. With no Min or Max it keeps Count",
    ..Spec::new("max", CARDS, Kind::Count)
};
