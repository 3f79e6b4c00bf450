//! The ways out of a layout's state, each at its rate.

use super::rules::{Ledger, Rules};
use super::state::{Blocked, Busy, Destination, Repair, State};
use crate::analytic::exact::phases::{self, Phase};
use crate::line::{Allocation, BufferId, Choice, Line, Station};

struct StopPhases {
    rate: f64,
    crew: Option<usize>,
    repair: Vec<Phase>,
}

struct StationPhases {
    cycle: Vec<Phase>,
    stops: Vec<StopPhases>,
}

pub struct Moves<'a> {
    pub rules: Rules<'a>,
    stations: Vec<StationPhases>,
    arrivals: Vec<Phase>,
}

/// A state, and the rate at which it is reached times the chance of the one that is left.
pub struct Outcome {
    pub state: State,
    pub weight: f64,
}

impl<'a> Moves<'a> {
    pub fn new(line: &'a Line, allocation: &Allocation) -> Self {
        let of_station = |station: &Station| StationPhases {
            cycle: phases::of_time(&station.cycle),
            stops: Vec::from_iter(station.all_stops().map(|stop| StopPhases {
                rate: stop.trigger.per_work(station.cycle.mean()),
                crew: line.crew_for(&stop),
                repair: phases::of_time(&stop.repair),
            })),
        };
        Self {
            rules: Rules::new(line, allocation),
            stations: line.stations.iter().map(of_station).collect(),
            arrivals: line
                .arrivals
                .as_ref()
                .map(phases::of_time)
                .unwrap_or_default(),
        }
    }

    fn crew_at(&self, machine: &Busy) -> Option<usize> {
        self.stations[machine.station as usize].stops[machine.repair?.stop as usize].crew
    }

    /// Free members go to those that called first.
    fn dispatch_crews(&self, state: &mut State) {
        state.calling.sort_by_key(|machine| self.crew_at(machine));
        let has_a_member = |state: &State, machine: &Busy| {
            self.crew_at(machine).is_none_or(|crew| {
                let out = state
                    .busy
                    .iter()
                    .filter(|other| self.crew_at(other) == Some(crew));
                (out.count() as u32) < self.rules.line.crews[crew].size
            })
        };
        while let Some(served) = state
            .calling
            .iter()
            .position(|machine| has_a_member(state, machine))
        {
            state.busy.push(state.calling.remove(served));
        }
        state.busy.sort_unstable();
    }

    /// Every outcome of a state that has this chance.
    pub fn from(&self, state: &State, chance: f64, ledger: &mut Ledger) -> Vec<Outcome> {
        let mut outcomes = Vec::new();
        if let Some(phase) = self.arrivals.get(state.arrival_phase) {
            let in_phase = |arrival_phase| State {
                arrival_phase,
                ..state.clone()
            };
            outcomes.extend(phase.moves.iter().map(|step| Outcome {
                state: in_phase(step.to),
                weight: chance * step.rate,
            }));
            if phase.finish > 0.0 {
                outcomes.push(self.arrive(in_phase(0), chance * phase.finish, ledger));
            }
        }
        let mut index = 0;
        for alike in state.busy.chunk_by(|a, b| a == b) {
            self.of_machine(
                state,
                index,
                chance * alike.len() as f64,
                ledger,
                &mut outcomes,
            );
            index += alike.len();
        }
        outcomes
    }

    fn arrive(&self, mut state: State, weight: f64, ledger: &mut Ledger) -> Outcome {
        let first = self.rules.line.buffer_before(0);
        ledger.traffic.arrived += weight;
        ledger.inputs[first].offered += weight;
        if self.rules.free(&state, first) > 0 {
            state.waiting[first] += 1;
            self.rules.settle(&mut state, weight, ledger);
        } else {
            ledger.traffic.lost += weight;
            ledger.inputs[first].found_full += weight;
        }
        Outcome { state, weight }
    }

