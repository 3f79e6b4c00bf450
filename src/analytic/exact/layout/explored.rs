//! Every state that a layout can reach, and its figures from their chances.

use std::collections::HashMap;
use std::rc::Rc;

use super::moves::{Moves, Outcome};
use super::rules::Ledger;
use super::state::State;
use crate::analytic::exact::sparse::Transitions;
use crate::cancel::{Cancel, Cancelled};
use crate::figures::Termination;
use crate::figures::flow::{Flow, StationFlow};
use crate::line::{Allocation, Line};

/// A smaller throughput is only what the solver has left of states that the line never comes back to.
const LEAST_SHARE_OF_CEILING: f64 = 1e-8;

struct Transition {
    from: u32,
    to: u32,
    rate: f64,
}

pub struct Explored<'a> {
    moves: Moves<'a>,
    states: Vec<Rc<State>>,
    transitions: Vec<Transition>,
}

impl<'a> Explored<'a> {
    /// `None` for a line with more than `most` states.
    pub fn new(
        line: &'a Line,
        allocation: &Allocation,
        most: usize,
        cancel: &Cancel,
    ) -> Result<Option<Self>, Cancelled> {
        let moves = Moves::new(line, allocation);
        let unread = &mut Ledger::new(line);
        let pallets = line
            .cards
            .as_ref()
            .map(|pallets| allocation.cards.unwrap_or(pallets.count));
        let mut start = State {
            waiting: allocation.map(|_, _| 0),
            busy: Vec::new(),
            calling: Vec::new(),
            blocked: Vec::new(),
            arrival_phase: 0,
            pallets_to_load: pallets.unwrap_or(0),
        };
        moves.rules.settle(&mut start, 0.0, unread);
        let mut states = vec![Rc::new(start)];
        let mut numbers = HashMap::from([(Rc::clone(&states[0]), 0)]);
        let mut transitions = Vec::new();
        let mut from = 0;
        while let Some(state) = states.get(from as usize) {
            cancel.check()?;
            for Outcome { state, weight } in moves.from(state, 1.0, unread) {
                let to = *numbers.entry(Rc::new(state)).or_insert_with_key(|state| {
                    states.push(Rc::clone(state));
                    states.len() as u32 - 1
                });
                transitions.extend((to != from).then_some(Transition {
                    from,
                    to,
                    rate: weight,
                }));
            }
            if states.len() > most {
                return Ok(None);
            }
            from += 1;
        }
        Ok(Some(Self {
            moves,
            states,
            transitions,
        }))
    }

    pub fn measure(
        &self,
        weights: &[f64],
        termination: Termination,
        cancel: &Cancel,
    ) -> Result<Flow, Cancelled> {
        let rules = &self.moves.rules;
        let line = rules.line;
        let total: f64 = weights.iter().sum();
        let mut ledger = Ledger::new(line);
        let mut stations = vec![StationFlow::default(); line.stations.len()];
        for (state, weight) in self.states.iter().zip(weights) {
            cancel.check()?;
            let chance = weight / total;
            self.moves.from(state, chance, &mut ledger);
            for input in line.layout.taker.ids() {
                let holds_pallets = line.cards.is_some() && input == line.buffer_before(0);
                let empty = if holds_pallets {
                    state.waiting[input]
                } else {
                    0
                };
                ledger.inputs[input].parts += chance * f64::from(rules.used(state, input) - empty);
            }
            for (index, (flow, station)) in stations.iter_mut().zip(&line.stations).enumerate() {
                let each = chance / f64::from(station.machines);
                flow.blocked += each * f64::from(state.blocked_at(index));
                flow.starved += each * f64::from(station.machines - state.occupied(index));
            }
            for machine in &state.calling {
                let stop = machine.repair.map_or(0, |repair| repair.stop as usize);
                ledger.traffic.crew_waits[machine.station as usize][stop] += chance;
            }
        }
        let Ledger {
            good_parts,
            inputs,
            mut traffic,
        } = ledger;
        for (flow, input) in stations.iter_mut().zip(inputs.values()) {
            flow.mean_parts = input.parts;
            flow.found_full = input.share_found_full();
        }
        let has_stalled = good_parts < LEAST_SHARE_OF_CEILING * line.ceiling();
        traffic.feeds = inputs.values().skip(stations.len()).copied().collect();
        Ok(Flow {
            throughput: good_parts,
            stations,
            traffic: Some(traffic),
            termination: if has_stalled {
                Termination::Stalled
            } else {
                termination
            },
        })
    }
}

impl Transitions for Explored<'_> {
    fn count(&self) -> usize {
        self.states.len()
    }

    fn each(
        &self,
        found: &mut dyn FnMut(usize, usize, f64),
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        self.transitions
            .iter()
            .for_each(|one| found(one.from as usize, one.to as usize, one.rate));
        cancel.check()
    }
}
