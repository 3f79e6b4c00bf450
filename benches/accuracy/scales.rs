//! Lines with very large counts and very long times.

use std::time::Instant;

use crate::stretched::{Evaluation, KINDS, Verdict, known_line, stretched_layout, verdict};

const LINES_OF_A_KIND: u64 = 10;
const LAYOUTS: u64 = 50;
/// Coarser than the default, so that a run 30 times as long is affordable.
const PRECISION: f64 = 0.02;

pub fn closed_forms() {
    println!(
        "\n| Kind | Within their intervals | Error, mean | Worst | Widest interval | Slowest |"
    );
    println!("| --- | --- | --- | --- | --- | --- |");
    for kind in KINDS {
        let (mut within, mut errors, mut widest, mut slowest) = (0, Vec::new(), 0.0, 0.0);
        for seed in 0..LINES_OF_A_KIND {
            let known = known_line(kind, seed);
            let start = Instant::now();
            let found = Evaluation::of(&known.line, "--threads 1");
            slowest = start.elapsed().as_secs_f64().max(slowest);
            let error = (found.throughput() / known.throughput - 1.0).abs();
            let half_width = found.half_width() / known.throughput;
            within += u64::from(found.is_sound() && error <= half_width + 1e-9);
            widest = half_width.max(widest);
            errors.push(100.0 * error);
        }
        println!(
            "| {kind} | {within} of {LINES_OF_A_KIND} | {:.3}% | {:.3}% | {:.3}% | {slowest:.1} s |",
            errors.iter().sum::<f64>() / errors.len() as f64,
            errors.iter().copied().fold(0.0, f64::max),
            100.0 * widest,
        );
    }
}

pub fn stretched_layouts() {
    let judged = |seed| {
        let line = stretched_layout(seed);
        let found = verdict(&line, PRECISION);
        if found != Verdict::Confirmed {
            eprintln!("{found:?}: {line}");
        }
        found
    };
    let verdicts = Vec::from_iter((0..LAYOUTS).map(judged));
    let count = |wanted| verdicts.iter().filter(|&&it| it == wanted).count();
    println!(
        "\nOf {LAYOUTS} stretched layouts, {} agree with a far longer run, {} are marked, and {} are wrong.",
        count(Verdict::Confirmed),
        count(Verdict::Marked),
        count(Verdict::Wrong),
    );
}
