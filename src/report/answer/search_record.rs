//! How the search went: the allocations that came close, and what each phase gained.

use crate::figures::{Method, Performance};
use crate::line::Allocation;
use crate::optimize::{Answer, Objective, PhaseGain, Scored};
use crate::report::buffer_list::buffers_on;
use crate::report::document::{Cell, Face, Table};
use crate::report::numbers::{change, with_cards};
use crate::report::terms;

/// The best allocation, or a runner-up.
pub struct Finalist<'a> {
    rank: u64,
    pub allocation: &'a Allocation,
    score: f64,
    /// How the score was obtained.
    pub source: String,
    /// How it stands to the best, in words.
    standing: &'static str,
}

/// The best, and then the runners-up.
pub fn finalists<'a>(answer: &'a Answer) -> Vec<Finalist<'a>> {
    let searched = terms::source(answer.ranked_by);
    let is_throughput = answer.goal.objective == Objective::Throughput;
    let mut all = Vec::new();
    let mut add = |scored: &'a Scored, checked: Option<&Performance>, standing| {
        all.push(Finalist {
            rank: all.len() as u64 + 1,
            allocation: &scored.allocation,
            score: checked.map_or(scored.score.value, |figures| answer.value_of(figures)),
            source: match (checked, answer.ranked_by.method) {
                (Some(figures), _) if is_throughput => terms::source_with_noise(figures),
                (Some(figures), _) => terms::source(figures.basis()).into(),
                (None, Method::Simulation) => format!("{searched}, in the search"),
                (None, _) => searched.into(),
            },
            standing,
        })
    };
    // The best has its checked score only if all the others have, so that like is listed with like.
    let are_checked = answer.runners_up.iter().all(|one| one.checked.is_some());
    let checked = answer.checked().filter(|_| are_checked);
    add(&answer.best, checked, "the answer");
    for one in &answer.runners_up {
        let standing = match one.is_tied {
            true => "too close to tell",
            false => "worse",
        };
        add(&one.scored, one.checked.as_ref(), standing);
    }
    all
}

/// The best and the runners-up. A pane has no room to say how each score was obtained.
pub fn runners_up(answer: &Answer, face: Face) -> Table {
    let (objective, line) = (answer.goal.objective, &answer.line);
    let rows = finalists(answer);
    let mut table = Table::over(&rows).all_left();
    table.shown("", |it| it.rank).hide_if(face != Face::Pane);
    let heading = match face {
        // Text has no title over the table.
        Face::Text => "Best and runners-up",
        Face::Page | Face::Pane => "Buffers",
    };
    table.shown(heading, |it| {
        let buffers = buffers_on(face, line, it.allocation);
        Cell::from(buffers).strong_if(it.rank == 1)
    });
    table.shown(terms::score_heading(objective, line.unit), |it| {
        terms::score(objective, line.unit, it.score)
    });
    (table.shown("Method", |it| &it.source)).hide_if(face == Face::Pane);
    table.shown("", |it| it.standing);
    table.finish()
}

/// Empty where the score before the phase is not known.
fn gained(phase: &PhaseGain) -> String {
    match phase.score_before {
        Some(before) if before == phase.score => "same".into(),
        Some(before) if before > 0.0 => change(before, phase.score),
        _ => String::new(),
    }
}

/// The best score after each phase of the search.
pub fn phases(answer: &Answer, face: Face) -> Table {
    let (objective, line) = (answer.goal.objective, &answer.line);
    let mut table = Table::over(&answer.phases).all_left();
    table.shown("Phase", |it| terms::phase(it.phase));
    let buffers = |it: &PhaseGain| with_cards(line, &it.allocation);
    (table.shown("Best after it", buffers)).hide_if(face != Face::Pane);
    table.shown(terms::score_heading(objective, line.unit), |it| {
        terms::score(objective, line.unit, it.score)
    });
    table.shown("Gain", gained);
    table.shown("Method, in the search", |it| terms::source(it.basis));
    table.finish()
}
