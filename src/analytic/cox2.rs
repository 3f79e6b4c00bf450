//! The Cox-2 decomposition of Huang, Chang and Chou (2002). Numbers in brackets are the paper's
//! equations; `docs/methods.md` says where this departs from them.

use nalgebra::DVector;

use super::decomposition::{Damping, Decomposition, Fit, Status, Step};
use crate::cancel::{Cancel, Cancelled};
use crate::figures::flow::{Flow, StationFlow};
use crate::figures::{Method, Performance};

use crate::line::{Moments, Series, Station};
use crate::markov::{Anderson, Coxian, Profile};

/// As q nears 1, (8) makes the overall arrivals ever burstier, and a much faster station can then
/// never fill the next queue enough to be held to its pace. Past this q they keep their shape and
/// only speed up.
const MOST_SHAPING_LOSS: f64 = 0.9;
/// A run that is still going after this many sweeps is swinging or creeping. Spells of damping and
/// of acceleration, each this long, then take turns; neither moves the fixed point.
const STRETCH: u32 = 40;
/// The share of arrivals that a queue accepts at least, which keeps their rate finite.
const LEAST_ACCEPTED: f64 = 1e-12;
/// Earlier sweeps that the acceleration combines.
const ANDERSON_DEPTH: usize = 6;
/// Values that each queue hands from one sweep to the next.
const CARRIED: usize = 4;
/// Higher moments of a delay swing more widely, so they count for less in the acceleration.
const M2_WEIGHT: f64 = 0.1;
const M3_WEIGHT: f64 = 0.01;
/// How far an accelerated guess may lower a loss, or raise a delay as a share of the cycle.
const MOST_JUMP: f64 = 0.1;

/// One station, seen as a queue on its own.
#[derive(Clone)]
struct Queue {
    /// The buffer and the machine.
    places: usize,
    own_time: Moments,
    /// The station's own time and the blocking that follows it, (1).
    service: Coxian,
    /// The overall arrivals, lost ones included, (8).
    arrivals: Coxian,
    /// The q of (8), carried from one solve to the next.
    lost: f64,
    /// The blocking in `service`, which trails the next queue's while it is damped.
    delay: Moments,
    damping: Damping,
    solved: Profile<2>,
    earlier_levels: Vec<f64>,
}

impl Queue {
    fn solve(&mut self, fictitious_places: usize) {
        std::mem::swap(&mut self.earlier_levels, &mut self.solved.levels);
        self.solved.solve_losing(
            &self.arrivals.into(),
            &self.service.into(),
            self.places + fictitious_places,
        );
        self.lost = self.solved.lost;
    }

    /// The delay that this queue causes to a part leaving the one before, (1) and (4).
    fn blocking_delay(&self) -> Moments {
        self.service
            .residual(self.solved.filling[0], self.solved.filling[1])
    }

    /// The time between departures, (9).
    fn departures(&self) -> Moments {
        self.service.moments().then(
            self.arrivals
                .residual(self.solved.emptying[0], self.solved.emptying[1]),
        )
    }

    fn change(&self) -> f64 {
        let changes = self
            .solved
            .levels
            .iter()
            .zip(&self.earlier_levels)
            .map(|(now, then)| (now - then).abs());
        changes.fold(0.0, f64::max)
    }
}

/// The stream which, thinned by losses, is the given one: (8).
fn overall_arrivals(effective: Moments, lost: f64) -> Coxian {
    let Moments { m1, m2, m3 } = effective;
    let q = lost.min(MOST_SHAPING_LOSS);
    let overall = Moments {
        m1,
        m2: m2 - 2.0 * q * m1 * m1,
        m3: m3 - 6.0 * q * m1 * (m2 - q * m1 * m1),
    };
    Coxian::fit_continuous(
        overall
            .with_chance(1.0 - q)
            .scaled((1.0 - lost).max(LEAST_ACCEPTED) / (1.0 - q)),
    )
}

