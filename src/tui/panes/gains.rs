//! The rows that open the Allocation pane: what the best gives, and what it buys.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::figures::{Delivery, Performance};
use crate::line::text::grouped;
use crate::line::{self, Named, Period};
use crate::optimize::Answer;
use crate::report::terms::{self};
use crate::report::{Comparison, Measure, money, purchase, quotas};
use crate::tui::widgets::{Theme, fit};

/// Columns that the measures need for their whole labels.
const ROOM_FOR_LABELS: usize = 42;

/// A line for each measure. An estimate is marked, and gets neither weight nor colour.
pub fn measures(comparison: Comparison, width: usize, theme: Theme) -> Vec<Line<'static>> {
    let roughly = terms::roughly(comparison.after.method);
    let cells = |&measure: &Measure| {
        let label = match measure {
            Measure::CycleTime if width < ROOM_FOR_LABELS => "cycle",
            _ => measure.label(comparison.after.time_unit),
        };
        let before = comparison.before.map(|it| measure.marked(it));
        let (after, change) = (
            measure.marked(comparison.after),
            comparison.change_text(measure),
        );
        [label.into(), before.unwrap_or_default(), after, change]
    };
    let all = Vec::from_iter(Measure::ALL.iter().map(cells));
    let [labels, befores, afters, changes] = std::array::from_fn(|column| {
        all.iter()
            .map(|cells| cells[column].len())
            .max()
            .unwrap_or(0)
    });
    let spare = width.saturating_sub(labels + befores + afters + changes + 3);
    let arrow = [" -> ", " > "]
        .into_iter()
        .find(|arrow| arrow.len() <= spare)
        .unwrap_or(">");
    let line = |(&measure, [label, before, after, change]): (&Measure, &[String; 4])| {
        let weight = match measure {
            _ if !roughly.is_empty() => theme.provisional(),
            Measure::Throughput => theme.strong(),
            _ => Style::new(),
        };
        Line::from(vec![
            Span::styled(
                format!(" {label:labels$} {before:>befores$}{arrow}{after:>afters$} "),
                weight,
            ),
            Span::styled(
                format!("{change:>changes$}"),
                if roughly.is_empty() && comparison.is_better(measure) {
                    theme.good()
                } else {
                    weight
                },
            ),
        ])
    };
    Measure::ALL.iter().zip(&all).map(line).collect()
}

/// A day's output, on a line with shifts. A baseline with other hours has no such day.
pub fn daily(
    line: &line::Line,
    baseline: Option<&Performance>,
    best: &Performance,
) -> Option<String> {
    let parts = |of: &Performance| {
        Some(
            terms::roughly(of.method).to_owned()
                + &quotas::parts(quotas::output(line, of.weekly_output, Period::Day)?),
        )
    };
    let before = baseline
        .filter(|it| it.weekly_hours == best.weekly_hours)
        .and_then(parts)
        .map(|it| it + " -> ");
    Some(format!(
        "{} {}{}",
        quotas::period_words(line, Period::Day),
        before.unwrap_or_default(),
        parts(best)?
    ))
}

/// The chance of the quota. A pinned line has none to set beside it.
pub fn chance(answer: &Answer, is_pinned: bool) -> Option<String> {
    let whole = |it: &Delivery| format!("{:.0}%", 100.0 * it.chance);
    let before = answer
        .demand_today()
        .filter(|_| !is_pinned)
        .map(|it| whole(it) + " -> ");
    Some(format!(
        "quota {}{}",
        before.unwrap_or_default(),
        whole(answer.demand()?)
    ))
}

/// With the currency, where there is room for that.
pub fn payback(answer: &Answer, width: usize) -> Option<String> {
    let appraisal = answer.appraisal().filter(|_| answer.changes_the_line())?;
    let said = |yearly: String| match appraisal.payback_years {
        _ if money::is_in_doubt(appraisal) => " earns too little to tell".into(),
        Some(_) if appraisal.spend > 0 => {
            format!(" {yearly}/yr, back in {}", money::payback(appraisal))
        }
        _ => format!(" earns {yearly} a year"),
    };
    let full = Some(said(money::forecast(&answer.line, appraisal.yearly_gain)))
        .filter(|it| it.width() <= width);
    Some(full.unwrap_or_else(|| said(money::digits(appraisal.yearly_gain))))
}

/// The options by name, or by their count where the names do not fit.
pub fn bought(line: &line::Line, width: usize, theme: Theme) -> Line<'static> {
    let count = line.bought.iter().count();
    let price = match count {
        0 => String::new(),
        _ => format!(" {}", grouped(line.price_of(line.bought))),
    };
    let room = width.saturating_sub(price.len());
    let mut names = format!(
        " buy {}",
        purchase::named_or(line, line.bought, "no option")
    );
    if names.width() > room && count > 1 {
        names = format!(" buy {count} options, which O lists");
    }
    Line::styled(fit(&names, room) + &price, theme.strong())
}
