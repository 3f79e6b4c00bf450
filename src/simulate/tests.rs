//! The engines, held to each other on the reference lines.

use super::{Kernel, Samplers, Tally};
use crate::figures::Interval;
use crate::files::Study;
use crate::line::Demand;
use crate::model::Variant;
use crate::threads;

const REFERENCE: [&str; 2] = [
    include_str!("../../tests/data/layouts.jsonl"),
    include_str!("../../tests/data/operations.jsonl"),
];

fn reference_lines() -> impl Iterator<Item = Variant> {
    REFERENCE.into_iter().flat_map(str::lines).map(|row| {
        let row: serde_json::Value = serde_json::from_str(row).unwrap();
        Variant::of(
            &Study::parse(&toml::to_string(&row["line"]).unwrap())
                .unwrap()
                .line,
        )
    })
}

fn tallies(kernel: &Kernel, variant: &Variant, engines: u64, steps: u64) -> Vec<Tally> {
    let allocations = std::slice::from_ref(&variant.allocation);
    let mut all = Vec::new();
    for mut engine in kernel.engines(allocations, engines, &Samplers::default(), 1) {
        engine.advance((steps / 4).next_multiple_of(kernel.stride()));
        engine.start_counting();
        engine.advance(steps.next_multiple_of(kernel.stride()));
        // The replications of a vector may share their scrap, so they count as one.
        all.push(Tally::pooled(&engine.tallies(0)));
    }
    all
}

fn throughput(tally: &Tally) -> f64 {
    tally.good_parts / tally.time
}

fn wip(tally: &Tally) -> f64 {
    tally.stations.iter().map(|it| it.parts).sum::<f64>() / tally.time
}

fn blocked(tally: &Tally) -> f64 {
    tally.stations.iter().map(|it| it.blocked).sum::<f64>() / tally.time
}

/// Runs this long on different draws would differ by a percent or so. On the same draws they part only at a tie, or where
/// a flood of arrivals is passed over.
#[test]
fn running_ahead_follows_the_event_engine_part_by_part() {
    let mut gaps = Vec::new();
    for variant in reference_lines() {
        let events = Kernel::by_events(&variant.model);
        let ahead = Kernel::part_by_part(&variant.model, variant.allocation.total_places());
        if ahead.is_like(&events) {
            continue;
        }
        let [got, wanted] = [ahead, events].map(|it| tallies(&it, &variant, 1, 20_000).remove(0));
        let gap = [throughput, wip].map(|figure| (figure(&got) / figure(&wanted) - 1.0).abs());
        assert!(
            gap[0] < 0.02 && gap[1] < 0.05,
            "{:?}: {gap:?}",
            variant.model.line.name
        );
        gaps.push(gap[0].max(gap[1]));
    }
    gaps.sort_by(f64::total_cmp);
    assert!(gaps.len() > 150 && gaps[gaps.len() / 2] < 2e-4, "{gaps:?}");
}

#[test]
fn the_recursion_agrees_with_the_event_engine() {
    let is_in_vectors = |it: &Variant| Kernel::for_one(&it.model, &it.allocation).is_fast();
    let lines = Vec::from_iter(reference_lines().filter(is_in_vectors).step_by(3));
    assert!(lines.len() > 35, "{}", lines.len());
    let Ok(_) = threads::try_map(&lines, |variant| {
        let kernels = [
            Kernel::for_one(&variant.model, &variant.allocation),
            Kernel::by_events(&variant.model),
        ];
        let both = kernels.map(|it| tallies(&it, variant, 8, 20_000));
        for figure in [throughput, wip, blocked] {
            let [got, wanted] = both
                .each_ref()
                .map(|all| Interval::of(all.iter().map(figure)));
            let within = 2.0 * got.half_width.hypot(wanted.half_width) + 1e-3 * wanted.mean + 1e-9;
            assert!(
                (got.mean - wanted.mean).abs() <= within,
                "{:?}: {got:?}, {wanted:?}",
                variant.model.line.name
            );
        }
        Ok::<_, std::convert::Infallible>(())
    });
}

#[test]
fn every_engine_counts_the_same_output_in_a_period() {
    let lines = Vec::from_iter(reference_lines().step_by(5));
    let Ok(_) = threads::try_map(&lines, |variant| {
        let period = 40.0 / variant.model.meter.steps_per_time;
        let model = &variant.model.counting(Demand {
            quota: 1.0,
            period,
            named: None,
            service: 0.95,
        });
        let (allocations, places) = (
            std::slice::from_ref(&variant.allocation),
            variant.allocation.total_places(),
        );
        for kernel in [
            Kernel::of(model, allocations),
            Kernel::part_by_part(model, places),
            Kernel::by_events(model),
        ] {
            let mut engine = kernel
                .engines(allocations, 1, &Samplers::default(), 1)
                .remove(0);
            engine.advance(2_000_u64.next_multiple_of(kernel.stride()));
            engine.start_counting();
            engine.advance(12_000_u64.next_multiple_of(kernel.stride()));
            let outputs = engine.outputs(0).concat();
            let counted = outputs.iter().map(|&it| f64::from(it)).sum::<f64>()
                / (outputs.len() as f64 * period);
            let wanted = throughput(&Tally::pooled(&engine.tallies(0)));
            assert!(
                (counted / wanted - 1.0).abs() < 0.02,
                "{:?}: {counted} in periods, {wanted} in all",
                variant.model.line.name
            );
        }
        Ok::<_, std::convert::Infallible>(())
    });
}
