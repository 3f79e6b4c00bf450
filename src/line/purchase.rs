//! A line with some of its options bought.

use std::sync::Arc;

use super::buffer::places_in;
use super::{
    Bounds, BufferId, Buy, Crew, Edit, Feed, Flaw, Invalid, Key, Line, Next, OptionSet, Parts,
    PerBuffer, Product, Recipe, Section, Station, Stop, Table, Upgrade, Values,
};
use crate::ordering::Order;

impl Parts {
    fn rebuild(&mut self, section: Section, values: &Values) -> Result<(), Invalid> {
        match section {
            Section::Station(index) => {
                let old = &mut self.stations[index];
                let mut new = Station::from_values(values, &mut Vec::new())?;
                new.stops = std::mem::take(&mut old.stops);
                for recipe in &old.recipes {
                    new.recipes.push(Recipe::from_values(
                        recipe.product,
                        &recipe.written,
                        values,
                        &mut Vec::new(),
                    )?);
                }
                if new.next == Next::Onward {
                    new.next = old.next.clone();
                }
                *old = new;
            }
            Section::Feed(index) => {
                self.stations[index].next = Next::Feed(Feed::from_values(values)?)
            }
            Section::Stop { station, stop } => {
                self.stations[station].stops[stop] = Stop::from_values(values)?
            }
            Section::Crew(index) => self.crews[index] = Crew::from_values(values)?,
            Section::Product(index) => self.products[index] = Product::from_values(values)?,
            // The station's own edit follows, and builds the recipe from these keys.
            Section::Recipe { station, product } => {
                let recipes = &mut self.stations[station].recipes;
                recipes.retain(|recipe| recipe.product != product);
                let at = recipes.partition_point(|recipe| recipe.product < product);
                recipes.insert(at, Recipe::unbuilt(product, values.clone()));
            }
            _ => {}
        }
        Ok(())
    }
}

impl Line {
    pub(crate) fn upgrades_in(
        &self,
        option_set: OptionSet,
    ) -> impl Iterator<Item = &Upgrade> + Clone {
        option_set.iter().map(|upgrade| &self.upgrades[upgrade])
    }

    pub(crate) fn upgrades_marked(&self, buy: Buy) -> OptionSet {
        let all = 0..self.upgrades.len();
        all.filter(|&upgrade| self.upgrades[upgrade].buy == buy)
            .collect()
    }

    /// Whether a search has any option to consider.
    pub(crate) fn offers_upgrades(&self) -> bool {
        self.upgrades.iter().any(|upgrade| upgrade.buy != Buy::No)
    }

    pub(crate) fn price_of(&self, option_set: OptionSet) -> u64 {
        self.upgrades_in(option_set)
            .map(|upgrade| upgrade.cost)
            .sum()
    }

    pub(crate) fn names_in(&self, option_set: OptionSet) -> Vec<String> {
        self.upgrades_in(option_set)
            .map(|upgrade| upgrade.name.clone())
            .collect()
    }

    /// The station, the stop, the crew and the product that an option names, as far as it names each.
    pub(crate) fn subject_names(&self, subject: Section) -> [Option<&str>; 4] {
        match subject {
            Section::Station(station) => [Some(&self.stations[station].name), None, None, None],
            Section::Stop { station, stop } => {
                let station = &self.stations[station];
                [
                    Some(&station.name),
                    Some(&station.stops[stop].name),
                    None,
                    None,
                ]
            }
            Section::Crew(crew) => [None, None, Some(&self.crews[crew].name), None],
            Section::Product(product) => [None, None, None, Some(&self.mix.products[product].name)],
            _ => [None; 4],
        }
    }

    /// One edit for each table that these options change, those of recipes first.
    pub(crate) fn edits_of(&self, option_set: OptionSet) -> Vec<Edit> {
        let mut merged: Vec<Edit> = Vec::new();
        for edit in self
            .upgrades_in(option_set)
            .flat_map(|upgrade| &upgrade.edits)
        {
            match merged
                .iter_mut()
                .find(|earlier| earlier.section == edit.section)
            {
                Some(earlier) => earlier.set.0.extend(edit.set.0.clone()),
                None => merged.push(edit.clone()),
            }
        }
        merged.order_by_key(|edit| edit.section.table() != Table::Recipe);
        merged
    }

