//! Each `[[option]]` of a line file, refused by name unless the line can have it.

use super::fault::{Fault, Read};
use super::fields::Fields;
use super::station_tables::{StationTables, numbered};
use crate::line::quantity::Scale;
use crate::line::text::{excerpt, grouped, suggestion};
use crate::line::{
    Buy, Edit, Flaw, Key, Line, OptionSet, Section, Stop, Table, Upgrade, Values, limits,
};

/// A price this many times the usual one of a place suggests that nobody priced a place.
const UNPRICED_FROM: u64 = 1_000;
/// A share of a station's capacity that is more than rounding.
const SLOWER_BY: f64 = 1e-6;

/// Pairs that cannot be bought together and are noted.
const MOST_MISFITS: usize = 5;

/// What the options are read against.
pub struct Catalogue<'a> {
    pub line: &'a Line,
    /// Those that the line was read from.
    pub tables: Vec<&'a Fields<'a>>,
    pub scale: Scale,
}

/// Where the only one of a name stands among its kind.
fn only<'a>(
    kind: &str,
    name: &str,
    all: impl Iterator<Item = &'a String>,
) -> Result<usize, String> {
    let names: Vec<&str> = all.map(String::as_str).collect();
    let mut called = (0..names.len()).filter(|&index| names[index] == name);
    let shown = excerpt(name);
    match (called.next(), called.next()) {
        (Some(only), None) => Ok(only),
        (Some(_), Some(_)) => Err(format!(
            "two {kind}s are called `{shown}`; rename one of them"
        )),
        (None, _) if names.is_empty() => Err(format!(
            "no {kind} is called `{shown}`; add it, or remove this key"
        )),
        (None, _) => Err(format!(
            "no {kind} is called `{shown}`; {}",
            suggestion(name, &names)
        )),
    }
}

