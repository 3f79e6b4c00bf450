//! Version 1 of the line file, from text to a valid line and goal.

use std::collections::HashSet;
use std::sync::Arc;

use super::doubts::{self, Doubt};
use super::fault::{Fault, Read};
use super::fields::Fields;
use super::folding::Folded;
use super::station_tables::{StationTables, numbered};
use super::upgrade_tables::Catalogue;
use super::{pasted, syntax};
use crate::error::{Error, Result};
use crate::line::quantity::Scale;
use crate::line::{
    CardKind, Cards, Crew, Feed, Flaw, Invalid, Key, Line, Mix, Next, Parts, Product, Quota,
    Recipe, Section, Station, Stop, Supply, Table, Time, Timetable, Value, Values, limits,
};
use crate::optimize::{Goal, Scenario, Weights};

const VERSION: u64 = 1;

/// What a line file holds: a line and a goal for it.
#[derive(Clone, Debug, PartialEq)]
pub struct Study {
    pub(crate) line: Line,
    pub(crate) goal: Goal,
    pub(crate) scale: Scale,
    /// What was read in a way that the user should know of.
    pub(crate) notes: Vec<String>,
    /// The notes have their texts too.
    pub(crate) doubts: Vec<Doubt>,
    /// The what-ifs that the file keeps, each under its line's name.
    pub(crate) scenarios: Vec<Self>,
}

/// A station as its own tables gave it, with all else that the reading rested on.
#[derive(Debug)]
pub(super) struct StationReading {
    station: Station,
    spells_a_unit: bool,
    scale: Scale,
    mix: Arc<Mix>,
}

/// For each station of a file: on the way in, a reading that stands for its tables, and on the way out, one that may stand for
/// them later. It is empty where none is wanted.
pub(super) type Readings = Vec<Option<Arc<StationReading>>>;

impl Study {
    /// Reads the text of a line file.
    pub fn from_toml(text: &str) -> Result<Self> {
        let tidied = pasted::tidied(text);
        let text = tidied.as_deref().unwrap_or(text);
        Self::parse(text).map_err(|fault| Error::BadInput(fault.locate("line file", text)))
    }

    /// The line, with today's buffers.
    pub fn line(&self) -> &Line {
        &self.line
    }

    /// The file's `[optimize]` table.
    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    /// Unsolved, and under this name.
    pub(crate) fn as_scenario(&self, name: &str) -> Scenario {
        Scenario {
            name: name.into(),
            line: self.line.clone(),
            goal: self.goal.clone(),
            outcome: None,
            raced: None,
        }
    }

    pub(crate) fn notes_of_idle_crews(&self) -> impl Iterator<Item = &String> {
        let of_crews = self.doubts.iter().filter(|doubt| doubt.key == Key::Crew);
        of_crews.map(|doubt| &doubt.text)
    }

    /// The name that a scenario is kept under.
    pub(crate) fn title(&self) -> &str {
        self.line.name.as_deref().unwrap_or("")
    }

    pub(crate) fn parse(text: &str) -> Read<Self> {
        Self::of_folded(&syntax::fold(text)?, &mut Readings::new())
    }

    pub(super) fn of_folded(folded: &Folded, readings: &mut Readings) -> Read<Self> {
        let document = syntax::parse(folded)?;
        let root = Fields::root(&document, folded);
        let mut study = Self::read(&root, readings)?;
        let tables = root.tables(Section::Scenario)?;
        limits::SCENARIOS
            .check(tables.len() as u64)
            .map_err(|reason| root.fault(Table::Scenario.name(), reason))?;
        study.scenarios = tables
            .into_iter()
            .map(Self::read_scenario)
            .collect::<Read<_>>()?;
        Ok(study)
    }

    fn read_scenario(fields: Fields) -> Read<Self> {
        let (section, place) = (fields.section, numbered(&fields, Key::Title)?);
        let root = fields.read_as(Section::Top, String::new());
        let read = || {
            if root.holds(Table::Scenario) {
                let reason = "a scenario cannot hold others; start each with [[scenario]]";
                return Err(root.fault(Table::Scenario.name(), reason));
            }
            let study = Self::read(&root, &mut Readings::new())?;
            if study.line.name.as_ref().is_none_or(String::is_empty) {
                let reason = "results need a name to call it by; add `name`";
                return Err(root.fault(Key::Title.name(), reason));
            }
            Ok(study)
        };
        read().map_err(|fault| Fault {
            section,
            place: [&place, ", ", &fault.place]
                .concat()
                .trim_end_matches(", ")
                .into(),
            ..fault
        })
    }

