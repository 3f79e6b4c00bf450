//! The best throughput against budget.

use std::sync::Arc;

use ratatui::style::Style;
use ratatui::text::Line;

use super::{Context, Framing, Next, Place, Screen};
use crate::line::limits;
use crate::line::text::grouped;
use crate::optimize::{Coverage, Frontier, FrontierRequest, Progress, solve_frontier};
use crate::report::numbers::cards;
use crate::report::numbers::{figure, rate_for_people, rate_label};
use crate::report::{explain, purchase, terms};
use crate::tui::jobs::{Pending, Queue};
use crate::tui::state::Shared;
use crate::tui::widgets::plot::{Axis, Plot};
use crate::tui::widgets::{Content, buffer_list, fit, moved};

/// The plot starts at most at this share of the ceiling, so that a flat curve has a range.
const HIGHEST_FLOOR: f64 = 0.999;
/// Rows under the plot, and the columns before its list of buffers.
const LEGEND_ROWS: usize = 5;
const BUFFERS_LABEL: usize = 12;

pub struct FrontierScreen {
    /// An estimate stands in while the frontier is checked.
    frontier: Pending<Frontier>,
    /// The point that the user has moved to. Until then the cursor rests on the budget in force.
    cursor: Option<usize>,
}

fn budget_in_force(shared: &Shared) -> u64 {
    let study = shared.study();
    let answered = shared.answer().map(|answer| answer.budget.units());
    (study.goal.budget.or(answered)).unwrap_or_else(|| study.goal.usual_budget(&study.line))
}

fn plot(
    shared: &Shared,
    frontier: &Frontier,
    cursor: usize,
    width: usize,
    height: usize,
) -> Vec<Line<'static>> {
    let rate = |rate| rate_for_people(frontier.time_unit, rate);
    let all = frontier.points.iter().chain([&frontier.today]);
    let lowest = all
        .map(|point| point.throughput)
        .fold(HIGHEST_FLOOR * frontier.ceiling, f64::min);
    let reach = frontier.reach.max(1) as f64;
    let up = Axis::over(rate(lowest)..=rate(frontier.ceiling));
    let mut plot = Plot::new(width, height, Axis::of_counts(0.0..=reach), up);
    plot.rule(rate(frontier.ceiling));
    for stretch in frontier.stretches() {
        let ends = [stretch.from, stretch.to].map(|(budget, it)| [budget as f64, rate(it)]);
        match stretch.was_tried {
            true => plot.curve(ends),
            false => plot.dotted(ends),
        }
    }
    let changes = frontier
        .points
        .windows(2)
        .filter(|pair| pair[0].option_set != pair[1].option_set);
    let marks = changes.map(|pair| (&pair[1], 'o'));
    for (point, glyph) in marks.chain([(&frontier.today, 'T'), (&frontier.points[cursor], '@')]) {
        plot.mark(point.budget as f64, rate(point.throughput), glyph);
    }
    plot.lines("budget", shared.theme)
}

impl FrontierScreen {
    /// With no `reach` it plots the answer's own frontier, which the exports share.
    fn up_to(shared: &mut Shared, reach: Option<u64>) -> Self {
        let (study, answer) = (
            Arc::clone(shared.workspace.study()),
            shared.answer().cloned(),
        );
        let (settings, budget) = (shared.settings(), budget_in_force(shared));
        let mut frontier = Pending::default();
        shared.run(frontier.ask(Queue::Frontier, move |reporter| {
            let (line, goal, cancel) = (&study.line, &study.goal, reporter.link.cancel);
            let watch = &mut |progress: &Progress| {
                if let Some(provisional) = progress.provisional {
                    reporter.partial(provisional.clone(), progress.done);
                }
            };
            let plotted = match (answer, reach) {
                (Some(answer), None) => answer.add_frontier(cancel, watch).cloned(),
                (Some(answer), Some(reach)) => {
                    solve_frontier(&answer.frontier_to(reach), cancel, watch)
                }
                (None, _) => {
                    let reach = reach.unwrap_or_else(|| Frontier::reach(line, goal, budget));
                    let request = FrontierRequest::plot(line, goal, reach, settings);
                    solve_frontier(&request, cancel, watch)
                }
            };
            plotted.map_err(|failure| explain(line, failure))
        }));
        Self {
            frontier,
            cursor: None,
        }
    }

    pub fn open(shared: &mut Shared) -> Next {
        Next::open(Self::up_to(shared, None))
    }

    /// The frontier and the index of the point under the cursor, once there are points.
    fn chosen(&self, shared: &Shared) -> Option<(&Frontier, usize)> {
        let frontier = self.frontier.current()?;
        let last = frontier.points.len().checked_sub(1)?;
        let budget = budget_in_force(shared);
        let within = frontier.points.partition_point(|it| it.budget <= budget);
        let index = self.cursor.unwrap_or(within.saturating_sub(1));
        Some((frontier, index.min(last)))
    }

    pub fn widen(&mut self, shared: &mut Shared) {
        if let Some((frontier, _)) = self.chosen(shared) {
            let reach = (2 * frontier.reach).clamp(1, limits::BUDGET.most);
            *self = Self::up_to(shared, Some(reach));
        }
    }

