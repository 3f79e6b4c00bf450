//! Which columns were only guessed at, and the flags that say what each was taken for.

use super::chosen::Chosen;
use crate::files::sheet::hints::{Hints, Repeats};
use crate::files::sheet::table::{Column, SAMPLED_ROWS, Table, labels_runs};
use crate::files::tables::cells::Row;
use crate::files::tables::question::{flag, listed};
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{Basis, Idea, Tier, numbered};
use crate::files::tables::words::{List, Text};
use crate::files::tables::{Doubt, Notes};
use crate::line::text::excerpt;
use crate::line::{Key, Named};

/// No figure of these kinds is part of a line.
const BESIDE_THE_LINE: &[Idea] = &[
    Idea::Money,
    Idea::Physical,
    Idea::Remark,
    Idea::Date,
    Idea::Demand,
    Idea::Takt,
];
/// What a line gives rise to, and is not given.
static EFFECTS: List = List::of_headings("effects");
static BY_HAND: List = List::of_headings("by_hand");
static CAUSES: List = List::of_headings("reasons");
/// Words for a rate of pay as well as one of output.
static RATES: List = List::of_headings("rates");
/// In a remark, these say that a station is not simply one machine that every part passes.
static CAVEATS: List = List::of_reasons("caveats");
/// These only say which row it is.
const LABELS: &[Idea] = &[
    Idea::Id,
    Idea::Name,
    Idea::Order,
    Idea::Type,
    Idea::Line,
    Idea::Station,
    Idea::Step,
    Idea::Task,
];
const NAMING: &[Idea] = &[Idea::Station, Idea::Step, Idea::Machine, Idea::Name];
/// Fewer times of one station are hardly a study of it.
const LEAST_RUNS: usize = 3;

/// Whether a column that is left out can be seen to change nothing.
fn is_harmless(column: &Column, used: Chosen) -> bool {
    let (heading, values) = (&column.heading, &column.profile);
    let has_figures =
        values.is_numeric() && !values.is_dated() && values.sizes().any(|size| size != 0.0);
    let is_first = used.0.first().is_some_and(|first| first.at == column.at);
    if !has_figures || is_first && values.numbers_things() {
        return true;
    }
    if heading.basis != Basis::Phrase
        && (heading.wording.unknown > 0 || heading.wording.is_unknown())
    {
        return false;
    }
    // A measured rate may be net of the stops already, and only the ideal one can show that.
    let has_stops = used.any(Meaning::is_of_stop);
    let is_surest = |kept: &Column| {
        kept.is_some(Meaning::is_size)
            && kept.tier() < heading.tier_as(Of(Key::Mean))
            && !(has_stops && (kept.tier() == Tier::Actual || kept.is_guessed))
    };
    match heading.key {
        _ if column.says(BESIDE_THE_LINE) && !column.says(&[Idea::Cycle])
            || heading.wording.is_only(LABELS) =>
        {
            true
        }
        _ if Text::of(&column.text).has(&EFFECTS) => true,
        Some(key) if key.describes_cycle() && used.has(Of(Key::Samples)) => true,
        Some(key) if key.is_size() => {
            heading.tier_as(Of(Key::Mean)) >= Tier::Standard && used.0.iter().any(is_surest)
        }
        Some(Meaning::Operators) => values.largest() <= 1.0 || used.has(Of(Key::Machines)),
        Some(Meaning::Ignore | Meaning::Order | Meaning::Run | Meaning::Start | Meaning::End) => {
            true
        }
        None if column.says(&[Idea::Stock]) => used.any(Meaning::is_buffer),
        _ => false,
    }
}

/// What a column that is left out might be instead.
fn likeliest_use(column: &Column, is_study: bool) -> Option<String> {
    Some(match column.heading.key {
        _ if is_study => column.flag("samples"),
        _ if Text::of(&column.text).has(&BY_HAND) => column.flag("load"),
        // A second time is seldom the whole cycle, if it says that it is an overhead.
        _ if column.says(&[Idea::Overhead]) => return None,
        Some(Meaning::Operators) => column.flag("machines"),
        _ if column.says(&[Idea::Cycle])
            && column.says(&[Idea::Per])
            && !column.has_time_unit() =>
        {
            column.flag("per_cycle")
        }
        Some(key) if key.is_value() && key != Meaning::Rework => column.flag(key.name()),
        None if column.says(&[Idea::Efficiency]) => column.flag("availability"),
        None if column.says(&[Idea::Stock]) => column.flag("buffer_before"),
        None if column.heading.wording.is_unknown() && column.has_time_unit() => {
            column.flag("mean")
        }
        _ => return None,
    })
}