    /// The line with these options, and today's buffers. It must have none bought yet, and they must
    /// not exclude each other.
    pub(crate) fn with_option_set(&self, option_set: OptionSet) -> Result<Self, Flaw> {
        if option_set.is_empty() {
            return Ok(self.clone());
        }
        let flaw_in = |section| move |it: Invalid| Flaw::new(section, it.key, it.reason);
        let mut parts = self.parts();
        for Edit {
            section,
            given,
            set,
        } in self.edits_of(option_set)
        {
            parts
                .rebuild(section, &given.overlaid(&set))
                .map_err(flaw_in(section))?;
        }
        for upgrade in self.upgrades_in(option_set) {
            if let (Section::Station(index), Some(stops)) = (upgrade.subject, &upgrade.stops) {
                let stops: Result<_, _> = stops.iter().map(Stop::from_values).collect();
                parts.stations[index].stops = stops.map_err(flaw_in(upgrade.subject))?;
            }
        }
        let line = Self {
            upgrades: Arc::clone(&self.upgrades),
            bought: option_set,
            ..self.reassembled(parts)?
        };
        let has_same_buffers = line.layout.feeders == self.layout.feeders
            && (self.layout.taker.ids()).all(|id| {
                line.has_buffer(id) == self.has_buffer(id)
                    && line.buffer(id).is_unlimited == self.buffer(id).is_unlimited
            });
        if !has_same_buffers {
            let reason = "this adds a buffer or takes one away, so today's places would not fit; \
                          keep a route to every station, or compare that layout as a scenario";
            return Err(Flaw::new(Section::Top, None, reason));
        }
        Ok(line.with_allocation(&self.today()))
    }

    /// Whether the options that it has bought leave it as it was.
    pub(crate) fn adds_nothing_to(&self, today: &Self) -> bool {
        self.runs_like(today)
            && self.paid_places(false).total_places() == 0
            && !self.gives_up_places()
    }

    /// What a bought option sets a key of a buffer to.
    fn bought_number(&self, buffer: BufferId, key: Key) -> Option<u32> {
        let section = self.section_of(buffer);
        let mut edits = self
            .upgrades_in(self.bought)
            .flat_map(|upgrade| &upgrade.edits);
        let edit = edits.find(|edit| edit.section == section && edit.set.has(key))?;
        let timed = edit
            .set
            .duration(key)
            .map(|time| places_in(time, self.emptying_speed(buffer)));
        Some(timed.or(edit.set.unchecked(key))? as u32).filter(|_| self.has_buffer(buffer))
    }

    /// The places that use none of the budget, and so stay: those that come with a bought option,
    /// or else today's if they are kept and an option leaves room for them.
    pub(crate) fn paid_places(&self, keeps_today: bool) -> PerBuffer<u32> {
        self.today().map(|buffer, &today| {
            let kept = if keeps_today { today } else { 0 };
            let kept = kept.min(self.bought_number(buffer, Key::MaxBuffer).unwrap_or(kept));
            self.bought_number(buffer, Key::Buffer).unwrap_or(kept)
        })
    }

    /// What its bought options cost, and those of these places that it neither has today nor gets with an option.
    pub(crate) fn new_spending(&self, places: &PerBuffer<u32>) -> u64 {
        let paid = self.paid_places(true);
        self.cost(&places.map(|buffer, &count| count.saturating_sub(paid[buffer])))
            + self.price_of(self.bought)
    }

    /// Whether a bought option leaves a buffer fewer places than could be kept.
    pub(crate) fn gives_up_places(&self) -> bool {
        let (kept, today) = (self.paid_places(true), self.today());
        today.ids().any(|buffer| kept[buffer] < today[buffer])
    }

    /// The bounds, raised to hold these places.
    pub(crate) fn bounds_above(&self, paid: &PerBuffer<u32>) -> PerBuffer<Bounds> {
        self.bounds().map(|buffer, bounds| Bounds {
            min: bounds.min.max(paid[buffer]),
            max: bounds.max.max(paid[buffer]),
            ..*bounds
        })
    }
}
