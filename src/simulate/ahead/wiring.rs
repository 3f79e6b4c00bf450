//! A model laid out for running ahead: its rings, and how much of the order of time each station needs.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::agenda::Job;
use super::buffer::{Buffer, InputId, MachineAt};
use super::crew::{Call, Crew, Seat, Sequel};
use super::station::{FEW_MACHINES, Pace, Seats, Stamp, Station};
use crate::line::{Allocation, BufferId, PerBuffer, Supply};
use crate::model::{CompiledOperation, CompiledStation, Model, StationId};
use crate::simulate::common::{Destination, Draws, Folding, MachineId, Operations, Task, way_out};
use crate::simulate::streams::Streams;

/// Who sends what where.
struct Senders<'a> {
    model: &'a Model,
    /// For each buffer, the stations that send it parts or pallets.
    of_buffer: PerBuffer<BTreeSet<StationId>>,
    /// The buffers that some list chooses among.
    is_lane: PerBuffer<bool>,
    /// The stations at which CONWIP cards come back.
    of_cards: Vec<StationId>,
}

fn lets_parts_out(station: &CompiledStation) -> bool {
    let does =
        |it: &CompiledOperation| it.scrap > 0.0 || it.route.ways.iter().any(|way| way.to.is_none());
    station.operations.iter().any(does)
}

impl<'a> Senders<'a> {
    fn of(model: &'a Model) -> Self {
        let mut all = Self {
            model,
            of_buffer: model.buffers.map(|_, _| BTreeSet::new()),
            is_lane: model.buffers.map(|_, _| false),
            of_cards: Vec::new(),
        };
        for station in &model.stations {
            for to in all.targets(station).into_iter().flatten() {
                all.of_buffer[to].insert(station.id);
            }
            let lists = station.operations.iter().filter(|it| it.is_list());
            for to in lists.flat_map(|it| &it.route.ways).filter_map(|way| way.to) {
                all.is_lane[to] = true;
            }
            if model.is_on_loop(station.id)
                && way_out(model, station) == Destination::Out
                && lets_parts_out(station)
            {
                all.of_cards.push(station.id);
            }
        }
        all
    }

    /// The buffers that its parts or their pallets can enter, and `None` if some leave without one.
    fn targets(&self, station: &CompiledStation) -> BTreeSet<Option<BufferId>> {
        let ways = station.operations.iter().flat_map(|it| &it.route.ways);
        let out = lets_parts_out(station).then(|| way_out(self.model, station).buffer());
        ways.filter_map(|way| way.to).map(Some).chain(out).collect()
    }

    /// Whether the order in which parts come to a buffer must be settled.
    fn is_shared(&self, id: BufferId) -> bool {
        let (buffer, senders) = (&self.model.buffers[id], &self.of_buffer[id]);
        let has_own_supply = matches!(buffer.supply, Supply::Arrivals | Supply::EndlessAndReturns);
        senders.len() + usize::from(has_own_supply) > 1
            || senders.contains(&buffer.taker)
            || self.is_lane[id]
    }

    /// `exit` gives a buffer for the way out.
    fn pace(&self, own: &Station, exit: impl FnOnce() -> InputId) -> Pace {
        let (model, station) = (self.model, &self.model.stations[own.id]);
        let targets = self.targets(station);
        // A decision depends on its room, so that must not fall free ahead of the settled time.
        let is_watched = own.takes_returns || station.inputs.iter().any(|&it| self.is_lane[it]);
        let is_ordered = is_watched
            || targets.iter().flatten().any(|&to| self.is_shared(to))
            || (own.cards.is_some() && self.of_cards.len() > 1);
        let is_simple = own.other_inputs.is_empty()
            && model.buffers[station.buffer()].takes == 1
            && station.makes == 1
            && own.cards.is_none()
            && !own.takes_returns
            && !(model.has_operations && model.mix.is_some());
        let only = targets.first().filter(|_| targets.len() == 1);
        // Parts that go onward are not looked at, so no turnstile would see them.
        let is_counted =
            model.periods.is_some() && station.route.ways.iter().any(|way| way.to.is_none());
        let onward =
            only.filter(|_| is_simple && !is_ordered && station.scrap == 0.0 && !is_counted);
        Pace {
            is_simple,
            onward: onward.map(|to| to.map_or_else(exit, InputId::from)),
            is_passing: onward.is_some()
                && !model.has_operations
                && own.machines.len() <= FEW_MACHINES,
            counts_cycles: station.stops.iter().any(|it| it.trigger.every().is_some()),
            is_ordered,
            frees_in_turn: !is_watched && (station.machines == 1 || only.is_some()),
        }
    }
}