impl Catalogue<'_> {
    fn subject(&self, fields: &Fields, values: &Values) -> Read<Section> {
        let line = self.line;
        let fault = |key: Key| move |reason| fields.fault(key.name(), reason);
        let stop = values.name(Key::UpgradeStop);
        if let Some(name) = values.name(Key::UpgradeProduct) {
            if values
                .one_of(&[Key::UpgradeStation, Key::UpgradeStop, Key::UpgradeCrew])
                .is_some()
            {
                let reason = "an option changes one thing; for a product's time at a station, name the station and write set = { product = { Large = { mean = 50 } } }";
                return Err(fields.fault(Key::UpgradeProduct.name(), reason));
            }
            return Ok(Section::Product(
                line.mix
                    .position(&name)
                    .map_err(fault(Key::UpgradeProduct))?,
            ));
        }
        match (
            values.name(Key::UpgradeStation),
            values.name(Key::UpgradeCrew),
        ) {
            (Some(name), None) => {
                let stations = line.stations.iter().map(|station| &station.name);
                let station =
                    only("station", &name, stations).map_err(fault(Key::UpgradeStation))?;
                let Some(name) = stop else {
                    return Ok(Section::Station(station));
                };
                let stops = line.stations[station].stops.iter().map(|stop| &stop.name);
                let stop = only("stop", &name, stops).map_err(fault(Key::UpgradeStop))?;
                Ok(Section::Stop { station, stop })
            }
            (None, Some(name)) if stop.is_none() => {
                let crews = line.crews.iter().map(|crew| &crew.name);
                let crew = only("crew", &name, crews).map_err(fault(Key::UpgradeCrew))?;
                Ok(Section::Crew(crew))
            }
            (Some(_), Some(_)) => Err(fault(Key::UpgradeCrew)(
                "it names a station and a crew; keep one, or give the station its crew in `set`"
                    .into(),
            )),
            (None, _) => Err(fault(Key::UpgradeStation)(
                "nothing says what it changes; add `station`, with that station's name".into(),
            )),
        }
    }

    fn edit(&self, set: &Fields) -> Read<Edit> {
        let table = self
            .tables
            .iter()
            .find(|table| table.section == set.section);
        let given = table.map(|table| table.values(self.scale)).transpose()?;
        Ok(Edit {
            section: set.section,
            given: given.unwrap_or_default(),
            set: set.values(self.scale)?,
        })
    }

    /// With the table of what it sets.
    fn upgrade<'a>(&self, index: usize, fields: &Fields<'a>) -> Read<(Upgrade, Fields<'a>)> {
        let values = fields.values(self.scale)?;
        let missing = |name: &str, reason: &str| fields.fault(name, reason);
        let name = values.name(Key::UpgradeName).ok_or_else(|| {
            missing(
                Key::UpgradeName.name(),
                "results need a name to call it by; add `name`",
            )
        })?;
        let cost = values
            .optional(Key::Cost)
            .map_err(|invalid| fields.invalid(invalid))?;
        let cost = cost.ok_or_else(|| {
            missing(
                Key::Cost.name(),
                "it has no price; add `cost`, in the units of the budget",
            )
        })?;
        let subject = self.subject(fields, &values)?;
        let set = fields
            .table(Section::Set(index))?
            .filter(|set| !set.is_empty());
        let set = set.ok_or_else(|| {
            missing(
                Table::Set.name(),
                "it changes nothing; add one such as set = { machines = 2 }",
            )
        })?;
        let set = set.read_as(subject, fields.place.clone());
        let mut edits = vec![self.edit(&set)?];
        let mut stops = None;
        if let Section::Station(station) = subject {
            let tables = StationTables::within(station, set.clone(), &self.line.mix)?;
            edits.extend(
                tables
                    .feed
                    .iter()
                    .chain(&tables.recipes)
                    .map(|table| self.edit(table))
                    .collect::<Read<Vec<_>>>()?,
            );
            let stop = |fields: &Fields| {
                let values = fields.values(self.scale)?;
                Stop::from_values(&values).map_err(|invalid| fields.invalid(invalid))?;
                Ok(values)
            };
            if set.holds(Table::Stop) {
                stops = Some(tables.stops.iter().map(stop).collect::<Read<_>>()?);
            }
        }
        let upgrade = Upgrade {
            name,
            cost: cost as u64,
            buy: values
                .word(Key::Buy)
                .map_err(|invalid| fields.invalid(invalid))?,
            subject,
            edits,
            stops,
        };
        Ok((upgrade, set))
    }

    /// The line with its options, each of which has been tried on it.
    pub fn read(&self, root: &Fields, notes: &mut Vec<String>) -> Read<Line> {
        let mut tables = root.tables(Section::Upgrade)?;
        limits::UPGRADES
            .check(tables.len() as u64)
            .map_err(|reason| root.fault(Table::Upgrade.name(), reason))?;
        let mut line = self.line.clone();
        if tables.is_empty() {
            return Ok(line);
        }
        for (index, fields) in tables.iter_mut().enumerate() {
            fields.place = numbered(fields, Key::UpgradeName)?;
            let as_its = |fault: Fault| Fault {
                section: fields.section,
                ..fault
            };
            let (upgrade, set) = self.upgrade(index, fields).map_err(as_its)?;
            refuse_clashes(&line, &upgrade, fields)?;
            line.upgrades = line.upgrades.iter().cloned().chain([upgrade]).collect();
            notes.extend(fields.doubts_of_money().chain(set.doubts_of_money()));
            let bought = line.with_option_set(OptionSet::only(index));
            let bought = bought.map_err(|flaw| as_its(fault_of(flaw, &set)))?;
            notes.extend(
                doubt(self.line, &bought, index).map(|it| format!("{}: {it}", fields.place)),
            );
        }
        let forced = line.upgrades_marked(Buy::Yes);
        if let Err(flaw) = line.with_option_set(forced) {
            let reason = format!("{}; or make one of them auto", misfit(&line, forced, &flaw));
            return Err(root.fault(Table::Upgrade.name(), reason));
        }
        notes.extend(
            misfit_pairs(&line)
                .take(MOST_MISFITS)
                .chain(unpriced_places(&line)),
        );
        Ok(line)
    }
}

fn fault_of(flaw: Flaw, set: &Fields) -> Fault {
    set.fault(flaw.key.map_or("", Key::name), flaw.reason)
}

