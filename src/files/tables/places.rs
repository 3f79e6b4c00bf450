//! The tab, the line, the heading, the rows or the cell that a flag names.

use std::ops::RangeInclusive;

use super::cells::{Address, Grid, position};
use super::notes::Notes;
use super::question::{Asked, Question, flag, listed};
use super::words::{identity, words};
use crate::line::text::{excerpt, sanitised, suggestion};

/// Lines that a question gives a flag for.
const MOST_OFFERED: usize = 4;
/// What `--line` takes to read them all as one.
const ALL: &str = "all";

/// Whether what a user typed names a heading.
pub fn is_same_header(typed: &str, header: &str) -> bool {
    let folded = |text: &str| sanitised(text).to_lowercase();
    !header.is_empty()
        && folded(typed)
            .split_whitespace()
            .eq(folded(header).split_whitespace())
}

/// A user's text in the place of a cell's: `D3=2`.
#[derive(Clone, Debug)]
pub struct CellHint {
    pub at: Address,
    pub text: String,
}

impl CellHint {
    pub fn parse(text: &str) -> Result<Self, String> {
        let hint = text.split_once('=').and_then(|(at, text)| {
            Some(Self {
                at: Address::parse(at.trim())?,
                text: text.into(),
            })
        });
        hint.ok_or("write CELL=VALUE, as in D3=2".into())
    }
}

/// Rows by their numbers, as in `7` and `7-9`. Where stations run across, columns by their letters.
#[derive(Clone, Debug)]
pub struct Span(pub RangeInclusive<u32>);

impl Span {
    pub fn parse(text: &str) -> Result<Self, String> {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        let index = |name: &str| position(&name.trim().to_uppercase());
        match (index(first), index(last)) {
            (Some(first), Some(last)) if first <= last => Ok(Self(first..=last)),
            _ => Err("write a row's number, or a range such as 7-9".into()),
        }
    }

    pub fn any_holds(spans: &[Self], index: u32) -> bool {
        spans.iter().any(|span| span.0.contains(&index))
    }
}

/// The tab that the user asks for, by name or number.
pub fn wanted_tab(tabs: &[Grid], wanted: Option<&str>) -> Result<Option<usize>, String> {
    let Some(wanted) = wanted else {
        return Ok(None);
    };
    let names: Vec<&str> = tabs.iter().filter_map(|tab| tab.tab.as_deref()).collect();
    let named = names
        .iter()
        .position(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase());
    let numbered = wanted
        .parse::<usize>()
        .ok()
        .filter(|number| (1..=names.len()).contains(number));
    let index = named.or(numbered.map(|number| number - 1));
    let missing = || {
        format!(
            "there is no tab `{}`; {}",
            excerpt(wanted),
            suggestion(wanted, &names)
        )
    };
    index.ok_or_else(missing).map(Some)
}

/// The line that the user wants, by its name, a word of that, or its position. `None` for all.
pub fn pick_line(
    names: &[String],
    ask: Question,
    wanted: Option<&str>,
    notes: &mut Notes,
) -> Asked<Option<usize>> {
    let Some(wanted) = wanted else {
        let offers = names
            .iter()
            .take(MOST_OFFERED)
            .map(|name| flag("line", name));
        let ask = offers.fold(ask, |ask, offer| ask.offer(offer, ""));
        return Err(ask.offer(flag("line", ALL), "if they are one line"));
    };
    let only = |test: &dyn Fn(&String) -> bool| {
        let mut found = (0..names.len()).filter(|&index| test(&names[index]));
        found.next().filter(|_| found.next().is_none())
    };
    let wanted_words = words(wanted);
    let holds = |name: &String| {
        !wanted_words.is_empty()
            && words(name)
                .windows(wanted_words.len())
                .any(|run| run == wanted_words)
    };
    let has_numbers = names.iter().any(|name| name.contains(char::is_numeric));
    let by_position = || {
        wanted
            .parse::<usize>()
            .ok()?
            .checked_sub(1)
            .filter(|&index| index < names.len() && !has_numbers)
    };
    let found = only(&|name| identity(name) == identity(wanted))
        .or_else(|| only(&holds))
        .or_else(by_position);
    let all: Vec<&str> = names.iter().map(String::as_str).collect();
    match found {
        Some(index) => notes.add(format!(
            "of the lines {}, `{}` is read",
            listed(all),
            excerpt(&names[index])
        )),
        None if wanted.eq_ignore_ascii_case(ALL) => {
            notes.add(format!("{} are read as one line", listed(all)))
        }
        None => {
            let remedy = suggestion(wanted, &all[..all.len().min(MOST_OFFERED * MOST_OFFERED)]);
            return Err(Question::anywhere(format!(
                "--line names `{}`, which is no line here; {remedy}",
                excerpt(wanted)
            )));
        }
    }
    Ok(found)
}
