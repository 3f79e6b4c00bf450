//! The states of a station's working machines.

use std::collections::HashMap;

use crate::line::{ErlangMix, SCV_ROUNDING, Shape, Station, Stop, Time};
use crate::markov::Coxian;

/// An scv this close to 1 is an exponential time, which needs one phase and not two.
const EXPONENTIAL_ROUNDING: f64 = 1e-12;

/// One exponential phase. Every time starts in phase 0.
#[derive(Clone, Debug, Default)]
pub struct Phase {
    pub finish: f64,
    pub moves: Vec<Move>,
}

#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub rate: f64,
    pub to: usize,
}

enum Form {
    Coxian(Coxian),
    Erlang(ErlangMix),
}

fn form(time: &Time) -> Option<Form> {
    let has_whole_shape =
        (time.scv().recip() - time.scv().recip().round()).abs() < SCV_ROUNDING && time.scv() <= 1.0;
    let erlang = || Some(Form::Erlang(ErlangMix::fit(time.mean(), time.scv())));
    match time.shape() {
        Shape::Coxian | Shape::Weibull { .. }
            if (time.scv() - 1.0).abs() < EXPONENTIAL_ROUNDING =>
        {
            erlang()
        }
        Shape::Gamma if has_whole_shape => erlang(),
        Shape::Coxian => Some(Form::Coxian(Coxian::fit(time.moments()))),
        Shape::Erlang(mix) => Some(Form::Erlang(*mix)),
        _ => None,
    }
}

/// `None` for a time that is not made of exponential phases.
pub fn count(time: &Time) -> Option<f64> {
    form(time).map(|form| {
        if let Form::Erlang(mix) = form {
            mix.stages
        } else {
            2.0
        }
    })
}

pub fn of_time(time: &Time) -> Vec<Phase> {
    let phase = |index: usize, rate: f64, onward: f64| Phase {
        finish: rate * (1.0 - onward),
        moves: (onward > 0.0)
            .then_some(Move {
                rate: rate * onward,
                to: index + 1,
            })
            .into_iter()
            .collect(),
    };
    match form(time) {
        Some(Form::Coxian(fit)) => vec![
            phase(0, fit.first_rate, fit.onward),
            phase(1, fit.second_rate, 0.0),
        ],
        Some(Form::Erlang(ErlangMix {
            stages,
            chance_of_fewer,
            rate,
        })) => {
            let onward = |left: usize| [0.0, 1.0 - chance_of_fewer, 1.0][left.min(2)];
            (0..stages as usize)
                .map(|index| phase(index, rate, onward(stages as usize - 1 - index)))
                .collect()
        }
        None => Vec::new(),
    }
}

/// The phases of the cycle, and then for each of them the phases of each repair that returns to it.
fn of_machine(station: &Station) -> Vec<Phase> {
    let mut phases = of_time(&station.cycle);
    let cycle_phases = phases.len();
    let stops: Vec<Stop> = station.all_stops().collect();
    for (stop, working) in stops
        .iter()
        .flat_map(|stop| (0..cycle_phases).map(move |at| (stop, at)))
    {
        let repair = of_time(&stop.repair);
        let first = phases.len();
        phases[working].moves.push(Move {
            rate: stop.trigger.per_work(station.cycle.mean()),
            to: first,
        });
        phases.extend(repair.iter().map(|phase| {
            let onward = phase.moves.iter().map(|step| Move {
                to: first + step.to,
                ..*step
            });
            let back = (phase.finish > 0.0).then_some(Move {
                rate: phase.finish,
                to: working,
            });
            Phase {
                finish: 0.0,
                moves: onward.chain(back).collect(),
            }
        }));
    }
    phases
}

/// Some machines at work, known only by how many are in each phase. Moves lead to a configuration's
/// rank among those of its size: the same size for `moves`, one fewer for `finishes`, one more for
/// `after_start`.
#[derive(Clone, Debug, Default)]
pub struct Configuration {
    pub moves: Vec<Move>,
    pub finishes: Vec<Move>,
    pub after_start: usize,
}

/// How many machines are in each phase that has any, in order of phase.
type Census = Vec<(u32, u32)>;

fn changed(census: &Census, phase: usize, by: i32) -> Census {
    let mut census = census.clone();
    match census.binary_search_by_key(&(phase as u32), |entry| entry.0) {
        Ok(at) => census[at].1 = census[at].1.saturating_add_signed(by),
        Err(at) => census.insert(at, (phase as u32, 1)),
    }
    census.retain(|entry| entry.1 > 0);
    census
}

/// Every configuration of the station, by size and rank.
pub fn configurations(station: &Station) -> Vec<Vec<Configuration>> {
    let phases = of_machine(station);
    let mut configurations = vec![vec![Configuration::default()]];
    let mut smaller: Vec<Census> = vec![Vec::new()];
    let mut smaller_ranks = HashMap::from([(Census::new(), 0)]);
    for size in 1..=station.machines as usize {
        let grown = |census: &Census| {
            let census = census.clone();
            (census.last().map_or(0, |last| last.0 as usize)..phases.len())
                .map(move |phase| changed(&census, phase, 1))
        };
        let all: Vec<Census> = smaller.iter().flat_map(grown).collect();
        let ranks: HashMap<Census, usize> = all.iter().cloned().zip(0..).collect();
        for (configuration, census) in configurations[size - 1].iter_mut().zip(&smaller) {
            configuration.after_start = ranks[&changed(census, 0, 1)];
        }
        let configuration = |census: &Census| {
            let mut configuration = Configuration::default();
            for &(index, machines) in census {
                let phase = &phases[index as usize];
                let machines = f64::from(machines);
                let rest = changed(census, index as usize, -1);
                let step = |step: &Move| Move {
                    rate: machines * step.rate,
                    to: ranks[&changed(&rest, step.to, 1)],
                };
                configuration.moves.extend(phase.moves.iter().map(step));
                configuration
                    .finishes
                    .extend((phase.finish > 0.0).then(|| Move {
                        rate: machines * phase.finish,
                        to: smaller_ranks[&rest],
                    }));
            }
            configuration
        };
        configurations.push(all.iter().map(configuration).collect());
        smaller = all;
        smaller_ranks = ranks;
    }
    configurations
}
