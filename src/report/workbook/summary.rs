//! The first tab: the answer, and today beside the best.

use crate::evaluate::Performance;
use crate::line::Allocation;
use crate::report::numbers::spaced;
use crate::report::table::{Cell, Table};
use crate::report::terms::{self, source_with_noise};
use crate::report::{Comparison, Dossier, Headline, Measure, purchase};

// What the sheet reader looks for in an export.
pub const NAME_ROW: &str = "line";
pub const WHAT_IF_COLUMN: &str = "what-if";

pub fn summary(dossier: &Dossier) -> Table {
    let description = &dossier.description;
    let (answer, own) = (description.answer, description.comparison);
    let Comparison {
        line,
        before,
        after,
    } = dossier.against_today();
    // A what-if's column comes last, so that the others stand where they always do.
    let wide_row = |label: &str, [today, edited]: [Cell; 2], best: Cell| {
        let mut row = vec![("", label.into()), ("today", today), ("recommended", best)];
        row.extend(dossier.what_if.as_ref().map(|_| (WHAT_IF_COLUMN, edited)));
        row
    };
    let row = |label: &str, today: Cell, best: Cell| wide_row(label, [today, Cell::Empty], best);
    let text = |text: String| Cell::from(text.as_str());
    let given = line.today();
    let given = [
        dossier
            .what_if
            .as_ref()
            .map_or(&given, |it| &it.saved.allocation),
        &given,
    ];
    let best = &answer.best.allocation;
    let mut rows = vec![
        row("answer", Cell::Empty, text(Headline::of(answer).full)),
        wide_row(
            "buffers",
            given.map(|it| text(spaced(it))),
            text(spaced(best)),
        ),
    ];
    let pallets = |of: &Allocation| Cell::from(of.pallets.map(f64::from));
    rows.extend(
        best.pallets
            .map(|_| wide_row("pallets", given.map(pallets), pallets(best))),
    );
    for figures in own.rows() {
        let label = match line.unit.filter(|_| figures.measure == Measure::CycleTime) {
            Some(unit) => format!("{} ({})", figures.label, unit.symbol()),
            None => figures.label.into(),
        };
        let today = dossier.against_today().row(figures.measure).before;
        let earlier = [today, figures.before].map(|it| it.map(|figure| figure.value).into());
        rows.push(wide_row(&label, earlier, figures.after.value.into()));
    }
    let in_words = |label: &str, words: fn(&Performance) -> String| {
        let earlier = [before, own.before].map(|it| it.map(words).as_deref().into());
        wide_row(label, earlier, text(words(after)))
    };
    rows.extend([
        in_words("bottleneck", terms::bottleneck),
        in_words("method", source_with_noise),
        row("goal", Cell::Empty, description.goal.as_str().into()),
        row("finished", Cell::Empty, answer.is_finished().into()),
    ]);
    rows.extend(purchase::verdict(answer).map(|verdict| row("buy", Cell::Empty, text(verdict))));
    for change in dossier.what_if.iter().flat_map(|it| &it.changes) {
        rows.push(wide_row(
            "changed from the saved line",
            [Cell::Empty, change.as_str().into()],
            Cell::Empty,
        ));
    }
    for remark in &description.remarks {
        rows.push(row("remark", Cell::Empty, remark.as_str().into()));
    }
    for warning in &description.warnings {
        rows.push(row("warning", Cell::Empty, warning.as_str().into()));
    }
    rows.extend(
        line.name
            .as_deref()
            .map(|name| row(NAME_ROW, name.into(), Cell::Empty)),
    );
    // The tab of crews has the figures of the crews that it lists.
    let (own_crews, best_crews) = match answer.line.crews == answer.line_today().crews {
        true => ("", ", Crews"),
        false => (", Crews", ""),
    };
    let of_start = format!(
        "Stations, Stops, Samples, Pallets, Levers{own_crews}, and columns that end in _today"
    );
    let of_best = format!("Allocation, Lost time, DP stages{best_crews}");
    let [today, edited] = match dossier.what_if {
        Some(_) => [Cell::Empty, text(of_start)],
        None => [text(of_start), Cell::Empty],
    };
    rows.push(wide_row(
        "tabs of each line",
        [today, edited],
        text(of_best),
    ));
    rows.into_iter().collect()
}
