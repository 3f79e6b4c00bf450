//! Chosen options and buffers, written into a line file.

use toml_edit::{Item, TableLike};

use super::blocks::item_at;
use super::levers::{number, time};
use super::{Document, Draft, Fault};
use crate::line::text::excerpt;
use crate::line::{Allocation, Basket, Edit, Key, Kind, Line, Section, Table, Value};
use crate::report::numbers::money;

/// A file with options bought, which no longer lists them.
pub struct Purchase {
    pub document: Document,
    /// Other options that the line can no longer have, and that went with them.
    dropped: Vec<String>,
}

impl Purchase {
    /// What has changed in the file, beside the line itself.
    pub fn notes(&self, before: &Document) -> Vec<String> {
        let budget = self.document.study().goal.budget;
        let left = budget.filter(|_| budget < before.study().goal.budget);
        let left =
            left.map(|left| format!("the budget is now {}, since the rest is spent", money(left)));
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
fn settle(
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

    fn write_basket(&self, basket: Basket, draft: &mut Draft) {
        let line = &self.study().line;
        for (index, upgrade) in basket.iter().zip(line.upgrades_in(basket)) {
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
            if let Some(stops) = set.get(Table::Stop.name()) {
                replace_stops(line, station, stops, draft);
            }
            if let Some(name) = upgrade.edits[0].set.name(Key::Name) {
                draft.follow_station_name(line, &line.stations[station].name, &name);
            }
        }
        line.edits_of(basket)
            .iter()
            .for_each(|edit| settle(line, edit, draft));
    }

    fn with_basket(&self, basket: Basket) -> Result<Purchase, Fault> {
        let line = &self.study().line;
        let mut gone = basket;
        loop {
            let edited = self.edited(|draft| {
                self.write_basket(basket, draft);
                gone.iter()
                    .rev()
                    .for_each(|upgrade| draft.remove_table(Section::Upgrade(upgrade)));
            });
            let mut left = (0..line.upgrades.len()).filter(|&upgrade| !gone.has(upgrade));
            let misfit = match edited.as_ref().map_err(|fault| fault.section) {
                Err(Section::Upgrade(place)) => left.nth(place),
                _ => None,
            };
            let Some(misfit) = misfit else {
                let dropped = line.names_in(gone.without(basket));
                return edited.map(|document| Purchase { document, dropped });
            };
            gone = gone.with(misfit);
        }
    }

    /// `budget` is what they are paid from. The file gets what is left of it, so that no money is spent
    /// twice.
    pub fn with_plan(
        &self,
        basket: Basket,
        allocation: &Allocation,
        budget: Option<u64>,
    ) -> Result<Purchase, Fault> {
        let mut purchase = self.with_basket(basket)?;
        purchase.document = purchase.document.with_allocation(allocation)?;
        let (study, after) = (self.study(), &purchase.document.study().line);
        let bought = study
            .line
            .with_basket(basket)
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
