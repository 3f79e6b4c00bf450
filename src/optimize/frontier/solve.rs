//! The two passes that answer a request.

use super::checking::checked;
use super::curve::Frontier;
use super::estimating::estimated;
use super::listing::listed;
use super::request::FrontierRequest;
use super::spending::with_upgrades;
use crate::cancel::Cancel;
use crate::figures::Method;
use crate::optimize::failure::Result;
use crate::optimize::problem::Problem;
use crate::optimize::progress::Progress;
use crate::optimize::run::Run;

/// By `auto`, `watch` is shown a provisional frontier while the real one is worked out. A stopped
/// run gives the points so far.
pub fn solve_frontier(
    request: &FrontierRequest,
    cancel: &Cancel,
    watch: &mut dyn FnMut(&Progress),
) -> Result<Frontier> {
    if request.line.offers_upgrades() {
        return with_upgrades(request, cancel, watch);
    }
    let whole = Problem::new(request.line, &request.goal)?;
    let estimated = estimated(request, &whole, &request.budgets(&whole), cancel, watch)?;
    let provisional = listed(request, &whole, estimated.clone());
    if request.settings.method != Method::Auto || !estimated.finished {
        return Ok(provisional);
    }
    let mut show = |progress: &Progress| {
        watch(&Progress {
            provisional: Some(&provisional),
            ..*progress
        })
    };
    let mut run = Run::new(request.line, request.settings, cancel, &mut show)?;
    Ok(listed(
        request,
        &whole,
        checked(request, &mut run, &whole, &estimated)?,
    ))
}
