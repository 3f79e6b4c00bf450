//! A document, and the blocks that it is a list of.

use maud::Markup;

use super::table::Table;
use crate::line::text::sanitised;

/// Where people read a result. Each has its own room, so a description may give one more than another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    /// What a command prints.
    Text,
    /// An HTML page.
    Page,
    /// A pane or an overlay of the app.
    Pane,
}

#[derive(Clone, Debug)]
pub struct Phrase {
    pub text: String,
    pub is_strong: bool,
}

/// Running text, in which some phrases stand out.
#[derive(Clone, Debug, Default)]
pub struct Prose(pub(super) Vec<Phrase>);

impl Prose {
    pub fn of(text: &str) -> Self {
        Self::default().plain(text)
    }

    pub fn plain(self, text: &str) -> Self {
        self.and(text, false)
    }

    pub fn strong(self, text: &str) -> Self {
        self.and(text, true)
    }

    fn and(mut self, text: &str, is_strong: bool) -> Self {
        let text = sanitised(text);
        self.0.push(Phrase { text, is_strong });
        self
    }
}

#[derive(Clone, Debug)]
pub struct KeyFigure {
    pub label: String,
    pub text: String,
}

/// Figures or facts in words, each after its label.
#[derive(Clone, Debug, Default)]
pub struct KeyFigures(Vec<KeyFigure>);

impl KeyFigures {
    pub fn add(&mut self, label: &str, text: impl AsRef<str>) {
        let (label, text) = (sanitised(label), sanitised(text.as_ref()));
        self.0.push(KeyFigure { label, text });
    }

    /// Repeats the label for each text, of which there may be none.
    pub fn add_each(&mut self, label: &str, texts: impl IntoIterator<Item: AsRef<str>>) {
        texts.into_iter().for_each(|text| self.add(label, text));
    }

    pub fn all(&self) -> &[KeyFigure] {
        &self.0
    }

    /// A column of labels, and one of texts.
    pub fn table(&self) -> Table {
        let mut table = Table::over(&self.0).all_left();
        table.shown("", |it| &it.label);
        table.shown("", |it| &it.text);
        table.finish()
    }
}

/// Something to be settled, with what can be typed to do so.
#[derive(Clone, Debug)]
pub struct Point {
    pub text: String,
    /// Each stays on one line, to be copied.
    pub commands: Vec<String>,
}

#[derive(Clone, Debug)]
pub enum Block {
    /// Starts a section of a page. Text has no headings, since its tables' own say enough.
    Heading(Prose),
    /// The name of the table that follows, on a page.
    Subheading(Prose),
    /// The result in a sentence or two.
    Lead(Prose),
    Paragraph(Prose),
    /// How to read the figures, or what they take for granted.
    Note(Prose),
    /// A note that stands right above its table.
    Caption(Prose),
    /// A warning, and the points that it leads to.
    Warning(Prose, Vec<Prose>),
    /// A warning about the whole result.
    Notice(String, Vec<Point>),
    List(Vec<Prose>),
    KeyFigures(KeyFigures),
    /// The key figures of one thing among several, under its name.
    Details(Prose, KeyFigures),
    Table(Table),
    /// A chart or a drawing, which text leaves out.
    Figure(Markup),
    /// Lines to sign on. All before them is set closely, to fit the printed page that they end.
    /// Text leaves them out.
    Signatures,
}

#[derive(Clone, Debug, Default)]
pub struct Document {
    /// What kind of result it is, for the title of a page.
    pub(super) subject: &'static str,
    pub(super) line_name: Option<String>,
    pub(super) blocks: Vec<Block>,
}

impl Document {
    pub fn new(subject: &'static str, line_name: Option<&str>) -> Self {
        Self {
            subject,
            line_name: line_name.map(sanitised),
            blocks: Vec::new(),
        }
    }

    pub fn push(&mut self, block: Block) {
        self.blocks.push(block);
    }

    pub fn push_front(&mut self, block: Block) {
        self.blocks.insert(0, block);
    }

    pub fn heading(&mut self, text: &str) {
        self.push(Block::Heading(Prose::of(text)));
    }

    pub fn paragraph(&mut self, text: &str) {
        self.push(Block::Paragraph(Prose::of(text)));
    }

    pub fn note(&mut self, text: &str) {
        self.push(Block::Note(Prose::of(text)));
    }

    pub fn caption(&mut self, text: &str) {
        self.push(Block::Caption(Prose::of(text)));
    }

    /// `clause` has neither a capital nor a full stop, as on standard error.
    pub fn warning(&mut self, clause: &str) {
        let sentence = Prose::of(&format!("Warning: {clause}."));
        self.push(Block::Warning(sentence, Vec::new()));
    }

    pub fn table(&mut self, table: Table) {
        self.push(Block::Table(table));
    }

    /// A table that only some lines have. It is left out, with its title, if it has no rows.
    pub fn optional_table(&mut self, title: &str, table: Table) {
        if !table.is_empty() {
            self.push(Block::Subheading(Prose::of(title)));
            self.table(table);
        }
    }
}
