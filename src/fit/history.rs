//! What tidied logs say of a plant. Times are in seconds, with unscheduled time taken out.

#[derive(Clone, Copy, Debug)]
pub struct Stoppage {
    /// An index into [`History::reasons`].
    pub reason: u32,
    pub length: f64,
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

#[derive(Clone, Copy, Debug)]
pub struct Count {
    pub station: usize,
    pub by: Counted,
    /// Of parts, or of seconds at work.
    pub amount: f64,
    pub within: f64,
}

#[derive(Clone, Debug, Default)]
pub struct History {
    /// The empty one is that of stops with no reason.
    pub reasons: Vec<String>,
    /// For each station, if a log of stops or states names it.
    pub stations: Vec<Option<Stoppages>>,
    pub scans: Scans,
    pub counts: Vec<Count>,
}
