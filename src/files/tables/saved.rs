//! A reading as a file: the flags that settle it, as TOML that a person can edit.
//!
//! The file only stands for flags. It is turned into them before a command line is parsed, so one parser
//! judges every value, and a flag that is typed goes before the file's.

use std::path::Path;

use toml_edit::{Array, DocumentMut, Item, Table, Value, value};

use super::places::is_same_header;
use crate::error::{Error, Result};
use crate::files::disk;
use crate::files::encoding::TextForm;
use crate::files::typed::typed;
use crate::line::text::{excerpt, suggestion};
use crate::report::confidence::Confidence;

const VERSION: i64 = 1;
const READING: &str = "reading";
/// The key for `--machine Station`, since `machine` is the table of names.
const SOLE_MACHINE: &str = "machine_of_log";
const HEAD: &str =
    "# How a sheet or a log is read. Each key is a flag, and --reading FILE applies them all.\n";
const GUESSED: &str = "  # a guess; check it";
const OF_ROWS: &str = "  # of this file; remove it for one with other rows";

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Single,
    /// Of which only one can hold, with any others of this form.
    RunningTime,
    Switch,
    List,
    /// A list that names rows or cells.
    Places,
    /// `SUBJECT=VALUE`, and a table in the file.
    Pairs,
    /// `VALUE=SUBJECT`.
    Columns,
}

const FLAGS: [(&str, Form); 27] = [
    ("sheet", Form::Single),
    ("line", Form::Single),
    ("layout", Form::Single),
    ("header", Form::Single),
    ("repeats", Form::Single),
    ("decimal", Form::Single),
    ("mttr", Form::Single),
    ("zone", Form::Single),
    ("lots", Form::Single),
    ("dates", Form::Single),
    ("year", Form::Single),
    ("clock", Form::Single),
    ("run", Form::Single),
    ("signal", Form::Single),
    ("scan", Form::Single),
    ("shifts", Form::RunningTime),
    ("hours", Form::RunningTime),
    ("hidden-rows", Form::Switch),
    ("confirm", Form::List),
    ("skip-row", Form::Places),
    ("keep-row", Form::Places),
    ("cell", Form::Places),
    ("column", Form::Columns),
    ("machine", Form::Pairs),
    ("class", Form::Pairs),
    ("event", Form::Pairs),
    ("mix", Form::Pairs),
];

/// One of the flags that say how a file is read.
#[derive(Clone, PartialEq)]
pub struct Flag {
    pub name: &'static str,
    form: Form,
    value: String,
}

/// The value of each `--name`, however it is joined to it.
fn values_of<'a>(words: &'a [String], name: &str) -> impl Iterator<Item = (usize, &'a str)> {
    let name = format!("--{name}");
    words
        .iter()
        .enumerate()
        .filter_map(move |(at, word)| match word.strip_prefix(&name)? {
            "" => Some((at, words.get(at + 1).map_or("", String::as_str))),
            joined => Some((at, joined.strip_prefix('=')?)),
        })
}

impl Flag {
    /// Those among the words of a command line, in their order.
    pub fn all_in(words: &[String]) -> Vec<Self> {
        let mut found = std::collections::BTreeMap::new();
        for (name, form) in FLAGS {
            let alias = values_of(words, "timezone").filter(|_| name == "zone");
            for (at, value) in values_of(words, name).chain(alias) {
                let value = if form == Form::Switch { "" } else { value };
                found.insert(
                    at,
                    Self {
                        name,
                        form,
                        value: value.into(),
                    },
                );
            }
        }
        found.into_values().collect()
    }

