//! Any keys, pastes and sizes, in any order.

use std::collections::BTreeSet;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::importing::{STOPS, UNTIDY};
use super::layouts::LAYOUT;
use super::operations::PLANT;
use super::upgrades::PRICED;
use super::*;
use crate::files::{BLANK, Study};
use crate::line::Named;

use crate::tui::fields::COLUMNS;
use crate::tui::screens::Import;
use crate::tui::state::{Purpose, Request};

const KEYS: &str =
    "\n\n\n\x1b\x1b\t\t\x08\x15 1234hjklhjkl,.<>+-[]uridxJKnpRtabzgmmcfIOOPCveoS?y0795%/:éwTNM";
const PASTES: [&str; 7] = [
    "7",
    "3\n4\n",
    "Kiln\t30\t1\nCool\t35\t1\n",
    "Station\tCT (s)\nWash\t9\nFit\t8",
    "\t\t\n\"",
    "\u{1b}[2J\t1",
    UNTIDY,
];
/// Each must be reached on a series and on a layout.
const SCREENS: [&str; 10] = [
    "watch", "find", "notes", "mapping", "meanings", "pasted", "new row", "row", "sorted", "fit",
];

fn screen_name(desk: &Desk) -> &'static str {
    match desk.app.context() {
        Context::Watch => "watch",
        Context::Products => "products",
        Context::Hours => "hours",
        Context::Find => "find",
        Context::Notes => "notes",
        Context::TypingMeaning | Context::TypingFlags => "meanings",
        Context::Columns | Context::ColumnsInDoubt | Context::Offers => "mapping",
        Context::Fit => "fit",
        Context::Matching => "matching",
        Context::AskPasted => "pasted",
        Context::TypingRows if desk.stations().new_name.is_some() => "new row",
        Context::TypingRows => "row",
        _ if desk.is_at_rest() && desk.app.shared.cursor.sort.is_some() => "sorted",
        _ => "",
    }
}

impl Desk {
    fn is_at_rest(&self) -> bool {
        self.app.dialog().is_none() && !self.app.is_typing()
    }

    /// Mostly one key, and never one that opens or writes a file of its own choosing.
    fn do_anything(&mut self, random: &mut impl rand::Rng) {
        let keys: Vec<char> = KEYS.chars().collect();
        let key = *keys.choose(random).unwrap();
        let would_write = match self.app.context() {
            Context::SaveAs | Context::Export | Context::Open => key == '\n',
            Context::AskUnsaved
            | Context::AskReplace
            | Context::AskRecover
            | Context::AskPasted => key == 'S',
            Context::TypingFlags => {
                key == '\n' && self.front::<Import>().columns.file_typed().is_some()
            }
            _ => false,
        };
        let is_at_rest = self.is_at_rest();
        match random.random_range(0..100) {
            0..3 => self.paste(PASTES.choose(random).unwrap()),
            5..9 if is_at_rest && self.app.shared.study().line.has_shifts() => {
                self.press(["X", "H"].choose(random).unwrap())
            }
            3 if is_at_rest => self.press(["1>hhhhh\n\t\n", "1>\n\t"].choose(random).unwrap()),
            4 if is_at_rest => {
                let line = Some(self.app.shared.workspace.document().clone());
                let mut request = Request::new(Purpose::Fit, &self.path("stops.csv"), line);
                request.flags =
                    shell_words::split("--hours 16 --machine Washer=ignore --machine").unwrap();
                request.flags.push(format!("Press={}", self.names()[0]));
                let reading = Import::open(&mut self.app.shared, request);
                self.app.go(reading);
                self.read_files();
                // The last answer to a doubt is to go on in spite of it.
                let goes_on = self.app.context() == Context::Offers && random.random_bool(0.5);
                self.press(if goes_on { "jjjjjjjj\n" } else { "" })
            }
            _ => self
                .press(&if would_write { '\x1b' } else { key }.to_string())
                .tick(2),
        };
    }
}

#[test]
fn random_keys_at_random_sizes_keep_the_app_whole() {
    let stopped = Cancel::default();
    stopped.stop();
    for (text, seeds, wanted) in [
        (LINE, 0..9, &SCREENS[..]),
        (LAYOUT, 9..16, &SCREENS),
        (PRICED, 16..18, &[]),
        (BLANK, 18..20, &["new row"]),
        (PLANT, 20..26, &["watch", "products", "hours"]),
    ] {
        let mut reached = BTreeSet::new();
        for seed in seeds {
            let mut desk = Desk::with("line.toml", text);
            std::fs::write(desk.path("stops.csv"), &*STOPS).unwrap();
            desk.settle();
            let random = &mut rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed);
            for _ in 0..500 {
                desk.do_anything(random);
                let Study { line, goal, .. } = desk.app.shared.study();
                let is_quick = crate::evaluate::exact_states(line, &line.today()) < 300.0
                    && goal.budget.is_some_and(|budget| budget < 8)
                    && desk.app.shared.workspace.options() == Default::default();
                if random.random_bool(0.3) {
                    desk.run_jobs(&if is_quick {
                        Cancel::default()
                    } else {
                        stopped.clone()
                    });
                }
                reached.insert(screen_name(&desk));
                let (width, height) = if random.random_bool(0.5) {
                    (12, 8)
                } else {
                    (300, 100)
                };
                let width = random.random_range(0..=width);
                let height = random.random_range(0..=height);
                assert_whole(
                    &desk,
                    &desk.screen_at(width, height),
                    width >= 80 && height >= 24,
                );
            }
            assert_eq!(desk.read("line.toml"), text, "nothing was saved");
            assert_ne!(desk.text(), text, "the keys made no edit");
            while desk.app.shared.workspace.undo() {}
            assert_eq!(desk.text(), text, "undo goes back to the file");
        }
        assert!(
            wanted.iter().all(|screen| reached.contains(screen)),
            "only {reached:?}"
        );
    }
}

/// What must hold after any key.
#[track_caller]
fn assert_whole(desk: &Desk, screen: &str, has_room_for_all: bool) {
    let app = &desk.app;
    assert_eq!(&Study::from_toml(desk.text()).unwrap(), app.shared.study());
    assert!(
        app.shared.cursor.row <= app.shared.study().line.stations.len()
            && desk.stations().column < COLUMNS.len()
    );
    assert!(!screen.contains(|c: char| c.is_control() && c != '\n'));
    if let Some(answer) = app.shared.answer() {
        assert_eq!(
            answer.line_today(),
            &app.shared.study().line,
            "the answer is for another line"
        );
        assert!(answer.used() <= answer.budget.units());
    }
    let has_message =
        app.shared.messages.current.is_some() || app.is_typing() || app.shared.workspace.is_blank();
    if has_room_for_all && app.dialog().is_none() && !app.shared.cursor.is_zoomed && !has_message {
        assert!(
            Pane::names().iter().all(|title| screen.contains(title)),
            "{screen}"
        );
        let allocation = screen
            .lines()
            .find(|row| row.contains("4 Allocation"))
            .unwrap();
        assert_eq!(
            allocation.contains("OLD"),
            app.shared.is_stale(),
            "{screen}"
        );
    }
}
