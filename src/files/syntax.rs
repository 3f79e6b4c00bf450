//! From the text of a line file to TOML, with its faults in a user's words.

use toml::de::DeTable;

use super::fault::{Fault, Read};
use crate::line::limits;
use crate::line::quantity::could_be_grouped;
use crate::line::text::{excerpt, grouped, harmless};

/// Brackets within brackets: far more than any line needs, and far fewer than overflow the stack.
const MOST_DEPTH: usize = 64;
/// Keys and brackets that a file may have for each station that it may have.
const MOST_KEYS_PER_STATION: u64 = 100;

pub fn parse(text: &str) -> Read<DeTable<'_>> {
    refuse_oversized(text)?;
    let document = DeTable::parse(text).map_err(|error| syntax_fault(text, &error))?;
    Ok(document.into_inner())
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

fn syntax_fault(text: &str, error: &toml::de::Error) -> Fault {
    let offset = error.span().map_or(0, |span| span.start);
    let start = text
        .get(..offset)
        .and_then(|before| before.rfind('\n'))
        .map_or(0, |newline| newline + 1);
    let line = text[start..].lines().next().unwrap_or("");
    let cause = harmless(error.message().trim());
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
