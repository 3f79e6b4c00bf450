//! An order of moves in which each needs only earlier ones, whatever the buffers.

use crate::line::{BufferId, Supply};
use crate::model::{Model, StationId};

/// Pack sizes with little in common make a longer round, whose times would outgrow the cache.
const MOST_MOVES: usize = 4096;

/// One part goes on. All that a cycle of the last station makes go as one.
#[derive(Clone, Copy)]
pub struct Move {
    /// `None` for an arrival.
    pub from: Option<u16>,
    /// An input, or `None` for the way out.
    pub to: Option<u16>,
    /// Of the parts that its cycle made.
    pub is_first: bool,
    pub is_last: bool,
}

/// The moves after which every station holds what it did before them.
pub struct Round {
    pub moves: Vec<Move>,
    /// For each station.
    pub cycles: Vec<usize>,
    pub arrivals: usize,
    /// For each station, the made parts that it has yet to send.
    pub held: Vec<u32>,
}

/// Works back from the end of the line, and makes a part only when the next cycle needs it.
struct Puller<'a> {
    model: &'a Model,
    /// For each station, the parts made and not yet sent.
    held: Vec<u32>,
    round: Round,
}

impl Puller<'_> {
    fn add(&mut self, one: Move) -> Option<()> {
        self.round.moves.push(one);
        (self.round.moves.len() <= MOST_MOVES).then_some(())
    }

    fn gather_for(&mut self, station: StationId) -> Option<()> {
        self.round.cycles[station] += 1;
        let model = self.model;
        for &input in &model.stations[station].inputs {
            for _ in 0..model.buffers[input].takes {
                self.pull_into(input)?;
            }
        }
        Some(())
    }

    fn pull_into(&mut self, input: BufferId) -> Option<()> {
        let to = Some(input.position() as u16);
        let buffer = &self.model.buffers[input];
        match (buffer.supply, &buffer.senders[..]) {
            (Supply::Endless, []) => Some(()),
            (Supply::Arrivals, []) => {
                self.round.arrivals += 1;
                self.add(Move::whole(None, to))
            }
            (Supply::Routes, &[sender]) => {
                let is_first = self.held[sender] == 0;
                if is_first {
                    self.gather_for(sender)?;
                    self.held[sender] = self.model.stations[sender].makes;
                }
                self.held[sender] -= 1;
                self.add(Move {
                    from: Some(sender.position() as u16),
                    to,
                    is_first,
                    is_last: self.held[sender] == 0,
                })
            }
            _ => None,
        }
    }
}

/// A run starts with a cycle under way on all but one machine of each station. Their parts must have
/// come from somewhere, since an odd part between an oven and a packer would stay there for ever.
fn held_at_start(model: &Model) -> Option<Vec<u32>> {
    let mut begun = vec![0_u64; model.stations.len()];
    let mut held = vec![0; model.stations.len()];
    for &at in model.flow_order.iter().rev() {
        let station = &model.stations[at];
        let sent = station.targets().next().map_or(Some(0), |to| {
            begun[model.buffers[to].taker].checked_mul(model.buffers[to].takes.into())
        })?;
        let makes = u64::from(station.makes);
        held[at] = ((makes - sent % makes) % makes) as u32;
        begun[at] = sent
            .div_ceil(makes)
            .checked_add(u64::from(station.machines - 1))?;
    }
    Some(held)
}

impl Move {
    fn whole(from: Option<u16>, to: Option<u16>) -> Self {
        Self {
            from,
            to,
            is_first: true,
            is_last: true,
        }
    }
}

impl Round {
    /// `None` for a series, which has a faster way, and for a line that is no such tree.
    pub fn of(model: &Model) -> Option<Self> {
        let mut stations = model.stations.iter();
        let has_one_way = stations.clone().all(|it| it.route.ways.len() == 1);
        if model.is_series || !model.is_all(|feature| feature.tree) || !has_one_way {
            return None;
        }
        let last = stations.find(|it| it.targets().next().is_none())?.id;
        let held = held_at_start(model)?;
        let mut puller = Puller {
            model,
            held: held.clone(),
            round: Self {
                moves: Vec::new(),
                cycles: vec![0; model.stations.len()],
                arrivals: 0,
                held,
            },
        };
        while puller.round.moves.is_empty() || puller.held != puller.round.held {
            puller.gather_for(last)?;
            puller.add(Move::whole(Some(last.position() as u16), None))?;
        }
        Some(puller.round).filter(|round| !round.cycles.contains(&0))
    }

    /// A step of a run is a cycle of the station that has most.
    pub fn steps(&self) -> usize {
        self.cycles.iter().copied().fold(1, usize::max)
    }
}