    fn read(root: &Fields, readings: &mut Readings) -> Read<Self> {
        check_version(root)?;
        let top = root.values(Scale::Unitless)?;
        let arrivals = root.table(Section::Arrivals)?;
        let goal = root.table(Section::Goal)?;
        let cards = match (root.table(Section::Pallets)?, root.table(Section::Conwip)?) {
            (Some(_), Some(conwip)) => {
                let reason = "pallets already cap the parts in the line, so it cannot have [conwip] too; \
                              remove one of the two";
                return Err(conwip.fault("", reason));
            }
            (pallets, conwip) => pallets.or(conwip),
        };
        let mut products = root.tables(Section::Product)?;
        let mix = Arc::new(read_mix(root, &top, &mut products)?);
        let mut crews = root.tables(Section::Crew)?;
        let tables = root.tables(Section::Station)?;
        limits::STATIONS
            .check(tables.len() as u64)
            .map_err(|reason| root.fault(Table::Station.name(), reason))?;
        limits::CREWS
            .check(crews.len() as u64)
            .map_err(|reason| root.fault(Table::Crew.name(), reason))?;
        for crew in &mut crews {
            crew.place = numbered(crew, Key::CrewName)?;
        }
        let tables = tables
            .into_iter()
            .enumerate()
            .map(|(index, own)| StationTables::of(index, own, &mix));
        let tables = tables.collect::<Read<Vec<_>>>()?;
        let each_table = || {
            let of_stations = tables.iter().flat_map(StationTables::all);
            of_stations
                .chain(&arrivals)
                .chain(&goal)
                .chain(&crews)
                .chain(&cards)
                .chain(&products)
        };
        let scale = if top.has(Key::TimeUnit) {
            Scale::Declared(
                top.word(Key::TimeUnit)
                    .map_err(|invalid| root.invalid(invalid))?,
            )
        } else if readings.iter().flatten().any(|it| it.spells_a_unit)
            || each_table().any(Fields::spells_a_unit)
        {
            Scale::Spelled
        } else {
            Scale::Unitless
        };
        // Options are read against the stations' own tables.
        let can_recall = readings.len() == tables.len() && !root.holds(Table::Upgrade);
        if readings
            .iter()
            .flatten()
            .any(|it| !can_recall || it.scale != scale || it.mix != mix)
        {
            return Err(root.fault("", "its stations must be read again"));
        }
        if !can_recall {
            readings.clear();
        }
        let mut reader = Reader {
            scale,
            notes: Vec::new(),
        };
        let parts = Parts {
            arrivals: (arrivals
                .as_ref()
                .map(|fields| reader.build(fields, Time::from_values)))
            .transpose()?,
            stations: reader.stations(&tables, &mix, readings)?,
            crews: (crews
                .iter()
                .map(|fields| reader.build(fields, |values, _| Crew::from_values(values))))
            .collect::<Read<_>>()?,
            cards: (cards.as_ref().map(|fields| {
                let kind = if fields.section == Section::Conwip {
                    CardKind::Conwip
                } else {
                    CardKind::Pallets
                };
                reader.build(fields, |values, _| Cards::from_values(kind, values))
            }))
            .transpose()?,
            products: mix.products.clone(),
            sequence: mix.sequence_names(),
            timetable: Timetable::from_values(&top).map_err(|invalid| root.invalid(invalid))?,
            unit: scale.unit(),
        };
        let has_input: Vec<bool> = parts.stations.iter().map(has_input).collect();
        let mut line = Line::assemble(parts).map_err(|flaw| locate(flaw, root, each_table()))?;
        reader.notes.extend(
            notes_on_supply(&line, &has_input)
                .into_iter()
                .chain(notes_on_mixed_cycles(&line)),
        );
        (reader.notes).extend(each_table().flat_map(Fields::doubts_of_money));
        (reader.notes).extend(each_table().filter_map(Fields::note_of_daily_rate));
        line.name = top.text(Key::Title).map(String::from);
        (line.source, line.uncertainty) = (top.name(Key::Source), top.uncertainty());
        reader.add_demand_and_money(root, &mut line)?;

        let catalogue = Catalogue {
            line: &line,
            tables: each_table().collect(),
            scale,
        };
        let line = catalogue.read(root, &mut reader.notes)?;
        let goal = goal
            .as_ref()
            .map(|fields| reader.goal(fields, &line))
            .transpose()?
            .unwrap_or_default();
        let doubts = doubts::of(&line);
        reader
            .notes
            .extend(doubts.iter().map(|doubt| doubt.text.clone()));
        Ok(Self {
            doubts,
            line,
            goal,
            scale,
            notes: reader.notes,
            scenarios: Vec::new(),
        })
    }
}

