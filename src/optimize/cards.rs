//! Choosing the number of pallets.

use super::failure::Result;
use super::problem::Problem;
use super::run::Run;

/// Counts that one pass over a range tries.
const COUNTS_IN_A_PASS: u32 = 8;

/// Gives the leader its best count, in ever finer passes. Too many pallets block each other, so
/// more are not always better.
pub fn choose_cards(run: &mut Run, problem: &Problem) -> Result<()> {
    let Some(leader) = run.best().map(|best| best.allocation.clone()) else {
        return Ok(());
    };
    let Some(mut counts) = problem
        .card_counts(&leader)
        .filter(|all| all.start() < all.end())
    else {
        return Ok(());
    };
    loop {
        let (least, most) = counts.into_inner();
        let stride = (most - least).div_ceil(COUNTS_IN_A_PASS).max(1);
        let tried = (least..most).step_by(stride as usize).chain([most]);
        let scored = run.scorer.score(
            problem,
            tried.map(|count| leader.with_cards(count)).collect(),
        )?;
        let best = scored.iter().min_by(|a, b| a.score.rank(&b.score));
        let Some(best) = best
            .and_then(|best| best.allocation.cards)
            .filter(|_| stride > 1)
        else {
            return Ok(());
        };
        counts = best.saturating_sub(stride - 1).max(least)..=(best + stride - 1).min(most);
    }
}
