//! Lines fitted to the logs of simulated plants.

use crate::plant::{Plant, random_stations};
use crate::trials::{KINDS, Kept, Trial, WEEK, tripled};

const PLANTS: u64 = 40;
const CHANGING: u64 = 100;

fn share(hits: impl Iterator<Item = bool> + Clone) -> String {
    format!(
        "{:.1}%",
        100.0 * hits.clone().filter(|&hit| hit).count() as f64 / hits.count() as f64
    )
}

pub fn changes() {
    println!(
        "\n| Weeks before it triples | Jams noticed \
         | Rare faults noticed |\n| --- | --- | --- |"
    );
    for weeks in [1.0, 2.0, 4.0] {
        let [jams, faults] = [0, 1].map(|kind| {
            share(
                Vec::from_iter((0..CHANGING).map(|seed| tripled(seed, kind, weeks).is_some()))
                    .into_iter(),
            )
        });
        println!("| {weeks} | {jams} | {faults} |");
    }
    println!("\n| Steady log | Weeks | With a change | With clusters |\n| --- | --- | --- | --- |");
    for (kept, weeks) in [
        (Kept::Stops, 2.0),
        (Kept::Stops, 6.0),
        (Kept::States, 3.0),
        (Kept::Parts, 3.0),
    ] {
        let trials = Vec::from_iter((0..CHANGING).map(|seed| {
            let plant = Plant::run(random_stations(seed, &[0.3, 1.0, 2.0]), weeks * WEEK, seed);
            Trial::of(&plant, &plant.line(), kept)
        }));
        println!(
            "| {kept:?} | {weeks} | {} | {} |",
            share(trials.iter().map(|it| !it.changes().is_empty())),
            share(trials.iter().map(|it| it.line.contains("mtbf_scv"))),
        );
    }
}

pub fn all() {
    println!(
        "\n| Repairs | Hours | Log | Mean error | Bias \
         | Worst | Within their intervals | Warned | Sure |"
    );
    println!("|{}", " --- |".repeat(9));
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
                "| {repairs} | {hours} | {kept:?} | {:.2}% | {:+.2}% | {:.1}% | {} | {} | {} |",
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
                share(trials.iter().map(Trial::is_sure)),
            );
        }
    }
}