pub struct Cox2<'a> {
    series: Series<'a>,
    queues: Vec<Queue>,
    /// The effective arrivals to each queue.
    inflows: Vec<Moments>,
    status: Status,
    acceleration: Option<Acceleration>,
}

struct Acceleration {
    mixer: Anderson,
    input: DVector<f64>,
}

impl<'a> Cox2<'a> {
    /// The preparation step, for a line within the method's scope.
    pub fn new(series: Series<'a>) -> Self {
        let line = series.line;
        let buffers = series.places();
        let source = Coxian::fit(
            line.arrivals
                .as_ref()
                .unwrap_or(&line.stations[0].cycle)
                .moments(),
        );
        let queue = |(station, &buffer): (&Station, &u32)| {
            let service = Coxian::fit(station.cycle.moments());
            Queue {
                places: buffer as usize + 1,
                own_time: service.moments(),
                service,
                arrivals: source,
                lost: 0.0,
                delay: Moments::ZERO,
                damping: Damping::default(),
                solved: Profile::default(),
                earlier_levels: Vec::new(),
            }
        };
        let queues = line.stations.iter().zip(buffers).map(queue).collect();
        Self {
            series,
            queues,
            inflows: vec![source.moments(); buffers.len()],
            status: Status::PREPARED,
            acceleration: None,
        }
    }

    fn never_starved(&self, index: usize) -> bool {
        index < self.series.line.first_buffer()
    }

    fn solve(&mut self, index: usize) {
        if index > 0 {
            let queue = &mut self.queues[index];
            queue.arrivals = overall_arrivals(self.inflows[index], queue.lost);
            queue.solve(1);
        } else if self.never_starved(0) {
            // The limit of very fast arrivals: always full, and no departure leaves it empty.
            let queue = &mut self.queues[0];
            queue.solved.levels = vec![0.0, 1.0];
            queue.solved.throughput = queue.service.moments().m1.recip();
        } else {
            self.queues[0].solve(0);
        }
    }

    /// What one sweep hands to the next.
    fn carried(&self) -> DVector<f64> {
        let of = |Queue {
                      lost,
                      delay,
                      own_time,
                      ..
                  }: &Queue| {
            [
                *lost,
                delay.m1 / own_time.m1,
                M2_WEIGHT * delay.m2 / own_time.m2,
                M3_WEIGHT * delay.m3 / own_time.m3,
            ]
        };
        DVector::from_iterator(CARRIED * self.queues.len(), self.queues.iter().flat_map(of))
    }

    fn accelerate(&mut self) {
        let stretch = self.status.sweeps / STRETCH;
        if stretch == 0 || stretch % 2 == 1 {
            self.acceleration = None;
            return;
        }
        let mut mixer = Anderson::new(ANDERSON_DEPTH);
        if let Some(earlier) = self.acceleration.take() {
            mixer = earlier.mixer;
            let next = mixer.next(earlier.input, self.carried());
            for (queue, values) in self.queues.iter_mut().zip(next.as_slice().chunks(CARRIED)) {
                let own = queue.own_time;
                let value = |index: usize| values[index].max(0.0);
                // A wild guess must not undo what the sweeps have found.
                queue.lost = value(0).clamp(queue.lost - MOST_JUMP, 0.5 + 0.5 * queue.lost);
                let m1 = (value(1) * own.m1).min(queue.delay.m1 + MOST_JUMP * own.m1);
                queue.delay = Moments {
                    m1,
                    m2: M2_WEIGHT.recip() * value(2) * own.m2,
                    m3: M3_WEIGHT.recip() * value(3) * own.m3,
                };
                queue.service = Coxian::fit_continuous(own.then(queue.delay));
            }
            self.solve(0);
        }
        self.acceleration = Some(Acceleration {
            mixer,
            input: self.carried(),
        });
    }

    fn revise_arrivals(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        for index in 1..self.queues.len() {
            cancel.check()?;
            self.inflows[index] = self.queues[index - 1].departures();
            self.solve(index);
        }
        Ok(())
    }

