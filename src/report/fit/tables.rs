//! A fit's tables, and the document and the workbook that they make.

use super::json::json;
use super::summary::FitReport;
use super::words::{basis_name, hours_text, interval_text, reason_name, seconds_text};
use crate::fit::{Estimate, StationFit, StopFit, WorkBasis};
use crate::line::TimeUnit;
use crate::line::text::first_chars;
use crate::ordering::Order;
use crate::report::document::workbook::{Tab, Workbook};
use crate::report::document::{
    Block, Document, Face, Format, KeyFigures, Prose, Segment, Table, Value,
};
use crate::report::forms::{Report, to_json};
use crate::report::numbers::figure;
use crate::report::terms::Activity;

/// A longer reason would push the figures off a screen of 80 columns.
const REASON_CHARACTERS: usize = 20;
const RELEASED: &str = "station,stop,count,time_lost,mtbf,mtbf_low,mtbf_high,mttr,mttr_low,\
    mttr_high,repair_scv,mean,mean_low,mean_high,scv,running_time,working_time,\
    working_time_method,model_throughput,plant_throughput,time_unit";

/// A station, or one kind of stop at it.
#[derive(Clone, Copy)]
struct FitRow<'a> {
    station: &'a str,
    fit: &'a StationFit,
    stop: Option<&'a StopFit>,
}

impl FitRow<'_> {
    /// A row for each of the station's kinds of stop.
    fn stops(self) -> impl Iterator<Item = Self> {
        (self.fit.stops.iter().map(Some)).map(move |stop| Self { stop, ..self })
    }

    /// The time that its kind of stop cost, as a share of the station's running time.
    fn share_lost(&self) -> f64 {
        self.stop.map_or(0.0, |stop| stop.lost / self.fit.running)
    }
}

impl FitReport {
    /// The logs, and the model's throughput beside the plant's.
    pub fn key_figures(&self) -> KeyFigures {
        let mut all = KeyFigures::default();
        all.add_each("Log", self.logs.iter().map(|log| log.in_words()));
        all.add("Model", self.model());
        all.add_each("Range", self.range());
        all.add("Plant", self.plant());
        all.add_each("Difference", self.verdict());
        self.over_time.add_trial(&mut all);
        all
    }

    /// The time that each kind of stop cost, the costliest first.
    pub fn lost_time(&self) -> Table {
        let mut rows = Vec::from_iter(self.station_rows().into_iter().flat_map(FitRow::stops));
        rows.order_by(|a, b| b.share_lost().total_cmp(&a.share_lost()));
        let mut table = Table::over(&rows).names(2);
        table.shown("Station", |it| it.station);
        table.shown("Reason", |it| Some(reason_name(&it.stop?.reason)));
        table.shown("Stops", |it| Some(it.stop?.count));
        table.shown("Lost", |it| Some(hours_text(it.stop?.lost)));
        table.shown("Share", |it| Format::Share.of(it.share_lost()));
        table.shown("of running time", |it| {
            let (activity, share) = (Activity::Down, it.share_lost() / rows[0].share_lost());
            Value::Bar(Segment { activity, share })
        });
        table.finish()
    }

