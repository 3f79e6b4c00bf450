//! Text that is typed on the Columns screen: a meaning, a value, flags or a file's name.

use crate::tui::widgets::TextField;

/// Flags whose offered value is only an example, and words that stand for the user's own.
const EXAMPLES: [&str; 6] = [
    "--mttr",
    "--shifts",
    "--cell",
    "--machine",
    "--class",
    "--header",
];
const STAND_INS: [&str; 5] = ["VALUE", "ROW", "ROWS", "HEADER", "NAME"];
const HOURS: &str = "--hours";

/// What a prompt's text is for.
pub enum Subject {
    /// The meaning of the column under the cursor, with the cursor among the meanings that match.
    Meaning(usize),
    /// The end of the last of these flags.
    Value(Vec<String>),
    Flags,
    /// The file to save the reading in.
    File,
}

/// Text being typed, which becomes flags to read the file with.
pub struct FlagPrompt {
    pub subject: Subject,
    pub field: TextField,
}

impl FlagPrompt {
    pub fn for_flags(flags: &[String]) -> Self {
        let text = shell_words::join(flags) + " ";
        Self {
            subject: Subject::Flags,
            field: TextField::continuing(text.trim_start()),
        }
    }

    /// `None` for flags that need nothing from the user.
    pub fn for_value_in(words: &[String]) -> Option<Self> {
        let (value, leading) = words.split_last()?;
        let (stem, own) = value.split_at(value.rfind('=').map_or(0, |at| at + 1));
        let is_stand_in = STAND_INS.contains(&own) || leading.last()? == HOURS;
        (is_stand_in || EXAMPLES.contains(&leading.last()?.as_str())).then(|| {
            let (stem, text) = if is_stand_in {
                (stem, "")
            } else {
                ("", value.as_str())
            };
            Self {
                subject: Subject::Value([leading, &[stem.into()]].concat()),
                field: TextField::new(text),
            }
        })
    }
}
