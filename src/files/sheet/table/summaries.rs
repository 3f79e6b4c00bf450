//! Rows that sum up the stations, told from stations that only sound as if they did. A row is
//! judged by its label, its place and its value.

use super::column::Column;
use super::profile::{MEAN_ROUNDING, is_close};
use crate::files::tables::cells::{Cell, Row};
use crate::files::tables::words::{Label, Statistic};

/// Rows that are enough for a sum of them to be no coincidence.
const LEAST_SUMMED: usize = 3;

/// A row that is not plainly something else than data.
#[derive(Clone, Copy)]
pub struct Candidate<'a> {
    pub row: Row<'a>,
    pub label: Label,
    /// The cell that the label was read from.
    pub cell: Cell<'a>,
    /// An empty row stands above it.
    pub is_apart: bool,
    /// The user said that it is data.
    pub is_kept: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Data,
    /// It is data, but the user should be told.
    Doubtful,
    Summary,
    /// Its time sums up the rows above, and nothing else says that it is meant to.
    Sum,
    /// It looks like data, and stands under the table's total.
    AfterTotal,
}

fn agrees(statistic: Statistic, column: &Column, row: Row, above: &[Row]) -> bool {
    let Some(own) = column.size(row) else {
        return false;
    };
    let values: Vec<f64> = above.iter().filter_map(|&row| column.size(row)).collect();
    let sum: f64 = values.iter().sum();
    values.len() > 1
        && match statistic {
            Statistic::Sum => is_close(own, sum),
            Statistic::Mean => (own * values.len() as f64 / sum - 1.0).abs() < MEAN_ROUNDING,
            Statistic::Least => values.iter().all(|&other| own <= other) && values.contains(&own),
            Statistic::Greatest => {
                values.iter().all(|&other| own >= other) && values.contains(&own)
            }
            Statistic::Count => own == values.len() as f64,
        }
}

/// Whether a row's time is too short for a total that takes in the row above it.
fn is_below(row: Row, above: &[Row], times: &[&Column]) -> bool {
    let is_less = |column: &&Column| {
        let before = above.last().and_then(|&before| column.size(before));
        column
            .size(row)
            .is_some_and(|own| before.is_none_or(|before| own < before))
    };
    !times.is_empty() && times.iter().all(is_less)
}

/// The last row, where it adds up the others and has no sign of being a station.
fn is_unlabelled_sum(
    last: Candidate,
    above: &[Row],
    times: &[&Column],
    others: &[&Column],
) -> bool {
    let is_named = !last.cell.starts_like_a_number();
    let sums = |column: &&Column| agrees(Statistic::Sum, column, last.row, above);
    let is_station_like = |column: &&Column| column.size(last.row).is_some() && !sums(column);
    (!is_named || above.len() >= LEAST_SUMMED)
        && times.iter().any(sums)
        && !times.iter().chain(others).any(is_station_like)
}

/// For a table with a row for each station. `times` are the columns that may give the cycle, and
/// `others` the rest that hold numbers or names.
pub fn of_stations(
    candidates: &[Candidate],
    times: &[&Column],
    others: &[&Column],
) -> Vec<Verdict> {
    let is_name = |one: &Candidate| one.label == Label::Name || one.is_kept;
    let trailing = candidates
        .iter()
        .rposition(is_name)
        .map_or(0, |last| last + 1);
    let is_spaced_out = 2 * candidates.iter().filter(|one| one.is_apart).count() > candidates.len();
    let is_total = |one: &&Candidate| {
        matches!(
            one.label,
            Label::Summary { is_total: true } | Label::TotalOfSomething
        )
    };
    let has_one_total = candidates.iter().filter(is_total).count() == 1;
    let mut data: Vec<Row> = Vec::new();
    let mut since_summary = 0;
    let mut is_cut_off = false;
    let mut is_closed = false;
    let mut verdicts = Vec::with_capacity(candidates.len());
    for (index, &one) in candidates.iter().enumerate() {
        let is_trailing = index >= trailing && !data.is_empty();
        is_cut_off |= one.is_apart && !is_spaced_out && is_trailing;
        let holds = |statistic, above: &[Row]| {
            times
                .iter()
                .any(|column| agrees(statistic, column, one.row, above))
        };
        // A time may agree by chance. The row then says as much else as a station's does.
        let unless_filled = |statistic, above: &[Row]| {
            let mut rest = others
                .iter()
                .filter(|column| column.at.column != one.cell.at.column)
                .peekable();
            let is_own = |column: &&Column| {
                column.cell(one.row).is_some_and(|cell| !cell.is_copy)
                    && !agrees(statistic, column, one.row, above)
            };
            if rest.peek().is_some() && rest.all(is_own) {
                Verdict::Sum
            } else {
                Verdict::Summary
            }
        };
        let is_last = index + 1 == candidates.len();
        let verdict = match one.label {
            _ if one.is_kept => Verdict::Data,
            Label::TotalOfSomething if is_below(one.row, &data, times) => Verdict::Doubtful,
            Label::Summary { .. } | Label::TotalOfSomething => Verdict::Summary,
            Label::Figure | Label::Perhaps(_) if is_closed || is_cut_off => Verdict::Summary,
            Label::Perhaps(Statistic::Sum) if holds(Statistic::Sum, &data[since_summary..]) => {
                unless_filled(Statistic::Sum, &data[since_summary..])
            }
            Label::Perhaps(statistic) if is_trailing && holds(statistic, &data) => {
                unless_filled(statistic, &data)
            }
            Label::Figure
                if is_trailing
                    && one.cell.text.ends_with(':')
                    && !candidates[0].cell.text.ends_with(':') =>
            {
                Verdict::Summary
            }
            _ if is_closed => Verdict::AfterTotal,
            _ if is_last && is_unlabelled_sum(one, &data, times, others) => Verdict::Sum,
            Label::Perhaps(_) => Verdict::Doubtful,
            Label::Figure if is_trailing => Verdict::Doubtful,
            Label::Name if is_last && one.is_apart && !is_spaced_out => Verdict::Doubtful,
            Label::Figure | Label::Name => Verdict::Data,
        };
        if verdict == Verdict::Summary {
            is_cut_off |= is_trailing;
            is_closed |= has_one_total
                && is_total(&&one)
                && !one.cell.text.to_lowercase().contains("sub")
                && holds(Statistic::Sum, &data);
            since_summary = data.len();
        } else {
            data.push(one.row);
        }
        verdicts.push(verdict);
    }
    verdicts
}

/// Whether a time study's last row has no label, and gives the sum or the mean of each column.
pub fn ends_a_study(last: Row, above: &[Row], times: &[&Column]) -> bool {
    let gives = |statistic| {
        let mut filled = times
            .iter()
            .filter(|column| column.cell(last).is_some())
            .peekable();
        filled.peek().is_some() && filled.all(|column| agrees(statistic, column, last, above))
    };
    gives(Statistic::Sum) || gives(Statistic::Mean)
}
