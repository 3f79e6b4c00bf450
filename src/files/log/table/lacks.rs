//! What a log lacks, as far as its columns show.

use super::column::Column;
use super::column::Shape;
use super::roles::Columns;
use crate::files::log::hints::LogHints;
use crate::files::log::hints::Role;
use crate::files::log::words::headings::{LENGTHS, SIDELINES};
use crate::files::tables::question::flag;
use crate::files::tables::question::{Asked, Question};
use crate::files::tables::words::Idea;
use crate::line::text::joined;

pub fn check_columns(columns: &Columns, hints: &LogHints) -> Asked<()> {
    let is_timed = columns.has(Role::Start) || columns.has(Role::End);
    if (columns.has(Role::Event) || columns.has(Role::Part) && hints.scan.is_some()) && is_timed
        || columns.has_lengths() && (is_timed || !columns.has(Role::Part))
    {
        return Ok(());
    }
    let others = || {
        columns
            .free()
            .filter(|column| column.shape >= Shape::Number)
    };
    let offer = |ask: Question, key: &str| {
        let moment = others()
            .filter(|column| column.shape >= Shape::Clock)
            .min_by_key(|column| column.text.has(&SIDELINES));
        let is_length =
            |it: &&Column| it.shape < Shape::Date && !it.says(&[Idea::Id]) && !it.is_a_switch();
        let number = others()
            .filter(is_length)
            .min_by_key(|it| !it.text.has(&LENGTHS));
        let ask = moment.into_iter().fold(ask, |ask, column| {
            ask.offer(column.flag(key), "if that is it")
        });
        number.into_iter().fold(ask, |ask, column| {
            ask.offer(column.flag("duration"), "if that is how long each lasts")
        })
    };
    // Two texts that come equally often may mark the starts and the ends.
    let is_even =
        |it: &&Column| matches!(it.values[..], [(_, most), (_, fewer)] if 10 * fewer >= 9 * most);
    let with_events = |ask: Question| {
        let Some(event) = columns.free().find(is_even) else {
            return ask;
        };
        let part = columns
            .free()
            .filter(|it| {
                it.is_a_label()
                    && !columns.has(Role::Part)
                    && (3..it.filled).contains(&it.values.len())
            })
            .max_by_key(|it| it.values.len());
        let flags = [Some(event.flag("event")), part.map(|it| it.flag("part"))];
        ask.offer(
            joined(flags.into_iter().flatten(), " "),
            "if that says whether a row is a start or an end",
        )
    };
    match (columns.get(Role::Start), columns.get(Role::End)) {
        (Some(_), _) if columns.has(Role::State) && !columns.has(Role::Part) => Ok(()),
        (Some(time), None) | (None, Some(time)) if columns.has(Role::Part) => {
            let key = if columns.has(Role::End) {
                "start"
            } else {
                "end"
            };
            let reason = "one time for each part cannot tell work from waiting; export the start \
                          of each visit as well as its end";
            Err(offer(with_events(time.ask(reason)), key)
                .offer(
                    flag("scan", "end"),
                    "if each is an end, and work starts as soon as it can",
                )
                .offer(flag("scan", "start"), "if each is a start"))
        }
        (Some(start), _) => {
            let ask = offer(
                with_events(start.ask("no column gives an end, a duration or a state; export one")),
                "end",
            );
            let state = columns
                .get(Role::Reason)
                .into_iter()
                .chain(columns.free().filter(|it| it.shape == Shape::Text))
                .next();
            Err(state.into_iter().fold(ask, |ask, state| {
                ask.offer(state.flag("state"), "if each lasts until the next")
            }))
        }
        (_, Some(end)) => Err(offer(
            end.ask("no column gives a start or a duration; export one"),
            "start",
        )
        .offer(end.flag("start"), "if each row lasts until the next")),
        (None, None) => Err(Question::anywhere(
            "a log of parts needs the start and the end of each visit; export them",
        )
        .offer(
            flag("column", "start=HEADER"),
            "for the column that has them",
        )),
    }
}
