//! The line's states, numbered without a lookup table, and the transitions between them.
//!
//! A station can be blocked only while the next is full. With the full states of each station
//! numbered first, a state's number is simply the sum of an offset for each station.

use super::phases::{self, Configuration, Phase};
use crate::line::Series;

#[derive(Clone, Copy, Debug, Default)]
pub struct Local {
    pub parts: usize,
    pub blocked: usize,
    /// Among the configurations of its size.
    configuration: usize,
}

pub struct Node {
    pub machines: usize,
    pub places: usize,
    pub scrap: f64,
    configurations: Vec<Vec<Configuration>>,
    /// The first offset for each count of parts and of blocked machines.
    starts: Vec<Vec<usize>>,
    /// How many states the rest of the line has: in all, and with the next station full.
    strides: [usize; 2],
}

impl Node {
    fn configurations_for(&self, local: Local) -> &[Configuration] {
        &self.configurations[local.parts.min(self.machines) - local.blocked]
    }

    pub fn configuration(&self, local: Local) -> &Configuration {
        &self.configurations_for(local)[local.configuration]
    }

    fn offset(&self, local: Local) -> usize {
        self.starts[local.parts][local.blocked]
            + local.configuration * self.strides[local.blocked.min(1)]
    }

    fn after_entry(&self, local: Local) -> Local {
        let configuration = if local.parts < self.machines {
            self.configuration(local).after_start
        } else {
            local.configuration
        };
        Local {
            parts: local.parts + 1,
            configuration,
            ..local
        }
    }

    /// A part that is no longer in the configuration, nor counted as blocked, leaves.
    fn after_exit(&self, local: Local) -> Local {
        let starts_next = local.parts > self.machines;
        let configuration = if starts_next {
            self.configurations[self.machines - local.blocked - 1][local.configuration].after_start
        } else {
            local.configuration
        };
        Local {
            parts: local.parts - 1,
            configuration,
            ..local
        }
    }
}

pub struct Chain {
    pub nodes: Vec<Node>,
    /// Empty for a never-starved line.
    pub arrivals: Vec<Phase>,
    /// States for each phase of the arrivals.
    line_states: usize,
}

#[derive(Clone)]
pub struct State {
    pub number: usize,
    pub arrival_phase: usize,
    pub locals: Vec<Local>,
}

impl Chain {
    pub fn new(series: Series) -> Self {
        let line = series.line;
        let mut nodes = Vec::new();
        let mut strides = [1, 0];
        for (index, (station, &buffer)) in
            line.stations.iter().zip(series.places()).enumerate().rev()
        {
            let machines = station.machines as usize;
            let configurations = phases::configurations(station);
            let places = machines + buffer as usize;
            let mut starts = vec![Vec::new(); places + 1];
            let mut all = 0;
            let mut full = 0;
            for parts in (if index < line.first_buffer() {
                places
            } else {
                0
            }..=places)
                .rev()
            {
                let held = parts.min(machines);
                for blocked in 0..=if strides[1] == 0 { 0 } else { held } {
                    starts[parts].push(all);
                    all += configurations[held - blocked].len() * strides[blocked.min(1)];
                }
                full = if parts == places { all } else { full };
            }
            nodes.push(Node {
                machines,
                places,
                scrap: station.scrap,
                configurations,
                starts,
                strides,
            });
            strides = [all, full];
        }
        nodes.reverse();
        Self {
            nodes,
            arrivals: line
                .arrivals
                .as_ref()
                .map(phases::of_time)
                .unwrap_or_default(),
            line_states: strides[0],
        }
    }

    pub fn states(&self) -> usize {
        self.line_states * self.arrivals.len().max(1)
    }

