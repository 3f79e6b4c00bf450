//! What a log lacks, as far as its columns show.

use super::column::Shape;
use super::roles::Columns;
use crate::files::log::hints::Role;
use crate::files::log::words::headings::SIDELINES;
use crate::files::tables::question::{Asked, Question};

pub fn check_columns(columns: &Columns) -> Asked<()> {
    let is_timed = columns.has(Role::Start) || columns.has(Role::End);
    if columns.has(Role::Event) && is_timed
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
        let number = others().find(|column| column.shape < Shape::Date);
        let ask = moment.into_iter().fold(ask, |ask, column| {
            ask.offer(column.flag(key), "if that is it")
        });
        number.into_iter().fold(ask, |ask, column| {
            ask.offer(column.flag("duration"), "if that is how long each lasts")
        })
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
            Err(offer(time.ask(reason), key))
        }
        (Some(start), _) => {
            let ask = offer(
                start.ask("no column gives an end, a duration or a state; export one"),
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
        )),
        (None, None) => Err(Question::anywhere(
            "a log of parts needs the start and the end of each visit; export them",
        )),
    }
}
