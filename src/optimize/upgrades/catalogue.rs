//! Which sets of options may be bought.

use std::sync::OnceLock;

use crate::line::{Buy, Line, OptionSet};

/// The powers of the stations' loads that a ladder lowers. The higher heeds only the slowest.
const SHARPNESSES: [i32; 2] = [6, 30];

pub struct Catalogue<'a> {
    line: &'a Line,
    /// In every set.
    pub forced: OptionSet,
    /// The line with only those.
    pub least_line: Line,
    /// Those that the search decides on.
    pub open: Vec<usize>,
    /// For each option, those that it cannot be bought with.
    excluded: Vec<OptionSet>,
    ladders: OnceLock<Vec<OptionSet>>,
}

/// The time that each station needs for a good part of the line, when nothing waits.
fn loads(line: &Line) -> Vec<f64> {
    let rates = line.rates_at_ceiling();
    let each = line.stations.iter().zip(&rates.cycles);
    each.map(|(station, cycles)| cycles / rates.throughput / station.capacity())
        .collect()
}

impl<'a> Catalogue<'a> {
    pub fn of(line: &'a Line) -> Self {
        let all = 0..line.upgrades.len();
        let rivals = |own: usize| {
            let excludes = |&other: &usize| line.upgrades[own].excludes(&line.upgrades[other]);
            all.clone()
                .filter(|&other| other != own)
                .filter(excludes)
                .collect()
        };
        let excluded: Vec<OptionSet> = all.clone().map(rivals).collect();
        let forced = line.upgrades_marked(Buy::Yes);
        let auto = line.upgrades_marked(Buy::Auto).iter();
        let is_idle = |upgrade: usize| {
            (line.with_option_set(OptionSet::only(upgrade)))
                .is_ok_and(|it| it.adds_nothing_to(line))
        };
        Self {
            line,
            forced,
            least_line: line
                .with_option_set(forced)
                .unwrap_or_else(|_| line.clone()),
            open: auto
                .filter(|&it| !excluded[it].shares_any(forced) && !is_idle(it))
                .collect(),
            excluded,
            ladders: OnceLock::new(),
        }
    }

    /// Without an option that it has, or else with it in the place of any that it excludes.
    pub fn toggled(&self, option_set: OptionSet, upgrade: usize) -> OptionSet {
        if option_set.has(upgrade) {
            option_set.without(OptionSet::only(upgrade))
        } else {
            option_set.without(self.excluded[upgrade]).with(upgrade)
        }
    }

    pub fn neighbours(&self, option_set: OptionSet) -> impl Iterator<Item = OptionSet> {
        self.open
            .iter()
            .map(move |&upgrade| self.toggled(option_set, upgrade))
    }

    /// Every set that costs no more than this. `None` where there are more than `most`.
    pub fn all_within(&self, budget: u64, most: usize) -> Option<Vec<OptionSet>> {
        let mut all = vec![self.forced];
        for &upgrade in &self.open {
            let grown = all
                .iter()
                .filter(|option_set| !option_set.shares_any(self.excluded[upgrade]));
            let grown = grown.map(|option_set| option_set.with(upgrade));
            let grown: Vec<OptionSet> = grown
                .filter(|&it| self.line.price_of(it) <= budget)
                .collect();
            all.extend(grown);
            if all.len() > most {
                return None;
            }
        }
        Some(all)
    }

    /// Ever dearer sets, each with the option that lightens the busiest stations most for its price.
    /// They find the options that gain nothing alone, as at two equal bottlenecks.
    pub fn ladders(&self) -> &[OptionSet] {
        self.ladders.get_or_init(|| {
            SHARPNESSES
                .into_iter()
                .flat_map(|it| self.ladder(it))
                .collect()
        })
    }

    fn ladder(&self, sharpness: i32) -> Vec<OptionSet> {
        let today = self.line.ceiling();
        let strain = |option_set: OptionSet| -> Option<f64> {
            let loads = loads(&self.line.with_option_set(option_set).ok()?);
            Some(
                loads
                    .iter()
                    .map(|load| (load * today).powi(sharpness))
                    .sum(),
            )
        };
        let climb = |&from: &OptionSet| {
            let before = strain(from)?;
            let worth = |to: OptionSet| {
                let dearer = self
                    .line
                    .price_of(to)
                    .saturating_sub(self.line.price_of(from));
                let relief = before - strain(to)?;
                (relief > 0.0).then_some((relief / dearer as f64, to))
            };
            let larger = self
                .neighbours(from)
                .filter(|to| !to.without(from).is_empty());
            let best = larger.filter_map(worth).max_by(|a, b| a.0.total_cmp(&b.0));
            best.map(|(_, to)| to)
        };
        let rungs = std::iter::successors(Some(self.forced), climb);
        rungs.skip(1).take(self.open.len()).collect()
    }
}
