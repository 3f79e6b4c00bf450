//! What a year of a line's output is worth.

use super::{Accounts, HOUR, Invalid, Key, Line, Values};

/// The weeks that a line with shifts is taken to work in a year.
const WEEKS_A_YEAR: f64 = 48.0;

/// What a year of a line is worth, given its throughput and its WIP.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Earnings {
    /// The margin on a year of one part in each unit of time.
    pub per_throughput: f64,
    /// The quota's rate, above which parts earn nothing.
    pub most_sold: f64,
    pub wip_cost: f64,
    pub years: f64,
}

impl Earnings {
    pub fn yearly(self, throughput: f64, wip: f64) -> f64 {
        self.per_throughput * throughput.min(self.most_sold) - self.wip_cost * wip
    }
}

impl Line {
    /// The `[money]` table.
    pub(crate) fn read_accounts(&self, values: &Values) -> Result<Accounts, Invalid> {
        let margin = values.optional(Key::Margin)?;
        let products = &self.mix.products;
        if margin.is_none()
            && (products.is_empty() || products.iter().any(|it| it.margin.is_none()))
        {
            let or_each = if products.is_empty() {
                ""
            } else {
                ", here or to each product"
            };
            return Err(Invalid::new(
                Key::Margin,
                format!("nothing says what a good part earns; add `margin`{or_each}"),
            ));
        }
        if self.unit.is_none() {
            let reason =
                "the line's times have no unit, so a year has no length; give it a `time_unit`";
            return Err(Invalid::new(Key::Margin, reason));
        }
        let of_shifts = self
            .has_shifts()
            .then(|| WEEKS_A_YEAR * self.hours.seconds() / HOUR);
        let unknown =
            "the line has no `shifts`, so a year has no length; add `hours_a_year`, such as 3800";
        Ok(Accounts {
            currency: values.name(Key::Currency),
            margin,
            wip_cost: values.number(Key::WipCost)?,
            hours: values
                .optional(Key::HoursAYear)?
                .or(of_shifts)
                .ok_or(Invalid::new(Key::HoursAYear, unknown))?,
            years: values.number(Key::Years)?,
        })
    }

    /// Its working time in a year, in its unit of time. `None` with neither `[money]` nor shifts.
    pub(crate) fn time_in_a_year(&self) -> Option<f64> {
        let given = self.accounts.as_ref().map(|it| it.hours * HOUR);
        let seconds = given.or(self
            .has_shifts()
            .then(|| WEEKS_A_YEAR * self.hours.seconds()))?;
        Some(seconds / self.unit?.seconds())
    }

    /// Each product's good parts, in proportion. They are worked out and not counted, since the noise of a drawn
    /// mix would swamp a small gain.
    fn good_parts_by_product(&self) -> Vec<f64> {
        let cycles = self.rates_at_ceiling().cycles;
        let leaving = |index: usize, product: usize| {
            let station = &self.stations[index];
            let ways = self.layout.route_of(index, product).ways.iter();
            let out: f64 = ways
                .filter(|way| way.to.is_none())
                .map(|way| way.share)
                .sum();
            let made = cycles[index] * station.duty.shares[product] * f64::from(station.makes);
            made * (1.0 - station.operation(Some(product)).scrap) * out
        };
        let of_product = |product| {
            (0..self.stations.len())
                .map(|index| leaving(index, product))
                .sum()
        };
        (0..self.mix.products.len()).map(of_product).collect()
    }

    /// What a good part earns on average. `None` without `[money]`.
    pub(crate) fn mean_margin(&self) -> Option<f64> {
        let usual = self.accounts.as_ref()?.margin.unwrap_or(0.0);
        if self.mix.products.iter().all(|it| it.margin.is_none()) {
            return Some(usual);
        }
        let parts = self.good_parts_by_product();
        let earned = self
            .mix
            .products
            .iter()
            .zip(&parts)
            .map(|(it, parts)| it.margin.unwrap_or(usual) * parts);
        Some(earned.sum::<f64>() / parts.iter().sum::<f64>().max(f64::MIN_POSITIVE))
    }

    /// `None` without `[money]`.
    pub(crate) fn earnings(&self) -> Option<Earnings> {
        let accounts = self.accounts.as_ref()?;
        Some(Earnings {
            per_throughput: self.mean_margin()? * self.time_in_a_year()?,
            most_sold: self.demand.map_or(f64::INFINITY, |it| it.rate()),
            wip_cost: accounts.wip_cost,
            years: accounts.years,
        })
    }
}