    fn revise_service(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        for index in (0..self.queues.len() - 1).rev() {
            cancel.check()?;
            let delay = self.queues[index + 1].blocking_delay();
            let queue = &mut self.queues[index];
            let share = if self.status.sweeps / STRETCH % 2 == 1 {
                queue.damping.share(delay.m1 - queue.delay.m1)
            } else {
                1.0
            };
            queue.delay = delay
                .with_chance(share)
                .or(queue.delay.with_chance(1.0 - share));
            queue.service = Coxian::fit_continuous(queue.own_time.then(queue.delay));
            self.solve(index);
        }
        Ok(())
    }
}

impl Decomposition for Cox2<'_> {
    fn method(&self) -> Method {
        Method::Cox2
    }

    fn step(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        self.status.advance();
        if self.status.step == Step::ReviseArrivals {
            self.accelerate();
            return self.revise_arrivals(cancel);
        }
        if self.status.step == Step::Starting {
            self.solve(self.queues.len() - 1);
            return self.revise_service(cancel);
        }
        self.revise_service(cancel)?;
        let change = self.queues.iter().map(Queue::change).fold(0.0, f64::max);
        self.status.record(
            change,
            self.queues.iter().map(|queue| queue.solved.throughput),
        );
        Ok(())
    }

    fn status(&self) -> Status {
        self.status
    }

    fn flow(&self) -> Flow {
        let station = |(index, queue): (usize, &Queue)| {
            let levels = queue.solved.levels.iter().enumerate();
            let delay = self
                .queues
                .get(index + 1)
                .map_or(0.0, |next| next.blocking_delay().m1);
            StationFlow {
                // (12): a part in the fictitious place still stands on the machine before.
                mean_parts: levels
                    .map(|(parts, share)| parts.min(queue.places) as f64 * share)
                    .sum(),
                blocked: queue.solved.throughput * delay,
                starved: queue.solved.levels[0],
                found_full: if index == 0 {
                    queue.solved.lost
                } else {
                    queue.solved.filling.sum()
                },
            }
        };
        // The queues agree within the tolerance. The least of them can pass no station's own rate.
        let throughput = self
            .queues
            .iter()
            .map(|queue| queue.solved.throughput)
            .fold(f64::INFINITY, f64::min);
        let stations = self.queues.iter().enumerate().map(station).collect();
        Flow {
            traffic: None,
            throughput,
            stations,
            termination: self.status.termination(),
        }
    }

    fn with_shorter_cycle(&self, station: usize, share: f64) -> Box<dyn Decomposition + '_> {
        let mut faster = Self {
            series: self.series,
            queues: self.queues.clone(),
            inflows: self.inflows.clone(),
            status: Status::RESTARTED,
            acceleration: None,
        };
        let queue = &mut faster.queues[station];
        queue.own_time = queue.own_time.scaled(share);
        queue.service = Coxian::fit_continuous(queue.own_time.then(queue.delay));
        faster.solve(station);
        Box::new(faster)
    }

    fn performance(&self) -> Performance {
        let Series { line, allocation } = self.series;
        let first = &self.queues[0];
        let open = 1.0 - first.solved.levels[first.places];
        let mut performance = Performance {
            eq14_throughput: self
                .series
                .line
                .arrivals
                .as_ref()
                .map(|gap| open / gap.mean()),
            iterations: self.status.sweeps,
            ..Performance::new(&self.flow(), line, allocation, Method::Cox2)
        };
        for (index, station) in performance.stations.iter_mut().enumerate() {
            station.queue_length_distribution = Some(self.distribution(index));
        }
        performance
    }

    fn distribution(&self, station: usize) -> Vec<f64> {
        let queue = &self.queues[station];
        let (real, full) = queue.solved.levels.split_at(queue.places);
        real.iter().copied().chain([full.iter().sum()]).collect()
    }

    fn fit(&self, station: usize) -> Fit {
        Fit {
            fixed: 0.0,
            phases: self.queues[station].service,
        }
    }
}
