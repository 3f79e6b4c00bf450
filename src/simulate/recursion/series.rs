//! The passes down a series, in which a part needs nothing but a machine and room. They do what
//! [`Run::pass_down`] does, in half the time, since a part goes from one station to the next in registers.

use std::ops::Range;

use super::block::Block;
use super::input::{Holding, times_full};
use super::inspector::ScrapMask;
use super::run::Run;
use crate::simulate::vector::{Simd, Wide, with_best_instructions};

/// Parts that go down the line together where every buffer has a place, which halves the traffic in the sums.
const TOGETHER: usize = 2;

/// Without `SUMS` only the throughput is known.
pub fn pass_down_series<const SUMS: bool>(run: &mut Run, block: &Block, mut passes: Range<usize>) {
    run.passes[0] += passes.len() as u64;
    let has_room = || {
        run.inputs
            .iter()
            .all(|it| it.holding == Holding::Nothing || it.end - it.first >= TOGETHER)
    };
    if !block.have_scrap && has_room() {
        let together = passes.start..passes.end - passes.len() % TOGETHER;
        passes.start = together.end;
        pass_down::<SUMS, false, TOGETHER>(run, block, together);
    }
    match block.have_scrap {
        true => pass_down::<SUMS, true, 1>(run, block, passes),
        false => pass_down::<SUMS, false, 1>(run, block, passes),
    }
}

fn pass_down<const SUMS: bool, const SCRAP: bool, const PARTS: usize>(
    run: &mut Run,
    block: &Block,
    passes: Range<usize>,
) {
    if !passes.is_empty() {
        with_best_instructions!(simd => pass_down_with::<_, SUMS, SCRAP, PARTS>(simd, run, block, passes));
    }
}

#[inline(always)]
fn pass_down_with<S: Simd, const SUMS: bool, const SCRAP: bool, const PARTS: usize>(
    simd: S,
    run: &mut Run,
    block: &Block,
    passes: Range<usize>,
) {
    let (nodes, inputs, history) = (
        &mut run.nodes[..],
        &mut run.inputs[..],
        &mut run.history[..],
    );
    let (times, gaps, stride) = (&block.times[..], block.arrival_rows(), block.stride());
    'passes: for pass in passes.step_by(PARTS) {
        // A station that is never starved has had its parts from the start.
        let mut parts = [Wide::splat(simd, 0.0); PARTS];
        if let Some(source) = &mut run.source {
            let mut place = inputs[0].oldest;
            for (nth, part) in parts.iter_mut().enumerate() {
                *part = source.arrivals.admit(
                    #[inline(always)]
                    |row| &times[gaps + row * stride + pass + nth],
                    history[place].on(simd),
                );
                place = inputs[0].after(place);
            }
        }
        let (mut cell, mut inputs) = (pass, &mut *inputs);
        for node in nodes.iter_mut() {
            let [input, later @ ..] = inputs else { break };
            let scrap = if SCRAP {
                block.scrap[cell]
            } else {
                ScrapMask::default()
            };
            let (mut release, mut oldest) = (node.release.on(simd), input.oldest);
            // Adding to a negative zero costs nothing, since it changes no number.
            let [mut stay, mut starved, mut blocked, mut full] = [Wide::splat(simd, -0.0); 4];
            let next = later.first().filter(|_| !scrap.is_scrap());
            // The last place of the history stays 0, so it never blocks.
            let mut place = next.map_or(history.len() - 1, |it| it.oldest);
            let times = &times[cell..cell + PARTS];
            for (nth, part) in parts.iter_mut().enumerate() {
                let time = &times[nth];
                let start = part.max(release);
                starved = starved + (start - release);
                let finish = node.machines.next_finish(start + time);
                let departure = finish.max(&history[place]);
                release = if SCRAP {
                    node.machines.next_release(departure, scrap)
                } else {
                    departure
                };
                (stay, blocked, full) = (
                    stay + (release - *part),
                    blocked + (departure - finish),
                    full + times_full(finish, departure),
                );
                (*part, history[oldest]) = (departure, release.stored());
                oldest = input.after(oldest);
                place = next.map_or(place, |it| it.after(place));
            }
            (node.release, input.oldest) = (release.stored(), oldest);
            if SUMS {
                input.stay += stay;
                node.starved += starved;
                node.blocked += blocked;
                node.found_full += full;
            }
            if scrap.is_scrap() {
                node.scrapped += 1;
                continue 'passes;
            }
            (cell, inputs) = (cell + stride, later);
        }
        if let Some(exits) = &mut run.exits {
            for part in parts {
                exits.pass(part);
            }
        }
    }
}
