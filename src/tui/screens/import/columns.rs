//! The Columns screen: the reader's question, the first rows under their meanings, and the notes.

use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::offers;
use crate::files::log::Refusal;
use crate::files::tables::Offer;
use crate::files::{Meaning, Preview, PreviewColumn};
use crate::line::text::{counted, excerpt};
use crate::ordering::Order;
use crate::tui::screens::Context;
use crate::tui::state::{Request, Shared};
use crate::tui::widgets::{
    Content, Scroll, TextField, fit, hanging, marker, moved, page, run_in_view,
};

/// Columns of the rows' labels, and of one of the table's at most.
const LABELS: usize = 8;
const WIDEST: usize = 20;
const MEANING_KEY: usize = 17;
/// Rows of the table beside its cells, the fewest cells, and the rows that are kept under it.
const TABLE_HEAD: usize = 3;
const LEAST_CELLS: usize = 2;
const LEAST_BELOW: usize = 5;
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

/// What a prompt's text is for.
enum Subject {
    /// The meaning of the column under the cursor, with the cursor among the meanings that match.
    Meaning(usize),
    /// The end of the last of these flags.
    Value(Vec<String>),
    Flags,
}

/// Text being typed, which becomes flags to read the file with.
pub struct FlagPrompt {
    subject: Subject,
    pub field: TextField,
}

#[derive(Default)]
pub struct Columns {
    /// The columns have no headings, and were taken in a usual order.
    pub is_guessed: bool,
    pub notes: Vec<String>,
    pub prompt: Option<FlagPrompt>,
    preview: Option<Preview>,
    question: Option<String>,
    offers: Vec<Offer>,
    /// The offer and the column under the cursor.
    offer: usize,
    column: usize,
    scroll: Scroll,
}

fn words(text: &str) -> Result<Vec<String>, String> {
    shell_words::split(text).map_err(|_| "a quote is not closed; close it".into())
}

impl FlagPrompt {
    fn for_flags(flags: &[String]) -> Self {
        let text = shell_words::join(flags) + " ";
        Self {
            subject: Subject::Flags,
            field: TextField::continuing(text.trim_start()),
        }
    }