    pub fn narrow(&mut self, shared: &mut Shared) {
        if let Some((frontier, _)) = self.chosen(shared) {
            let reach = (frontier.reach / 2).max(frontier.points[0].budget + 1);
            *self = Self::up_to(shared, Some(reach));
        }
    }

    pub fn load(&mut self, shared: &mut Shared) -> Next {
        let Some((frontier, index)) = self.chosen(shared) else {
            return Next::Stay;
        };
        let (point, document) = (&frontier.points[index], shared.document());
        match document.with_plan(point.option_set, &point.allocation, Some(point.budget)) {
            Ok(purchase) => {
                let options = if point.option_set.is_empty() {
                    ""
                } else {
                    "options and "
                };
                shared.commit(purchase.document);
                let budget = grouped(budget_in_force(shared));
                shared.note(format!(
                    "Loaded the frontier's {options}buffers, and a budget of {budget}. u goes back"
                ));
            }
            Err(fault) => shared.complain(fault.reason),
        }
        Next::Close
    }
}

impl Screen for FrontierScreen {
    fn context(&self, _: &Shared) -> Context {
        Context::Frontier
    }

    fn framing(&self) -> Framing {
        Place::FULL.titled("Frontier")
    }

    fn content(&self, shared: &Shared, width: usize, height: usize) -> Content {
        let Some((frontier, index)) = self.chosen(shared) else {
            let text = match (self.frontier.error(), self.frontier.current()) {
                (Some(error), _) => &error.to_string(),
                (None, Some(_)) => "No estimate converged.",
                (None, None) => "Working out the best throughput for each budget...",
            };
            return Content::saying(text, width, Style::new());
        };
        let mut content = Content::default();
        let line = &shared.study().line;
        let point = &frontier.points[index];
        content.heading = format!("the best {} for each budget", rate_label(line.unit));
        if line.offers_upgrades() {
            content.heading += "; o where the options change";
        }
        content.foot = terms::frontier_source(frontier);
        if let Some(progress) = self.frontier.progress() {
            content.foot += &format!("; checking, {:.0}% done", 100.0 * progress.done);
        } else if let Some(last) = frontier.untried_after() {
            content.foot += &format!("; does not settle past {}", grouped(last));
        } else if frontier.stretches().iter().any(|it| !it.was_tried) {
            content.foot += "; dotted where budgets were not tried";
        }
        let roughly = terms::roughly(frontier.method);
        content.lines = plot(
            shared,
            frontier,
            index,
            width,
            height.saturating_sub(LEGEND_ROWS + usize::from(line.offers_upgrades())),
        );
        let gain = terms::on_today(frontier, point)
            .map_or("within noise of today".into(), |change| {
                format!("{change} on today")
            });
        let chosen = format!(
            " @ Budget {}: {roughly}{} {} ({gain}), WIP {}",
            grouped(point.budget),
            terms::point_figure(line.unit, point),
            rate_label(line.unit),
            figure(point.wip, 3)
        );
        let count = point
            .allocation
            .cards
            .filter(|_| line.chooses_cards())
            .map(|count| format!(", {count} {}", cards(line)));
        let chosen = chosen + &count.unwrap_or_default();
        let label = rate_label(line.unit);
        let next = match (frontier.next_worth(index), frontier.points.get(index + 1)) {
            (_, Some(next)) if frontier.coverage != Coverage::Budgets => format!(
                "   The next point, at {}, buys {roughly}{} {label}",
                grouped(next.budget),
                terms::worth(line.unit, next.gain_over(point))
            ),
            (Some(worth), _) => {
                format!(
                    "   The next unit of budget buys {roughly}{} {label}",
                    terms::worth(line.unit, worth)
                )
            }
            (None, _) => "   + plots further".into(),
        };
        content
            .lines
            .push(Line::styled(chosen, shared.theme.strong()));
        if line.offers_upgrades() {
            let names = purchase::named_or(line, point.option_set, "none");
            content
                .lines
                .push(fit(&format!("   Options {names}"), width).into());
        }
        content.lines.extend([
            format!(
                "   Buffers {}",
                buffer_list(line, &point.allocation, width.saturating_sub(BUFFERS_LABEL))
            )
            .into(),
            next.into(),
            format!(
                " T {}: {roughly}{}",
                shared.own_buffers(),
                terms::today_on(frontier)
            )
            .into(),
            fit(
                &format!(" - Ceiling: {}", terms::ceiling_of(line, frontier)),
                width,
            )
            .into(),
        ]);
        content
    }

    fn follow(&mut self, _: &mut Shared) -> Next {
        self.frontier.poll();
        Next::Stay
    }

    fn move_down(&mut self, shared: &mut Shared, by: isize) {
        if let Some((frontier, index)) = self.chosen(shared) {
            self.cursor = Some(moved(index, by, frontier.points.len()));
        }
    }

    fn move_right(&mut self, shared: &mut Shared, by: isize) {
        self.move_down(shared, by);
    }

    fn queue(&self) -> Option<Queue> {
        Some(Queue::Frontier)
    }
}
