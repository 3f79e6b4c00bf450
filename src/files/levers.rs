//! A lever, written into a line file.

use toml_edit::{Array, InlineTable, Value};

use super::blocks::item_at;
use super::typed::by_pair;
use super::typed::{number_or_text, spelled};
use super::{Document, Draft, Fault};
use crate::line::text::{plain, rounded};
use crate::line::{
    Buy, Family, Key, Lever, Line, Named, Section, Shape, StopAt, Time, Trigger, as_percent,
};
use crate::line::{Kind, SHAPING_KEYS, Table};

/// Enough to change no figure that is shown.
const DIGITS: usize = 6;

pub(super) fn number(value: f64) -> Value {
    number_or_text(&plain(rounded(value, DIGITS)))
}

/// A time of a line, in the unit that suits it.
pub(super) fn time(line: &Line, time: f64) -> Value {
    line.unit.map_or_else(
        || number(time),
        |unit| spelled(time * unit.seconds(), DIGITS),
    )
}

/// The key and the values of a time that is given as a list.
fn listed(draft: &mut Draft, line: &Line, of: &Time) -> Option<(Key, Value)> {
    let mut list = |times: &[f64]| draft.1.list(times.iter().map(|&one| time(line, one)));
    match of.shape() {
        Shape::Samples(times) => Some((Key::Samples, list(times))),
        &Shape::Triangular { low, mode, high } => Some((Key::Triangular, list(&[low, mode, high]))),
        _ => None,
    }
}

/// Writes a station's cycle, and that of each product as far as the product has its own.
fn write_cycles(draft: &mut Draft, after: &Line, station: usize, is_steadier: bool) {
    let own = &after.stations[station];
    write_cycle(
        draft,
        after,
        Section::Station(station),
        &own.cycle,
        is_steadier,
    );
    let is_its_own = |key: Key| match is_steadier {
        true => SHAPING_KEYS.contains(&key) || key.kind() == Kind::Times,
        false => Key::Mean.spec().rivals.contains(&key) || key == Key::Sd,
    };
    for recipe in own
        .recipes
        .iter()
        .filter(|it| it.written.keys().any(is_its_own))
    {
        if let Some(cycle) = &recipe.cycle {
            write_cycle(
                draft,
                after,
                Section::Recipe {
                    station,
                    product: recipe.product,
                },
                cycle,
                is_steadier,
            );
        }
    }
}

fn write_changeovers(draft: &mut Draft, after: &Line, station: usize) {
    let own = &after.stations[station];
    if own.changeover > 0.0 {
        draft.set(
            Section::Station(station),
            Key::Changeover,
            time(after, own.changeover),
        );
    }
    for (stop, lengths) in own
        .stops
        .iter()
        .enumerate()
        .filter_map(|(at, it)| Some((at, it.changeovers.as_ref()?)))
    {
        if lengths.usual > 0.0 {
            write_stop(
                draft,
                after,
                StopAt {
                    station,
                    stop: Some(stop),
                },
                true,
            );
        }
        if !lengths.between.is_empty() {
            let pairs = lengths
                .between
                .iter()
                .map(|it| (&*it.from, &*it.to, time(after, it.time)));
            draft.set(
                Section::Stop { station, stop },
                Key::Between,
                by_pair(pairs),
            );
        }
    }
}

fn write_scrap(draft: &mut Draft, after: &Line, station: usize) {
    let own = &after.stations[station];
    let of_products = own.recipes.iter().filter_map(|it| {
        Some((
            Section::Recipe {
                station,
                product: it.product,
            },
            it.scrap?,
        ))
    });
    for (section, scrap) in of_products
        .chain([(Section::Station(station), own.scrap)])
        .filter(|it| it.1 > 0.0)
    {
        draft.set(section, Key::Scrap, as_percent(scrap).into());
    }
}

fn write_cycle(draft: &mut Draft, after: &Line, section: Section, cycle: &Time, is_steadier: bool) {
    if let Some((key, times)) = listed(draft, after, cycle) {
        return draft.set(section, key, times);
    }
    let was_listed = draft.has(section, Key::Samples) || draft.has(section, Key::Triangular);
    if !is_steadier {
        draft.set(section, Key::Mean, time(after, cycle.mean()));
    }
    if is_steadier || was_listed || draft.has(section, Key::Sd) {
        draft.set(section, Key::Scv, number(cycle.scv()));
    }
    if is_steadier {
        draft.remove(section, Key::Skewness);
        if matches!(
            cycle.shape(),
            Shape::Erlang(_) | Shape::Coxian | Shape::Constant
        ) {
            draft.remove(section, Key::Distribution);
        }
    }
}