/// A flaw at its place in whichever of these tables it belongs to.
fn locate<'a>(
    Flaw {
        section,
        key,
        reason,
    }: Flaw,
    root: &'a Fields<'a>,
    mut tables: impl Iterator<Item = &'a Fields<'a>>,
) -> Fault {
    let top = Some(root).filter(|_| section == Section::Top && key.is_some());
    match top.or_else(|| tables.find(|fields| fields.section == section)) {
        Some(fields) => fields.fault(key.map_or("", Key::name), reason),
        None => Fault::at(0, reason),
    }
}

/// The products come first, since stations call them by name.
fn read_mix(root: &Fields, top: &Values, tables: &mut [Fields]) -> Read<Mix> {
    limits::PRODUCTS
        .check(tables.len() as u64)
        .map_err(|reason| root.fault(Table::Product.name(), reason))?;
    let mut products = Vec::new();
    for fields in tables.iter_mut() {
        fields.place = numbered(fields, Key::ProductName)?;
        products.push(
            Product::from_values(&fields.values(Scale::Unitless)?)
                .map_err(|invalid| fields.invalid(invalid))?,
        );
    }
    Mix::of(products, top.names(Key::Sequence)).map_err(|flaw| locate(flaw, root, tables.iter()))
}

fn notes_on_mixed_cycles(line: &Line) -> impl Iterator<Item = String> {
    let stations = line.stations.iter().enumerate();
    let mixing =
        stations.filter(|(index, it)| it.takes != it.makes && line.may_mix_products_at(*index));
    mixing.map(|(index, it)| {
        format!(
            "a cycle of {} can take its {} parts from different lots, \
             and all that it then makes counts as the first part's product",
            line.describe(index),
            it.takes
        )
    })
}

/// This comes before any other check, since a later version may have keys that are unknown here.
fn check_version(root: &Fields) -> Read<()> {
    let Some(Value::Number(version)) = root.value(Key::Version, Scale::Unitless)? else {
        return Ok(());
    };
    let reason = match version as u64 {
        VERSION => return Ok(()),
        0 => "versions start at 1; write version = 1".into(),
        later => {
            format!("version {later} is later than this program's {VERSION}; update slackline")
        }
    };
    Err(root.fault(Key::Version.name(), reason))
}

/// Whether the file gives a station a buffer or a conveyor.
fn has_input(station: &Station) -> bool {
    station.input.places > 0
        || station.input.bounds.min > 0
        || station.input.is_conveyor()
        || station.input.is_unlimited
        || station.input.is_timed
}

/// A station that is never starved may be so by a slip in a route.
fn notes_on_supply(line: &Line, has_input: &[bool]) -> Vec<String> {
    let makes_output = line.layout.makes_output();
    let mut notes = Vec::new();
    for (index, &has_input) in has_input.iter().enumerate() {
        let station = || line.describe(index);
        let ignored = if has_input {
            ", and its buffer is ignored"
        } else {
            ""
        };
        let role = if makes_output[index] {
            ". The parts that it starts count as output; if they are components, say what it feeds"
        } else {
            ", as a feeder's first station is"
        };
        let note = match (index, line.layout.supply[line.buffer_before(index)]) {
            (0, Supply::Endless) if has_input => format!(
                "the buffer of {} is ignored: without [arrivals] it is never starved",
                station()
            ),
            (0, Supply::EndlessAndReturns) if line.layout.loops[0].is_none() => format!(
                "{} is never starved, since it is first in the file, though another leads to it",
                station()
            ),
            (1.., Supply::Endless) if has_input && !makes_output[index] => format!(
                "nothing leads to {}, so it is never starved{ignored}. A feed has a buffer of its own",
                station()
            ),
            (1.., Supply::Endless) => format!(
                "nothing leads to {}, so it is never starved{ignored}{role}",
                station()
            ),
            (1.., Supply::EndlessAndReturns) => format!(
                "only its own loop leads to {}, so it is never starved{role}",
                station()
            ),
            _ => continue,
        };
        notes.push(note);
    }
    notes
}

