//! Lines fitted to the logs of simulated plants.

use crate::plant::{Plant, random_stations};
use crate::trials::{KINDS, Kept, Trial};

const PLANTS: u64 = 40;

fn share(hits: impl Iterator<Item = bool> + Clone) -> String {
    format!(
        "{:.1}%",
        100.0 * hits.clone().filter(|&hit| hit).count() as f64 / hits.count() as f64
    )
}

pub fn all() {
    println!(
        "\n| Repairs | Hours | Log | Mean error | Bias | Worst | Within their intervals | Warned |"
    );
    println!("|{}", " --- |".repeat(8));
    for (repairs, cvs, hours) in [
        ("exponential", &[1.0][..], 320.0),
        ("exponential", &[1.0], 48.0),
        ("lognormal, cv 0.3-2", &[0.3, 0.8, 2.0], 320.0),
    ] {
        let plants: Vec<Plant> = (0..PLANTS)
            .map(|seed| Plant::run(random_stations(seed, cvs), hours, seed))
            .collect();
        for kept in KINDS {
            let trials: Vec<Trial> = plants
                .iter()
                .map(|plant| Trial::of(plant, &plant.line(), kept))
                .collect();
            let errors = || trials.iter().map(|trial| 100.0 * trial.error);
            println!(
                "| {repairs} | {hours} | {kept:?} | {:.2}% | {:+.2}% | {:.1}% | {} | {} |",
                errors().map(f64::abs).sum::<f64>() / PLANTS as f64,
                errors().sum::<f64>() / PLANTS as f64,
                errors().map(f64::abs).fold(0.0, f64::max),
                share(
                    trials
                        .iter()
                        .flat_map(|trial| trial.covered.iter().copied())
                ),
                if kept == Kept::Stops {
                    "-".into()
                } else {
                    share(trials.iter().map(Trial::warns))
                },
            );
        }
    }
}
