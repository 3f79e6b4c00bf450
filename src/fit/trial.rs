//! A fitted line's forecast for days that its fit never saw, beside what the plant then made.

use jiff::civil::Date;

use super::estimate::quantile;
use super::history::{Day, Made};
use crate::cancel::Cancel;
use crate::evaluate::delivery;
use crate::figures::{Failure, OutputFigures, Performance, Settings};
use crate::line::{Demand, Line};

/// A day that ran for less than this share of the usual one is no whole day.
const WHOLE: f64 = 0.8;

#[derive(Clone, Debug, PartialEq)]
pub struct Trial {
    pub from: Date,
    pub to: Date,
    /// The seconds that the line ran on the usual one of those days.
    pub day: f64,
    /// Good parts in such a day.
    pub forecast: OutputFigures,
    /// What the plant made on each whole day, scaled to such a day. Empty where the logs do not show it.
    pub made: Vec<f64>,
}

impl Trial {
    /// `made` has the plant's good parts on each of the `days`, or is empty. `None` if the line ran
    /// on none.
    pub fn of(
        line: &Line,
        model: &Performance,
        days: &[Day],
        made: &[Made],
        settings: Settings,
        cancel: &Cancel,
    ) -> Result<Option<Self>, Failure> {
        let ran = Vec::from_iter(days.iter().filter(|it| it.running > 0.0));
        let Some((first, last)) = ran.first().zip(ran.last()) else {
            return Ok(None);
        };
        let lengths = made
            .iter()
            .map(|it| it.within)
            .chain(ran.iter().filter(|_| made.is_empty()).map(|it| it.running));
        let day = quantile(lengths.filter(|&it| it > 0.0), 0.5);
        let period = day / line.unit.map_or(1.0, |unit| unit.seconds());
        let mut line = line.clone();
        line.demand = Some(Demand {
            quota: (model.throughput * period).max(1.0),
            period,
            named: None,
            service: 0.95,
        });
        Ok(
            delivery(&line, model, None, settings, cancel)?.map(|it| Self {
                from: first.date,
                to: last.date,
                day,
                forecast: it.output,
                made: made
                    .iter()
                    .filter(|it| it.within >= WHOLE * day)
                    .map(|it| it.amount * day / it.within)
                    .collect(),
            }),
        )
    }

    pub fn mean_made(&self) -> Option<f64> {
        (!self.made.is_empty()).then(|| self.made.iter().sum::<f64>() / self.made.len() as f64)
    }

    /// How many days fell between the forecast's 5% and its 95%.
    pub fn days_within(&self) -> usize {
        let range = f64::from(self.forecast.p5) - 0.5..f64::from(self.forecast.p95) + 0.5;
        self.made.iter().filter(|made| range.contains(made)).count()
    }
}