    /// Those in texts that are quoted as a shell takes them.
    pub fn quoted_in<'a>(texts: impl IntoIterator<Item = &'a String>) -> Vec<Self> {
        let words = texts
            .into_iter()
            .flat_map(|text| shell_words::split(text).unwrap_or_default());
        Self::all_in(&Vec::from_iter(words))
    }

    /// What it is about, and what it says of that.
    pub fn pair(&self) -> Option<[&str; 2]> {
        match self.form {
            Form::Columns => self
                .value
                .split_once('=')
                .map(|(key, heading)| [heading, key]),
            Form::Pairs => self.value.rsplit_once('=').map(<[_; 2]>::from),
            _ => None,
        }
    }

    /// Whether a later flag takes its place.
    fn yields_to(&self, later: &Self) -> bool {
        let key = |key: &str| key.split(" (").next().unwrap_or("").to_owned();
        match (self.form, self.pair().zip(later.pair())) {
            (Form::RunningTime, _) => later.form == Form::RunningTime,
            _ if self.name != later.name => false,
            (Form::Single, _) => true,
            (_, Some(([one, _], [other, _]))) if one == other || is_same_header(one, other) => true,
            (Form::Columns, Some(([_, was], [_, is]))) => {
                let is_plural = [
                    "ignore",
                    "samples",
                    "class",
                    "state",
                    "parameter",
                    "product_time",
                ]
                .contains(&key(is).as_str());
                key(was) == key(is) && !is_plural
            }
            _ => self == later,
        }
    }

    fn words(&self) -> Vec<String> {
        match self.form {
            Form::Switch => vec![format!("--{}", self.name)],
            _ if self.value.starts_with('-') => vec![format!("--{}={}", self.name, self.value)],
            _ => vec![format!("--{}", self.name), self.value.clone()],
        }
    }
}

/// Some words with more after them, less each flag that one of those contradicts.
pub fn merged(earlier: &[String], later: &[String]) -> Vec<String> {
    let (later_flags, mut words) = (Flag::all_in(later), earlier.to_vec());
    for gone in Flag::all_in(earlier)
        .iter()
        .filter(|it| later_flags.iter().any(|later| it.yields_to(later)))
    {
        let forms = [
            gone.words(),
            vec![format!("--{}={}", gone.name, gone.value)],
        ];
        let found = forms.iter().find_map(|form| {
            words
                .windows(form.len())
                .position(|it| it == form)
                .map(|at| at..at + form.len())
        });
        words.drain(found.unwrap_or_default());
    }
    [words, later.to_vec()].concat()
}

/// `given` are the user's own words, which go before anything that was worked out.
pub fn text(given: &[String], reading: &Confidence) -> String {
    let guesses = Flag::quoted_in(reading.doubts.iter().map(|doubt| &doubt.flag));
    let mut document = DocumentMut::new();
    document["version"] = value(VERSION);
    let given = Flag::all_in(given);
    let is_told =
        |flag: &Flag| flag.pair().is_none() && given.iter().any(|later| flag.yields_to(later));
    let worked_out = Flag::quoted_in(&reading.spelt_out)
        .into_iter()
        .filter(|it| !is_told(it));
    for flag in worked_out
        .chain(given.iter().cloned())
        .chain(guesses.iter().cloned())
    {
        let marked = |said: &str| {
            Item::Value(
                Value::from(said)
                    .decorated(" ", if guesses.contains(&flag) { GUESSED } else { "" }),
            )
        };
        let key = if flag.name == "machine" && flag.pair().is_none() {
            SOLE_MACHINE.into()
        } else {
            flag.name.replace('-', "_")
        };
        match (flag.form, flag.pair()) {
            (_, Some([subject, said])) => {
                document.entry(&key).or_insert(Table::new().into())[subject] = marked(said)
            }
            (Form::Switch, _) => document[&key] = value(true),
            (Form::Single, _) => document[&key] = marked(&flag.value),
            (form, None) => {
                let remark = if form == Form::Places { OF_ROWS } else { "" };
                let list = document.entry(&key).or_insert(Item::Value(
                    Value::from(Array::new()).decorated(" ", remark),
                ));
                let is_new = |list: &&mut Array| {
                    key == SOLE_MACHINE || list.iter().all(|it| it.as_str() != Some(&flag.value))
                };
                list.as_array_mut()
                    .filter(is_new)
                    .into_iter()
                    .for_each(|list| list.push(&flag.value));
            }
        }
    }
    format!("{HEAD}{document}")
}

