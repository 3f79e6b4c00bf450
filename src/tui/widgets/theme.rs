//! Colours and glyphs that suit the terminal. Only named colours on the default background are
//! used, and whatever a colour says, a glyph or a word says too.

use ratatui::style::{Color, Modifier, Style};
use ratatui::symbols::border;
use ratatui::text::Span;

use crate::report::terms::Activity;

const ASCII_BORDER: border::Set = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

#[derive(Clone, Copy, Debug)]
pub struct Theme {
    pub ascii: bool,
    pub colour: bool,
}

impl Theme {
    pub fn detect(force_ascii: bool) -> Self {
        let set = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        let terminal = set("TERM").unwrap_or_default();
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
            .into_iter()
            .find_map(set)
            .unwrap_or_default();
        let is_old = terminal.starts_with("vt") || terminal == "dumb";
        Self {
            ascii: force_ascii
                || is_old
                || terminal == "linux"
                || !locale.to_lowercase().contains("utf"),
            colour: set("NO_COLOR").is_none() && !is_old,
        }
    }

    fn tint(self, colour: Color) -> Style {
        if self.colour {
            Style::new().fg(colour)
        } else {
            Style::new()
        }
    }

    /// For borders only: as text it is faint on a light background.
    pub fn accent(self) -> Style {
        self.tint(Color::Cyan)
    }

    pub fn good(self) -> Style {
        self.tint(Color::Green).add_modifier(Modifier::BOLD)
    }

    pub fn bad(self) -> Style {
        self.tint(Color::Red)
    }

    pub fn strong(self) -> Style {
        Style::new().add_modifier(Modifier::BOLD)
    }

    pub fn cursor(self) -> Style {
        Style::new().add_modifier(Modifier::REVERSED)
    }

    pub fn strong_if(self, is_strong: bool) -> Style {
        if is_strong {
            self.strong()
        } else {
            Style::new()
        }
    }

    pub fn cursor_if(self, is_cursor: bool) -> Style {
        if is_cursor {
            self.cursor()
        } else {
            Style::new()
        }
    }

    pub fn border(self, focused: bool) -> border::Set<'static> {
        match (self.ascii, focused) {
            (true, true) => border::Set {
                horizontal_top: "=",
                horizontal_bottom: "=",
                ..ASCII_BORDER
            },
            (true, false) => ASCII_BORDER,
            (false, true) => border::DOUBLE,
            (false, false) => border::PLAIN,
        }
    }

    pub fn glyph(self, ascii: &'static str, drawn: &'static str) -> &'static str {
        if self.ascii { ascii } else { drawn }
    }

    /// For figures that are old or yet to be checked.
    pub fn provisional(self) -> Style {
        Style::new().add_modifier(Modifier::DIM)
    }

    /// What fills an activity's part of a bar.
    pub fn fill(self, activity: Activity) -> Span<'static> {
        match activity {
            Activity::Working => Span::styled(self.glyph("#", "█"), self.good()),
            Activity::Down => Span::styled("x", self.bad()),
            Activity::Blocked => Span::styled(self.glyph("=", "▒"), self.tint(Color::Magenta)),
            Activity::Unattended => Span::styled(self.glyph("-", "░"), self.tint(Color::Yellow)),
            Activity::Starved => Span::raw(self.glyph(".", "·")),
        }
    }
}
