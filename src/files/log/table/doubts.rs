//! Which of a log's columns were only guessed at, or are left out though they may matter.

use super::column::{Column, Encoding, Guess, Shape};
use super::roles::Columns;
use crate::files::log::hints::{LogHints, Role};
use crate::files::log::words::headings::*;
use crate::files::log::words::{ANSWERS, BAD_PARTS, NO_STOPS, Text};
use crate::files::tables::question::{flag, listed};
use crate::files::tables::words::Idea;
use crate::files::tables::{Doubt, Notes};
use crate::line::Key;
use crate::line::text::joined;

/// A column with more values than this holds free text, and no kinds of row.
const MOST_KINDS: usize = 8;

/// Whether a column that is left out can be seen to change nothing.
fn is_harmless(column: &Column, all: &Columns) -> bool {
    let is_constant = column.values.len() == 1
        && column.share(|text| column.number(text).is_ok_and(|it| it > 1.0)) == 0.0;
    let numbers_rows = column.shape == Shape::Number
        && column.values.len() == column.filled
        && column.at == all.0[0].at;
    let is_of_a_machine =
        all.owners().any(|owner| column.heading.starts_with(owner)) && column.text.has(&QUEUES);
    let is_timed = all.has_lengths() || all.has(Role::Event) || all.has(Role::State);
    match column.shape {
        Shape::Text => true,
        _ if is_constant || numbers_rows || is_of_a_machine => true,
        _ if !column.is_known() => false,
        Shape::Date => true,
        Shape::Clock | Shape::Stamp if column.text.has(&LENGTHS) || column.is_a_parameter() => {
            is_timed
        }
        Shape::Clock | Shape::Stamp => column.text.has(&SIDELINES) || column.text.has(&QUEUES),
        Shape::Number | Shape::Length if column.says(&[Idea::Id]) || column.text.has(&ASIDES) => {
            true
        }
        Shape::Number | Shape::Length => {
            let counts_pieces = column.text.has(&QUANTITIES)
                || column.says(&[Idea::Count, Idea::Scrap, Idea::Yield]);
            !(all.follows_parts() && counts_pieces) && is_timed
        }
    }
}

/// What a column that is left out might be instead.
fn likeliest_use(column: &Column, all: &Columns) -> Option<&'static str> {
    Some(match column.shape {
        Shape::Clock | Shape::Stamp if column.says(&[Idea::End]) || column.text.has(&ENDS) => "end",
        Shape::Clock | Shape::Stamp => "start",
        Shape::Number
            if all.follows_parts() && !all.has(Role::Quantity) && column.unit.is_none() =>
        {
            "quantity"
        }
        Shape::Number | Shape::Length if column.unit.is_some() || column.text.has(&LENGTHS) => {
            "duration"
        }
        _ => return None,
    })
}

/// A column that is not read may still say that the rows are not all what they are taken for.
fn of_caveat(column: &Column, all: &Columns) -> Option<Doubt> {
    let doubt = |text: String| {
        Doubt::new(
            &column.handle,
            format!("{} {text}", column.name()),
            column.flag(&column.key()),
        )
    };
    let saying = |list| {
        let texts = column
            .values
            .iter()
            .map(|it| it.0.as_str())
            .filter(|_| column.values.len() <= MOST_KINDS);
        Vec::from_iter(texts.filter(|text| Text::of(text).is_only(list, list)))
    };
    if all.follows_parts() {
        let bad = saying(&BAD_PARTS);
        return (column.role.is_none() && !bad.is_empty()).then(|| {
            doubt(format!(
                "marks parts as {}, and those count as scrap only if they are not seen again",
                listed(bad)
            ))
            .or(
                flag("set", "STATION.scrap=5%"),
                "with the station and its share",
            )
            .on(Some(Key::Scrap))
        });
    }
    let is_a_sum = column.shape == Shape::Number
        && column.text.has(&OCCURRENCES)
        && !column.says(&[Idea::Id, Idea::Part, Idea::Output])
        && column.share(|text| column.number(text).is_ok_and(|it| it > 1.0)) > 0.0;
    if column.role.is_none() && is_a_sum && !all.has(Role::Start) && !all.has(Role::End) {
        return Some(
            doubt(
                "may count the stops of each row, which is read as \
                 one stop of their whole length; export a row for each"
                    .into(),
            )
            .on(Some(Key::Mttr)),
        );
    }
    let answers = saying(&ANSWERS);
    let others = match column.role {
        None if column.says(&[Idea::Stop]) && answers.len() > 1 => answers,
        None | Some(Role::State | Role::Class) if all.has_lengths() && column.values.len() > 1 => {
            saying(&NO_STOPS)
        }
        _ => return None,
    };
    let classes = others
        .iter()
        .map(|text| flag("class", &format!("{text}=CLASS")));
    let flags = joined([column.flag("class")].into_iter().chain(classes), " ");
    (!others.is_empty()).then(|| {
        doubt(format!(
            "marks rows as {}, and they all count as stops",
            listed(others)
        ))
        .or(
            flags,
            "with running for each CLASS that is no stop, and else stop",
        )
        .on(Some(Key::Mtbf))
    })
}