fn section_of(StopAt { station, stop }: StopAt) -> Section {
    stop.map_or(Section::Station(station), |stop| Section::Stop {
        station,
        stop,
    })
}

fn write_stop(draft: &mut Draft, after: &Line, at: StopAt, is_shorter: bool) {
    let (section, StopAt { station, stop }) = (section_of(at), at);
    let nth = stop.map_or(0, |stop| after.stations[station].place_of_stop(stop));
    let Some(changed) = after.stations[station].all_stops().nth(nth) else {
        return;
    };
    // An availability would move the MTBF with the repair.
    if !is_shorter || draft.has(section, Key::Availability) {
        match changed.trigger {
            Trigger::Working(mtbf) => draft.set(section, Key::Mtbf, time(after, mtbf)),
            Trigger::Every(cycles) => draft.set(section, Key::Every, i64::from(cycles).into()),
            Trigger::Changeover => {}
        }
    }
    match listed(draft, after, &changed.repair) {
        _ if !is_shorter => {}
        Some((_, times)) => draft.set(section, Key::RepairSamples, times),
        None if draft.has(section, Key::RepairSamples) => {
            let only = Array::from_iter([time(after, changed.repair.mean())]);
            draft.set(section, Key::RepairSamples, only.into());
        }
        None => draft.set(section, Key::Mttr, time(after, changed.repair.mean())),
    }
}

impl Document {
    /// With a new last option, which is left out until it has a price.
    pub fn with_upgrade(
        &self,
        name: &str,
        subject: Section,
        set: InlineTable,
    ) -> Result<Self, Fault> {
        let line = &self.study().line;
        let numbered = (2..).map(|count| format!("{name} ({count})"));
        let mut names = [name.to_owned()].into_iter().chain(numbered);
        let name = names.find(|name| line.upgrades.iter().all(|it| it.name != *name));
        let index = line.upgrades.len();
        let section = Section::Upgrade(index);
        self.edited(|draft| {
            draft.add_table(section);
            draft.set(section, Key::UpgradeName, name.unwrap_or_default().into());
            draft.set(section, Key::Cost, 0.into());
            draft.set_subject(index, line.subject_names(subject));
            draft.set_settings(index, set);
            draft.set(section, Key::Buy, Buy::No.name().into());
        })
    }

    /// With a lever as a new last option. `None` for places and cards, which a search chooses anyway, and
    /// for the lots, since an option changes one product.
    pub fn with_lever_to_buy(&self, lever: Lever, name: &str) -> Option<Result<Self, Fault>> {
        let subject = match lever {
            Lever::Buffer(_) | Lever::Cards(_) | Lever::Lots => return None,
            Lever::Repair(at) | Lever::Stops(at) => section_of(at),
            Lever::Crew(crew) => Section::Crew(crew),
            _ => Section::Station(self.study().line.station_of(lever)?),
        };
        Some(self.with_lever(lever).and_then(|changed| {
            let setting = |key: Key| {
                let bare = |value: &Value| value.clone().decorated("", "");
                let (old, new) = (
                    self.value(subject, key).map(bare),
                    changed.value(subject, key).map(bare),
                );
                let is_same =
                    old.as_ref().map(Value::to_string) == new.as_ref().map(Value::to_string);
                let new = new.or((key == Key::Distribution).then(|| Family::Phase.name().into()));
                Some((key.name(), new.filter(|_| !is_same)?))
            };
            let mut set: InlineTable = Key::of(subject.table()).filter_map(setting).collect();
            // A station's lever may change the tables within it too.
            for within in [Table::Recipe, Table::Stop]
                .into_iter()
                .filter(|_| subject.table() == Table::Station)
            {
                let inline = |of: &Self| {
                    let mut value = item_at(of.toml.as_item(), subject)?
                        .get(within.name())?
                        .clone()
                        .into_value()
                        .ok()?;
                    value.decor_mut().clear();
                    Some(value)
                };
                let text = |value: &Option<Value>| value.as_ref().map(Value::to_string);
                if let Some(new) =
                    inline(&changed).filter(|_| text(&inline(&changed)) != text(&inline(self)))
                {
                    set.insert(within.name(), new);
                }
            }
            set.fmt();
            let mut own = self.clone();
            own.folds.add(&changed.folds);
            own.with_upgrade(name, subject, set)
        }))
    }

