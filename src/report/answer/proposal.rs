//! The first page of an answer's report, which stands alone: what to do, what it gives, how sure that is, and whose
//! figures it rests on.

use super::{AnswerReport, Headline};
use crate::line::text::{capitalised, counted, excerpt, grouped};
use crate::line::{Line, Period};
use crate::optimize::{Answer, Completion, Gain};
use crate::report::document::{Block, Cell, Document, Face, KeyFigures, Prose, Table};
use crate::report::risk::uncertainty;
use crate::report::{Comparison, diagram, money, numbers, purchase, quotas, terms};

/// Rows of things to do that leave room on the page for the rest.
const MOST_STEPS: usize = 8;
/// Stations that are drawn in one row, and rows of things to do that leave room for that.
const MOST_DRAWN: usize = 6;

struct Step {
    words: String,
    cost: u64,
}

/// The options, and then the buffers in the order of the line.
fn steps(answer: &Answer) -> Vec<Step> {
    let line = &answer.line;
    let buy = |upgrade: usize| Step {
        words: format!(
            "Buy {} ({})",
            excerpt(&line.upgrades[upgrade].name),
            purchase::effect(answer.line_today(), upgrade).replace("->", "→")
        ),
        cost: line.upgrades[upgrade].cost,
    };
    let mut all = Vec::from_iter(line.bought.iter().map(buy));
    let cards = Comparison::of(answer)
        .cards()
        .filter(|(today, best)| today != best);
    all.extend(cards.map(|(today, best)| Step {
        words: format!("Run {best} {}, in place of {today}", numbers::cards(line)),
        cost: 0,
    }));
    let paid = line.paid_places(true);
    for (id, &best) in answer
        .best
        .allocation
        .iter()
        .filter(|(id, _)| line.has_buffer(*id))
    {
        let (buffer, name) = (line.buffer(id), excerpt(&line.buffer_name(id)));
        let (today, places) = (
            buffer.places,
            counted(buffer.places.abs_diff(best).into(), "place"),
        );
        all.extend((best != today).then(|| Step {
            words: format!(
                "{} {places} before {name} ({today} → {best})",
                if best > today { "Add" } else { "Remove" }
            ),
            cost: buffer.bounds.cost(best.saturating_sub(paid[id])),
        }));
    }
    if all.len() > MOST_STEPS {
        let rest = all.split_off(MOST_STEPS - 1);
        all.push(Step {
            words: format!(
                "{} more changes, listed on the next pages",
                grouped(rest.len() as u64)
            ),
            cost: rest.iter().map(|it| it.cost).sum(),
        });
    }
    all
}

/// Without a price on anything, a cost is only a count of places.
fn has_prices(line: &Line) -> bool {
    line.accounts.is_some()
        || !line.upgrades.is_empty()
        || line.bounds().values().any(|it| it.slot_size != 1)
}

fn add_steps(page: &mut Document, answer: &Answer) {
    let (line, mut steps) = (&answer.line, steps(answer));
    if steps.is_empty() {
        return page.paragraph("Keep the line as it is. Nothing is spent.");
    }
    steps.push(Step {
        words: "In all".into(),
        cost: answer.spend(),
    });
    let rows = Vec::from_iter(steps.iter().rev().enumerate().rev());
    let mut table = Table::over(&rows).names(1);
    table.shown("Step", |(from_last, it)| {
        Cell::from(&it.words).strong_if(*from_last == 0)
    });
    let heading = if has_prices(line) {
        money::heading(line, "Cost")
    } else {
        "Places added".into()
    };
    table.shown(&heading, |(from_last, it)| {
        Cell::from(it.cost).strong_if(*from_last == 0)
    });
    page.table(table.finish());
}

/// As in "+41 parts a day and +9,840 a year". `None` where no gain can be told.
fn more_parts(answer: &Answer) -> Option<String> {
    let (line, today) = (&answer.line, answer.today()?);
    let gain = Some(Gain::between(today, answer.performance())).filter(|it| it.is_distinct())?;
    let more = |time: f64| {
        format!(
            "{}{}",
            if gain.share > 0.0 { "+" } else { "-" },
            money::digits(gain.share.abs() * today.throughput * time)
        )
    };
    let by_the_hour = line.unit.map(|_| numbers::rate_for_people(line.unit, 1.0));
    let first = match line.time_in(Period::Day) {
        Some(day) => format!(
            "{} parts {}",
            more(day),
            quotas::period_words(line, Period::Day)
        ),
        None => format!("{} parts an hour", more(by_the_hour?)),
    };
    let yearly = line.time_in_a_year().map(|year| {
        let sold = |it: f64| it.min(line.demand.map_or(f64::INFINITY, |it| it.rate()));
        let (before, after) = (today.throughput, answer.performance().throughput);
        let within = (sold(after) < after && before < after).then(|| {
            format!(
                ", of which {} are within the quota",
                money::digits((sold(after) - sold(before)) * year)
            )
        });
        format!(", and {} a year{}", more(year), within.unwrap_or_default())
    });
    Some(first + &yearly.unwrap_or_default())
}