    fn station_rows(&self) -> Vec<FitRow<'_>> {
        Vec::from_iter(self.stations().map(|(station, fit)| FitRow {
            station: &station.name,
            fit,
            stop: None,
        }))
    }

    /// Each station's running and working time, and what it lost.
    fn hours(&self) -> Table {
        let rows = self.station_rows();
        let mut table = Table::over(&rows).names(1);
        table.shown("Station", |it| it.station);
        table.shown("Running", |it| hours_text(it.fit.running));
        table.shown("Working", |it| match it.fit.basis {
            WorkBasis::Simulated => format!("~{}", hours_text(it.fit.worked)),
            WorkBasis::Logged => hours_text(it.fit.worked),
        });
        table.shown("Stops", |it| it.fit.count());
        table.shown("Lost", |it| hours_text(it.fit.lost()));
        table.shown("Share", |it| {
            Format::Share.of(it.fit.lost() / it.fit.running)
        });
        table.finish()
    }

    /// The cycle of each station whose visits were logged.
    fn cycles(&self) -> Table {
        let mut rows = Vec::new();
        for (station, cycle) in self
            .stations()
            .filter_map(|(it, fit)| Some((it, fit.cycle.as_ref()?)))
        {
            rows.push((station.name.clone(), cycle));
            rows.extend(
                self.products
                    .iter()
                    .zip(&cycle.by_product)
                    .filter_map(|(name, own)| Some((format!("  {name}"), own.as_ref()?))),
            );
        }
        let mut table = Table::over(&rows).names(1);
        table.shown("Station", |(name, _)| name);
        table.shown("Visits", |(_, cycle)| cycle.visits);
        table.shown("Cycle", |(_, cycle)| seconds_text(cycle.mean.value));
        table.shown("Range", |(_, cycle)| interval_text(cycle.mean));
        table.shown("Variability", |(_, cycle)| figure(cycle.scv, 2));
        table.finish()
    }

    /// The products that the line got from the log.
    fn lots(&self) -> Table {
        let is_in_turn = self.mix.as_ref().is_some_and(|it| !it.sequence.is_empty());
        let mut table = Table::over(self.mix.as_ref().map_or(&[][..], |it| &it.products)).names(1);
        table.shown("Product", |it| &it.name);
        table.shown("Parts", |it| it.parts);
        table.shown("Share", |it| Format::Share.of(it.share));
        table.shown("Lot", |it| it.lot);
        table.shown(
            "Order",
            |_| if is_in_turn { "in turn" } else { "by chance" },
        );
        table.finish()
    }

    /// All the tables of the fit itself, each with its title. Any may be empty.
    pub fn tables(&self, face: Face) -> [(&'static str, Table); 6] {
        [
            ("Stations", self.hours()),
            ("Products", self.lots()),
            ("Cycles", self.cycles()),
            ("Stops", self.stops(face)),
            ("Periods", self.over_time.outputs(&self.line)),
            (
                "Stations in each period",
                self.over_time.stations(&self.line),
            ),
        ]
    }

    /// Each kind of stop, under a row with its station's name.
    fn stops(&self, face: Face) -> Table {
        let mut stations = self.station_rows();
        stations.retain(|it| !it.fit.stops.is_empty());
        let rows = (stations.into_iter()).flat_map(|it| [it].into_iter().chain(it.stops()));
        let rows = Vec::from_iter(rows);
        // The unit stands in the column before.
        let range = |estimate| interval_text(estimate).split(' ').next().map(String::from);
        let mut table = Table::over(&rows).names(1);
        table.shown("Reason", |it| {
            match it.stop.map(|it| reason_name(&it.reason)) {
                None => it.station.into(),
                Some(reason)
                    if face != Face::Page && reason.chars().count() > REASON_CHARACTERS =>
                {
                    format!("  {}~", first_chars(reason, REASON_CHARACTERS))
                }
                Some(reason) => format!("  {reason}"),
            }
        });
        table.shown("Stops", |it| Some(it.stop?.count));
        // A changeover comes with the plan, and has no time between failures.
        table.shown("MTBF", |it| {
            Some(match it.stop?.changeover {
                Some(_) => "by product".into(),
                None => seconds_text(it.stop?.mtbf.value),
            })
        });
        table.shown("Range", |it| {
            range(it.stop.filter(|it| it.changeover.is_none())?.mtbf)
        });
        table.shown("MTTR", |it| Some(seconds_text(it.stop?.mttr.value)));
        table.shown("Range", |it| range(it.stop?.mttr));
        table.shown("Variab.", |it| {
            Some(figure(it.stop?.scv, 2) + if it.stop?.is_scv_measured { "" } else { "?" })
        });
        table.finish()
    }

    /// A row for each kind of stop, or one for a station that has none, in the line's unit of time.
    fn kinds(&self) -> Table {
        let mut rows = Vec::new();
        for station in self.station_rows() {
            rows.extend((station.stops()).chain(station.fit.stops.is_empty().then_some(station)));
        }
        let (scale, rate) = (self.per_second(), Format::Rate(self.line.unit));
        let mut table = Table::over(&rows);
        table.data("station", |it| it.station);
        table.data("stop", |it| Some(reason_name(&it.stop?.reason)));
        table.data("count", |it| it.stop.map_or(0, |stop| stop.count));
        table.data("time_lost", |it| it.stop.map_or(0.0, |it| it.lost * scale));
        let mut estimate = |key: &str, of: fn(&FitRow) -> Option<Estimate>| {
            let of = |row| Some(of(row)?.scaled(scale));
            table.data(key, |it| Some(of(it)?.value));
            table.data(&format!("{key}_low"), |it| Some(of(it)?.low));
            table.data(&format!("{key}_high"), |it| Some(of(it)?.high));
        };
        estimate("mtbf", |it| Some(it.stop?.mtbf));
        estimate("mttr", |it| Some(it.stop?.mttr));
        estimate("mean", |it| Some(it.fit.cycle.as_ref()?.mean));
        table.data("repair_scv", |it| Some(it.stop?.scv));
        table.data("scv", |it| Some(it.fit.cycle.as_ref()?.scv));
        table.data("running_time", |it| it.fit.running * scale);
        table.data("working_time", |it| it.fit.worked * scale);
        table.data("working_time_method", |it| basis_name(it.fit.basis));
        let plant = self.check.plant.map(|plant| plant.throughput);
        table.data("model_throughput", |_| rate.of(self.check.model.throughput));
        table.data("plant_throughput", |_| rate.of(plant));
        table.data("time_unit", |_| self.line.unit.map(TimeUnit::symbol));
        if rows
            .iter()
            .any(|it| it.stop.is_some_and(|it| it.gap_scv.is_some()))
        {
            table.data("mtbf_scv", |it| it.stop?.gap_scv);
        }
        table.released(RELEASED).finish()
    }
}

