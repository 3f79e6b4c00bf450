//! What a fit says over time: its periods, what changed, and its test on days that it never saw.

use serde_json::{Value, json};

use super::words::{hours_text, reason_name, seconds_text};
use crate::fit::Trial;
use crate::fit::trends::{PeriodFit, Shifted, StationPeriod};
use crate::line::text::{counted, excerpt, grouped};
use crate::line::{Key, Line};
use crate::report::document::{Format, KeyFigures, Table};
use crate::report::numbers::{change, show_rate};

#[derive(Clone, Debug, Default)]
pub struct OverTime {
    /// `None` unless they are asked for.
    pub periods: Option<Vec<PeriodFit>>,
    pub changes: Vec<Shifted>,
    pub trial: Option<Trial>,
}

/// The line's units of time in a second.
pub(super) fn per_second(line: &Line) -> f64 {
    line.unit.map_or(1.0, |unit| unit.seconds().recip())
}

fn throughput(line: &Line, period: &PeriodFit) -> Option<f64> {
    period
        .made
        .map(|it| it.amount / it.within / per_second(line))
}

fn mttr(station: &StationPeriod) -> Option<f64> {
    (station.count > 0).then(|| station.lost / station.count as f64)
}

impl OverTime {
    pub(super) fn warnings<'a>(&'a self, line: &'a Line) -> impl Iterator<Item = String> + 'a {
        self.changes.iter().map(
            |Shifted {
                 station,
                 stop,
                 key,
                 from,
                 before,
                 after,
             }| {
                let station = excerpt(&line.stations[*station].name);
                let stop = excerpt(stop.as_ref().map_or("", reason_name));
                let what = match key {
                    Key::Mtbf => format!("the time between `{stop}` stops at `{station}`"),
                    Key::Mttr => format!("the length of `{stop}` stops at `{station}`"),
                    _ => format!("the cycle of `{station}`"),
                };
                format!(
                    "{what} changed from {} to {} on about {from}, and the fit \
                     is an average over both; --from {from} fits the line as it is now",
                    seconds_text(*before),
                    seconds_text(*after)
                )
            },
        )
    }

    pub(super) fn add_trial(&self, figures: &mut KeyFigures) {
        let Some(trial) = &self.trial else { return };
        let whole = |parts: f64| grouped(parts.round() as u64);
        let (forecast, day) = (&trial.forecast, hours_text(trial.day));
        figures.add(
            "Tested on",
            format!("{} to {}, which the fit never saw", trial.from, trial.to),
        );
        figures.add(
            "Forecast",
            format!(
                "{} in a day of {day}, and {} to {} on 9 days in 10 (simulated)",
                whole(forecast.mean),
                grouped(forecast.p5.into()),
                grouped(forecast.p95.into())
            ),
        );
        figures.add(
            "Then made",
            trial.mean_made().map_or(
                "the log does not show; compare your own counts".into(),
                |mean| {
                    format!(
                        "{} a day ({}), with {} of {} in that range",
                        whole(mean),
                        change(forecast.mean, mean),
                        trial.days_within(),
                        counted(trial.made.len() as u64, "day")
                    )
                },
            ),
        );
    }

    /// A row for each period, with what the whole line did.
    pub fn outputs(&self, line: &Line) -> Table {
        let mut table = Table::over(self.periods.as_deref().unwrap_or(&[])).names(2);
        table.shown("From", |it| it.from.to_string());
        table.shown("To", |it| it.to.to_string());
        table.shown("Running", |it| hours_text(it.running));
        table.shown("Stops", |it| {
            it.stations.iter().map(|it| it.count).sum::<u64>()
        });
        table.shown("Lost", |it| {
            hours_text(it.stations.iter().map(|it| it.lost).sum())
        });
        let is_hidden = self.periods.iter().flatten().all(|it| it.made.is_none());
        table
            .shown("Made", |it| Some(grouped(it.made?.amount.round() as u64)))
            .hide_if(is_hidden);
        table
            .shown("Throughput", |it| {
                Some(show_rate(line.unit, throughput(line, it)?))
            })
            .hide_if(is_hidden);
        table.finish()
    }

    /// A row for each station in each period. Machines get the line's unit of time.
    pub fn stations(&self, line: &Line) -> Table {
        let periods = self.periods.as_deref().unwrap_or(&[]);
        let count = periods.first().map_or(0, |it| it.stations.len());
        let rows = Vec::from_iter(
            (0..count).flat_map(|at| periods.iter().map(move |it| (it, &it.stations[at]))),
        );
        let time = |seconds: Option<f64>| {
            Format::Time(line.unit)
                .of(seconds.map(|it| it * per_second(line)))
                .or_dash()
        };
        let mut table = Table::over(&rows).names(2);
        table.column("station", "Station", |(_, it)| {
            &line.stations[it.station].name
        });
        table.column("from", "From", |(period, _)| period.from.to_string());
        table.data("to", |(period, _)| period.to.to_string());
        table.column("count", "Stops", |(_, it)| it.count);
        table.column("time_lost", "Lost", |(_, it)| time(Some(it.lost)));
        table.column("mtbf", "MTBF", |(_, it)| time(it.mtbf));
        table.column("mttr", "MTTR", |(_, it)| time(mttr(it)));
        table
            .column("mean", "Cycle", |(_, it)| time(it.cycle))
            .hide_if(rows.iter().all(|it| it.1.cycle.is_none()));
        table.data("plant_output", |(period, _)| {
            period.made.map(|it| it.amount)
        });
        table.data("plant_throughput", |(period, _)| {
            Format::Rate(line.unit).of(throughput(line, period))
        });
        table.finish()
    }

    /// The keys `periods`, `changes` and `test`.
    pub(super) fn json(&self, line: &Line) -> [Value; 3] {
        let time = |seconds: f64| seconds * per_second(line);
        let station = |it: &StationPeriod| {
            json!({
                "name": line.stations[it.station].name,
                "count": it.count,
                "time_lost": time(it.lost),
                "mtbf": it.mtbf.map(time),
                "mttr": mttr(it).map(time),
                "mean": it.cycle.map(time),
            })
        };
        let period = |it: &PeriodFit| {
            json!({
                "from": it.from.to_string(),
                "to": it.to.to_string(),
                "running_time": time(it.running),
                "output": it.made.map(|it| it.amount),
                "throughput": throughput(line, it),
                "stations": Vec::from_iter(it.stations.iter().map(station)),
            })
        };
        let changed = |it: &Shifted| {
            json!({
                "station": line.stations[it.station].name,
                "stop": it.stop.as_ref().map(reason_name),
                "key": it.key.name(),
                "from": it.from.to_string(),
                "before": time(it.before),
                "after": time(it.after),
            })
        };
        let trial = |it: &Trial| {
            json!({
                "from": it.from.to_string(),
                "to": it.to.to_string(),
                "day": time(it.day),
                "forecast": it.forecast,
                "plant_mean": it.mean_made(),
                "days": it.made.len(),
                "days_within": it.days_within(),
            })
        };
        [
            self.periods
                .as_ref()
                .map(|all| Value::from_iter(all.iter().map(period)))
                .into(),
            self.changes.iter().map(changed).collect(),
            self.trial.as_ref().map(trial).into(),
        ]
    }
}