    /// Visits the states in the order of their numbers.
    pub fn for_each_state(&self, mut visit: impl FnMut(&State)) {
        let first = |node: &Node| Local {
            parts: node.places,
            blocked: 0,
            configuration: 0,
        };
        let mut state = State {
            number: 0,
            arrival_phase: 0,
            locals: self.nodes.iter().map(first).collect(),
        };
        for number in 0..self.states() {
            state.number = number;
            state.arrival_phase = number / self.line_states;
            visit(&state);
            for (index, node) in self.nodes.iter().enumerate().rev() {
                let must_be_full = index > 0 && state.locals[index - 1].blocked > 0;
                let local = &mut state.locals[index];
                if local.configuration + 1 < node.configurations_for(*local).len() {
                    local.configuration += 1;
                } else if local.blocked + 1 < node.starts[local.parts].len() {
                    local.blocked += 1;
                    local.configuration = 0;
                } else if !must_be_full
                    && local.parts > 0
                    && !node.starts[local.parts - 1].is_empty()
                {
                    *local = Local {
                        parts: local.parts - 1,
                        blocked: 0,
                        configuration: 0,
                    };
                } else {
                    *local = first(node);
                    continue;
                }
                break;
            }
        }
    }

    /// What a change at one station adds to the state's number.
    fn shift(&self, state: &State, index: usize, to: Local) -> isize {
        self.nodes[index].offset(to) as isize
            - self.nodes[index].offset(state.locals[index]) as isize
    }

    /// The shift when a part leaves a station, and the room that it makes passes up the line.
    fn shift_by_exit(&self, state: &State, index: usize, local: Local) -> isize {
        let node = &self.nodes[index];
        let left = node.after_exit(local);
        match index.checked_sub(1).map(|before| state.locals[before]) {
            None if self.arrivals.is_empty() => self.shift(state, index, node.after_entry(left)),
            Some(before) if before.blocked > 0 => {
                let released = Local {
                    blocked: before.blocked - 1,
                    ..before
                };
                self.shift(state, index, node.after_entry(left))
                    + self.shift_by_exit(state, index - 1, released)
            }
            _ => self.shift(state, index, left),
        }
    }

    /// Calls `found` with the number and rate of each way out of a state.
    pub fn transitions(&self, state: &State, mut found: impl FnMut(usize, f64)) {
        let mut emit = |shift: isize, rate: f64| {
            if shift != 0 && rate > 0.0 {
                found(state.number.wrapping_add_signed(shift), rate);
            }
        };
        let shift_by_entry = |index: usize| {
            let node = &self.nodes[index];
            let local = state.locals[index];
            (local.parts < node.places).then(|| self.shift(state, index, node.after_entry(local)))
        };
        if let Some(phase) = self.arrivals.get(state.arrival_phase) {
            let shift_to = |phase: usize| {
                (phase as isize - state.arrival_phase as isize) * self.line_states as isize
            };
            phase
                .moves
                .iter()
                .for_each(|step| emit(shift_to(step.to), step.rate));
            emit(shift_to(0) + shift_by_entry(0).unwrap_or(0), phase.finish);
        }
        for (index, (node, &local)) in self.nodes.iter().zip(&state.locals).enumerate() {
            let configuration = node.configuration(local);
            for step in &configuration.moves {
                emit(
                    self.shift(
                        state,
                        index,
                        Local {
                            configuration: step.to,
                            ..local
                        },
                    ),
                    step.rate,
                );
            }
            for step in &configuration.finishes {
                let finished = Local {
                    configuration: step.to,
                    ..local
                };
                let exit = || self.shift_by_exit(state, index, finished);
                let leaving = if index + 1 == self.nodes.len() {
                    1.0
                } else {
                    node.scrap
                };
                if leaving > 0.0 {
                    emit(exit(), step.rate * leaving);
                }
                if leaving < 1.0 {
                    let blocking = || {
                        self.shift(
                            state,
                            index,
                            Local {
                                blocked: local.blocked + 1,
                                ..finished
                            },
                        )
                    };
                    emit(
                        shift_by_entry(index + 1).map_or_else(blocking, |entry| entry + exit()),
                        step.rate * (1.0 - leaving),
                    );
                }
            }
        }
    }
}
