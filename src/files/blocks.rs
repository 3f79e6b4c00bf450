//! A line file's stations as blocks of its text, which are added, moved and removed without the
//! loss of any comment.

use std::fmt::Write;
use std::ops::Range;

use toml_edit::{ArrayOfTables, Document, DocumentMut, Item, Table};
use toml_parser::lexer::TokenKind;

use crate::line::text::excerpt;
use crate::line::{self, Key, Section};

struct Comment<'a> {
    start: usize,
    text: &'a str,
}

fn comments(text: &str) -> impl Iterator<Item = Comment<'_>> {
    let tokens = toml_parser::Source::new(text).lex();
    let spans = tokens
        .filter(|token| token.kind() == TokenKind::Comment)
        .map(|token| token.span());
    spans.map(|span| Comment {
        start: span.start(),
        text: &text[span.start()..span.end()],
    })
}

pub fn comments_in(text: &str) -> impl Iterator<Item = &str> {
    comments(text).map(|comment| comment.text)
}

fn lines_of<'a>(comments: impl Iterator<Item = Comment<'a>>) -> String {
    comments.flat_map(|comment| [comment.text, "\n"]).collect()
}

fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind('\n').map_or(0, |end| end + 1)
}

fn line_end(text: &str, at: usize) -> usize {
    text[at..].find('\n').map_or(text.len(), |end| at + end + 1)
}

/// The bytes of the comment lines that some lines start with.
fn leading_comments<'a>(lines: impl Iterator<Item = &'a str>) -> usize {
    lines
        .take_while(|line| line.trim_start().starts_with('#'))
        .map(str::len)
        .sum()
}

/// Where the comment lines start that stand directly above the line with `at` in it.
fn with_comments_above(text: &str, at: usize, decor: &toml_edit::Decor) -> usize {
    let start = line_start(text, at);
    let gap = decor.prefix().and_then(|prefix| prefix.span());
    let gap = &text[gap.map_or(start, |gap| gap.start.min(start))..start];
    start - leading_comments(gap.split_inclusive('\n').rev())
}

fn end_of_values(text: &str, table: &Table) -> Option<usize> {
    let ends = table
        .get_values()
        .into_iter()
        .filter_map(|(_, value)| value.span());
    ends.map(|span| line_end(text, span.end)).max()
}

pub fn product_name(root: &Item, product: usize) -> Option<&str> {
    item_at(root, Section::Product(product))?
        .get(Key::ProductName.name())?
        .as_str()
}

/// The item of a table, in a file whose top is `root`.
pub fn item_at(root: &Item, section: Section) -> Option<&Item> {
    let Some(parent) = section.parent() else {
        return Some(root);
    };
    let item = item_at(root, parent)?.get(section.table().name())?;
    if let Section::Recipe { product, .. } = section {
        return item.get(product_name(root, product)?);
    }
    section.index().map_or(Some(item), |index| item.get(index))
}

/// The tables within one that have a header of their own.
fn headed_within(table: &Table) -> impl Iterator<Item = &Table> {
    table.iter().flat_map(|(_, item)| {
        let many = item.as_array_of_tables().into_iter().flatten();
        many.chain(item.as_table().filter(|table| !table.is_dotted()))
    })
}

/// Where a table's last line ends, with those of the tables within it.
fn end_of_table(text: &str, table: &Table) -> Option<usize> {
    let own = end_of_values(text, table).unwrap_or(line_end(text, table.span()?.start));
    let within = headed_within(table).filter_map(|table| end_of_table(text, table));
    Some(within.fold(own, usize::max))
}

/// Has the tables within one written straight after it, wherever they stood.
pub fn gather(table: &mut Table) {
    for (_, item) in table.iter_mut() {
        match item {
            Item::Table(table) => table.set_position(None),
            Item::ArrayOfTables(tables) => {
                tables.iter_mut().for_each(|table| table.set_position(None))
            }
            Item::None | Item::Value(_) => {}
        }
    }
}

/// A table's lines, with the comments directly above it, and those directly below it unless they
/// touch the next table.
fn block(text: &str, table: &Table) -> Option<Range<usize>> {
    let header = table.span()?.start;
    let end = end_of_table(text, table)?;
    let below = end + leading_comments(text[end..].split_inclusive('\n'));
    let is_apart = text[below..line_end(text, below)].trim().is_empty();
    Some(with_comments_above(text, header, table.decor())..if is_apart { below } else { end })
}

