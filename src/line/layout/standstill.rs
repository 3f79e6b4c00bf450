//! Lines that can stop for good.
//!
//! A station is stuck if it is blocked on a full buffer whose taker is stuck, or starved at an empty
//! one whose senders are all stuck. A ring of blocked stations does not count, since people swap its
//! parts. So a standstill needs a feed, and is searched for from each station that has one.

use petgraph::unionfind::UnionFind;

use super::wiring::{Choice, Layout, Supply};
use crate::line::{BufferId, PerBuffer};

/// A search that takes more steps gives up. The simulator still notices a line that stops.
const MOST_STEPS: u32 = 2_000_000;

pub struct Standstill {
    /// A station that waits for one of its inputs.
    pub waiting: usize,
    /// One of its feeders.
    pub feeder: usize,
    /// A station that is blocked on one way of several.
    pub splitter: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
enum Reason {
    /// All of these are full.
    Blocked(Vec<BufferId>),
    Starved(BufferId),
}

/// A station that was given a reason, and how to take that back.
struct Guess {
    station: usize,
    /// Among the station's reasons.
    choice: usize,
    /// Where it stood among those that must be stuck, and how many of them there were.
    place: usize,
    listed: usize,
}

struct Search<'a> {
    layout: &'a Layout,
    senders: PerBuffer<Vec<usize>>,
    /// For each station, each way that it could be stuck.
    reasons: Vec<Vec<Reason>>,
    chosen: Vec<Option<usize>>,
    steps: u32,
}

fn reasons(layout: &Layout, station: usize, inputs: &[BufferId]) -> Vec<Reason> {
    let route = &layout.routes[station];
    // Neither the exit nor a part's own place is ever full.
    let can_fill: Vec<BufferId> = layout
        .targets(station)
        .filter(|to| to.0 != station)
        .collect();
    let mut reasons: Vec<Reason> = match route.choice {
        Choice::Drawn => can_fill
            .iter()
            .map(|&to| Reason::Blocked(vec![to]))
            .collect(),
        Choice::Roomiest if can_fill.len() == route.ways.len() => vec![Reason::Blocked(can_fill)],
        Choice::Roomiest => Vec::new(),
    };
    let can_empty = inputs
        .iter()
        .filter(|&&input| layout.supply[input] == Supply::Routes);
    reasons.extend(can_empty.map(|&input| Reason::Starved(input)));
    reasons
}

impl Search<'_> {
    fn reason(&self, station: usize) -> Option<&Reason> {
        self.chosen[station].map(|choice| &self.reasons[station][choice])
    }

    /// Whether following blocked stations from a buffer leads to `station`.
    fn closes_a_ring(&self, station: usize, mut full: BufferId) -> bool {
        loop {
            let taker = self.layout.taker[full];
            match self.reason(taker) {
                _ if taker == station => return true,
                Some(Reason::Blocked(next)) => full = next[0],
                _ => return false,
            }
        }
    }

    /// No buffer is both full and empty.
    fn fits(&self, station: usize, reason: &Reason) -> bool {
        match reason {
            Reason::Blocked(full) => {
                let is_empty = |&to: &BufferId| self.reason(self.layout.taker[to]) == Some(&Reason::Starved(to));
                !full.iter().any(is_empty) && !self.closes_a_ring(station, full[0])
            }
            Reason::Starved(empty) => !self.senders[*empty].iter().any(|&sender| {
                matches!(self.reason(sender), Some(Reason::Blocked(full)) if full.contains(empty))
            }),
        }
    }

    /// Whether the station can stay stuck. If so, `chosen` says how.
    fn can_stick(&mut self, first: usize) -> bool {
        let mut must_stick = vec![first];
        let mut guesses: Vec<Guess> = Vec::new();
        let mut place = 0;
        let mut untried = 0;
        while let Some(&station) = must_stick.get(place) {
            self.steps += 1;
            if self.steps > MOST_STEPS {
                return false;
            }
            if self.chosen[station].is_some() {
                place += 1;
                continue;
            }
            let reasons = &self.reasons[station];
            let fitting =
                (untried..reasons.len()).find(|&choice| self.fits(station, &reasons[choice]));
            if let Some(choice) = fitting {
                guesses.push(Guess {
                    station,
                    choice,
                    place,
                    listed: must_stick.len(),
                });
                match &reasons[choice] {
                    Reason::Blocked(full) => {
                        must_stick.extend(full.iter().map(|&to| self.layout.taker[to]))
                    }
                    Reason::Starved(empty) => must_stick.extend(&self.senders[*empty]),
                }
                self.chosen[station] = Some(choice);
                untried = 0;
            } else {
                let Some(guess) = guesses.pop() else {
                    return false;
                };
                self.chosen[guess.station] = None;
                must_stick.truncate(guess.listed);
                place = guess.place;
                untried = guess.choice + 1;
            }
        }
        true
    }
}

/// The feeds whose two ends are joined in some other way too. No other can stop a line.
fn suspect_feeds(layout: &Layout) -> Vec<BufferId> {
    let mut joined = UnionFind::new(layout.station_count());
    for link in layout
        .links()
        .filter(|link| layout.feeders.binary_search(&link.from).is_err())
    {
        joined.union(link.from, link.to);
    }
    let feeds = layout.feed_buffers().zip(&layout.feeders);
    let closing = feeds.filter(|&(buffer, &feeder)| !joined.union(feeder, layout.taker[buffer]));
    closing.map(|(buffer, _)| buffer).collect()
}

pub fn find(layout: &Layout) -> Option<Standstill> {
    let suspects = suspect_feeds(layout);
    if suspects.is_empty() {
        return None;
    }
    let count = layout.station_count();
    let inputs = layout.inputs();
    let mut search = Search {
        layout,
        senders: layout.senders(),
        reasons: (0..count)
            .map(|station| reasons(layout, station, &inputs[station]))
            .collect(),
        chosen: vec![None; count],
        steps: 0,
    };
    let feed = suspects
        .into_iter()
        .chain(layout.feed_buffers())
        .find(|&feed| search.can_stick(layout.taker[feed]))?;
    let is_starved = |&station: &usize| matches!(search.reason(station), Some(Reason::Starved(_)));
    let splits = |&station: &usize| {
        layout.routes[station].ways.len() > 1
            && matches!(search.reason(station), Some(Reason::Blocked(_)))
    };
    let mut fed = layout.feed_buffers().map(|feed| layout.taker[feed]);
    Some(Standstill {
        waiting: fed.find(is_starved).unwrap_or(layout.taker[feed]),
        feeder: layout.feeder(feed)?,
        splitter: (0..count).find(splits),
    })
}
