//! What a row sets, once its cells are read.

use toml_edit::{InlineTable, Value};

use super::headings::key_in;
use crate::files::settings;
use crate::files::sheet::stations::{Record, written};
use crate::files::tables::words::Heading;
use crate::files::tables::words::Meaning::{BufferBefore, Of};
use crate::line::{self, Key};

/// A row that is copied from its station's would otherwise exclude every other option there.
pub fn drop_what_stays(set: &mut InlineTable, today: &Record) {
    let mut changes = set.clone();
    changes.retain(|name, value| {
        let old = settings::key_called(name).and_then(|key| match key {
            Key::Buffer => today.values.get(&BufferBefore),
            _ => today.values.get(&Of(key)),
        });
        let old = old.and_then(|&old| settings::value(None, &written(old), &[]).ok());
        old.is_none_or(|old| old.to_string() != value.to_string())
    });
    if !changes.is_empty() {
        *set = changes;
    }
}

/// Keys may go by the words that head their columns, in any of the languages.
pub fn with_own_names(set: InlineTable) -> InlineTable {
    let own = |name: &str| {
        let key = key_in(&Heading::parse(name)).filter(|key| !set.contains_key(key.name()));
        key.filter(|_| !is_in_a_line_file(name))
            .map_or(name.to_owned(), |key| key.name().into())
    };
    set.iter()
        .map(|(name, value)| (own(name), value.clone()))
        .collect()
}

fn is_in_a_line_file(name: &str) -> bool {
    let tables = [line::Table::Feed, line::Table::Stop];
    settings::key_called(name).is_some() || tables.iter().any(|table| table.name() == name)
}

/// The first key that is given a time with no unit.
pub fn bare_time(set: &InlineTable) -> Option<&str> {
    fn is_bare(value: &Value) -> bool {
        let number = value
            .as_float()
            .or(value.as_integer().map(|whole| whole as f64));
        number.is_some_and(|it| it != 0.0)
            || value.as_array().is_some_and(|all| all.iter().any(is_bare))
    }
    set.iter()
        .find_map(|(name, value)| match value.as_inline_table() {
            Some(feed) if name == line::Table::Feed.name() => bare_time(feed),
            _ => (settings::key_called(name)?.kind().has_time_unit() && is_bare(value))
                .then_some(name),
        })
}
