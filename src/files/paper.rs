//! What Huang, Chang and Chou (2002) print for the lines that are examples here, beside an answer.

use super::{Study, examples};
use crate::cancel::Cancel;
use crate::evaluate::evaluate;
use crate::figures::{Method, Performance};
use crate::line::{Allocation, Line};
use crate::optimize::{Answer, Objective};
use crate::report::numbers::{rate_figure, spaced};
use crate::report::{Comparison, Measure, terms};

struct Printed {
    example: &'static str,
    /// For a row of Table 7, the answer of its DP when that keeps two. The other tables choose none.
    buffers: Option<&'static [u32]>,
    /// By the paper's equation (14).
    throughput: f64,
}

const fn table(example: &'static str, throughput: f64) -> Printed {
    Printed {
        example,
        buffers: None,
        throughput,
    }
}

const fn row(example: &'static str, buffers: &'static [u32], throughput: f64) -> Printed {
    Printed {
        example,
        buffers: Some(buffers),
        throughput,
    }
}

const PRINTED: [Printed; 12] = [
    row("table-7-row-1", &[4, 4, 1], 2.0857),
    row("table-7-row-2", &[4, 4, 2], 2.3072),
    row("table-7-row-3", &[4, 4, 4], 2.5039),
    row("table-7-row-4", &[6, 2, 2, 1, 2], 1.7877),
    row("table-7-row-5", &[5, 1, 2, 6, 1], 1.9805),
    row("table-7-row-6", &[3, 2, 1, 3, 5, 1, 1], 1.6934),
    table("table-1", 2.062),
    table("table-2", 2.254),
    table("table-3", 2.391),
    table("table-4", 1.779),
    table("table-5", 2.024),
    table("table-6", 2.0508),
];

#[derive(Clone, Debug)]
pub struct Paper {
    /// The paper's answer and ours.
    pub beside: String,
    /// Why their figures differ.
    pub why: String,
}

impl Paper {
    pub fn in_full(&self) -> String {
        format!("{}. {}", self.beside, self.why)
    }
}

impl Printed {
    /// The line with the paper's buffers, if this is the problem that was solved.
    fn line_for(&self, answer: &Answer) -> Option<Line> {
        let Study { line, goal, .. } =
            Study::parse(examples::find(self.example).ok()?.text).ok()?;
        let Some(buffers) = self.buffers else {
            return line.runs_like(&answer.line).then_some(line);
        };
        let buffers = Allocation::from_iter(buffers.iter().copied());
        let is_asked = answer.goal.budget == goal.budget
            && answer.goal.objective == Objective::Throughput
            && answer.line.buffer_count() == buffers.len();
        let line = line.with_allocation(&buffers);
        (is_asked && line.runs_like(&answer.line.with_allocation(&buffers))).then_some(line)
    }

    fn in_words(&self, answer: &Answer, theirs: &Performance) -> Paper {
        let ours = answer.performance();
        let truth = format!(
            "{} ({})",
            rate_figure(None, theirs.throughput),
            terms::source(theirs.basis())
        );
        let printed = self.throughput;
        let cause = "Its equation (14) counts arrivals as lost for the share of time that the first \
            station is full, which holds only if they are Poisson, and its decomposition is an estimate.";
        if self.buffers.is_none() {
            let beside = format!(
                "For {} the paper prints {printed}; we find {truth}",
                spaced(&theirs.allocation)
            );
            return Paper {
                beside,
                why: cause.into(),
            };
        }
        let comparison = Comparison::new(&answer.line, Some(theirs), ours);
        let gain = comparison.change_text(Measure::Throughput);
        let ranking = if theirs.allocation == ours.allocation {
            ""
        } else {
            " It ranks by that figure, and its DP can drop the best path."
        };
        Paper {
            beside: format!(
                "Paper {}; ours {} ({gain})",
                spaced(&theirs.allocation),
                spaced(&ours.allocation),
            ),
            why: format!("It prints {printed} for its own, which make {truth}. {cause}{ranking}"),
        }
    }
}

/// What the paper prints for this problem. `None` for one that it does not have, or if the work is stopped.
pub fn beside(answer: &Answer, cancel: &Cancel) -> Option<Paper> {
    answer
        .checked()
        .filter(|_| answer.line.unit.is_none() && answer.line.arrivals.is_some())?;
    let (printed, line) = PRINTED
        .iter()
        .find_map(|printed| Some((printed, printed.line_for(answer)?)))?;
    let settings = answer.options.settings.by(Method::Auto);
    let known = answer
        .checked()
        .into_iter()
        .chain(answer.today())
        .find(|figures| figures.allocation == line.today());
    let theirs = known
        .cloned()
        .or_else(|| evaluate(&line, settings, cancel, &mut |_| {}).ok())?;
    Some(printed.in_words(answer, &theirs))
}