    fn of_machine(
        &self,
        state: &State,
        index: usize,
        chance: f64,
        ledger: &mut Ledger,
        outcomes: &mut Vec<Outcome>,
    ) {
        let machine = state.busy[index];
        let station = &self.stations[machine.station as usize];
        let mut rest = state.clone();
        rest.busy.remove(index);
        let mut becomes = |machine: Busy, calls: bool, rate: f64| {
            let mut state = rest.clone();
            if calls {
                &mut state.calling
            } else {
                &mut state.busy
            }
            .push(machine);
            self.dispatch_crews(&mut state);
            outcomes.extend((rate > 0.0).then_some(Outcome {
                state,
                weight: chance * rate,
            }));
        };
        if let Some(repair) = machine.repair {
            let phase = &station.stops[repair.stop as usize].repair[repair.phase as usize];
            for step in &phase.moves {
                let repair = Some(Repair {
                    phase: step.to as u32,
                    ..repair
                });
                becomes(Busy { repair, ..machine }, false, step.rate);
            }
            return becomes(
                Busy {
                    repair: None,
                    ..machine
                },
                false,
                phase.finish,
            );
        }
        let phase = &station.cycle[machine.phase as usize];
        for step in &phase.moves {
            becomes(
                Busy {
                    phase: step.to as u32,
                    ..machine
                },
                false,
                step.rate,
            );
        }
        for (stop, kind) in (0..).zip(&station.stops) {
            let repair = Some(Repair { stop, phase: 0 });
            becomes(Busy { repair, ..machine }, true, kind.rate);
        }
        if phase.finish > 0.0 {
            outcomes.extend(self.finish(
                rest,
                machine.station as usize,
                chance * phase.finish,
                ledger,
            ));
        }
    }

    /// The machine counts as blocked, last of all, while its parts draw their ways.
    fn finish(
        &self,
        mut state: State,
        station: usize,
        weight: f64,
        ledger: &mut Ledger,
    ) -> Vec<Outcome> {
        ledger.traffic.cycles[station] += weight;
        state.blocked.push(Blocked {
            station,
            parts: Vec::new(),
        });
        let mut outcomes = vec![Outcome { state, weight }];
        for _ in 0..self.rules.line.stations[station].makes {
            let mut merged: Vec<Outcome> = Vec::new();
            for outcome in outcomes
                .iter()
                .flat_map(|so_far| self.make_one(so_far, station, ledger))
            {
                match merged.iter_mut().find(|known| known.state == outcome.state) {
                    Some(known) => known.weight += outcome.weight,
                    None => merged.push(outcome),
                }
            }
            outcomes = merged;
        }
        for Outcome { state, weight } in &mut outcomes {
            self.rules.settle(state, *weight, ledger);
            self.rules
                .clear_any_gridlock(state, station, *weight, ledger);
        }
        outcomes
    }

    fn make_one(&self, so_far: &Outcome, station: usize, ledger: &mut Ledger) -> Vec<Outcome> {
        let line = self.rules.line;
        let route = &line.layout.routes[station];
        let scrap = line.stations[station].scrap;
        let good = so_far.weight * (1.0 - scrap);
        let out =
            line.layout.on_pallets[station].then(|| Destination::Input(line.buffer_before(0)));
        let mut outcomes = Vec::new();
        if scrap > 0.0 {
            outcomes.push(self.send(so_far, station, out, so_far.weight * scrap, ledger));
        }
        let mut take = |to: Option<BufferId>, weight: f64, ledger: &mut Ledger| {
            ledger.good_parts += if to.is_none() { weight } else { 0.0 };
            outcomes.push(self.send(
                so_far,
                station,
                to.map(Destination::Input).or(out),
                weight,
                ledger,
            ));
        };
        if route.choice == Choice::Drawn {
            route
                .ways
                .iter()
                .for_each(|way| take(way.to, good * way.share, ledger));
            return outcomes;
        }
        let free =
            |to: Option<BufferId>| to.map_or(u32::MAX, |to| self.rules.free(&so_far.state, to));
        let is_open =
            |to: Option<BufferId>| free(to) > 0 || to == Some(line.buffer_before(station));
        let open = route
            .ways
            .iter()
            .enumerate()
            .filter(|(_, way)| is_open(way.to));
        if let Some((nth, way)) = open.rev().max_by_key(|(_, way)| free(way.to)) {
            ledger.traffic.sent[station][nth] += good;
            take(way.to, good, ledger);
        } else {
            outcomes.push(self.send(so_far, station, Some(Destination::AnyLane), good, ledger));
        }
        outcomes
    }

    /// A part with no destination leaves the line.
    fn send(
        &self,
        so_far: &Outcome,
        station: usize,
        destination: Option<Destination>,
        weight: f64,
        ledger: &mut Ledger,
    ) -> Outcome {
        let mut state = so_far.state.clone();
        match destination {
            Some(Destination::Input(to))
                if to == self.rules.line.buffer_before(station)
                    || self.rules.free(&state, to) > 0 =>
            {
                state.waiting[to] += 1;
                ledger.inputs[to].offered += weight;
            }
            Some(destination) => {
                if let Some(machine) = state.blocked.last_mut() {
                    machine.parts.push(destination);
                    machine.parts.sort_unstable();
                }
            }
            None => {}
        }
        Outcome { state, weight }
    }
}
