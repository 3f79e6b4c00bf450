//! Logs in XML, as the table of the same events: XES from process mining, and MTConnect's streams.

use std::collections::BTreeMap;

use crate::files::tables::cells::markup::{Piece, walk};
use crate::line::text::first_chars;

/// The root element comes within so many characters, after any comments.
const HEAD_CHARACTERS: usize = 4_000;
/// An adapter sends its assets within so many bytes of its start.
const ASSETS_WITHIN: usize = 100_000;
/// More attributes than this are no columns that anybody reads.
const MOST_COLUMNS: usize = 100;
/// The standard keys of XES, and the headings that say the same.
const STANDARD: [(&str, &str); 5] = [
    ("case concept:name", "case"),
    ("concept:name", "activity"),
    ("lifecycle:transition", "event"),
    ("time:timestamp", "timestamp"),
    ("org:resource", "resource"),
];
const ATTRIBUTES: [&str; 6] = ["string", "date", "int", "float", "boolean", "id"];

/// Rows as CSV, with a column for each heading as it first comes.
struct Events {
    headings: Vec<String>,
    rows: csv::Writer<Vec<u8>>,
}

type Attributes = BTreeMap<usize, String>;

impl Events {
    fn new(headings: &[&str]) -> Self {
        Self {
            headings: headings.iter().map(|&it| it.into()).collect(),
            rows: csv::WriterBuilder::new()
                .flexible(true)
                .from_writer(Vec::new()),
        }
    }

    fn column(&mut self, heading: &str) -> Option<usize> {
        self.headings
            .iter()
            .position(|it| it == heading)
            .or_else(|| {
                (self.headings.len() < MOST_COLUMNS).then(|| {
                    self.headings.push(heading.into());
                    self.headings.len() - 1
                })
            })
    }

    fn add<'a>(&mut self, cells: impl IntoIterator<Item = &'a str>) -> Result<(), String> {
        self.rows
            .write_record(cells)
            .map_err(|error| error.to_string())
    }

    fn finish(mut self) -> Result<Vec<u8>, String> {
        let empty = Self::new(&[]).rows;
        let rows = std::mem::replace(&mut self.rows, empty)
            .into_inner()
            .map_err(|error| error.to_string())?;
        let headings = std::mem::take(&mut self.headings);
        self.add(headings.iter().map(String::as_str))?;
        Ok([
            self.rows.into_inner().map_err(|error| error.to_string())?,
            rows,
        ]
        .concat())
    }
}

fn of_traces(text: &str) -> Result<Vec<u8>, String> {
    let mut events = Events::new(&STANDARD.map(|it| it.1));
    let (mut open, mut case, mut own): (Vec<String>, Attributes, Vec<Attributes>) =
        Default::default();
    walk(
        text,
        |_| false,
        |piece| {
            match piece {
                Piece::Open(name, tag) => {
                    let (parent, key) = (
                        open.last().map(String::as_str),
                        tag.get("key").filter(|_| ATTRIBUTES.contains(&name)),
                    );
                    let holder = match (parent, key) {
                        (Some("trace"), Some(key)) => Some((&mut case, format!("case {key}"))),
                        (Some("event"), Some(key)) => own.last_mut().map(|event| (event, key)),
                        _ => None,
                    };
                    if let Some((holder, key)) = holder {
                        let heading = STANDARD
                            .iter()
                            .find(|it| it.0 == key)
                            .map_or(key.as_str(), |it| it.1);
                        holder.extend(events.column(heading).zip(tag.get("value")));
                    }
                    own.extend((name == "event").then(Attributes::new));
                    open.push(name.into());
                }
                Piece::Close(name) => {
                    open.pop();
                    // A trace may give its own attributes after its events.
                    for event in own.extract_if(.., |_| name == "trace") {
                        let cell =
                            |at: usize| event.get(&at).or(case.get(&at)).map_or("", String::as_str);
                        events.add((0..events.headings.len()).map(cell))?;
                    }
                    if name == "trace" {
                        case.clear();
                    }
                }
                Piece::Text(_) => {}
            }
            Ok(())
        },
    )?;
    events.finish()
}

fn of_streams(text: &str) -> Result<Vec<u8>, String> {
    let mut events = Events::new(&["machine", "timestamp", "execution"]);
    let (mut device, mut since) = (String::new(), None);
    walk(
        text,
        |_| false,
        |piece| {
            match piece {
                Piece::Open("DeviceStream", tag) => device = tag.get("name").unwrap_or_default(),
                Piece::Open("Execution", tag) => since = tag.get("timestamp"),
                Piece::Text(state) => since
                    .take()
                    .iter()
                    .try_for_each(|since| events.add([&device, since, state]))?,
                Piece::Open(..) | Piece::Close(_) => since = None,
            }
            Ok(())
        },
    )?;
    events.finish()
}

/// An MTConnect adapter writes each cutting tool as XML among its signals. Those lines are left empty.
pub fn without_assets(bytes: Vec<u8>) -> Vec<u8> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(ASSETS_WITHIN)]);
    if !head.contains("|@ASSET@|") {
        return bytes;
    }
    let is_a_signal =
        |line: &&str| line.starts_with(|c: char| c.is_ascii_digit()) && !line.contains("|@");
    let text = String::from_utf8_lossy(&bytes);
    let lines = text
        .lines()
        .map(|line| Some(line).filter(is_a_signal).unwrap_or(""));
    Vec::from_iter(lines).join("\n").into_bytes()
}

/// From a file's text to its events as CSV.
type Reader = fn(&str) -> Result<Vec<u8>, String>;

/// `None` for a file that is neither kind.
fn reader_of(bytes: &[u8]) -> Option<Reader> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(4 * HEAD_CHARACTERS)]);
    let head = first_chars(
        head.trim_start_matches('\u{feff}').trim_start(),
        HEAD_CHARACTERS,
    );
    match () {
        () if !head.starts_with('<') => None,
        () if head.contains("<MTConnectStreams") => Some(of_streams),
        () if head.contains("<log ") || head.contains("<log>") => Some(of_traces),
        () => None,
    }
}

pub fn is_a_log(bytes: &[u8]) -> bool {
    reader_of(bytes).is_some()
}

/// The events as CSV. `None` for a file that is neither kind.
pub fn as_table(bytes: &[u8]) -> Option<Result<Vec<u8>, String>> {
    Some(reader_of(bytes)?(&String::from_utf8_lossy(bytes)))
}