fn of_names(name: &Column, repeats: Option<Repeats>) -> Option<Doubt> {
    let text = match () {
        () if name.is_mapped || name.text.is_empty() => return None,
        () if name.says(&[Idea::Product, Idea::Part])
            && !name.says(&[Idea::Station, Idea::Step, Idea::Machine]) =>
        {
            "seems to name products or parts, and each row is read as a station that all parts pass"
        }
        () if name.says(&[Idea::Task]) && !name.says(&[Idea::Station]) && repeats.is_none() => {
            "names tasks, and each is read as a station of its own"
        }
        () if name.is_guessed && !name.says(NAMING) => {
            "is read as the names of stations in series, though its heading does not say so"
        }
        () => return None,
    };
    Some(name.doubt(text, Key::Name.name()))
}

/// The rows of a few items may be their routings, and no measured times of one product.
fn of_runs(run: &Column, used: Chosen, rows: &[Row]) -> Option<Doubt> {
    let name = used.get(Of(Key::Name))?;
    let is_few = rows.len() < LEAST_RUNS * name.profile.distinct;
    let are_items = !run.says(&[Idea::Run, Idea::Cycle]) && (is_few || used.has(Meaning::Order));
    let doubt = run.doubt(
        "is read as numbering the measured times of one product, which are pooled by station",
        "run",
    );
    (!run.is_mapped && (run.is_guessed || are_items)).then(|| {
        doubt.or(
            run.flag("product"),
            "if each is a product with times of its own",
        )
    })
}

/// A column of words is left out, and its words may still bear on the line.
fn of_remarks(column: &Column, used: Chosen, rows: &[Row]) -> Option<Doubt> {
    let time = used.get(Of(Key::Mean));
    let lists_stops = column.heading.key == Some(Meaning::Reason)
        && !column.says(&[Idea::Remark])
        && Text::of(&column.text).has(&CAUSES)
        && time.is_some_and(|it| !it.says(&[Idea::Cycle, Idea::Work, Idea::Takt]));
    if lists_stops {
        return Some(column.doubt(
            "is left out, and the rows are read as stations \
             and not as a list of stops, which `slackline fit` reads",
            "ignore",
        ));
    }
    let mut cells = rows
        .iter()
        .take(SAMPLED_ROWS)
        .filter_map(|&row| column.cell(row));
    let has_hours = |text: &str| column.profile.is_wordy() && text.matches(":00").count() > 1;
    let remark = cells
        .find(|cell| Text::of(cell.text).has(&CAVEATS) || has_hours(cell.text))
        .filter(|_| !column.says(&[Idea::Task, Idea::Name]))?;
    Some(column.doubt(
        &format!(
            "is left out, though `{}` in it may bear on the line",
            excerpt(remark.text)
        ),
        "ignore",
    ))
}

fn of_column(
    column: &Column,
    table: &Table,
    rows: &[Row],
    repeats: Option<Repeats>,
) -> Option<Doubt> {
    let (used, heading) = (Chosen(&table.columns), &column.heading);
    let is_study = table.layout.is_time_study();
    let read_as = |why: &str| {
        let key = column.key_with_unit();
        column
            .doubt(&format!("is read as {key}, {why}"), &key)
            .or(column.flag("ignore"), "to leave it out")
    };
    let may_be_a_price = !column.says(&[Idea::Part, Idea::Work])
        && !column.text.contains('/')
        && Text::of(&column.text).has(&RATES)
        && !used
            .0
            .iter()
            .any(|it| it.says(&[Idea::Station, Idea::Step, Idea::Machine]));
    match column.meaning {
        _ if column.is_mapped || column.is_aside => None,
        None if column.is_guessed && !is_harmless(column, used) => {
            let is_a_rival = |it: &&Column| {
                it.is_some(Meaning::is_size)
                    && heading.key.is_some_and(Meaning::is_size)
                    && !is_study
            };
            let text = used.0.iter().find(is_a_rival).map_or(
                "holds figures that are left out, and may bear on the line".into(),
                |it| {
                    format!(
                        "is left out, and {} is taken for the cycle instead",
                        it.name()
                    )
                },
            );
            let doubt = column.doubt(&text, "ignore");
            Some(
                likeliest_use(column, is_study)
                    .into_iter()
                    .fold(doubt, |doubt, other| doubt.or(other, "to use them so")),
            )
        }
        None if column.heading.key == Some(Meaning::Operators)
            && column.profile.is_wordy()
            && (column.profile.repeats()
                || rows
                    .iter()
                    .filter_map(|&row| column.cell(row))
                    .any(|it| it.text.contains(['/', '&', '+'])))
            && repeats.is_none() =>
        {
            let doubt = column.doubt(
                "has one name at several stations, and they are read as if nobody were shared",
                "ignore",
            );
            Some(doubt.or(
                column.flag("operator"),
                "if that person does each of their cycles by hand",
            ))
        }
        None => of_remarks(column, used, rows),
        Some(Of(Key::Name)) => of_names(column, repeats),
        Some(Meaning::Run) if repeats == Some(Repeats::Times) => of_runs(column, used, rows),
        Some(Of(Key::Samples)) if is_study || heading.is_numbered_time() => None,
        Some(Of(Key::Mean)) if !column.speaks_of_time() => {
            Some(read_as("though nothing in it speaks of time"))
        }
        Some(Of(Key::Rate)) if may_be_a_price => {
            Some(read_as("though nothing says that it counts parts"))
        }
        Some(Of(Key::Mean | Key::Rate)) if column.tier() == Tier::Takt => {
            Some(read_as("though a takt is often the pace of demand"))
        }
        Some(Meaning::Order | Meaning::Run | Meaning::Line) => None,
        Some(Meaning::Machine | Meaning::Task) if repeats.is_none() => None,
        Some(_) if !column.is_guessed => None,
        Some(Meaning::Load) => Some(read_as("though the cycle time may hold it already")),
        Some(_) if heading.wording.is_unknown() => {
            Some(read_as("though no word of its heading is known"))
        }
        Some(_) => Some(read_as("by part of its heading")),
    }
}

