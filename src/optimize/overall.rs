//! How much of a whole solve is done, from the phases' usual shares of its time.

use super::progress::{Phase, Progress};
use super::solve::{Event, Request};

/// Where the search ends, and where the check of the best and today's buffers does.
const SEARCHED: f64 = 0.8;
const CHECKED: f64 = 0.95;
/// A target or a choice of options takes an unknown count of searches, so each gets this share of
/// what is left.
const ONE_OF_SEVERAL: f64 = 0.4;

/// It never goes back.
pub struct Overall {
    done: f64,
    precision: f64,
    share_of_one: f64,
    /// The search under way runs between these.
    search: std::ops::Range<f64>,
    phase: Phase,
    phase_start: f64,
    has_had_dp: bool,
}

impl Overall {
    pub fn of(request: &Request) -> Self {
        let has_several = request.goal.sizes_budget() || request.line.offers_upgrades();
        let share_of_one = if has_several { ONE_OF_SEVERAL } else { 1.0 };
        Self {
            done: 0.0,
            precision: request.options.settings.precision,
            share_of_one,
            search: 0.0..SEARCHED * share_of_one,
            phase: Phase::Start,
            phase_start: 0.0,
            has_had_dp: false,
        }
    }

    /// The share of its search that is done when a phase ends.
    fn end_of(&self, phase: Phase) -> f64 {
        match phase {
            Phase::Start => 0.0,
            Phase::Budget | Phase::CriticalPath => 0.35,
            Phase::Exchange if !self.has_had_dp => 0.35,
            Phase::Dp => 0.55,
            Phase::Exchange => 0.65,
            Phase::Exhaustive
            | Phase::FinalChoice
            | Phase::Options
            | Phase::Frontier
            | Phase::FrontierCheck => 1.0,
        }
    }

    fn of_search(&mut self, progress: &Progress) -> f64 {
        if std::mem::replace(&mut self.phase, progress.phase) != progress.phase {
            self.phase_start = self.done;
            self.has_had_dp =
                progress.phase != Phase::Start && (self.has_had_dp || progress.phase == Phase::Dp);
            if matches!(progress.phase, Phase::Start | Phase::Options) {
                self.search = self.done..self.done + self.share_of_one * (SEARCHED - self.done);
            }
        }
        let end =
            self.search.start + self.end_of(self.phase) * (self.search.end - self.search.start);
        self.phase_start + progress.done.min(1.0) * (end - self.phase_start)
    }

    pub fn hear(&mut self, event: &Event) -> f64 {
        let done = match event {
            Event::Searching(progress) => self.of_search(progress),
            Event::Found(_) => SEARCHED,
            Event::Checking(so_far) => {
                SEARCHED + (CHECKED - SEARCHED) * so_far.share_done(self.precision)
            }
            Event::Checked(_) => CHECKED,
        };
        self.done = self.done.max(done);
        self.done
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cancel::Cancel;
    use crate::line::{Line, Station};
    use crate::optimize::{Goal, Options, solve};

    #[test]
    fn it_rises_through_the_search_and_the_check() {
        let line = Line::new(vec![Station::new("", 1.0, 1.0).unwrap(); 4]).unwrap();
        for goal in [
            Goal::default().with_budget(6),
            Goal::default().with_target(0.65),
        ] {
            let request = Request {
                line: &line,
                goal: &goal,
                options: Options::default(),
                baseline: None,
                last: None,
            };
            let mut overall = Overall::of(&request);
            let mut all = Vec::new();
            solve(request, &Cancel::default(), &mut |event| {
                all.push(overall.hear(&event))
            })
            .unwrap();
            assert!(
                all.is_sorted() && all[0] < 0.3 && all.last() == Some(&CHECKED),
                "{all:?}"
            );
            assert!(all.iter().any(|done| (0.2..0.7).contains(done)), "{all:?}");
        }
    }
}