/// A line at rest.
pub struct Wiring {
    pub stations: Vec<Station>,
    pub buffers: Vec<Buffer>,
    pub crews: Vec<Crew>,
    /// The stations in the order of ties.
    pub in_order: Vec<StationId>,
    /// Whether parts come to the first buffer that are no arrivals.
    pub shares_first_buffer: bool,
}

impl Wiring {
    pub fn of(
        model: &Model,
        allocation: &Allocation,
        operations: &[Arc<Operations>],
        streams: &Streams,
    ) -> Self {
        let senders = Senders::of(model);
        let cards =
            (model.closed_loop.as_ref()).map_or(0, |it| allocation.cards.unwrap_or(it.count));
        let buffer = |(id, &places): (BufferId, &u32)| {
            let own = &model.buffers[id];
            let sender = match own.supply {
                Supply::Endless => return Buffer::endless(own.takes, own.taker),
                Supply::Arrivals if !senders.is_shared(id) => model.stations.len(),
                _ => model.stations.len() + 1 + id.position(),
            };
            let mut buffer = Buffer::empty(own.room(places), own.takes, own.taker, Job::at(sender));
            (buffer.ride, buffer.clock) = (own.ride(places), model.stations[own.taker].clock);
            buffer.of_parts = Some(id).filter(|_| own.supply != Supply::Pallets);
            buffer.loaded(if own.supply == Supply::Pallets {
                cards
            } else {
                0
            })
        };
        let mut buffers = Vec::from_iter(allocation.iter().map(buffer));
        let conwip = (!senders.of_cards.is_empty()).then(|| {
            // It has room to spare, so that no freed place is written over a card.
            let room = cards + model.stations[0].machines + 1;
            buffers.push(Buffer::empty(room, 1, StationId::at(0), Job::default()).loaded(cards));
            InputId::at(buffers.len() - 1)
        });
        let mut stations = Vec::new();
        for (station, operations) in model.stations.iter().zip(operations) {
            let draws = Draws::new(model, station, Folding::WherePossible, operations, streams);
            let mut own = Station::idle(station, draws, model.has_operations);
            let takes_cards = conwip.filter(|_| stations.is_empty());
            own.other_inputs = own
                .other_inputs
                .iter()
                .copied()
                .chain(takes_cards)
                .collect();
            own.cards = conwip.filter(|_| senders.of_cards.contains(&own.id));
            own.takes_returns = model.buffers[station.buffer()].supply == Supply::EndlessAndReturns;
            own.pace = senders.pace(&own, || {
                buffers.push(Buffer::exit());
                InputId::at(buffers.len() - 1)
            });
            if let Some(onward) = own.pace.onward {
                buffers[onward].sender = Job::at(own.id.position());
                own.awaited = onward;
            }
            if own.pace.is_passing && !own.pace.counts_cycles {
                own.mask = 0;
                own.frees.fill(Stamp(0.0));
            }
            stations.push(own);
        }
        // Parts that all go one way round cannot fill it, since the count of pallets leaves a place free.
        let ordered = stations.iter().filter(|it| it.pace.is_ordered);
        let can_fill = BTreeSet::from_iter(ordered.filter_map(|it| it.circuit));
        (stations.iter_mut())
            .for_each(|it| it.circuit = it.circuit.filter(|circuit| can_fill.contains(circuit)));
        let in_order = model.order_of_ties();
        Self {
            crews: seated(model, &in_order, &mut stations),
            stations,
            buffers,
            in_order,
            shares_first_buffer: senders.is_shared(model.stations[0].buffer()),
        }
    }
}

/// Gives each station its places in the order of ties, and each crew the machines that may call it.
fn seated(model: &Model, in_order: &[StationId], stations: &mut [Station]) -> Vec<Crew> {
    let mut seats = vec![Vec::new(); model.crews.len()];
    let mut machines = 0;
    for (slot, &id) in in_order.iter().enumerate() {
        let (own, station) = (&mut stations[id.position()], &model.stations[id]);
        (own.slot, own.first_machine) = (slot, MachineId::at(machines));
        machines += own.machines.len();
        let others =
            BTreeSet::from_iter(station.crews().filter(|&it| Some(it) != station.operator));
        for crew in station.operator.into_iter().chain(others) {
            own.seats.push(Seats {
                crew,
                first: seats[crew].len() as u32,
            });
            seats[crew].extend((0..station.machines.into()).map(|nth| Seat {
                machine: MachineAt { station: id, nth },
                machines: station.machines,
                call: Call {
                    task: Task::Run,
                    made: 0.0,
                    time: 0.0,
                    sequel: Sequel::Steps,
                },
            }));
        }
    }
    let each = model.crews.iter().zip(seats);
    each.map(|(crew, seats)| Crew::new(crew, seats)).collect()
}
