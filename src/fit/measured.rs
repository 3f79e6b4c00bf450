//! All that the logs say of each station, before it is known how much of its time it worked.

use super::changeovers::Changeover;
use super::cycles::{self, CycleFit, Cycles, Setting};
use super::handovers::{self, IndexTime};
use super::history::{History, Logged, Visit};
use super::holding::Cues;
use super::stops::{self, Kind, Reason};
use crate::line::{CHANGEOVER_NAME, Line, Section};

/// Two logs are of one spell if each covers this share of the other.
const SAME_SPELL: f64 = 0.8;

/// Times are in seconds, summed over the station's machines.
pub struct Measured {
    pub running: f64,
    pub worked: f64,
    /// Time in which it was up, and either worked or waited.
    pub up: f64,
    pub by_day: Vec<f64>,
    pub cycle: Option<CycleFit>,
    pub kinds: Vec<Kind>,
}

/// The stops of a station that an option changes.
pub fn priced_stops(line: &Line, station: usize) -> impl Iterator<Item = usize> {
    (0..line.stations[station].stops.len()).filter(move |&stop| {
        let mut subjects = line.upgrades.iter().map(|upgrade| upgrade.subject);
        subjects.any(|subject| subject == Section::Stop { station, stop })
    })
}

struct Floor<'a> {
    line: &'a Line,
    history: &'a History,
    cues: Cues<'a>,
    freed: Vec<f64>,
}

impl Floor<'_> {
    /// `set_up` are the visits that may hold a changeover, by their places among the scans.
    fn cycles(&self, index: usize, indices: &[usize], set_up: &[usize]) -> Option<Cycles> {
        let (history, station) = (self.history, &self.line.stations[index]);
        let setting = Setting {
            machines: station.machines as usize,
            takes: station.takes,
            tick: history.scans.tick,
            has_stops: history.stations[index].is_some(),
            days: history.days.len(),
        };
        let mut by_product = vec![Vec::new(); history.products.len().max(1)];
        indices
            .iter()
            .for_each(|&at| by_product[usize::from(history.scans.visits[at].product)].push(at));
        let visit = |&at: &usize| match set_up.binary_search(&at) {
            Ok(_) => Visit {
                logged: Logged::Stop,
                ..history.scans.visits[at]
            },
            Err(_) => history.scans.visits[at],
        };
        // A visit is slow or quick only among those of its own product.
        let mut visits = Vec::from_iter(
            by_product
                .iter()
                .flat_map(|own| own.iter().map(visit).zip(self.cues.held(own))),
        );
        if station.takes > 1 {
            visits.sort_by(|a, b| a.0.start.total_cmp(&b.0.start));
            visits.dedup_by(|a, b| a.0.start == b.0.start);
        }
        let were_queued = station.takes == 1 && cycles::leave_out_queueing(&mut visits, setting);
        let mut cycles = match history.products.len() {
            0 => cycles::of_visits(visits, setting),
            count => {
                let mut each = vec![Vec::new(); count];
                visits
                    .into_iter()
                    .for_each(|it| each[usize::from(it.0.product)].push(it));
                Cycles::of_products(
                    each.into_iter()
                        .map(|own| cycles::of_visits(own, setting))
                        .collect(),
                )
            }
        }?;
        cycles.fit.were_queued = were_queued;
        Some(cycles)
    }

    fn station(&self, index: usize, indices: &[usize]) -> Option<Measured> {
        let (history, station) = (self.history, &self.line.stations[index]);
        let (scans, logged) = (&history.scans, history.stations[index].as_ref());
        let is_alone = station.machines == 1 && station.takes == 1;
        let handovers = handovers::all(scans, if is_alone { indices } else { &[] }, &self.freed);
        let priced = Vec::from_iter(
            priced_stops(self.line, index).map(|stop| station.stops[stop].name.as_str()),
        );
        let mut kinds = logged.map_or_else(Vec::new, |it| {
            stops::kinds(&it.stops, &history.reasons, &priced, &handovers)
        });
        let lacks_changeover =
            !station.changes_over() && kinds.iter().all(|it| it.changeover.is_none());
        let delays = lacks_changeover
            .then(|| Changeover::of_delays(&handovers, scans.tick))
            .flatten();
        let mut set_up = Vec::from_iter(
            handovers
                .iter()
                .filter(|it| delays.is_some() && it.is_a_change())
                .map(|it| it.index),
        );
        set_up.sort_unstable();
        let mut cycles = self.cycles(index, indices, &set_up);
        let visits = || indices.iter().map(|&at| &scans.visits[at]);
        let cycle_count =
            visits().map(|it| f64::from(it.pieces)).sum::<f64>() / f64::from(station.takes);
        let is_by_machine = station.operator.is_none() && station.load + station.unload == 0.0;
        if let Some(cycles) = cycles
            .as_mut()
            .filter(|_| is_by_machine && visits().all(|it| it.pieces == 1.0))
        {
            cycles.fit.index_time = IndexTime::of(&handovers, cycles.fit.mean.value, scans.tick);
            let added = cycles
                .fit
                .index_time
                .filter(|it| it.is_counted)
                .map_or(0.0, |it| it.seconds);
            cycles.fit.lengthen(added);
            cycles.worked += added * cycle_count;
        }
        kinds.extend(cycles.as_mut().and_then(|it| it.stops.take()));
        kinds.extend(delays.map(|it| Kind {
            changeover: Some(it.clone()),
            ..Kind::new(
                Reason::Named(CHANGEOVER_NAME.into()),
                it.lengths,
                Vec::new(),
            )
        }));

        let first = visits().next().map_or(0.0, |it| it.start);
        let machines = f64::from(station.machines);
        let scanned = (visits().fold(first, |last, it| last.max(it.end)) - first) * machines;
        let Some(logged) = logged else {
            let Cycles { fit, worked, .. } = cycles?;
            let by_day = history
                .days
                .iter()
                .map(|day| day.running * machines)
                .collect();
            return Some(Measured {
                running: scanned,
                worked,
                up: 0.0,
                by_day,
                cycle: Some(fit),
                kinds,
            });
        };
        // Scans of the same spell show how much of the time up was work.
        let covered = visits().filter(|it| it.logged != Logged::Nothing).count();
        let is_same_spell = covered as f64 >= SAME_SPELL * indices.len() as f64
            && scanned >= SAME_SPELL * logged.running;
        let cycle = cycles.map(|it| it.fit);
        let by_scans = cycle
            .as_ref()
            .filter(|_| is_same_spell && logged.up > 0.0)
            .map(|it| it.mean.value * cycle_count * logged.running / scanned);
        Some(Measured {
            running: logged.running,
            worked: by_scans.unwrap_or(logged.worked),
            up: if by_scans.is_some() { 0.0 } else { logged.up },
            by_day: logged.by_day.clone(),
            cycle,
            kinds,
        })
    }
}

/// `None` for a station that no log names.
pub fn measure(line: &Line, history: &History) -> Vec<Option<Measured>> {
    let by_station = history.scans.by_station(line.stations.len());
    let floor = Floor {
        line,
        history,
        cues: Cues::of(&history.scans, line.stations.len()),
        freed: handovers::freed(&history.scans, &by_station),
    };
    Vec::from_iter(
        by_station
            .iter()
            .enumerate()
            .map(|(index, indices)| floor.station(index, indices)),
    )
}