struct Reader {
    scale: Scale,
    notes: Vec<String>,
}

impl Reader {
    /// Has the model build something from a table, and says where its faults and notes belong.
    fn build<T>(
        &mut self,
        fields: &Fields,
        build: impl FnOnce(&Values, &mut Vec<String>) -> Result<T, Invalid>,
    ) -> Read<T> {
        let mut notes = Vec::new();
        let built = build(&fields.values(self.scale)?, &mut notes);
        self.notes
            .extend(notes.iter().map(|note| format!("{}: {note}", fields.place)));
        built.map_err(|invalid| fields.invalid(invalid))
    }

    fn stations(
        &mut self,
        tables: &[StationTables],
        mix: &Arc<Mix>,
        readings: &mut Readings,
    ) -> Read<Vec<Station>> {
        let mut stations: Vec<Station> = Vec::new();
        let mut names = HashSet::new();
        for (index, tables) in tables.iter().enumerate() {
            let station = match readings.get_mut(index) {
                Some(Some(known)) => known.station.clone(),
                Some(wanted) => {
                    let notes = self.notes.len();
                    let station = self.station(tables)?;
                    // A note names its station's place, which an edit elsewhere may change.
                    let is_noted = |it: &Fields| {
                        it.doubts_of_money().chain(it.note_of_daily_rate()).count() > 0
                    };
                    *wanted =
                        (self.notes.len() == notes && !tables.all().any(is_noted)).then(|| {
                            Arc::new(StationReading {
                                station: station.clone(),
                                spells_a_unit: tables.all().any(Fields::spells_a_unit),
                                scale: self.scale,
                                mix: Arc::clone(mix),
                            })
                        });
                    station
                }
                None => self.station(tables)?,
            };
            if !station.name.is_empty() && !names.insert(station.name.clone()) {
                self.notes.push(format!(
                    "{} has the name of an earlier station",
                    Station::describe(index, &station.name)
                ));
            }
            stations.push(station);
        }
        Ok(stations)
    }

    fn station(
        &mut self,
        StationTables {
            own,
            feed,
            stops,
            recipes,
        }: &StationTables,
    ) -> Read<Station> {
        let mut station = self.build(own, Station::from_values)?;
        for stop in stops {
            station
                .stops
                .push(self.build(stop, |values, _| Stop::from_values(values))?);
        }
        let usual = (!recipes.is_empty())
            .then(|| own.values(self.scale))
            .transpose()?
            .unwrap_or_default();
        for recipe in recipes {
            if let Section::Recipe { product, .. } = recipe.section {
                station.recipes.push(self.build(recipe, |values, notes| {
                    Recipe::from_values(product, values, &usual, notes)
                })?);
            }
        }
        if let Some(feed) = feed {
            if station.next != Next::Onward {
                let reason = "both `next` and `feeds` are given, and a feeder's parts all go to the \
              station that it feeds; keep only one of them";
                return Err(own.fault(Key::Next.name(), reason));
            }
            station.next = Next::Feed(self.build(feed, |values, _| Feed::from_values(values))?);
        }
        Ok(station)
    }

    fn add_demand_and_money(&mut self, root: &Fields, line: &mut Line) -> Read<()> {
        let scale = self.scale;
        if let Some(fields) = root.table(Section::Demand)? {
            line.demand = Some(self.build(&fields, |values, _| line.read_demand(values, scale))?);
        }
        if let Some(fields) = root.table(Section::Money)? {
            line.accounts = Some(self.build(&fields, |values, _| line.read_accounts(values))?);
        } else if line.mix.products.iter().any(|it| it.margin.is_some()) {
            self.notes
                .push("a product's `margin` does nothing until the file has [money]".into());
        }
        Ok(())
    }

    fn goal(&mut self, fields: &Fields, line: &Line) -> Read<Goal> {
        let mut goal = self.build(fields, |values, _| {
            let goal = Goal::from_values(values)?;
            let quota = values.text(Key::Target).and_then(Quota::parse);
            let with_quota = quota.map(|quota| goal.clone().with_quota(quota?, line));
            with_quota
                .unwrap_or(Ok(goal))
                .map_err(|reason| Invalid::new(Key::Target, reason))
        })?;
        if let Some(weights) = fields.table(Section::Weights)? {
            goal.weights = self.build(&weights, |values, _| Weights::from_values(values))?;
        }
        Ok(goal)
    }
}