fn worth(report: &AnswerReport) -> KeyFigures {
    let (answer, line) = (report.answer, &report.answer.line);
    let mut all = KeyFigures::default();
    let against = if report.what_if.is_some() {
        ", on the what-if with its own buffers"
    } else {
        ""
    };
    all.add_each("Output", more_parts(answer).map(|it| it + against));
    let Some(appraisal) = answer.appraisal() else {
        let why = if line.accounts.is_some() {
            "the answer was not checked"
        } else {
            "the line file gives no `margin` under [money]"
        };
        all.add("Payback", format!("not worked out, since {why}"));
        return all;
    };
    all.add(
        "Earns",
        money::yearly_gain(line, appraisal).replace("+/-", "±") + against,
    );
    all.add(
        "Payback",
        if money::is_in_doubt(appraisal) {
            "the gain is too small to tell".into()
        } else {
            money::payback(appraisal)
        },
    );
    all.add(
        "Profit",
        format!(
            "{} over {}, after the cost",
            money::forecast(line, appraisal.profit),
            money::years(appraisal.years)
        ),
    );
    all
}

fn confidence(report: &AnswerReport) -> KeyFigures {
    let answer = report.answer;
    let mut all = KeyFigures::default();
    let gain = answer
        .today()
        .map(|today| Gain::between(today, answer.performance()));
    all.add(
        "Simulation",
        match gain {
            None => "The answer was NOT CHECKED, and its figures are estimates.".into(),
            Some(gain) if gain.half_width == 0.0 => format!(
                "It adds no doubt to the change: the throughputs are {}, for the inputs as given.",
                terms::source(answer.performance().basis())
            ),
            Some(gain) => format!(
                "The change of throughput is good to {} points, for the inputs as given.",
                terms::points(gain).replace("+/-", "±")
            ),
        },
    );
    let (spread, advice) = report
        .risk
        .map(|it| (it.inputs.as_ref(), it.advice.as_ref()))
        .unwrap_or_default();
    let Some(spread) = spread else {
        all.add("Inputs", "They are taken as exact, since no uncertainty is known for them. If a time is wrong, so are these figures.");
        return all;
    };
    if let Some(advice) = advice.filter(|_| !steps(answer).is_empty()) {
        let money = uncertainty::payback(answer, advice).map(|it| format!(" It earns {it}."));
        all.add(
            "Inputs",
            format!(
                "Across 95% of what they may be, the change gives {}.{}",
                uncertainty::gain(advice),
                money.unwrap_or_default()
            ),
        );
    }
    all.add_each(
        "Measure",
        uncertainty::first_to_measure(answer.line_today(), spread).map(|it| capitalised(&it) + "."),
    );
    all
}

/// Whether the line's drawing is small enough to stand on the first page.
pub(super) fn has_drawing(answer: &Answer) -> bool {
    answer.line.is_series()
        && answer.line.stations.len() <= MOST_DRAWN
        && steps(answer).len() < MOST_DRAWN
}

pub(super) fn add_to(page: &mut Document, report: &AnswerReport) {
    let answer = report.answer;
    let whose = report
        .what_if
        .as_ref()
        .map_or("", |_| "For a what-if, which is not the saved line. ");
    let advice = report
        .risk
        .and_then(|it| it.advice.as_ref())
        .filter(|_| answer.changes_the_line());
    let doubt = advice.map(|it| {
        format!(
            " With the doubt in the inputs, it is {}.",
            uncertainty::sureness(answer, it)
        )
    });
    page.push(Block::Lead(
        Prose::of(whose)
            .plain(&Headline::of(answer).full.replace("->", "→"))
            .plain(&doubt.unwrap_or_default()),
    ));
    match answer.completion {
        Completion::Finished => {}
        Completion::StoppedInSearch => {
            page.warning("the search was stopped, and this is only the best so far")
        }
        Completion::StoppedInCheck => page.warning("the check was stopped before it was done"),
    }
    report
        .description
        .warnings
        .iter()
        .for_each(|it| page.warning(it));
    if has_drawing(answer) {
        page.push(Block::Figure(diagram::picture(
            Comparison::of(answer),
            report.start_line(),
        )));
    }
    if let Some(what_if) = &report.what_if {
        let text = "This is a what-if. It differs from the saved line, which stands for today, in these ways. They are paid for apart from the budget below:";
        page.push(Block::Warning(
            Prose::of(text),
            what_if.changes.iter().map(|it| Prose::of(it)).collect(),
        ));
    }
    page.heading("What to do");
    add_steps(page, answer);
    page.heading("What it gives");
    page.table(report.side_by_side("Recommended", Face::Page));
    if !steps(answer).is_empty() {
        page.push(Block::KeyFigures(worth(report)));
    }
    page.heading("How sure that is");
    let mut figures = confidence(report);
    figures.add("Data", report.data_file.in_words(&answer.line));
    figures.add_each("Money", money::assumptions(&answer.line));
    page.push(Block::KeyFigures(figures));
    page.push(Block::Signatures);
}
