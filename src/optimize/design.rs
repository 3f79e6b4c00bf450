//! Probing every buffer at once.
//!
//! Where parts choose their way or wait for a crew, the least change sends a run down another course, and two runs on
//! the same random numbers differ by nearly as much as any two. A probe of one buffer then has the noise of two runs.
//! In an orthogonal array each run changes most of the buffers, and each probe is read from a third of all the runs.

use super::exchange::Probe;
use crate::experiment::Score;
use crate::line::{Allocation, BufferId};

/// A buffer is left as it is, or has one of its two probes.
const LEVELS: usize = 3;

pub struct Design<'a> {
    probes: &'a [Probe],
    /// For each probe, its buffer's column and its own level there.
    places: Vec<(usize, usize)>,
    /// For each run, a level for each column. The first run changes nothing.
    runs: Vec<Vec<usize>>,
}

fn digits(number: usize, count: u32) -> impl Iterator<Item = usize> + Clone {
    (0..count).map(move |nth| number / LEVELS.pow(nth) % LEVELS)
}

/// Any two columns have each pair of levels equally often. `turn` picks which columns are used first.
fn orthogonal_array(columns: usize, turn: usize) -> Vec<Vec<usize>> {
    let size = (1..)
        .find(|&size| (LEVELS.pow(size) - 1) / (LEVELS - 1) >= columns)
        .unwrap_or(1);
    // Each column is a direction among the runs' numbers, of which one of every opposite pair is enough.
    let is_first_of_its_pair = |&number: &usize| digits(number, size).find(|&it| it > 0) == Some(1);
    let mut directions = Vec::from_iter((1..LEVELS.pow(size)).filter(is_first_of_its_pair));
    let count = directions.len();
    directions.rotate_left(turn % count);
    let level = |run, direction| {
        digits(run, size)
            .zip(digits(direction, size))
            .map(|(a, b)| a * b)
            .sum::<usize>()
            % LEVELS
    };
    let run = |run| {
        directions[..columns]
            .iter()
            .map(|&it| level(run, it))
            .collect()
    };
    (0..LEVELS.pow(size)).map(run).collect()
}

impl<'a> Design<'a> {
    /// What two buffers do together is mistaken for the work of a third, and for another with each `turn`.
    pub fn of(probes: &'a [Probe], turn: usize) -> Self {
        let mut buffers = Vec::<BufferId>::from_iter(probes.iter().map(|it| it.buffer));
        buffers.dedup();
        let place = |probe: &Probe| {
            (
                buffers.partition_point(|&it| it < probe.buffer),
                if probe.by > 0 { 1 } else { 2 },
            )
        };
        Self {
            probes,
            places: probes.iter().map(place).collect(),
            runs: orthogonal_array(buffers.len(), turn),
        }
    }

    /// One for each run.
    pub fn allocations(&self, centre: &Allocation) -> Vec<Allocation> {
        let of_run = |levels: &Vec<usize>| {
            let made = self
                .probes
                .iter()
                .zip(&self.places)
                .filter(|&(_, &(column, level))| levels[column] == level);
            made.fold(centre.clone(), |so_far, (probe, _)| probe.applied(&so_far))
        };
        self.runs.iter().map(of_run).collect()
    }

    /// The score that each probe would have alone, from those of the runs.
    pub fn scores_of_probes(&self, scores: &[Score]) -> Vec<Score> {
        let of_probe = |&(column, level): &(usize, usize)| {
            let effect = |figure: fn(&Score) -> f64| {
                let is_probed = |levels: &[usize]| levels[column] == level;
                // A buffer at a bound has only one probe, and is as it was at both other levels.
                let is_as_it_was =
                    |levels: &[usize]| !self.places.contains(&(column, levels[column]));
                let mean = |is_among: &dyn Fn(&[usize]) -> bool| {
                    let among = self
                        .runs
                        .iter()
                        .zip(scores)
                        .filter(|(levels, _)| is_among(levels));
                    among.clone().map(|(_, score)| figure(score)).sum::<f64>()
                        / among.count() as f64
                };
                figure(&scores[0]) + mean(&is_probed) - mean(&is_as_it_was)
            };
            Score {
                value: effect(|it| it.value),
                throughput: effect(|it| it.throughput),
                ..scores[0]
            }
        };
        self.places.iter().map(of_probe).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_two_columns_have_each_pair_of_levels_equally_often() {
        for (columns, runs) in [(2, 9), (4, 9), (5, 27), (13, 27), (14, 81)] {
            let array = orthogonal_array(columns, columns);
            assert_eq!((array.len(), &array[0]), (runs, &vec![0; columns]));
            for (one, other) in (0..columns).flat_map(|one| (0..one).map(move |other| (one, other)))
            {
                let mut counts = [0; LEVELS * LEVELS];
                array
                    .iter()
                    .for_each(|run| counts[run[one] * LEVELS + run[other]] += 1);
                assert_eq!(counts, [runs / 9; 9]);
            }
        }
    }
}
