//! A log's machines, reasons or events, each matched from a list with what it may be.

use ratatui::style::Style;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::files::tables::saved::Flag;
use crate::line::text::excerpt;
use crate::tui::widgets::{Theme, fit, hanging, marker, moved, page};

const LEFT_OUT: &str = "ignore";
/// What a flag may say, and that in words.
const CLASSES: [(&str, &str); 4] = [
    ("stop", "a stop"),
    ("waiting", "a wait for parts or room"),
    ("unscheduled", "not meant to run"),
    ("running", "work"),
];
const EDGES: [(&str, &str); 3] = [
    ("start", "a start"),
    ("end", "an end"),
    (LEFT_OUT, "neither"),
];
/// Rows under the list, for the choices of the one under the cursor.
const CHOICE_ROWS: usize = 4;

struct Choice {
    value: String,
    words: String,
}

struct Row {
    flag: &'static str,
    subject: String,
    choices: Vec<Choice>,
    /// `None` until the user has chosen, where the reader had no guess.
    chosen: Option<usize>,
}

pub struct Matching {
    rows: Vec<Row>,
    cursor: usize,
}

impl Row {
    fn of(flag: &Flag, stations: &[&str]) -> Option<Self> {
        let [subject, said] = flag.pair()?;
        let listed = |all: &[(&str, &str)]| {
            Vec::from_iter(all.iter().map(|&(value, words)| Choice {
                value: value.into(),
                words: excerpt(words),
            }))
        };
        let choices = match flag.name {
            "class" => listed(&CLASSES),
            "event" => listed(&EDGES),
            // With no line yet, each name is a station of its own.
            "machine" => {
                let own = Some(subject).filter(|_| stations.is_empty());
                listed(&Vec::from_iter(
                    stations
                        .iter()
                        .copied()
                        .chain(own)
                        .map(|it| (it, it))
                        .chain([(LEFT_OUT, "not on this line")]),
                ))
            }
            _ => return None,
        };
        let is_stand_in = ["TEXT", "NAME"].contains(&subject);
        (!is_stand_in).then(|| Self {
            flag: flag.name,
            subject: subject.into(),
            chosen: choices.iter().position(|it| it.value == said),
            choices,
        })
    }
}

impl Matching {
    /// Of those flags that match a text with something. Of two for one text, the later stands.
    pub fn of(flags: &[Flag], stations: &[&str]) -> Option<Self> {
        let mut rows: Vec<Row> = Vec::new();
        let mut places = std::collections::HashMap::new();
        for row in flags.iter().filter_map(|flag| Row::of(flag, stations)) {
            match *places
                .entry((row.flag, row.subject.clone()))
                .or_insert(rows.len())
            {
                at if at < rows.len() => rows[at] = row,
                _ => rows.push(row),
            }
        }
        (!rows.is_empty()).then_some(Self { rows, cursor: 0 })
    }

    pub fn move_down(&mut self, by: isize) {
        self.cursor = moved(self.cursor, by, self.rows.len());
    }

    /// Steps through the choices of the row under the cursor, and round.
    pub fn change(&mut self, by: isize) {
        let Row {
            chosen, choices, ..
        } = &mut self.rows[self.cursor];
        let from = chosen.map_or(if by > 0 { -1 } else { 0 }, |it| it as isize);
        *chosen = Some((from + by.signum()).rem_euclid(choices.len() as isize) as usize);
    }

    /// The flags for all the rows. If one has no choice yet, the cursor goes to it instead.
    pub fn finish(&mut self) -> Option<Vec<String>> {
        self.cursor = self
            .rows
            .iter()
            .position(|it| it.chosen.is_none())
            .unwrap_or(self.cursor);
        let words = |row: &Row| {
            Some(format!(
                "--{}={}={}",
                row.flag, row.subject, row.choices[row.chosen?].value
            ))
        };
        self.rows.iter().map(words).collect()
    }

    pub fn lines(&self, theme: Theme, width: usize, height: usize) -> Vec<Line<'static>> {
        let named = |row: &Row| {
            if row.subject == "*" {
                "Any other name".into()
            } else {
                excerpt(&row.subject)
            }
        };
        let margin = self
            .rows
            .iter()
            .map(|it| named(it).width())
            .max()
            .unwrap_or(0)
            .min(width / 2);
        let mut lines = vec![
            Line::styled(
                fit(" Say what each of the log's texts stands for.", width),
                theme.strong(),
            ),
            Line::default(),
        ];
        for at in page(
            self.cursor,
            self.rows.len(),
            height.saturating_sub(lines.len() + CHOICE_ROWS).max(1),
        ) {
            let row = &self.rows[at];
            let chosen = row.chosen.map_or("?", |it| &row.choices[it].words);
            let text = format!(
                " {} {}  is  {chosen}",
                marker(at == self.cursor),
                fit(&named(row), margin)
            );
            lines.push(Line::styled(
                fit(&text, width),
                theme.cursor_if(at == self.cursor),
            ));
        }
        let Row {
            choices, chosen, ..
        } = &self.rows[self.cursor];
        let words = |(at, it): (usize, &Choice)| {
            if Some(at) == *chosen {
                format!("[{}]", it.words)
            } else {
                it.words.clone()
            }
        };
        // A long list of stations starts just before the one that is chosen.
        let first = chosen
            .filter(|_| choices.len() > 2 * CHOICE_ROWS)
            .map_or(0, |it| it.saturating_sub(2));
        let all = Vec::from_iter(choices.iter().enumerate().skip(first).map(words)).join(" | ");
        lines.push(Line::default());
        lines.extend(
            hanging("", &all, 3, width, Style::new())
                .into_iter()
                .take(CHOICE_ROWS - 1),
        );
        lines
    }
}
