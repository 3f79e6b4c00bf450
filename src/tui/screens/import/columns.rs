//! The Columns screen: the reader's question, the first rows under their meanings, and the notes.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::matching::Matching;
use super::prompt::{FlagPrompt, Subject};
use super::{first_rows, offers};
use crate::files::log::Refusal;
use crate::files::tables::Offer;
use crate::files::tables::saved::Flag;
use crate::files::tables::{Confidence, Doubt};
use crate::files::{Meaning, Preview, PreviewColumn};
use crate::line::text::joined;
use crate::line::text::{counted, excerpt};
use crate::ordering::Order;
use crate::report::confidence::UNCONFIRMED;
use crate::tui::screens::Context;
use crate::tui::state::{Request, Shared};
use crate::tui::widgets::{Content, Scroll, TextField, fit, hanging, marker, moved, page};

const MEANING_KEY: usize = 17;
/// Rows of the table beside its cells, the fewest cells, and the rows that are kept under it.
const TABLE_HEAD: usize = 3;
const LEAST_CELLS: usize = 2;
const LEAST_BELOW: usize = 5;
#[derive(Default)]
pub struct Columns {
    /// The columns have no headings, and were taken in a usual order.
    pub is_guessed: bool,
    pub notes: Vec<String>,
    pub prompt: Option<FlagPrompt>,
    pub matching: Option<Matching>,
    /// Of the last reading that gave a line.
    pub confidence: Option<Confidence>,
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

impl Columns {
    /// Takes a new reading. One that has no preview leaves the earlier preview.
    pub fn show(&mut self, preview: Option<Preview>, notes: Vec<String>) {
        *self = Self {
            is_guessed: self.is_guessed,
            notes,
            preview: preview.or(self.preview.take()),
            column: self.column,
            confidence: self.confidence.take(),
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

    /// Puts the first doubt as a question. The last offer goes on with all of them unconfirmed.
    pub fn ask_about(&mut self, doubts: &[Doubt]) {
        let Some(first) = doubts.first() else { return };
        let mut offers = first.offers();
        // The line's keys are edited in its table.
        offers.retain(|it| !it.flags.starts_with("--set"));
        let column = self
            .columns()
            .iter()
            .position(|it| it.handle == first.about);
        self.column = column.unwrap_or(self.column);
        offers.extend(column.map(|_| Offer {
            flags: String::new(),
            effect: offers::FROM_THE_LIST.into(),
        }));
        if doubts.len() > 1 {
            offers.push(Offer {
                flags: joined(doubts.iter().map(|it| it.flag.clone()), " "),
                effect: offers::ALL_RIGHT.into(),
            });
        }
        offers.push(Offer {
            flags: String::new(),
            effect: format!("Go on, with the answer marked {UNCONFIRMED}"),
        });
        let count = if doubts.len() > 1 {
            format!(" (1 of {} doubts)", doubts.len())
        } else {
            String::new()
        };
        self.notes.splice(
            0..0,
            doubts[1..]
                .iter()
                .map(|it| format!("also unsure: {}", it.text)),
        );

        (self.question, self.offers) = (Some(format!("Unsure{count}: {}.", first.text)), offers);
    }

    /// Whether the offer under the cursor is to go on unconfirmed.
    pub fn is_waived(&self) -> bool {
        self.offers
            .get(self.offer)
            .is_some_and(|it| it.flags.is_empty() && it.effect != offers::FROM_THE_LIST)
    }

    /// Lists the machines and the reasons of the last reading. False if it has none.
    pub fn match_all(&mut self, request: &Request) -> bool {
        let worked_out = Flag::quoted_in(self.confidence.iter().flat_map(|it| &it.spelt_out));
        self.matching = Matching::of(
            &[worked_out, Flag::all_in(&request.flags)].concat(),
            &request.stations(),
        );
        self.matching.is_some()
    }

    pub fn ask_for_file(&mut self) {
        self.prompt = Some(FlagPrompt {
            subject: Subject::File,
            field: TextField::new("reading.toml"),
        });
    }

    /// The file that the prompt names, if that is what it asks for.
    pub fn file_typed(&self) -> Option<&str> {
        self.prompt
            .as_ref()
            .filter(|it| matches!(it.subject, Subject::File))
            .map(|it| it.field.text())
    }

    pub fn has_preview(&self) -> bool {
        self.preview.is_some()
    }

    pub fn context(&self) -> Context {
        match self.prompt.as_ref().map(|prompt| &prompt.subject) {
            _ if self.matching.is_some() => Context::Matching,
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
            Subject::Flags | Subject::File => words(text)?,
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
        let chosen = self
            .offers
            .get(self.offer)
            .filter(|it| it.effect != offers::FROM_THE_LIST);
        let Some(offer) = &chosen.cloned() else {
            self.ask_for_meaning();
            return None;
        };
        let added = words(&offer.flags).ok()?;
        let flags = request.flags_with(&added);
        if offers::is_final(offer) {
            return Some(flags);
        }
        self.matching = Matching::of(&Flag::all_in(&added), &request.stations());
        let is_for_a_list = added
            .iter()
            .any(|it| it.starts_with("TEXT=") || it.starts_with("NAME="));
        if self.matching.is_some() || is_for_a_list && self.match_all(request) {
            return None;
        }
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
        (self.prompt, self.matching) = (None, None);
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
        if let Some(matching) = &mut self.matching {
            return matching.move_down(by);
        }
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
        if let Some(matching) = &mut self.matching {
            return matching.change(by);
        }
        self.column = moved(self.column, by, self.columns().len());
    }

    /// Why the column under the cursor is read as it is.
    pub fn explanation(&self) -> Option<String> {
        let column = self
            .columns()
            .get(self.column)
            .filter(|_| self.matching.is_none())?;
        let why = match column.why.as_str() {
            "" => "it is not yet judged",
            told if told.contains("--column") && !told.contains(';') => "m changes that",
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
            Subject::File => " Save the reading as ".into(),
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
        if let Some(matching) = &self.matching {
            let mut lines = matching.lines(shared.theme, width, height);
            lines.resize(height, Line::default());
            return Content {
                lines,
                heading: excerpt(&request.label()),
                ..Content::default()
            };
        }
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
            let (lines, in_view) = first_rows::lines(
                self.columns(),
                self.column,
                shared.theme,
                width,
                cells.max(LEAST_CELLS),
            );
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