    pub fn with_lever(&self, lever: Lever) -> Result<Self, Fault> {
        let past_a_limit = || Fault::at(0, "that would pass a limit of the line".into());
        let after = &self
            .study()
            .line
            .with_lever(lever)
            .ok_or_else(past_a_limit)?;
        let count = |count: u32| Value::from(i64::from(count));
        self.edited(|draft| match lever {
            Lever::Cycle(station) => write_cycles(draft, after, station, false),
            Lever::Variability(station) => write_cycles(draft, after, station, true),
            Lever::Repair(at) => write_stop(draft, after, at, true),
            Lever::Stops(at) => write_stop(draft, after, at, false),
            Lever::Scrap(station) => write_scrap(draft, after, station),
            Lever::Changeover(station) => write_changeovers(draft, after, station),
            Lever::Breaks(station) => {
                draft.set(Section::Station(station), Key::Breaks, Array::new().into())
            }
            Lever::Lots => {
                for (index, product) in after.mix.products.iter().enumerate() {
                    draft.set(Section::Product(index), Key::Lot, count(product.lot));
                }
            }
            Lever::Machine(station) => draft.set(
                Section::Station(station),
                Key::Machines,
                count(after.stations[station].machines),
            ),
            Lever::Buffer(buffer) => draft.set(
                after.section_of(buffer),
                Key::Buffer,
                count(after.buffer(buffer).places),
            ),
            Lever::Crew(crew) => draft.set(
                Section::Crew(crew),
                Key::CrewSize,
                count(after.crews[crew].size),
            ),
            Lever::Cards(cards) => after
                .cards
                .iter()
                .for_each(|it| draft.set(it.kind.section(), Key::CardCount, count(cards))),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::examples;

    const EVERY_WAY: &str = "time_unit = \"min\"\n\
        [[station]]\nsamples = [1, 2, 4]\navailability = 0.9\nmttr = 3\n\
        [[station]]\ntriangular = [1, 2, 4]\nscrap = 0.03\n[[station.stop]]\nevery = 9\nrepair_samples = [1, 5]\n\
        [[station.stop]]\nmtbf = 50\nrepair_samples = [2, 2]\n\
        [[station]]\nrate = \"30/h\"\nsd = \"40 s\"\ndistribution = \"lognormal\"\n\
        [[station]]\nmean = 2\ndistribution = \"exponential\"\n\
        [[station]]\nmean = 2\nscv = 4\nskewness = 9\n\
        [[station]]\nsamples = [2, 2]\n";

    /// All that a lever can change.
    fn figures(line: &Line) -> Vec<f64> {
        let stations = line.stations.iter().flat_map(|station| {
            let (cycle, whole) = (station.cycle.moments(), station.completion());
            [
                cycle.m1,
                cycle.m2,
                cycle.m3,
                whole.m1,
                whole.m2,
                station.scrap,
                station.machines.into(),
                line.hours_of(&station.timetable).seconds(),
            ]
        });
        let counts = line
            .buffers()
            .into_iter()
            .chain(line.crews.iter().map(|crew| crew.size));
        stations.chain(counts.map(f64::from)).collect()
    }

    #[test]
    fn a_lever_in_the_file_is_the_lever_that_was_measured() {
        let texts = examples::ALL.iter().map(|example| example.text);
        for text in texts.chain([EVERY_WAY]) {
            let document = Document::parse(text.into()).unwrap();
            let line = &document.study().line;
            let of_stations = (0..line.stations.len()).flat_map(|station| line.levers_at(station));
            for lever in of_stations.chain((0..line.crews.len()).map(Lever::Crew)) {
                let measured = figures(&line.with_lever(lever).unwrap());
                let written = document.with_lever(lever).unwrap();
                let are_alike = |(a, b): (&f64, f64)| (a - b).abs() <= 1e-4 * a.abs();
                assert_ne!(measured, figures(line), "{lever:?}");
                assert!(
                    measured
                        .iter()
                        .zip(figures(&written.study().line))
                        .all(are_alike),
                    "{lever:?}\n{}",
                    written.text()
                );
            }
        }
    }
}