/// The flags that a saved reading stands for.
pub fn flags_of(text: &str) -> Result<Vec<String>, String> {
    let document: DocumentMut = text.parse().map_err(|error: toml_edit::TomlError| {
        let line = error
            .span()
            .map_or(1, |span| 1 + text[..span.start].matches('\n').count());
        format!(
            "line {line}: {}; mend it, or write it again with --save-reading",
            error.message()
        )
    })?;
    let mut words = Vec::new();
    for (key, item) in document.iter() {
        let name = if key == SOLE_MACHINE {
            "machine".into()
        } else {
            key.replace('_', "-")
        };
        let Some(&(name, form)) = FLAGS.iter().find(|it| it.0 == name) else {
            match key {
                "version" if item.as_integer() == Some(VERSION) => continue,
                "version" => {
                    return Err(format!(
                        "this slackline knows version {VERSION} \
                         of a reading; save it again with --save-reading"
                    ));
                }
                "station" => {
                    return Err(
                        "this is a line file, and no reading; --save-reading writes one".into(),
                    );
                }
                _ => {
                    return Err(format!(
                        "`{}` is no flag of a reading; {}",
                        excerpt(key),
                        suggestion(key, &FLAGS.map(|it| it.0))
                    ));
                }
            }
        };
        let pair = |(subject, said): (&str, &Item)| {
            let said = typed(said.as_value()?);
            Some(if form == Form::Columns {
                format!("{said}={subject}")
            } else {
                format!("{subject}={said}")
            })
        };
        let values = match (item.as_table_like(), item.as_value()) {
            (Some(pairs), _) if matches!(form, Form::Pairs | Form::Columns) => {
                pairs.iter().map(pair).collect()
            }
            (None, Some(Value::Array(list))) => Some(list.iter().map(typed).collect()),
            (None, Some(Value::Boolean(is_on))) if form == Form::Switch => {
                Some(Vec::from_iter(is_on.value().then(String::new)))
            }
            (None, Some(one)) if form != Form::Switch => Some(vec![typed(one)]),
            _ => None,
        };
        let values = values.ok_or_else(|| {
            format!("`{key}` cannot have such a value; give it what --{name} takes, in quotes")
        })?;
        words.extend(
            values
                .into_iter()
                .flat_map(|value| Flag { name, form, value }.words()),
        );
    }
    Ok(words)
}

/// A command's words, with the flags of the reading that they name in front of its `--reading`.
pub fn expanded(words: &[String]) -> Result<Vec<String>> {
    let Some((at, path)) = values_of(words, READING)
        .last()
        .filter(|it| !it.1.is_empty())
    else {
        return Ok(words.into());
    };
    let path = Path::new(path);
    let saved = TextForm::decode(&disk::read(path)?).and_then(|(text, _)| flags_of(&text));
    let saved =
        saved.map_err(|reason| Error::BadInput(format!("{}: {reason}", disk::shown(path))))?;
    let mut kept = merged(&saved, words);
    kept.truncate(kept.len() - words.len());
    Ok([&words[..at], &kept, &words[at..]].concat())
}

/// Only an earlier reading is ever replaced, so a slip cannot cost a sheet, a log or a line.
pub fn save(path: &Path, given: &[String], reading: &Confidence) -> Result<()> {
    let is_a_reading = || {
        disk::read(path).is_ok_and(|bytes| {
            TextForm::decode(&bytes).is_ok_and(|(text, _)| flags_of(&text).is_ok())
        })
    };
    if disk::holds_a_file(path) && !is_a_reading() {
        return Err(Error::BadInput(format!(
            "{} exists and is no saved reading, so it is not overwritten; use another name",
            disk::shown(path)
        )));
    }
    disk::write(path, text(given, reading).as_bytes())
}

#[cfg(test)]
pub mod tests {
    use super::*;

    /// The two ways to settle a reading: its doubts' own flags, and the reading as saved in `file`.
    pub fn settling_flags(given: &[String], reading: &Confidence, file: &Path) -> [Vec<String>; 2] {
        let own = reading
            .doubts
            .iter()
            .flat_map(|it| shell_words::split(&it.flag).unwrap());
        std::fs::write(file, text(given, reading)).unwrap();
        [
            given.iter().cloned().chain(own).collect(),
            vec!["--reading".into(), file.display().to_string()],
        ]
    }

    #[test]
    fn a_typed_flag_goes_before_the_saved_one() {
        let saved = flags_of("shifts = '24/7'\n[column]\nDauer = 'end'\nWer = 'machine'").unwrap();
        let typed = ["--hours", "8", "--column", "duration=Dauer"].map(String::from);
        assert_eq!(
            merged(&saved, &typed).join(" "),
            "--column machine=Wer --hours 8 --column duration=Dauer"
        );
    }

    #[test]
    fn a_fault_in_a_saved_reading_is_named() {
        for (text, words) in [
            ("version = 2", "knows version 1"),
            ("shfts = '24/7'", "shifts"),
            ("\nsheet = ", "line 2"),
            ("[[station]]", "a line file"),
            ("hidden_rows = 3", "what --hidden-rows takes"),
        ] {
            let reason = flags_of(text).unwrap_err();
            assert!(reason.contains(words), "{reason}");
        }
    }
}
