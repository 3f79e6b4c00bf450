//! A log's first rows, for a user to say what its columns hold.

use super::column::Column;
use super::roles::Columns;
use crate::files::log::hints::Role;
use crate::files::tables::cells::{Grid, Row};
use crate::files::tables::preview::{Meaning, Preview, PreviewColumn};
use crate::line::text::excerpt;

const MEANINGS: [(&str, &str); 17] = [
    ("machine", "the machine or station"),
    ("date", "the day, where the times have none"),
    ("start*", "when it began"),
    ("end*", "when it ended"),
    ("duration*", "how long it lasted"),
    ("reason", "why it stopped"),
    ("class", "the kind of stop, such as planned"),
    ("state", "what the machine was doing"),
    ("part", "the part's serial number"),
    ("product", "which product a part is"),
    ("run", "which run of a simulation"),
    ("signal", "which signal a row of a stream gives"),
    ("event", "whether a scan is a start or an end"),
    ("quantity", "the pieces in a scanned lot"),
    ("count", "parts made, in a log of states"),
    ("line", "which line the row is of"),
    ("ignore", "leave the column out"),
];

pub fn of(grid: &Grid, columns: &Columns, rows: &[Row]) -> Preview {
    let shown = |column: &Column| {
        let role = column.role.filter(|&role| role != Role::Ignore);
        let why = match role {
            _ if column.is_told => "--column says so",
            Some(_) => "its heading and its cells",
            None => "nothing in it is needed",
        };
        PreviewColumn {
            letter: grid.column_name(column.at.column),
            heading: excerpt(&column.heading),
            handle: column.handle.clone(),
            meaning: role.map(|_| column.key()).unwrap_or_default(),
            why: why.into(),
            cells: Preview::cells(rows.iter().map(|row| Some(row.get(column.at.column)?.text))),
        }
    };
    Preview {
        tab: grid.tab.clone(),
        columns: columns.0.iter().map(shown).collect(),
        meanings: Meaning::listed(&MEANINGS),
    }
}