impl Report for FitReport {
    fn document(&self, face: Face) -> Document {
        let mut document = Document::new("Fit to the logs", self.line.name.as_deref());
        // Beside text, the warnings and the notes go to standard error.
        let is_page = face == Face::Page;
        if is_page {
            let lead = Prose::of(&format!("Fitted to {}, the line gives ", self.headline()));
            document.push(Block::Lead(lead.strong(&self.model()).plain(".")));
            self.warnings().iter().for_each(|it| document.warning(it));
        }
        document.push(Block::KeyFigures(self.key_figures()));
        let lost_time = self.lost_time();
        if is_page && !lost_time.is_empty() {
            document.heading("Lost time by reason");
            document.table(lost_time);
        }
        document.heading("The fit");
        self.tables(face)
            .into_iter()
            .for_each(|(title, table)| document.optional_table(title, table));
        document.note(&self.method());
        if is_page {
            document.heading("How the logs were read");
            let notes = self.notes.iter().map(|note| Prose::of(note));
            document.push(Block::List(notes.collect()));
        }
        document
    }

    fn table(&self) -> Table {
        match self.over_time.periods {
            Some(_) => self.over_time.stations(&self.line),
            None => self.kinds(),
        }
    }

    fn json(&self) -> serde_json::Result<String> {
        to_json(&json(self))
    }

    fn workbook(&self) -> Workbook {
        let mut figures = self.key_figures();
        figures.add_each("Warning", self.warnings());
        figures.add_each("Note", &self.notes);
        let mut check = Table::over(figures.all());
        check.data("", |it| &it.label);
        check.data("fit", |it| &it.text);
        let check = Tab::of_results("Check", check.finish());
        let mut tabs = vec![check, Tab::of_results("Fit", self.kinds())];
        tabs.extend(
            Some(Tab::of_results(
                "Periods",
                self.over_time.stations(&self.line),
            ))
            .filter(|it| !it.is_empty()),
        );
        Workbook {
            tabs,
            charts: Vec::new(),
        }
    }
}