/// Writes `station = [...]` out as `[[station]]` tables. A comment goes above the station that it
/// was above, in or beside.
fn unfolded(text: &str) -> Option<String> {
    let document = Document::parse(text).ok()?;
    let (key, item) = document.get_key_value(line::Table::Station.name())?;
    let array = item.as_array()?;
    let start = with_comments_above(text, key.span()?.start, key.leaf_decor());
    let end = line_end(text, array.span()?.end);
    let mut waiting = Vec::from_iter(comments(text));
    waiting.retain(|comment| (start..end).contains(&comment.start));
    let mut take_up_to = |end: usize, values: &[Range<usize>]| {
        let taken = waiting.extract_if(.., |comment| comment.start < end);
        let is_loose =
            |comment: &Comment| !values.iter().any(|value| value.contains(&comment.start));
        lines_of(taken.filter(is_loose))
    };
    // What stands above the whole list speaks of it all.
    let mut tables = take_up_to(key.span()?.start, &[]);
    for (index, station) in array.iter().enumerate() {
        let entries = station.as_inline_table()?;
        let values: Vec<Range<usize>> = entries
            .iter()
            .filter_map(|(_, value)| value.span())
            .collect();
        let next = array.get(index + 1).and_then(|next| next.span());
        let own_end = line_end(text, station.span()?.end).min(next.map_or(end, |next| next.start));
        let above = take_up_to(own_end, &values);
        let _ = writeln!(tables, "\n{above}{}", line::Table::Station.header());
        for ((key, _), value) in entries.iter().zip(values) {
            let _ = writeln!(tables, "{key} = {}", &text[value]);
        }
    }
    tables += &take_up_to(end, &[]);
    // Keys of the top level must come before every table.
    let last = end_of_values(text, &document)?;
    Some([&text[..start], &text[end..last], &tables, &text[last..]].concat())
}

/// The text of a line file, with each of its stations in a table of its own.
pub struct Blocks {
    text: String,
    stations: Vec<Range<usize>>,
}

impl Blocks {
    pub fn of(mut text: String) -> Option<Self> {
        if !text.ends_with('\n') {
            text.push('\n');
        }
        Self::of_tables(text.clone()).or_else(|| Self::of_tables(unfolded(&text)?))
    }

    fn of_tables(text: String) -> Option<Self> {
        let document = Document::parse(text.as_str()).ok()?;
        let tables = document
            .get(line::Table::Station.name())?
            .as_array_of_tables()?;
        let stations = tables
            .iter()
            .map(|table| block(&text, table))
            .collect::<Option<_>>()?;
        Some(Self { text, stations })
    }

    pub fn with_swapped(mut self, one: usize, other: usize) -> Option<String> {
        let first = self.stations.get(one.min(other))?.clone();
        let second = self.stations.get(one.max(other))?.clone();
        let moved = self.text[second.clone()].to_owned();
        let displaced = self.text[first.clone()].to_owned();
        self.text.replace_range(second, &displaced);
        self.text.replace_range(first, &moved);
        Some(self.text)
    }

    pub fn into_text(self) -> String {
        self.text
    }

    pub fn with_inserted(
        mut self,
        index: usize,
        stations: impl IntoIterator<Item = Table>,
    ) -> Option<String> {
        let written = |mut station: Table| {
            gather(&mut station);
            let mut alone = DocumentMut::new();
            alone[line::Table::Station.name()] = ArrayOfTables::from_iter([station]).into();
            alone.to_string()
        };
        let tables = Vec::from_iter(stations.into_iter().map(written)).join("\n");
        match index.checked_sub(1) {
            Some(before) => self
                .text
                .insert_str(self.stations.get(before)?.end, &format!("\n{tables}")),
            None => self
                .text
                .insert_str(self.stations.first()?.start, &format!("{tables}\n")),
        }
        Some(self.text)
    }

    pub fn without_station(self, index: usize) -> Option<String> {
        let block = self.stations.get(index)?.clone();
        let alone = Document::parse(&self.text[block.clone()]).ok()?;
        let name = alone[line::Table::Station.name()][0]
            .get(Key::Name.name())
            .and_then(Item::as_str);
        let name = name.map_or(line::Station::default_name(index), excerpt);
        Some(without(self.text, block, &name))
    }
}

/// `None` where the table has no header, and so no block.
pub fn without_table(text: &str, section: Section) -> Option<String> {
    let document = Document::parse(text).ok()?;
    let table = item_at(document.as_item(), section)?.as_table()?;
    let block = block(text, table).filter(|_| !table.is_dotted())?;
    let kind = section.table().name();
    let name = table.get(Key::Name.name()).and_then(Item::as_str);
    let name = name.map_or(kind.into(), |name| format!("{kind} {}", excerpt(name)));
    Some(without(text.into(), block, &name))
}

/// A block's comments stay, marked and set apart, so that nobody takes them for a neighbour's.
fn without(mut text: String, mut block: Range<usize>, name: &str) -> String {
    let kept = lines_of(comments(&text[block.clone()]));
    let is_spaced = |gap: &str| gap.is_empty() || gap.starts_with('\n');
    let above = &text[..block.start];
    let has_room_above = above.is_empty() || above.ends_with("\n\n");
    let has_room_below = is_spaced(&text[block.end..]);
    let mut rest = String::new();
    if !kept.is_empty() {
        rest.extend((!has_room_above).then_some('\n'));
        rest += &format!("# Deleted: {name}\n{kept}");
        rest.extend((!has_room_below).then_some('\n'));
    } else if has_room_above && has_room_below {
        // One of the blank lines round it goes too.
        match block.start.checked_sub(1) {
            Some(blank) => block.start = blank,
            None => block.end = text.len().min(block.end + 1),
        }
    }
    text.replace_range(block, &rest);
    text
}
