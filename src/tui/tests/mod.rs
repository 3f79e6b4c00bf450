//! The app under the keyboard, on ratatui's test backend. Jobs run on the test's own thread.

mod commands;
mod doubts;
mod drawing;
mod editing;
mod entry;
mod importing;
mod keeping;
mod layouts;
mod levers;
mod logs;
mod operations;
mod pending;
mod random_keys;
mod risk;
mod scenarios;
mod screens;
mod seeing;
mod upgrades;

use std::any::Any;
use std::cell::RefCell;
use std::path::PathBuf;
use std::time::Duration;

use crossterm::event::{Event as Input, KeyCode, KeyEvent, KeyModifiers};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;
use unicode_width::UnicodeWidthStr;

use super::app::App;
use super::jobs::{Gate, Link, Queue};
use super::panes::StationsPane;
use super::screens::{Context, Screen};
use super::state::{Effect, Pane, Solution, SolveState};
use super::terminal::Event;
use super::update::update;
use super::widgets::Theme;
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
        Self::on(source, folder)
    }

    fn blank() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self::on(
            Source::blank(Some(&folder.path().join("line.toml"))),
            folder,
        )
    }

    fn example(name: &str) -> Self {
        let source = Source::example(crate::files::examples::find(name).unwrap());
        Self::on(source, tempfile::tempdir().unwrap())
    }

    fn on(source: Source, folder: tempfile::TempDir) -> Self {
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

    fn carry_out(&mut self, effect: Effect, cancel: &Cancel) {
        self.has_quit |= matches!(effect, Effect::Quit);
        let Effect::Run(job) = effect else { return };
        let app = RefCell::new(&mut self.app);
        (job.work)(&Link {
            cancel,
            gate: &Gate::default(),
            wake: &|| assert!(update(&mut app.borrow_mut(), Event::WorkerMessage)),
            pause: &|_| {},
        });
    }

    fn solution_mut(&mut self) -> &mut Solution {
        self.app.shared.results.solution.latest_mut().unwrap()
    }

    fn stations(&self) -> &StationsPane {
        let pane: &dyn Any = self.app.pane(Pane::Stations);
        pane.downcast_ref().unwrap()
    }

    /// The screen in front, which must be an `S`.
    #[track_caller]
    fn front<S: Screen>(&mut self) -> &mut S {
        let front: &mut dyn Any = self.app.front_mut().0;
        front.downcast_mut().expect("another screen is in front")
    }

    /// Runs the jobs asked for, and those that their messages ask for.
    fn run_jobs(&mut self, cancel: &Cancel) {
        while !self.app.shared.effects.is_empty() {
            for effect in std::mem::take(&mut self.app.shared.effects) {
                self.carry_out(effect, cancel);
            }
        }
        if let SolveState::Solved(time) = &mut self.solution_mut().state {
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
            update(&mut self.app, Event::Input(Input::Key(key)));
        }
        self
    }

    fn paste(&mut self, text: &str) -> &mut Self {
        update(&mut self.app, Event::Input(Input::Paste(text.into())));
        self.read_files()
    }

    /// Finishes any reading, and drops the other jobs.
    fn read_files(&mut self) -> &mut Self {
        let is_reading =
            |effect: &Effect| matches!(effect, Effect::Run(job) if job.queue == Queue::Read);
        self.app.shared.effects.retain(is_reading);
        for effect in std::mem::take(&mut self.app.shared.effects) {
            self.carry_out(effect, &Cancel::default());
        }
        self
    }

    fn tick(&mut self, count: usize) -> &mut Self {
        for _ in 0..count {
            update(&mut self.app, Event::Tick);
        }
        self
    }

    fn names(&self) -> Vec<&str> {
        let stations = self.app.shared.study().line.stations.iter();
        stations.map(|station| station.name.as_str()).collect()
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

    /// At 80x24, at 160x48, and in ASCII.
    #[track_caller]
    fn snapshots(&mut self, name: &str) -> &mut Self {
        insta::assert_snapshot!(format!("{name}_80x24"), self.screen_at(80, 24));
        insta::assert_snapshot!(format!("{name}_160x48"), self.screen_at(160, 48));
        let plain = Theme {
            ascii: true,
            colour: false,
        };
        let usual = std::mem::replace(&mut self.app.shared.theme, plain);
        let screen = self.screen_at(80, 24);
        assert!(
            screen.chars().all(|c| c.is_ascii() || c.is_alphabetic()),
            "{screen}"
        );
        insta::assert_snapshot!(format!("{name}_ascii"), screen);
        self.app.shared.theme = usual;
        self
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen_at(80, 24);
        assert!(screen.contains(text), "no `{text}` in\n{screen}");
        self
    }

    fn text(&self) -> &str {
        self.app.shared.workspace.document().text()
    }
}
