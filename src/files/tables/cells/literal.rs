//! The wrappings in which PLCs and databases write a time: `T#5s`, `DT#...`, `TIMESTAMP '...'`.

/// The types of IEC 61131-3, with those that Siemens adds.
const DURATIONS: &str = "t time lt ltime s5t s5time";
const MOMENTS: &str = "dt ldt dtl date_and_time ldate_and_time d ld date ldate tod ltod \
    time_of_day ltime_of_day";
/// What stands before the quote in SQL, ODBC and pandas.
const QUOTED_DURATIONS: &str = "interval timedelta(";
const QUOTED_MOMENTS: &str = "timestamp timestamptz date time {ts {d {t timestamp(";
/// No type has a longer name.
const MOST_BYTES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Literal<'a> {
    Duration(&'a str),
    /// A PLC writes the year first even where it has two digits.
    PlcMoment(&'a str),
    Moment(&'a str),
}

impl<'a> Literal<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        if text.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let at = (text.bytes().take(MOST_BYTES)).position(|byte| matches!(byte, b'#' | b'\''))?;
        let (name, value) = (text[..at].trim_end(), &text[at + 1..]);
        let is_among = |names: &str| names.split(' ').any(|it| it.eq_ignore_ascii_case(name));
        if text[at..].starts_with('#') {
            return match () {
                () if is_among(DURATIONS) => Some(Self::Duration(value)),
                () if is_among(MOMENTS) => Some(Self::PlcMoment(value)),
                // Access puts a mark at each end.
                () => value
                    .strip_suffix('#')
                    .filter(|_| at == 0)
                    .map(Self::Moment),
            };
        }
        let (value, after) = value.split_once('\'')?;
        match () {
            // In `INTERVAL '14:42' MINUTE TO SECOND`, the words say what the fields are.
            () if after.to_lowercase().contains("minute to") => None,
            () if is_among(QUOTED_DURATIONS) => Some(Self::Duration(value)),
            () => is_among(QUOTED_MOMENTS).then_some(Self::Moment(value)),
        }
    }
}