fn of_column(column: &Column, all: &Columns, has_line: bool) -> Option<Doubt> {
    let key = column.key();
    let doubt = |text: &str| {
        Doubt::new(
            &column.handle,
            format!("{} {text}", column.name()),
            column.flag(&key),
        )
    };
    let read_as = |why: &str| {
        doubt(&format!("is read as the {key}, {why}")).or(column.flag("ignore"), "to leave it out")
    };
    let says_when = [&STARTS, &ENDS, &MOMENTS]
        .iter()
        .any(|list| column.text.has(list))
        || column.says(&[
            Idea::Start,
            Idea::End,
            Idea::Date,
            Idea::Time,
            Idea::Stop,
            Idea::Period,
        ]);
    let has_ends = all.has(Role::Start) && all.has(Role::End);
    Some(match (column.role, &column.guess) {
        _ if column.is_told || column.filled == 0 => return None,
        // The line's own names bear the column out.
        (Some(Role::Machine), _) if has_line => return None,
        (Some(_), Some(Guess::Rival(other))) => {
            let rival = all.0.iter().find(|it| it.handle == *other)?;
            doubt(&format!(
                "is read as the {key}, which {} could also be",
                rival.name()
            ))
            .or(rival.flag(&key), "for that one")
        }
        (Some(_), Some(Guess::ByValues)) => read_as("by its values alone"),
        (None, _) if !is_harmless(column, all) => {
            let doubt = doubt("holds figures that are left out, and may bear on the line");
            likeliest_use(column, all)
                .into_iter()
                .fold(doubt, |doubt, key| {
                    doubt.or(column.flag(key), "to use them so")
                })
        }
        (Some(Role::Start | Role::End), _) if has_ends && !says_when => {
            read_as("by its values alone")
        }
        (Some(Role::Start), _) if all.follows_parts() && column.text.has(&QUEUES) => {
            read_as("though a part may then only join a queue").on(Some(Key::Mean))
        }
        (Some(Role::Start | Role::End), _) if column.text.has(&SIDELINES) && has_ends => {
            read_as("though it seems to be of the plan or the record")
        }
        (Some(Role::Duration), _) if !has_ends && !column.is_known() => {
            read_as("by part of its heading").on(Some(Key::Mttr))
        }
        (Some(Role::Date | Role::Start | Role::End), _)
            if matches!(column.encoding, Encoding::Ticks(_)) =>
        {
            doubt(&format!(
                "holds numbers that are read as {}",
                column.counts_in_words()?
            ))
        }
        _ => return None,
    })
}

/// Also gives a flag for each column. `has_line` says that there are stations to know the machines by.
pub fn doubt_guesses(all: &Columns, has_line: bool, hints: &LogHints, notes: &mut Notes) {
    for column in &all.0 {
        let said = column.flag(&column.key());
        let is_new = hints.trust.is_saved() && !column.is_told && column.filled > 0;
        let new = || {
            let fate = column.role.map_or("left out".into(), |_| {
                format!("read as the {}", column.key())
            });
            is_new.then(|| {
                Doubt::new(
                    &column.handle,
                    format!(
                        "{} is not in the saved reading, and is {fate}",
                        column.name()
                    ),
                    said.clone(),
                )
            })
        };
        of_column(column, all, has_line)
            .or_else(|| of_caveat(column, all).filter(|_| !column.is_told))
            .or_else(new)
            .into_iter()
            .for_each(|doubt| notes.doubt(doubt));
        notes.spell_out(said);
    }
}