    /// `None` for flags that need nothing from the user.
    fn for_value_in(words: &[String]) -> Option<Self> {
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

impl Columns {
    /// Takes a new reading. One that has no preview leaves the earlier preview.
    pub fn show(&mut self, preview: Option<Preview>, notes: Vec<String>) {
        *self = Self {
            is_guessed: self.is_guessed,
            notes,
            preview: preview.or(self.preview.take()),
            column: self.column,
            ..Self::default()
        };
        self.move_right(0);
    }

    /// Shows the reader's question. With `points`, the cursor goes to the column that it names.
    pub fn ask(&mut self, Refusal { error, offers }: Refusal, points: bool) {
        let question = error.to_string();
        let cell = question.split_once("cell ").filter(|_| points);
        let letter =
            cell.and_then(|(_, rest)| rest.split(|c: char| !c.is_ascii_uppercase()).next());
        let is_named = |column: &PreviewColumn| Some(column.letter.as_str()) == letter;
        self.column = self
            .columns()
            .iter()
            .position(is_named)
            .unwrap_or(self.column);
        (self.question, self.offers) = (Some(question), offers);
    }

    pub fn has_preview(&self) -> bool {
        self.preview.is_some()
    }

    pub fn context(&self) -> Context {
        match self.prompt.as_ref().map(|prompt| &prompt.subject) {
            Some(Subject::Meaning(_)) => Context::TypingMeaning,
            Some(_) => Context::TypingFlags,
            None if self.question.is_none() => Context::Columns,
            None if self.offers.is_empty() => Context::ColumnsInDoubt,
            None => Context::Offers,
        }
    }

    fn columns(&self) -> &[PreviewColumn] {
        self.preview
            .as_ref()
            .map_or(&[], |preview| &preview.columns)
    }

    /// The meanings whose key starts with what is typed, and then those that mention it.
    fn meanings(&self, typed: &str) -> Vec<&Meaning> {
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
        all.order_by_key(|meaning| !is_key(&meaning.key));
        all
    }

    /// The flags that give the column under the cursor this meaning.
    pub fn flags_for(&self, key: &str, request: &Request) -> Option<Vec<String>> {
        let handle = &self.columns().get(self.column)?.handle;
        Some(request.flags_with(&["--column".into(), format!("{key}={handle}")]))
    }

    /// The flags that a prompt's text gives.
    fn answered(
        &self,
        FlagPrompt { subject, field }: &FlagPrompt,
        request: &Request,
    ) -> Result<Vec<String>, String> {
        let text = field.text();
        let flags = match subject {
            Subject::Flags => words(text)?,
            Subject::Value(leading) => {
                let mut added = leading.clone();
                added
                    .last_mut()
                    .into_iter()
                    .for_each(|last| last.push_str(text));
                request.flags_with(&added)
            }
            Subject::Meaning(cursor) => {
                let key = self
                    .meanings(text)
                    .get(*cursor)
                    .map_or(text, |meaning| &meaning.key);
                self.flags_for(key, request).unwrap_or_default()
            }
        };
        request.refuse(&flags).map_or(Ok(flags), Err)
    }

    /// Gives the flags that were typed, or else says in the prompt what is wrong with them.
    pub fn accept_prompt(&mut self, request: &Request) -> Option<Vec<String>> {
        let answered = self.answered(self.prompt.as_ref()?, request);
        self.prompt.as_mut()?.field.error = answered.as_ref().err().cloned();
        answered.ok()
    }

    /// Gives the flags of the offer under the cursor, unless it needs something typed first.
    pub fn take_offer(&mut self, request: &Request) -> Option<Vec<String>> {
        let Some(offer) = self.offers.get(self.offer) else {
            self.ask_for_meaning();
            return None;
        };
        let added = words(&offer.flags).ok()?;
        let flags = request.flags_with(&added);
        // An effect such as "with the right unit" leaves the user something to edit.
        let is_to_be_edited = offer.effect.starts_with("with ");
        self.prompt = FlagPrompt::for_value_in(&added)
            .or_else(|| is_to_be_edited.then(|| FlagPrompt::for_flags(&flags)));
        self.prompt.is_none().then_some(flags)
    }

    pub fn ask_for_meaning(&mut self) {
        let prompt = FlagPrompt {
            subject: Subject::Meaning(0),
            field: TextField::default(),
        };
        self.prompt = (!self.columns().is_empty()).then_some(prompt);
    }

    pub fn ask_for_flags(&mut self, flags: &[String]) {
        self.prompt = Some(FlagPrompt::for_flags(flags));
    }

    pub fn close_prompt(&mut self) {
        self.prompt = None;
    }

    /// Typing narrows the meanings, so the cursor goes back to the first.
    pub fn follow_typing(&mut self) {
        if let Some(FlagPrompt { subject, field }) = &mut self.prompt
            && let Subject::Meaning(cursor) = subject
            && field.take_touched()
        {
            *cursor = 0;
        }
    }

    /// Moves among the meanings or the offers, or else scrolls the notes.
    pub fn move_down(&mut self, by: isize) {
        let typed = self.prompt.as_ref().map(|prompt| prompt.field.text());
        let meanings = typed.map_or(0, |typed| self.meanings(typed).len());
        match self.prompt.as_mut().map(|prompt| &mut prompt.subject) {
            Some(Subject::Meaning(cursor)) => *cursor = moved(*cursor, by, meanings),
            _ if matches!(by, -1 | 1) && !self.offers.is_empty() => {
                self.offer = moved(self.offer, by, self.offers.len())
            }
            _ => self.scroll.by(by),
        }
    }

    pub fn move_right(&mut self, by: isize) {
        self.column = moved(self.column, by, self.columns().len());
    }

    /// Why the column under the cursor is read as it is.
    pub fn explanation(&self) -> Option<String> {
        let column = self.columns().get(self.column)?;
        let why = match column.why.as_str() {
            "" => "it is not yet judged",
            told if told.starts_with("--column") => "m changes that",
            why => why,
        };
        Some(match column.meaning.as_str() {
            "" => format!("{} is not read: {why}", column.letter),
            meaning => format!("{} is read as {meaning}: {why}", column.letter),
        })
    }

    fn question_lines(&self, shared: &Shared, width: usize, room: usize) -> Vec<Line<'static>> {
        let theme = shared.theme;
        let Some(question) = &self.question else {
            let count = counted(shared.study().line.stations.len() as u64, "station");
            let how = match self.is_guessed {
                true => {
                    "With no header, the meanings below are a guess; m changes one. It is read so"
                }
                false => "It is read",
            };
            return hanging(
                "",
                &format!("{how}, and the line has {count}. Enter goes on."),
                1,
                width,
                theme.good(),
            );
        };
        let mut lines = hanging("", question, 1, width, theme.strong());
        let offer = |(index, offer): (usize, &Offer)| {
            let style = theme.cursor_if(index == self.offer);
            hanging(
                &format!(" {}", marker(index == self.offer)),
                &offers::in_words(offer),
                3,
                width,
                style,
            )
        };
        let offers = Vec::from_iter(self.offers.iter().enumerate().map(offer));
        let tallest = offers.iter().map(Vec::len).max().unwrap_or(1);
        let is_short = lines.len() + offers.iter().map(Vec::len).sum::<usize>() <= room;
        let count = if is_short {
            offers.len()
        } else {
            (room.saturating_sub(lines.len()) / tallest).max(1)
        };
        lines.extend(offers[page(self.offer, offers.len(), count)].concat());
        lines
    }

    fn table(
        &self,
        shared: &Shared,
        width: usize,
        cells: usize,
    ) -> (Vec<Line<'static>>, Range<usize>) {
        let columns = self.columns();
        let title = |column: &PreviewColumn| format!("{} {}", column.letter, column.heading);
        let wanted = |column: &PreviewColumn| {
            let texts = column.cells.iter().take(cells).chain([&column.meaning]);
            texts
                .map(|text| text.width())
                .fold(title(column).width(), usize::max)
                .min(WIDEST)
                + 2
        };
        let widths = Vec::from_iter(columns.iter().map(wanted));
        let in_view = run_in_view(&widths, 0, self.column, width.saturating_sub(LABELS));
        let row = |label: &str, is_meaning: bool, text: &dyn Fn(&PreviewColumn) -> String| {
            let cell = |index: usize| {
                let is_cursor = is_meaning && index == self.column;
                let style = match is_meaning {
                    _ if is_cursor => shared.theme.cursor(),
                    true => shared.theme.good(),
                    false => Style::new(),
                };
                [
                    " ".into(),
                    Span::styled(
                        marker(is_cursor).to_owned()
                            + &fit(&text(&columns[index]), widths[index] - 2),
                        style,
                    ),
                ]
            };
            Line::from_iter(
                [Span::styled(fit(label, LABELS), shared.theme.strong())]
                    .into_iter()
                    .chain(in_view.clone().flat_map(cell)),
            )
        };
        let meaning = |column: &PreviewColumn| {
            if column.meaning.is_empty() {
                "-".into()
            } else {
                column.meaning.clone()
            }
        };
        let mut lines = vec![
            Line::default(),
            row(" Read as", true, &meaning),
            row(" Column", false, &title).style(shared.theme.strong()),
        ];
        let count = columns
            .iter()
            .map(|column| column.cells.len())
            .max()
            .unwrap_or(0)
            .min(cells);
        lines.extend((0..count).map(|at| {
            row("", false, &|column| {
                column.cells.get(at).cloned().unwrap_or_default()
            })
        }));
        (lines, in_view)
    }

    fn add_prompt(
        &self,
        shared: &Shared,
        prompt: &FlagPrompt,
        content: &mut Content,
        width: usize,
        height: usize,
    ) {
        let label = match &prompt.subject {
            Subject::Meaning(_) => format!(
                " Column {} holds ",
                self.columns()
                    .get(self.column)
                    .map_or("", |column| &column.letter)
            ),
            Subject::Value(leading) => format!(" {} ", excerpt(leading.join(" ").trim())),
            Subject::Flags => " Flags ".into(),
        };
        content.lines.truncate(height.saturating_sub(2));
        content.lines.push(Line::default());
        let room = width.saturating_sub(label.width() + 1);
        let mut line = Line::from(Span::styled(label, shared.theme.strong()));
        content.put_field(&mut line, &prompt.field, room, shared.theme);
        content.lines.push(line);
        if let Subject::Meaning(cursor) = prompt.subject {
            let all = self.meanings(prompt.field.text());
            for index in page(
                cursor,
                all.len(),
                height.saturating_sub(content.lines.len()),
            ) {
                let text = format!(
                    " {} {:MEANING_KEY$}{}",
                    marker(index == cursor),
                    all[index].key,
                    all[index].about
                );
                content.lines.push(Line::styled(
                    fit(&text, width),
                    shared.theme.cursor_if(index == cursor),
                ));
            }
        }
    }

    pub fn content(
        &self,
        shared: &Shared,
        request: &Request,
        width: usize,
        height: usize,
    ) -> Content {
        let mut content = Content::default();
        let is_choosing = self.context() == Context::TypingMeaning;
        if !is_choosing {
            content.lines = self.question_lines(
                shared,
                width,
                height.saturating_sub(TABLE_HEAD + LEAST_CELLS + 2),
            );
        }
        let spare = height.saturating_sub(content.lines.len() + TABLE_HEAD + LEAST_BELOW);
        if !self.columns().is_empty() {
            let has_more = self.prompt.is_some() || !self.notes.is_empty();
            let cells = if has_more { spare / 2 } else { spare };
            let (lines, in_view) = self.table(shared, width, cells.max(LEAST_CELLS));
            content.lines.extend(lines);
            let count = self.columns().len();
            if in_view.len() < count {
                content.corner =
                    format!("columns {}-{} of {count}", in_view.start + 1, in_view.end);
            }
        }
        match &self.prompt {
            Some(own) => self.add_prompt(shared, own, &mut content, width, height),
            None => {
                let notes = self
                    .notes
                    .iter()
                    .flat_map(|note| hanging(" -", note, 3, width, Style::new()));
                content.lines.push(Line::default());
                if content.scroll(notes.collect(), &self.scroll, height) {
                    content.corner = format!("{}  . more notes", content.corner).trim().into();
                }
            }
        }
        content.lines.resize(height, Line::default());
        let tab = self
            .preview
            .as_ref()
            .and_then(|preview| preview.tab.as_deref());
        content.heading = excerpt(&request.label())
            + &tab
                .map(|tab| format!(", tab {}", excerpt(tab)))
                .unwrap_or_default();
        let room = width.saturating_sub(content.corner.len() + 5);
        let offered = self
            .offers
            .get(self.offer)
            .filter(|_| self.prompt.is_none());
        let flags = offered.map_or_else(
            || shell_words::join(&request.flags),
            |offer| offer.flags.clone(),
        );
        content.foot = fit(&flags, room).trim_end().into();
        content
    }
}
