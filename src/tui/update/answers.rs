//! Working with an answer: the frontier, the runners-up and exports.

use std::path::PathBuf;
use std::sync::Arc;

use super::keys::{Action, moved};
use crate::error::Result;
use crate::files::disk;
use crate::files::export::{Export, Form};
use crate::line::limits;
use crate::line::text::grouped;
use crate::optimize::{Answer, Frontier};
use crate::report::Description;
use crate::report::Mark;
use crate::tui::app::App;
use crate::tui::dialog::{Dialog, Question};
use crate::tui::jobs::Task;
use crate::tui::picker::typed_path;
use crate::tui::text_field::TextField;

impl App {
    /// The answer, if it is for the line as it now stands.
    pub fn answer(&self) -> Option<&Arc<Answer>> {
        self.solution.answer.as_ref().filter(|_| !self.is_stale())
    }

    fn budget_in_force(&self) -> u64 {
        let study = self.study();
        (study
            .goal
            .budget
            .or(self.answer().map(|answer| answer.budget.units())))
        .unwrap_or_else(|| study.goal.usual_budget(&study.line))
    }

    pub fn frontier_point(&self, frontier: &Frontier, cursor: Option<usize>) -> usize {
        let resting = frontier
            .points
            .partition_point(|point| point.budget <= self.budget_in_force())
            .saturating_sub(1);
        cursor
            .unwrap_or(resting)
            .min(frontier.points.len().saturating_sub(1))
    }

    fn plot(&mut self, task: Task) {
        self.frontier = None;
        self.dialog = Some(Dialog::Frontier { cursor: None });
        self.start(task);
    }

    fn plot_frontier(&mut self, reach: u64) {
        let answer = self.answer().cloned();
        self.plot(Task::FrontierTo { reach, answer });
    }

    pub(super) fn show_frontier(&mut self) {
        match self.answer() {
            Some(answer) => self.plot(Task::FrontierOf(Arc::clone(answer))),
            None => self.plot_frontier(Frontier::reach(
                &self.study().line,
                &self.study().goal,
                self.budget_in_force(),
            )),
        }
    }

    pub(super) fn act_in_frontier(&mut self, cursor: Option<usize>, action: Action) {
        self.dialog = Some(Dialog::Frontier { cursor });
        let Some(Ok(frontier)) = &self.frontier else {
            return;
        };
        let index = self.frontier_point(frontier, cursor);
        let points = &frontier.points;
        let (Some(first), reach) = (points.first(), frontier.reach) else {
            return;
        };
        match action {
            Action::Right(by) | Action::Down(by) => {
                self.dialog = Some(Dialog::Frontier {
                    cursor: Some(moved(index, by, points.len())),
                })
            }
            Action::Nudge { up: true } => {
                self.plot_frontier((2 * reach).clamp(1, limits::BUDGET.most))
            }
            Action::Nudge { up: false } => self.plot_frontier((reach / 2).max(first.budget + 1)),
            Action::Enter | Action::Try => {
                let budget = points[index].budget;
                let point = &points[index];
                let document = self.workspace.document();
                match document.with_plan(point.option_set, &point.allocation, Some(budget)) {
                    Ok(purchase) => {
                        let what = if point.option_set.is_empty() {
                            "buffers"
                        } else {
                            "options and buffers"
                        };
                        self.commit(purchase.document);
                        let budget = grouped(self.budget_in_force());
                        self.note(format!(
                            "Loaded the frontier's {what}, and a budget of {budget}. u goes back"
                        ));
                    }
                    Err(fault) => self.complain(fault.reason),
                }
                self.dialog = None;
            }
            _ => {}
        }
    }

    pub(super) fn act_in_alternatives(&mut self, cursor: usize, action: Action) {
        let ranked = self
            .answer()
            .into_iter()
            .flat_map(|answer| Description::of(answer).ranked);
        let listed: Vec<_> = ranked.map(|one| one.allocation.clone()).collect();
        match (action, listed.get(cursor)) {
            (Action::Enter | Action::Try, Some(chosen)) => self.load_allocation(chosen, "Loaded"),
            (Action::Down(by), _) => {
                self.dialog = Some(Dialog::Alternatives {
                    cursor: moved(cursor, by, listed.len()),
                })
            }
            _ => self.dialog = Some(Dialog::Alternatives { cursor }),
        }
    }

    /// The dialog opens even while solving, so that a name typed ahead is not run as keys.
    pub(super) fn ask_for_export(&mut self) {
        if self.answer().is_none() && !self.is_solving() {
            self.note("There is no answer to export");
        } else {
            self.dialog = Some(Dialog::Export(TextField::new(&self.suggested_name("html"))));
        }
    }

    pub(super) fn export_as(&mut self, field: TextField) {
        let path = typed_path(field.text());
        let error = match (
            Form::of(&path, Mark::ForExcel),
            self.workspace.source.spare_sheet(&path),
        ) {
            (None, _) => "end the name in .html for a report, .xlsx for a workbook, or .csv".into(),
            (_, Err(error)) => error.to_string(),
            _ if self.is_exporting => "an export is still being written; press Enter again soon".into(),
            _ if self.is_solving() => "still solving; press Enter again when that ends, or Esc twice to take the best so far".into(),
            _ if self.answer().is_none() => "there is no answer to export".into(),
            _ if path.is_file() => {
                return self.dialog = Some(Dialog::Question(Question::ReplaceExport(path)));
            }
            _ => return self.export(path),
        };
        self.dialog = Some(Dialog::Export(TextField {
            error: Some(error),
            ..field
        }));
    }

    pub(super) fn export(&mut self, path: PathBuf) {
        if let (Some(answer), Some(form)) = (
            self.solution.answer.clone(),
            Form::of(&path, Mark::ForExcel),
        ) {
            self.note(format!("Writing {}", disk::shown(&path)));
            self.is_exporting = true;
            let has_scenarios = !self.workspace.scenarios.is_empty();
            let levers = self.levers.as_ref().and_then(|found| found.as_ref().ok());
            let export = Box::new(Export {
                answer,
                saved: Some(self.workspace.saved().study().line.clone()),
                levers: levers.filter(|found| found.is_finished()).cloned(),
                scenarios: if has_scenarios {
                    self.current_lineup()
                } else {
                    Vec::new()
                },
            });
            self.start(Task::Export { export, form, path });
        }
    }

    pub(super) fn finish_export(&mut self, outcome: Result<PathBuf>) {
        self.is_exporting = false;
        match outcome {
            Ok(path) => self.note(format!("Exported {}", disk::shown(&path))),
            Err(error) => self.complain(error.to_string()),
        }
    }
}
