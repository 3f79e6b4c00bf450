//! The one call that searches, checks, and gives the whole answer.

use super::answer::{Answer, Budget, Completion};
use super::check::Check;
use super::checked_rivals::{check_rivals, check_runners_up};
use super::failure::{Failure, Result};
use super::goal::Goal;
use super::levers::option_gains;
use super::options::Options;
use super::progress::Progress;
use super::search::{Start, search};
use super::upgrades::choose;
use super::{Objective, profit};
use crate::cancel::Cancel;
use crate::evaluate::{delivery, evaluate};
use crate::figures::{Method, Performance};
use crate::line::{Allocation, Line};

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub line: &'a Line,
    pub goal: &'a Goal,
    pub options: Options,
    /// Another line to check beside today's, for the best to be compared with.
    pub baseline: Option<&'a Line>,
    /// The best allocation before a small edit, for the search to start from.
    pub last: Option<&'a Allocation>,
}

/// What a watcher hears, in this order.
pub enum Event<'a> {
    Searching(&'a Progress<'a>),
    /// The search has finished, and its answer is about to be checked.
    Found(&'a Answer),
    /// The check's figures as they firm up.
    Checking(&'a Performance),
    /// The best and today's buffers are checked, and the runners-up are about to be.
    Checked(&'a Answer),
}

/// Work that is stopped gives what it has so far, and its `completion` says so.
pub fn solve(request: Request, cancel: &Cancel, watch: &mut dyn FnMut(Event)) -> Result<Answer> {
    let Request {
        line,
        goal,
        options,
        ..
    } = request;
    let seeks_profit = goal.objective == Objective::Profit;
    let terms = seeks_profit
        .then(|| profit::with_terms(line, goal, options.settings, cancel))
        .transpose()?;
    let (given, goal) = (goal, terms.as_ref().unwrap_or(goal));
    let mut watch_search = |progress: &Progress| watch(Event::Searching(progress));
    let found = match line.offers_upgrades() {
        true => choose(line, goal, options, cancel, &mut watch_search),
        false => search(
            line,
            goal,
            options,
            Start::After(request.last),
            cancel,
            &mut watch_search,
        ),
    };
    let mut answer = found.map_err(|failure| match failure {
        Failure::ServiceOutOfReach {
            service, reached, ..
        } => Failure::ServiceOutOfReach {
            service,
            reached,
            budget: given.budget,
        },
        other => other,
    })?;
    if seeks_profit && given.budget.is_none() {
        (answer.goal.budget, answer.budget) = (None, Budget::Open(answer.used()));
    }
    if options.check && answer.is_finished() {
        watch(Event::Found(&answer));
        match check(&mut answer, request, cancel, watch) {
            Err(Failure::Cancelled) => answer.completion = Completion::StoppedInCheck,
            outcome => outcome?,
        }
    }
    Ok(answer)
}

fn check(
    answer: &mut Answer,
    request: Request,
    cancel: &Cancel,
    watch: &mut dyn FnMut(Event),
) -> Result<()> {
    let Request {
        line,
        goal,
        options,
        baseline,
        ..
    } = request;
    let best = answer.line.with_allocation(&answer.best.allocation);
    let mut firming = |so_far: &Performance| watch(Event::Checking(so_far));
    let check = Check::of(&best, goal.target, options.settings, cancel, &mut firming)?;
    let check = answer.check.insert(check);
    let measure = |line| evaluate(line, options.settings.by(Method::Auto), cancel, &mut |_| {});
    let today = &*check.today.insert(if best == *line {
        check.best.clone()
    } else {
        measure(line)?
    });
    check.baseline = baseline.map(measure).transpose()?;
    check.demand = delivery(&best, &check.best, goal.service, options.settings, cancel)?;
    check.demand_today = match best == *line {
        true => check.demand.clone(),
        false => delivery(line, today, None, options.settings, cancel)?,
    };
    let today = today.clone();
    watch(Event::Checked(answer));
    let gains = option_gains(line, &today, options.settings, cancel)?;
    answer
        .check
        .iter_mut()
        .for_each(|check| check.option_gains.clone_from(&gains));
    check_runners_up(answer, cancel)?;
    check_rivals(answer, cancel)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::Station;

    fn answer(cancel: &Cancel, watch: &mut dyn FnMut(Event)) -> Answer {
        let station = |mean| Station::new("", mean, 1.0).unwrap();
        let line = Line::new(vec![station(1.0), station(1.0), station(1.0)]).unwrap();
        let request = Request {
            line: &line,
            goal: &Goal::default().with_budget(4),
            options: Options::default(),
            baseline: None,
            last: None,
        };
        solve(request, cancel, watch).unwrap()
    }

    #[test]
    fn the_frontier_is_worked_out_once_for_an_answer_and_its_clones() {
        let cancel = Cancel::default();
        let answer = answer(&cancel, &mut |_| {});
        let steps_for = |answer: &Answer| {
            let mut steps = 0;
            answer.add_frontier(&cancel, &mut |_| steps += 1).unwrap();
            steps
        };
        let clone = answer.clone();
        assert!(answer.frontier().is_none());
        assert!(steps_for(&answer) > 0);
        assert_eq!(steps_for(&answer) + steps_for(&clone), 0);
    }

    #[test]
    fn a_search_from_the_last_answer_tries_less_and_is_not_misled_by_a_bad_one() {
        let line = |mean: f64| {
            let station = |mean| {
                format!(
                    "{{mean = {mean}, scv = 0.3, distribution = 'gamma', takes = 2, makes = 2}},"
                )
            };
            let stations = [1.0, 0.9, mean, 0.95, 1.0, 0.9].map(station).concat();
            crate::files::Study::parse(&format!("station = [{stations}]"))
                .unwrap()
                .line
        };
        let best = |line: &Line, last: Option<&Allocation>| {
            let request = Request {
                line,
                goal: &Goal::default().with_budget(60),
                options: Options::default(),
                baseline: None,
                last,
            };
            solve(request, &Cancel::default(), &mut |_| {}).unwrap()
        };
        let (before, edited) = (best(&line(1.0), None).best.allocation, line(1.01));
        let (cold, warm) = (best(&edited, None), best(&edited, Some(&before)));
        assert!(
            warm.evaluations < cold.evaluations,
            "{} {}",
            warm.evaluations,
            cold.evaluations
        );
        let bad = [0, 60, 0, 0, 0, 0].into_iter().collect();
        for found in [warm, best(&edited, Some(&bad))] {
            assert!(found.performance().throughput > 0.999 * cold.performance().throughput);
        }
    }

    #[test]
    fn a_stopped_frontier_is_not_kept() {
        let answer = answer(&Cancel::default(), &mut |_| {});
        let cancel = Cancel::default();
        let stopped = answer.add_frontier(&cancel, &mut |_| cancel.stop());
        assert_eq!(stopped.err(), Some(Failure::Cancelled));
        assert!(answer.frontier().is_none());
    }

    #[test]
    fn an_answer_says_where_it_was_stopped() {
        let stopped_at = |is_due: fn(&Event) -> bool| {
            let cancel = Cancel::default();
            answer(&cancel, &mut |event| {
                if is_due(&event) {
                    cancel.stop()
                }
            })
        };
        let early = stopped_at(|event| matches!(event, Event::Searching(_)));
        assert_eq!(early.completion, Completion::StoppedInSearch);
        let late = stopped_at(|event| matches!(event, Event::Found(_)));
        assert_eq!(late.completion, Completion::StoppedInCheck);
        assert!(early.check.is_none() && late.check.is_none());
        // Three equal stations share their places evenly.
        assert_eq!(late.best.allocation.listed(), [0, 2, 2]);
        assert!(stopped_at(|_| false).today().is_some());
    }
}
