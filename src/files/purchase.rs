//! Chosen options and buffers, written into a line file.

use toml_edit::{Item, TableLike};

use super::blocks::item_at;
use super::levers::{number, time};
use super::{Document, Draft, Fault};
use crate::line::text::{excerpt, grouped};
use crate::line::{Allocation, Edit, Key, Kind, Line, OptionSet, Section, Table, Value};

/// A file with options bought, which no longer lists them.
pub struct Purchase {
    pub document: Document,
    /// Other options that the line can no longer have, and that went with them.
    dropped: Vec<String>,
}

/// A file after an edit, and the options that went in it.
pub(super) struct Pruned {
    pub document: Document,
    pub gone: OptionSet,
}

impl Purchase {
    /// What has changed in the file, beside the line itself.
    pub fn notes(&self, before: &Document) -> Vec<String> {
        let budget = self.document.study().goal.budget;
        let budgets = budget.zip(before.study().goal.budget);
        let left = budgets
            .filter(|(left, was)| left != was)
            .map(|(left, was)| {
                let why = match left < was {
                    true => "the rest is spent",
                    false => "it counts the places that an option brought",
                };
                format!("the budget is now {}, since {why}", grouped(left))
            });
        let dropped = self.dropped.iter().map(|name| {
            format!(
                "the option `{}` no longer fits the line, and is left out",
                excerpt(name)
            )
        });
        left.into_iter().chain(dropped).collect()
    }
}

fn copy(from: &dyn TableLike, to: Section, draft: &mut Draft) {
    for key in Key::of(to.table()) {
        let value = from
            .get(key.name())
            .and_then(|item| item.clone().into_value().ok());
        if let Some(mut value) = value {
            value.decor_mut().clear();
            draft.set(to, key, value);
        }
    }
}

fn replace_stops(line: &Line, station: usize, stops: &Item, draft: &mut Draft) {
    for stop in (0..line.stations[station].stops.len()).rev() {
        draft.remove_table(Section::Stop { station, stop });
    }
    let tables = (0..).map_while(|index: usize| stops.get(index)?.as_table_like());
    for (stop, table) in tables.enumerate() {
        draft.add_table(Section::Stop { station, stop });
        copy(table, Section::Stop { station, stop }, draft);
    }
}

/// Removes the keys that the new ones displace, and adds those that stand in for a list of times.
pub(super) fn settle(
    line: &Line,
    Edit {
        section,
        given,
        set,
    }: &Edit,
    draft: &mut Draft,
) {
    let after = given.overlaid(set);
    given
        .keys()
        .filter(|&key| !after.has(key))
        .for_each(|key| draft.remove(*section, key));
    for (&key, value) in after
        .0
        .iter()
        .filter(|(key, _)| !given.has(**key) && !set.has(**key))
    {
        match (value, key.kind()) {
            (&Value::Number(mean), Kind::Time) => draft.set(*section, key, time(line, mean)),
            (&Value::Number(scv), _) => draft.set(*section, key, number(scv)),
            _ => {}
        }
    }
}

impl Document {
    /// What an option sets, as the file has it.
    pub fn settings_of(&self, upgrade: usize) -> Option<&dyn TableLike> {
        item_at(self.toml.as_item(), Section::Set(upgrade))?.as_table_like()
    }

    fn write_option_set(&self, option_set: OptionSet, draft: &mut Draft) {
        let line = &self.study().line;
        for (index, upgrade) in option_set.iter().zip(line.upgrades_in(option_set)) {
            let Some(set) = self.settings_of(index) else {
                continue;
            };
            copy(set, upgrade.subject, draft);
            let Section::Station(station) = upgrade.subject else {
                continue;
            };
            if let Some(feed) = set.get(Table::Feed.name()).and_then(Item::as_table_like) {
                copy(feed, Section::Feed(station), draft);
            }
            for (name, recipe) in set
                .get(Table::Recipe.name())
                .and_then(Item::as_table_like)
                .iter()
                .flat_map(|all| all.iter())
            {
                if let (Ok(product), Some(recipe)) =
                    (line.mix.position(name), recipe.as_table_like())
                {
                    copy(recipe, Section::Recipe { station, product }, draft);
                }
            }
            if let Some(stops) = set.get(Table::Stop.name()) {
                replace_stops(line, station, stops, draft);
            }
            if let Some(name) = upgrade.edits[0].set.name(Key::Name) {
                draft.follow_station_name(line, &line.stations[station].name, &name);
            }
        }
        line.edits_of(option_set)
            .iter()
            .for_each(|edit| settle(line, edit, draft));
    }

    /// Makes a change that removes the options it is given: `gone`, and any that it would spoil.
    pub(super) fn edited_less_misfits(
        &self,
        mut gone: OptionSet,
        change: impl Fn(&mut Draft, OptionSet),
    ) -> Result<Pruned, Fault> {
        loop {
            let edited = self.edited(|draft| change(draft, gone));
            let all = 0..self.study().line.upgrades.len();
            let mut left = all.filter(|&upgrade| !gone.has(upgrade));
            let misfit = match edited.as_ref().map_err(|fault| fault.section) {
                Err(Section::Upgrade(place)) => left.nth(place),
                _ => None,
            };
            let Some(misfit) = misfit else {
                return edited.map(|document| Pruned { document, gone });
            };
            gone = gone.with(misfit);
        }
    }

    fn with_option_set(&self, option_set: OptionSet) -> Result<Purchase, Fault> {
        let Pruned { document, gone } = self.edited_less_misfits(option_set, |draft, gone| {
            self.write_option_set(option_set, draft);
            gone.iter()
                .rev()
                .for_each(|upgrade| draft.remove_table(Section::Upgrade(upgrade)));
        })?;
        let dropped = self.study().line.names_in(gone.without(option_set));
        Ok(Purchase { document, dropped })
    }

