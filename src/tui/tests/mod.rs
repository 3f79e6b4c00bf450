//! The app under the keyboard, on ratatui's test backend. Jobs run on the test's own thread.

mod editing;
mod layouts;
mod levers;
mod logs;
mod scenarios;
mod screens;
mod upgrades;

use std::cell::RefCell;
use std::path::PathBuf;
use std::time::Duration;

use crossterm::event::{Event as Input, KeyCode, KeyEvent, KeyModifiers};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;
use unicode_width::UnicodeWidthStr;

use super::app::{App, Effect};
use super::events::Event;
use super::gate::Gate;
use super::news::Context;
use super::solution::State;
use super::theme::Theme;
use crate::cancel::Cancel;
use crate::files::Source;

const LINE: &str = "# Three machines.\ntime_unit = \"s\"\n\n[arrivals]\nrate = \"70/h\"\n\
    scv = 1\n\n[[station]]\nname = \"Säge\"\nmean = \"40 s\"  # timed in May\nscv = 1\n\
    buffer = 5\n\n[[station]]\nname = \"车床\"\nmean = \"0.8 min\"\nscv = 2\n\n[[station]]\n\
    name = \"Wash\"\nmean = 35\nscv = 1\nbuffer = 1\n\n[optimize]\nbudget = 6\n";

struct Desk {
    app: App,
    folder: tempfile::TempDir,
    has_quit: bool,
}

impl Desk {
    fn with(name: &str, text: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(name), text).unwrap();
        let source = Source::open(&folder.path().join(name), &Default::default()).unwrap();
        Self {
            app: App::new(
                source,
                Theme {
                    ascii: false,
                    colour: true,
                },
            )
            .unwrap(),
            folder,
            has_quit: false,
        }
    }

    fn solved() -> Self {
        let mut desk = Self::with("line.toml", LINE);
        desk.settle();
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs the jobs asked for, and those that their news asks for.
    fn run_jobs(&mut self, cancel: &Cancel) {
        while !self.app.effects.is_empty() {
            for effect in self.app.take_effects() {
                self.has_quit |= matches!(effect, Effect::Quit);
                let Effect::Run(job) = effect else { continue };
                let news = RefCell::new(Vec::new());
                job.run(&Context {
                    cancel,
                    gate: &Gate::default(),
                    tell: &|one| news.borrow_mut().push(one),
                    pause: &|_| {},
                });
                for one in news.into_inner() {
                    self.app.update(Event::News(one));
                }
            }
        }
        if let State::Solved(time) = &mut self.app.solution.state {
            *time = Duration::ZERO;
        }
    }

    fn settle(&mut self) -> &mut Self {
        self.run_jobs(&Cancel::default());
        self
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            let key = match key {
                '\n' => KeyCode::Enter.into(),
                '\t' => KeyCode::Tab.into(),
                '\x1b' => KeyCode::Esc.into(),
                '\x01'..='\x1a' => KeyEvent::new(
                    KeyCode::Char(char::from(key as u8 + b'a' - 1)),
                    KeyModifiers::CONTROL,
                ),
                _ => KeyCode::Char(key).into(),
            };
            self.app.update(Event::Input(Input::Key(key)));
        }
        self
    }

    fn cells(&self, width: u16, height: u16) -> Buffer {
        let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
        terminal
            .draw(|frame| super::view::draw(frame, &self.app))
            .unwrap()
            .buffer
            .clone()
    }

    fn screen_at(&self, width: u16, height: u16) -> String {
        let row = |cells: &[ratatui::buffer::Cell]| {
            let mut text = String::new();
            for (column, cell) in cells.iter().enumerate() {
                if text.width() <= column {
                    text += cell.symbol();
                }
            }
            text.trim_end().to_owned() + "\n"
        };
        self.cells(width, height)
            .content
            .chunks(width.max(1).into())
            .map(row)
            .collect()
    }

    /// At 80x24, and at 160x48 in ASCII.
    #[track_caller]
    fn snapshots(&mut self, name: &str) -> &mut Self {
        insta::assert_snapshot!(format!("{name}_80x24"), self.screen_at(80, 24));
        let plain = Theme {
            ascii: true,
            colour: false,
        };
        let usual = std::mem::replace(&mut self.app.theme, plain);
        insta::assert_snapshot!(format!("{name}_160x48_ascii"), self.screen_at(160, 48));
        self.app.theme = usual;
        self
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen_at(80, 24);
        assert!(screen.contains(text), "no `{text}` in\n{screen}");
        self
    }

    fn text(&self) -> &str {
        self.app.workspace.document().text()
    }
}
