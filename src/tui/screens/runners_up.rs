//! The allocations that came close, and what each phase of the search gained.

use ratatui::style::Style;

use super::{Context, Framing, Next, Place, Screen};
use crate::report::answer::search_record::{Finalist, finalists, phases, runners_up};
use crate::report::document::Face;
use crate::tui::state::Shared;
use crate::tui::widgets::{Content, TableView, fit_end, moved};

pub struct RunnersUpScreen {
    cursor: usize,
}

fn ranked(shared: &Shared) -> Vec<Finalist<'_>> {
    shared.answer().map_or(Vec::new(), |it| finalists(it))
}

impl RunnersUpScreen {
    pub fn open(_: &mut Shared) -> Next {
        Next::open(Self { cursor: 0 })
    }

    pub fn load(&mut self, shared: &mut Shared) -> Next {
        let chosen = (ranked(shared).get(self.cursor)).map(|it| it.allocation.clone());
        chosen.map_or(Next::Stay, |chosen| {
            shared.load_allocation(&chosen, "Loaded");
            Next::Close
        })
    }
}

impl Screen for RunnersUpScreen {
    fn context(&self, _: &Shared) -> Context {
        Context::RunnersUp
    }

    fn framing(&self) -> Framing {
        Place::USUAL.titled("Runners-up")
    }

    fn content(&self, shared: &Shared, width: usize, _: usize) -> Content {
        let Some(answer) = shared.answer() else {
            let text = if shared.is_solving() {
                "They come when the search ends."
            } else {
                "There is no answer."
            };
            return Content::saying(text, width, Style::new());
        };
        let (mut content, cursor) = (Content::default(), self.cursor);
        let view = TableView {
            cut: fit_end,
            ..TableView::new(width, shared.theme)
        };
        let (ranking, phases) = (runners_up(answer, Face::Pane), phases(answer, Face::Pane));
        content.lines = [
            view.with_cursor(cursor).lines(&ranking),
            view.paragraph(&phases),
        ]
        .concat();
        if let Some(selected) = ranked(shared).get(cursor) {
            content.foot = format!("{}: {}", cursor + 1, selected.source);
        }
        content
    }

    fn move_down(&mut self, shared: &mut Shared, by: isize) {
        self.cursor = moved(self.cursor, by, ranked(shared).len());
    }
}