    /// `budget` is what they are paid from. The file gets what is left of it, so that no money is spent
    /// twice.
    pub fn with_plan(
        &self,
        option_set: OptionSet,
        allocation: &Allocation,
        budget: Option<u64>,
    ) -> Result<Purchase, Fault> {
        let mut purchase = self.with_option_set(option_set)?;
        purchase.document = purchase.document.with_allocation(allocation)?;
        let (study, after) = (self.study(), &purchase.document.study().line);
        let bought = study
            .line
            .with_option_set(option_set)
            .map_err(|flaw| Fault::at(0, flaw.reason))?;
        let spent = study.goal.spent(&bought, &after.today());
        let left =
            budget.map(|budget| (budget + study.goal.usual_budget(after)).saturating_sub(spent));
        if let Some(left) = left.filter(|&left| Some(left) != study.goal.budget) {
            let set =
                |draft: &mut Draft| draft.set(Section::Goal, Key::Budget, (left as i64).into());
            purchase.document = purchase.document.edited(set)?;
        }
        Ok(purchase)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::changes;

    const FILE: &str = "time_unit = 's'\ncrew = [{ name = 'Fitters', size = 1 }]\n\
        [[station]]\nname = 'Saw'\nsamples = [30, 40, 62]\navailability = 0.9\nmttr = 300\n\
        [[station]]\nname = 'Fit'\nrate = '80/h'\nsd = 9\ncrew = 'Fitters'\nnext = { exit = 0.9, Saw = 0.1 }\n\
        [[station.stop]]\nname = 'Jam'\nmtbf = 900\nrepair_samples = [20, 70]\n\
        [[station]]\nname = 'Seals'\nmean = 9\nscv = 0\nfeeds = { station = 'Fit', buffer = 2 }\n";

    fn with(options: &[&str]) -> Document {
        let table = |(at, keys)| format!("[[option]]\nname = 'O{at}'\ncost = 1\n{keys}\n");
        let tables: String = options.iter().enumerate().map(table).collect();
        Document::parse(FILE.to_owned() + &tables).unwrap()
    }

    #[test]
    fn an_option_in_the_file_is_the_option_that_was_weighed() {
        for (keys, wanted) in [
            (
                "station = 'Saw'\nset.mean = 40",
                "Saw: cycle 44 s -> 40 s, shape samples -> phase",
            ),
            (
                "station = 'Saw'\nset.mtbf = '1 h'",
                "Saw: mtbf 45 min -> 60 min",
            ),
            (
                "station = 'Seals'\nset.name = 'Rings'",
                "Rings: in place of Seals",
            ),
            (
                "station = 'Fit'\n[option.set]\ncv = 0.1",
                "Fit: scv 0.04 -> 0.01",
            ),
            (
                "station = 'Fit'\nset.samples = [45, 45]",
                "Fit: scv 0.04 -> 0",
            ),
            (
                "station = 'Fit'\nset.next = { exit = 0.95, Saw = 0.05 }",
                "-> exit 95%; Saw 5%",
            ),
            (
                "station = 'Fit'\nstop = 'Jam'\nset.mttr = 20",
                "Fit: Jam mttr 45 s -> 20 s",
            ),
            (
                "station = 'Fit'\nstop = 'Jam'\nset.every = 50",
                "Jam mtbf 15 min -> none",
            ),
            ("station = 'Fit'\nset.stop = []", "Jam mttr 45 s -> none"),
            (
                "station = 'Fit'\n[[option.set.stop]]\nname = 'Jam'\nmtbf = 900\nmttr = 5",
                "45 s -> 5 s",
            ),
            (
                "station = 'Seals'\nset.feeds.takes = 2",
                "Seals: feed_takes 1 -> 2",
            ),
            ("crew = 'Fitters'\nset.size = 2", "Crews: Fitters 1 -> 2"),
        ] {
            let document = with(&[keys]);
            let line = &document.study().line;
            let weighed = line.with_option_set(OptionSet::only(0)).unwrap();
            let said = changes::between(line, &weighed)[0].to_string();
            assert!(said.contains(wanted), "{keys}: {said}");
            let saved = document
                .with_option_set(OptionSet::only(0))
                .unwrap()
                .document;
            let left = changes::between(&weighed, &saved.study().line);
            assert!(
                left.is_empty() && saved.study().line.upgrades.is_empty(),
                "{keys}: {}",
                saved.text()
            );
        }
    }

    #[test]
    fn options_exclude_each_other_only_where_they_set_the_same_thing() {
        let document = with(&[
            "station = 'Fit'\nset.mean = 40",
            "station = 'Fit'\nset.rate = '99/h'",
            "station = 'Fit'\nset.cv = 0.1",
            "station = 'Fit'\nset.triangular = [1, 2, 3]",
            "station = 'Saw'\nset.mean = 40",
            "station = 'Fit'\nset.stop = []",
            "station = 'Fit'\nstop = 'Jam'\nset.mtbf = 2000",
        ]);
        let all = &document.study().line.upgrades;
        let pairs = (0..all.len()).flat_map(|one| (0..one).map(move |other| [other, one]));
        let excluded = Vec::from_iter(pairs.filter(|&[one, other]| all[one].excludes(&all[other])));
        assert_eq!(excluded, [[0, 1], [0, 3], [1, 3], [2, 3], [5, 6]]);
        assert_eq!(
            document
                .with_option_set(OptionSet::only(5))
                .unwrap()
                .dropped,
            ["O6"]
        );
    }
}
