//! The state of the screens on which a reading is settled.

use super::request::Request;
use crate::files::sheet::Offer;
use crate::files::{Meaning, Preview, PreviewColumn};
use crate::report::fit::FitReport;
use crate::tui::text_field::TextField;

/// Flags whose offered value is only an example, and words that stand for the user's own.
const EXAMPLES: [&str; 6] = [
    "--mttr",
    "--shifts",
    "--cell",
    "--machine",
    "--class",
    "--header",
];
const STAND_INS: [&str; 4] = ["VALUE", "ROW", "HEADER", "NAME"];
const HOURS: &str = "--hours";

pub enum Stage {
    Working { step: String, done: f64 },
    Mapping,
    Fit(Box<FitReport>),
}

pub enum Subject {
    /// Of the column under the cursor, with the cursor among those that match.
    Meaning(usize),
    /// The end of the last of these flags.
    Value(Vec<String>),
    Flags,
}

pub struct Prompt {
    pub subject: Subject,
    pub field: TextField,
}

pub struct Import {
    pub request: Request,
    pub stage: Stage,
    /// The flags before each choice.
    pub earlier: Vec<Vec<String>>,
    /// The user has seen its screen, so a reading does not close it.
    pub is_shown: bool,
    /// The reading under way is only to be shown, and changes nothing.
    pub only_looks: bool,
    /// Its columns have no headings, and were taken in a usual order.
    pub is_guessed: bool,
    pub question: Option<String>,
    pub offers: Vec<Offer>,
    pub preview: Option<Preview>,
    pub notes: Vec<String>,
    pub offer: usize,
    pub column: usize,
    pub scroll: usize,
    pub prompt: Option<Prompt>,
}

impl Prompt {
    pub fn for_flags(flags: &[String]) -> Self {
        let text = shell_words::join(flags) + " ";
        Self {
            subject: Subject::Flags,
            field: TextField {
                is_selected: false,
                ..TextField::new(text.trim_start())
            },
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

impl Import {
    pub fn new(request: Request) -> Box<Self> {
        Box::new(Self {
            request,
            stage: Stage::Mapping,
            earlier: Vec::new(),
            is_shown: false,
            only_looks: false,
            is_guessed: false,
            question: None,
            offers: Vec::new(),
            preview: None,
            notes: Vec::new(),
            offer: 0,
            column: 0,
            scroll: 0,
            prompt: None,
        })
    }

    /// Puts the cursor on the column of the cell that the question names.
    pub fn point_at_question(&mut self) {
        let cell = self
            .question
            .as_ref()
            .and_then(|question| question.split_once("cell "));
        let letter =
            cell.and_then(|(_, rest)| rest.split(|c: char| !c.is_ascii_uppercase()).next());
        let named = self
            .columns()
            .iter()
            .position(|column| Some(column.letter.as_str()) == letter);
        self.column = named.unwrap_or(self.column);
    }

    pub fn columns(&self) -> &[PreviewColumn] {
        self.preview
            .as_ref()
            .map_or(&[], |preview| &preview.columns)
    }

    /// Those whose key starts with what is typed, and then those that mention it.
    pub fn meanings(&self, typed: &str) -> Vec<&Meaning> {
        let typed = typed.to_lowercase();
        let mentions = |meaning: &&Meaning| {
            let text = format!("{} {}", meaning.key, meaning.about);
            typed.split_whitespace().all(|word| text.contains(word))
        };
        let mut all = Vec::from_iter(
            self.preview
                .iter()
                .flat_map(|preview| &preview.meanings)
                .filter(mentions),
        );
        let is_key = |key: &str| {
            key.replace(['(', ')'], "")
                .starts_with(&typed.replace(['(', ')'], ""))
        };
        all.sort_by_key(|meaning| !is_key(&meaning.key));
        all
    }
}
