//! The help: the first steps, every command of the table, and the terms.

use ratatui::text::{Line, Span};

use super::{Context, Framing, Next, Place, Screen};
use crate::tui::commands::{Command, Topic};
use crate::tui::state::Shared;
use crate::tui::widgets::{Content, Scroll, fit};

const FIRST_STEPS: &str = " First steps
   1  Describe your line in Stations: move to a cell, press Enter, type.
      Or paste a block from a spreadsheet, or open a sheet with o.
   2  Press g and set the budget: the buffer places that you can afford.
   3  Read the answer at the top. a applies it, and s saves the line.";
const TERMS: &str = include_str!("terms.txt");
/// Columns of a page, and of the left of two commands that share a row.
const PAGE_COLUMNS: usize = 78;
const LEFT_COLUMNS: usize = 40;
/// Columns for the keys, on the left and on the right.
const KEY_COLUMNS: [usize; 2] = [11, 9];

pub struct HelpScreen {
    /// The first steps, and the keys of the panes.
    keys: Vec<String>,
    /// The keys of each dialog, which come after the terms.
    dialogs: Vec<String>,
    scroll: Scroll,
}

/// Neighbours with the same help share an entry, and two short entries share a row.
fn rows(topic: &Topic) -> Vec<String> {
    let entry = |alike: &[Command], key_columns: usize| {
        let keys = Vec::from_iter(alike.iter().map(|it| it.main_keys(" "))).join(" ");
        format!("{keys:key_columns$} {}", alike[0].help)
    };
    let mut rows = vec![format!(" {}", topic.title)];
    let mut entries = topic.commands.chunk_by(|a, b| a.help == b.help).peekable();
    while let Some(alike) = entries.next() {
        let left = format!("   {}", entry(alike, KEY_COLUMNS[0]));
        let both =
            |right: &[Command]| format!("{left:LEFT_COLUMNS$}{}", entry(right, KEY_COLUMNS[1]));
        let right =
            entries.next_if(|it| left.len() + 2 <= LEFT_COLUMNS && both(it).len() <= PAGE_COLUMNS);
        rows.push(right.map_or(left.clone(), both));
    }
    rows
}

impl HelpScreen {
    pub fn open(of_panes: &[Topic], of_dialogs: &[Topic]) -> Next {
        let steps = FIRST_STEPS.lines().map(String::from);
        Next::open(Self {
            keys: steps.chain(of_panes.iter().flat_map(rows)).collect(),
            dialogs: of_dialogs.iter().flat_map(rows).collect(),
            scroll: Scroll::default(),
        })
    }
}

impl Screen for HelpScreen {
    fn context(&self, _: &Shared) -> Context {
        Context::Help
    }

    fn framing(&self) -> Framing {
        Place::FULL.titled("Help")
    }

    /// The terms stand beside the keys, where there is room for two pages.
    fn content(&self, shared: &Shared, width: usize, height: usize) -> Content {
        let mut left = Vec::from_iter(self.keys.iter().map(String::as_str));
        let mut right = Vec::from_iter(TERMS.lines());
        if width < 2 * PAGE_COLUMNS {
            left.append(&mut right);
        }
        left.extend(self.dialogs.iter().map(String::as_str));
        let row = |index| {
            Line::from_iter([&left, &right].map(|page| {
                let text = page.get(index).copied().unwrap_or("");
                let style = shared.theme.strong_if(!text.starts_with("  "));
                Span::styled(fit(text, PAGE_COLUMNS), style)
            }))
        };
        let mut content = Content::default();
        let lines = (0..left.len().max(right.len())).map(row).collect();
        if content.scroll(lines, &self.scroll, height) {
            let terms = if right.is_empty() {
                ", and the terms"
            } else {
                ""
            };
            content.corner = format!("j for more keys{terms}");
        }
        content
    }

    fn move_down(&mut self, _: &mut Shared, by: isize) {
        self.scroll.by(by);
    }

    fn is_aside(&self) -> bool {
        true
    }
}
