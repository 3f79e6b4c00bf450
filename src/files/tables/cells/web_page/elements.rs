//! The elements that are open at a point of a page, and how their text looks.

use std::borrow::Cow;

use html5gum::{StartTag, naive_next_state};
use simplecss::{AttributeOperator, PseudoClass};

use super::styles::{Effect, Rules};
use crate::files::tables::cells::rich::{Font, Script};
use crate::files::tables::cells::style::is_too_thin;

/// Of more open elements than this, the outermost are forgotten.
const MOST_DEPTH: usize = 64;
/// These have no end tag.
const VOID: [&str; 11] = [
    "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "wbr",
];
/// The text of these is no part of the page, whatever tags it seems to hold.
const CODE: [&str; 5] = ["script", "style", "title", "noscript", "iframe"];

pub struct Tag(pub StartTag<()>);

impl Tag {
    pub fn name(&self) -> &str {
        str::from_utf8(&self.0.name).unwrap_or("")
    }

    pub fn get(&self, name: &str) -> Option<Cow<'_, str>> {
        Some(String::from_utf8_lossy(
            self.0.attributes.get(name.as_bytes())?,
        ))
    }

    pub fn count(&self, name: &str) -> Option<u32> {
        self.get(name)?.trim().parse().ok()
    }

    /// What a browser does with it where no style says otherwise.
    fn effect(&self) -> Effect {
        let is_unseen = match self.name() {
            name if CODE.contains(&name) => true,
            "template" | "rt" => true,
            "option" => self.get("selected").is_none(),
            "input" => self
                .get("type")
                .is_some_and(|kind| !["text", "number"].contains(&&*kind)),
            "tr" => self
                .count("height")
                .is_some_and(|it| is_too_thin(it.into())),
            "col" | "colgroup" => self.count("width").is_some_and(|it| is_too_thin(it.into())),
            // Excel's mark of a comment, which it shows only in a browser.
            "a" => self
                .get("class")
                .is_some_and(|class| class == "msocomanchor"),
            _ => false,
        };
        Effect {
            strikes: matches!(self.name(), "s" | "strike" | "del"),
            script: match self.name() {
                "sup" => Some(Script::Raised),
                "sub" => Some(Script::Lowered),
                _ => None,
            },
            hides: (is_unseen || self.get("hidden").is_some()).then_some(true),
            floats: false,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Look {
    pub font: Font,
    pub is_hidden: bool,
}

struct Open {
    tag: Tag,
    /// Of what is within it.
    look: Look,
}

/// An element, with those around it, as a selector sees it.
struct Placed<'a> {
    tag: &'a Tag,
    around: &'a [Open],
}

impl simplecss::Element for Placed<'_> {
    fn parent_element(&self) -> Option<Self> {
        let (parent, around) = self.around.split_last()?;
        let tag = &parent.tag;
        Some(Self { tag, around })
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        None
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.tag.name().eq_ignore_ascii_case(name)
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.tag
            .get(name)
            .is_some_and(|value| operator.matches(&value))
    }

    fn pseudo_class_matches(&self, _: PseudoClass<'_>) -> bool {
        false
    }
}

/// How far out an element stands in a table. No tag ends one that stands further out than its own.
fn rank(name: &str) -> u8 {
    match name {
        "table" => 4,
        "thead" | "tbody" | "tfoot" | "caption" | "colgroup" => 3,
        "tr" => 2,
        "td" | "th" => 1,
        _ => 0,
    }
}

#[derive(Default)]
pub struct Elements<'a> {
    pub rules: Rules<'a>,
    open: Vec<Open>,
}

impl Elements<'_> {
    pub fn look(&self) -> Look {
        self.open.last().map(|open| open.look).unwrap_or_default()
    }

    pub fn is_in_code(&self) -> bool {
        self.open
            .last()
            .is_some_and(|open| CODE.contains(&open.tag.name()))
    }

    /// Whether tags are not taken for tags here.
    pub fn is_in_raw_text(&self) -> bool {
        (self.open.last()).is_some_and(|open| naive_next_state(&open.tag.0.name).is_some())
    }

    /// Ends what a tag ends by starting, as a row does the cell before it, and gives its look.
    pub fn start(&mut self, tag: &Tag) -> Look {
        let own = rank(tag.name());
        if (1..rank("table")).contains(&own) {
            let parent = self
                .open
                .iter()
                .rposition(|open| rank(open.tag.name()) > own);
            self.open
                .truncate(parent.map_or(self.open.len(), |at| at + 1));
        } else if matches!(tag.name(), "option" | "p" | "li") {
            self.open.pop_if(|last| last.tag.name() == tag.name());
        }
        let around = &self.open;
        let inline = tag.get("style").map(|style| Effect::of(&style));
        let effect = (tag.effect())
            .then(self.rules.effect_on(&Placed { tag, around }))
            .then(inline.unwrap_or_default());
        let is_in_cell = || {
            around
                .iter()
                .any(|open| rank(open.tag.name()) == rank("td"))
        };
        let look = self.look();
        Look {
            font: effect.on(look.font),
            is_hidden: look.is_hidden
                || effect.hides == Some(true)
                || effect.floats && own == 0 && is_in_cell(),
        }
    }

    pub fn enter(&mut self, tag: Tag, look: Look) {
        if !VOID.contains(&tag.name()) {
            self.open
                .drain(..self.open.len().saturating_sub(MOST_DEPTH));
            self.open.push(Open { tag, look });
        }
    }

    pub fn end(&mut self, name: &str) {
        let stops = |open: &Open| open.tag.name() == name || rank(open.tag.name()) > rank(name);
        let found = self.open.iter().rposition(stops);
        if let Some(at) = found.filter(|&at| self.open[at].tag.name() == name) {
            self.open.truncate(at);
        }
    }
}
