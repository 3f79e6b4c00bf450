//! What tidied logs say of a plant. Times are in seconds, with unscheduled time taken out.

use jiff::civil::Date;

#[derive(Clone, Copy, Debug)]
pub struct Stoppage {
    /// An index into [`History::reasons`].
    pub reason: u32,
    pub length: f64,
    /// An index into [`History::days`].
    pub day: Option<u16>,
    /// When it began, if the log gives times of day.
    pub start: Option<f64>,
    /// The time that its machine worked since its last stop of any kind, where that is known.
    pub worked_before: Option<f64>,
}

/// A day of the plant's calendar.
#[derive(Clone, Debug, PartialEq)]
pub struct Day {
    pub date: Date,
    /// The time that the line ran in it.
    pub running: f64,
}

/// One station in logs of stops or states. Times are summed over its machines.
#[derive(Clone, Debug, Default)]
pub struct Stoppages {
    pub stops: Vec<Stoppage>,
    /// All the time that the logs cover.
    pub running: f64,
    /// Work that a log tells from waiting.
    pub worked: f64,
    /// Time in which a machine was up, and either worked or waited.
    pub up: f64,
    /// The running time of each day.
    pub by_day: Vec<f64>,
}

/// What the logs of stops say of the time of a visit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logged {
    Nothing,
    NoStop,
    Stop,
}

/// One part or lot at one station.
#[derive(Clone, Copy, Debug)]
pub struct Visit {
    pub part: u64,
    pub start: f64,
    pub end: f64,
    /// The line's parts in it.
    pub pieces: f32,
    pub station: u16,
    /// An index into [`History::products`], or 0 where there are none.
    pub product: u16,
    /// The day on which it ended.
    pub day: Option<u16>,
    pub logged: Logged,
    /// Unscheduled time was taken out of it, which is seldom known to the second.
    pub is_cut: bool,
}

impl Visit {
    pub fn length(&self) -> f64 {
        self.end - self.start
    }
}

#[derive(Clone, Debug, Default)]
pub struct Scans {
    /// By part, and then by start.
    pub visits: Vec<Visit>,
    /// The step of the clock that timed them.
    pub tick: f64,
}

impl Scans {
    /// The same part's visit after this one.
    pub fn after(&self, index: usize) -> Option<&Visit> {
        let part = self.visits[index].part;
        self.visits.get(index + 1).filter(|next| next.part == part)
    }

    /// The same part's visit before this one.
    pub fn before(&self, index: usize) -> Option<&Visit> {
        self.visits[..index]
            .last()
            .filter(|last| last.part == self.visits[index].part)
    }

    /// The indices of each station's visits, by their start.
    pub fn by_station(&self, stations: usize) -> Vec<Vec<usize>> {
        let mut each = vec![Vec::new(); stations];
        for (index, visit) in self.visits.iter().enumerate() {
            each[usize::from(visit.station)].push(index);
        }
        for indices in &mut each {
            indices.sort_unstable_by(|&a, &b| {
                let [a, b] = [a, b].map(|index| &self.visits[index]);
                a.start.total_cmp(&b.start).then(a.end.total_cmp(&b.end))
            });
        }
        each
    }
}

/// How a log shows what a station did, the surest last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Counted {
    /// Time at work, which the line's cycle turns into parts.
    WorkingTime,
    /// Good parts, by the machine's own counter.
    Counter,
    Scans,
}

/// Parts, or seconds at work, and the time in which they came about.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Made {
    pub amount: f64,
    pub within: f64,
}

#[derive(Clone, Debug)]
pub struct Count {
    pub station: usize,
    pub by: Counted,
    pub made: Made,
    pub by_day: Vec<Made>,
    /// Most of its parts are scanned nowhere after it.
    pub is_last: bool,
}

#[derive(Clone, Debug, Default)]
pub struct History {
    /// The empty one is that of stops with no reason.
    pub reasons: Vec<String>,
    /// For each station, if a log of stops or states names it.
    pub stations: Vec<Option<Stoppages>>,
    pub scans: Scans,
    pub counts: Vec<Count>,
    /// Empty for logs with no dates.
    pub days: Vec<Day>,
    /// Empty for a line of one kind of part.
    pub products: Vec<String>,
}

impl History {
    /// Adds what the scans show of each station's output to the counts.
    pub fn count_scans(&mut self) {
        let scans = &self.scans;
        for (station, indices) in scans.by_station(self.stations.len()).iter().enumerate() {
            let visits = || indices.iter().map(|&index| &scans.visits[index]);
            let first = visits().next().map_or(0.0, |visit| visit.start);
            let within = visits().fold(first, |last, visit| last.max(visit.end)) - first;
            let mut by_day = Vec::from_iter(self.days.iter().map(|day| Made {
                amount: 0.0,
                within: day.running,
            }));
            for visit in visits() {
                visit
                    .day
                    .into_iter()
                    .for_each(|day| by_day[usize::from(day)].amount += f64::from(visit.pieces));
            }
            let amount = visits().map(|visit| f64::from(visit.pieces)).sum();
            let is_last = 2 * indices
                .iter()
                .filter(|&&index| scans.after(index).is_none())
                .count()
                > indices.len();
            self.counts.extend((within > 0.0).then_some(Count {
                station,
                by: Counted::Scans,
                made: Made { amount, within },
                by_day,
                is_last,
            }));
        }
    }
}