/// Any columns of numbers look like a time study, so something must say that they are one.
fn of_study(table: &Table, rows: &[Row]) -> Option<Doubt> {
    let stations = Vec::from_iter(table.columns.iter().filter(|it| it.is(Of(Key::Samples))));
    let counts_runs = |it: &Column| {
        it.heading.key == Some(Meaning::Run) && it.heading.is_sure() || labels_runs(it, rows)
    };
    let is_named = |it: &&Column| {
        it.is_mapped
            || it.has_time_unit()
            || it.profile.is_clocked()
            || it.says(&[Idea::Cycle, Idea::Time])
            || numbered(&it.heading.label).is_some()
                && it.says(&[Idea::Station, Idea::Machine, Idea::Step])
    };
    if table.is_titled_a_study
        || table.title_unit.is_some()
        || table.columns.iter().any(counts_runs)
        || stations.iter().all(is_named)
    {
        return None;
    }
    let first = stations.first()?;
    let names = listed(stations.iter().map(|it| it.handle.as_str()));
    let doubt = Doubt::new(
        &first.handle,
        format!(
            "the numbers under {names} are read as each station's \
             measured times, and nothing says that they are"
        ),
        flag("layout", table.layout.name()),
    );
    let as_rows = table
        .columns
        .first()
        .filter(|it| it.at != first.at)
        .map(|name| format!("{} {}", name.flag("name"), first.flag("mean")));
    Some(
        as_rows
            .into_iter()
            .fold(doubt, |doubt, flags| {
                doubt.or(flags, "if each row is a station")
            })
            .on(Some(Key::Samples)),
    )
}

pub fn doubt_guesses(
    table: &Table,
    rows: &[Row],
    repeats: Option<Repeats>,
    hints: &Hints,
    notes: &mut Notes,
) {
    if table.layout.is_time_study() && hints.layout.is_none() {
        of_study(table, rows)
            .into_iter()
            .for_each(|doubt| notes.doubt(doubt));
    }
    for column in &table.columns {
        let is_new = hints.trust.is_saved()
            && !column.is_mapped
            && !column.is_aside
            && !column.profile.is_empty();
        let new = || {
            let key = column
                .meaning
                .map_or("ignore".into(), |_| column.key_with_unit());
            let fate = column
                .meaning
                .map_or("left out".into(), |_| format!("read as {key}"));
            is_new
                .then(|| column.doubt(&format!("is not in the saved reading, and is {fate}"), &key))
        };
        of_column(column, table, rows, repeats)
            .or_else(new)
            .into_iter()
            .for_each(|doubt| notes.doubt(doubt));
    }
}

/// Gives a flag for the table's layout, and for each of its columns.
pub fn spell_out(table: &Table, repeats: Option<Repeats>, notes: &mut Notes) {
    notes.spell_out(flag("layout", table.layout.name()));
    repeats
        .into_iter()
        .for_each(|it| notes.spell_out(flag("repeats", it.name())));
    for column in table.columns.iter().filter(|it| !it.is_aside) {
        let is_named = |key: &Meaning| matches!(key, Meaning::Run) && table.layout.is_time_study();
        let key = match (column.meaning, column.suggests().filter(is_named)) {
            (Some(_), _) => column.key_with_unit(),
            // The runs' numbers tell the rows of data from those that sum them up.
            (None, Some(run)) => run.name().into(),
            (None, None) => "ignore".into(),
        };
        notes.spell_out(column.flag(&key));
    }
}
