//! The notes on the answer, the line and its file, and the earlier messages.

use ratatui::style::Style;
use ratatui::text::Line;

use super::{Context, Framing, Next, Place, Screen};
use crate::report::confidence::UNCONFIRMED;
use crate::report::{Description, quotas};
use crate::tui::state::{Message, Shared};
use crate::tui::widgets::{Content, Scroll, fit, hanging};

#[derive(Default)]
pub struct NotesScreen {
    scroll: Scroll,
}

impl NotesScreen {
    pub fn open(_: &mut Shared) -> Next {
        Next::open(Self::default())
    }
}

impl Screen for NotesScreen {
    fn context(&self, _: &Shared) -> Context {
        Context::Notes
    }

    fn framing(&self) -> Framing {
        Place::WIDE.titled("Notes")
    }

    fn content(&self, shared: &Shared, width: usize, height: usize) -> Content {
        let mut lines = Vec::new();
        let mut list =
            |title: String, notes: Vec<&str>| {
                lines.extend(notes.first().map(|_| {
                    Line::styled(fit(&format!(" {title}"), width), shared.theme.strong())
                }));
                lines.extend(
                    notes
                        .iter()
                        .flat_map(|note| hanging("  -", note, 4, width, Style::new())),
                );
            };
        let unsure = shared.workspace.doubts().unwrap_or_default().doubts;
        list(
            format!("{UNCONFIRMED} guesses, which M settles"),
            unsure.iter().map(|it| it.text.as_str()).collect(),
        );
        let description = shared.answer().map(|answer| Description::of(answer));
        let daily = quotas::note(&shared.study().line, &shared.study().goal);
        let said = description
            .iter()
            .flat_map(|it| it.warnings.iter().chain(&it.remarks));
        list(
            "About the answer".into(),
            said.chain(&daily).map(String::as_str).collect(),
        );
        let own = &shared.workspace.source.notes;
        list(
            "About the line".into(),
            shared.study().notes.iter().map(String::as_str).collect(),
        );
        list(
            "How its file was read".into(),
            own.iter().map(String::as_str).collect(),
        );
        if let Some(origin) = shared
            .workspace
            .origin
            .as_ref()
            .filter(|origin| origin.notes != *own)
        {
            list(
                format!("How {} was read", origin.request.label()),
                origin.notes.iter().map(String::as_str).collect(),
            );
        }
        list(
            "Messages, the latest first".into(),
            shared
                .messages
                .history
                .iter()
                .rev()
                .map(Message::text)
                .collect(),
        );
        if lines.is_empty() {
            lines.push(" There are no notes on this line, and there have been no messages.".into());
        }
        let mut content = Content::default();
        if content.scroll(lines, &self.scroll, height) {
            content.corner = "j for more".into();
        }
        content
    }

    fn move_down(&mut self, _: &mut Shared, by: isize) {
        self.scroll.by(by);
    }
}