fn misfit(line: &Line, option_set: OptionSet, flaw: &Flaw) -> String {
    let names = line
        .upgrades_in(option_set)
        .map(|it| format!("`{}`", excerpt(&it.name)));
    let names = Vec::from_iter(names).join(" and ");
    format!("{names} cannot be bought together: {}", flaw.reason)
}

/// The search passes over these, which the user should know.
fn misfit_pairs(line: &Line) -> impl Iterator<Item = String> {
    let all = &line.upgrades;
    let pairs = (0..all.len()).flat_map(|one| (0..one).map(move |other| [other, one]));
    let pairs = pairs.filter(|&[one, other]| all[one].may_clash_with(&all[other]));
    (pairs.map(OptionSet::from_iter))
        .filter_map(|pair| Some(misfit(line, pair, &line.with_option_set(pair).err()?)))
}

fn refuse_clashes(line: &Line, upgrade: &Upgrade, fields: &Fields) -> Read<()> {
    for earlier in line.upgrades.iter() {
        if earlier.name == upgrade.name {
            let reason = "an earlier option has this name; rename one of them, since each changes one station";
            return Err(fields.fault(Key::UpgradeName.name(), reason));
        }
        if earlier.buy == Buy::Yes && upgrade.buy == Buy::Yes && earlier.excludes(upgrade) {
            let reason = format!(
                "`{}` sets the same key, so both cannot be bought; make one of them auto",
                excerpt(&earlier.name)
            );
            return Err(fields.fault(Key::Buy.name(), reason));
        }
    }
    Ok(())
}

/// Why an option may not do what its author meant.
fn doubt(today: &Line, bought: &Line, index: usize) -> Option<&'static str> {
    let Edit { given, set, .. } = &bought.upgrades[index].edits[0];
    let sets_uptime = set.one_of(Key::Mtbf.spec().rivals).is_some();
    if given.has(Key::Availability) && set.has(Key::Mttr) && !sets_uptime {
        return Some(
            "the station's `availability` stays as it is, so shorter repairs come more often; give \
             the station an `mtbf` in its place, or set the availability too",
        );
    }
    if let Section::Station(station) = bought.upgrades[index].subject
        && set.one_of(Key::Mean.spec().rivals).is_some()
    {
        let own = &bought.stations[station];
        if !own.recipes.is_empty()
            && own.operations().all(|(_, it)| {
                it.cycle
                    .is_none_or(|cycle| cycle.mean() != own.cycle.mean())
            })
        {
            return Some(
                "every product has a time of its own here, so the station's is never used; set theirs, as in product = { Large = { mean = 50 } }",
            );
        }
    }
    if bought.adds_nothing_to(today) {
        return Some("it changes nothing, since the line has these values already");
    }
    let mut each = today.stations.iter().zip(&bought.stations);
    let is_slower = each.any(|(old, new)| new.capacity() < old.capacity() * (1.0 - SLOWER_BY));
    (is_slower && set.keys().count() == 1 && !set.has(Key::Lot)).then_some(
        "it makes its station slower than it is now; a value is the new one, never a difference",
    )
}

fn unpriced_places(line: &Line) -> Option<String> {
    let bounds = line.bounds();
    let movable = || (bounds.ids()).filter(|&id| bounds[id].min < bounds[id].max);
    let costs = line.upgrades.iter().map(|upgrade| upgrade.cost);
    let dearest = movable().fold(costs.max()?, |most, id| most.max(bounds[id].cost(1)));
    let unpriced = Vec::from_iter(movable().filter(|&id| bounds[id].slot_size == 1));
    let whose = match (line.section_of(*unpriced.first()?), unpriced.len()) {
        (_, count) if count == movable().count() => "each station its price".into(),
        (Section::Feed(index), _) => format!("the feed of {} its price", line.describe(index)),
        (section, _) => format!("{} its price", line.describe(section.index()?)),
    };
    (dearest >= UNPRICED_FROM).then(|| {
        let dearest = grouped(dearest);
        format!("a place costs 1 beside prices of up to {dearest}; give {whose} as `slot_size`")
    })
}
