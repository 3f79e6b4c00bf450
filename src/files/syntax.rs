//! From the text of a line file to TOML, with its faults in a user's words.

use std::ops::Range;

use toml::de::{DeTable, DeValue};

use super::fault::{Fault, Read};
use super::folding::Folded;
use crate::line::limits;
use crate::line::quantity::could_be_grouped;
use crate::line::text::{excerpt, grouped, sanitised};

/// Brackets within brackets: far more than any line needs, and far fewer than overflow the stack.
const MOST_DEPTH: usize = 64;
/// Keys and brackets that a file may have for each station that it may have.
const MOST_KEYS_PER_STATION: u64 = 100;

pub fn fold(text: &str) -> Read<Folded<'_>> {
    refuse_oversized(text)?;
    Ok(Folded::of(text))
}

pub fn parse<'a>(folded: &'a Folded) -> Read<DeTable<'a>> {
    let parsed = DeTable::parse(&folded.text).map_err(|error| {
        syntax_fault(
            folded.original,
            folded.original_offset(offset_of(&error)),
            &error,
        )
    });
    match (parsed, folded.excess) {
        (parsed, None) => Ok(parsed?.into_inner()),
        // A fault on the last line may only be that the text was cut there.
        (Err(fault), Some(excess))
            if folded.original[fault.offset.min(excess)..excess].contains('\n') =>
        {
            Err(fault)
        }
        (_, Some(excess)) => Err(Fault::at(
            excess,
            limits::WORDS.excess(limits::WORDS.most + 1),
        )),
    }
}

/// Shows each item in a piece of a folded list, with its offset in the text.
pub fn each_item(
    text: &str,
    piece: &Range<usize>,
    mut see: impl FnMut(&DeValue, usize) -> Read<()>,
) -> Read<()> {
    let list = format!("[{}\n]", &text[piece.clone()]);
    let in_text = |offset: usize| (piece.start + offset.saturating_sub(1)).min(piece.end);
    let parsed = DeValue::parse(&list)
        .map_err(|error| syntax_fault(text, in_text(offset_of(&error)), &error))?;
    let mut items = parsed.get_ref().as_array().into_iter().flatten();
    items.try_for_each(|item| see(item.get_ref(), in_text(item.span().start)))
}

/// Counts keys and brackets before parsing, which would take seconds and gigabytes for a file full
/// of them.
fn refuse_oversized(text: &str) -> Read<()> {
    let mut keys = 0;
    let mut depth = 0_usize;
    let mut offset = 0;
    for line in text.split_inclusive('\n') {
        let mut quote = None;
        for byte in line.bytes() {
            match (byte, quote) {
                (b'"' | b'\'', None) => quote = Some(byte),
                (_, Some(open)) => quote = quote.filter(|_| byte != open),
                (b'#', None) => break,
                (b'[' | b'{', None) => {
                    keys += 1;
                    depth += 1;
                }
                (b']' | b'}', None) => depth = depth.saturating_sub(1),
                (b'=', None) => keys += 1,
                _ => {}
            }
            if depth > MOST_DEPTH {
                return Err(Fault::at(
                    offset,
                    "this is nested too deeply; a line file needs no more than two levels".into(),
                ));
            }
        }
        offset += line.len();
    }
    if keys > MOST_KEYS_PER_STATION * limits::STATIONS.most {
        let most = grouped(limits::STATIONS.most);
        let reason =
            format!("the file has more keys than fit the limit of {most} stations; split the line");
        return Err(Fault::at(0, reason));
    }
    Ok(())
}

fn has_grouped_number(line: &str) -> bool {
    let value = line.split('#').next().and_then(|it| it.split_once('='));
    value.is_some_and(|(_, value)| could_be_grouped(value.trim(), |c| ",.' ".contains(c)))
}

fn offset_of(error: &toml::de::Error) -> usize {
    error.span().map_or(0, |span| span.start)
}

fn syntax_fault(text: &str, offset: usize, error: &toml::de::Error) -> Fault {
    let start = text
        .get(..offset)
        .and_then(|before| before.rfind('\n'))
        .map_or(0, |newline| newline + 1);
    let line = text[start..].lines().next().unwrap_or("");
    let cause = sanitised(error.message().trim());
    let remedy = if cause.contains("duplicate") {
        "keep only one"
    } else if has_grouped_number(line) {
        "write a number with no marks between its thousands, as in 42000"
    } else {
        "write key = value, with text and units in straight quotes, as in mean = \"45 s\""
    };
    Fault::at(
        offset,
        format!("{cause} in `{}`; {remedy}", excerpt(line.trim())),
    )
}
