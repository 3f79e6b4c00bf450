//! XML as a run of tags and text.

use std::borrow::Cow;

use quick_xml::escape::{resolve_predefined_entity, unescape};
use quick_xml::events::{BytesStart, Event};

pub struct Tag<'a>(BytesStart<'a>);

impl Tag<'_> {
    /// The value of an attribute, whatever its prefix and case.
    pub fn value(&self, name: &str) -> Option<Cow<'_, str>> {
        let mut attributes = self.0.attributes();
        attributes.with_checks(false);
        let found = attributes
            .flatten()
            .find(|found| found.key.local_name().as_ref().eq_ignore_ascii_case(name))?;
        Some(match unescape(&found.value) {
            Ok(Cow::Owned(text)) => text.into(),
            _ => found.value,
        })
    }

    pub fn get(&self, name: &str) -> Option<String> {
        self.value(name).map(Cow::into_owned)
    }

    pub fn count(&self, name: &str) -> Option<u32> {
        self.value(name)?.trim().parse().ok()
    }

    pub fn size(&self, name: &str) -> Option<f64> {
        self.value(name)?.trim().parse().ok()
    }

    pub fn is(&self, name: &str, wanted: &str) -> bool {
        self.value(name).as_deref() == Some(wanted)
    }

    pub fn is_set(&self, name: &str) -> bool {
        matches!(self.value(name).as_deref(), Some("1" | "true"))
    }
}

/// Names come without their prefix.
pub enum Piece<'a> {
    Open(&'a str, &'a Tag<'a>),
    Close(&'a str),
    Text(&'a str),
}

/// Hands each piece to `take`, but for the elements that `is_skipped` names and all within them.
pub fn walk(
    text: &str,
    is_skipped: impl Fn(&str) -> bool,
    mut take: impl FnMut(Piece) -> Result<(), String>,
) -> Result<(), String> {
    let mut reader = quick_xml::Reader::from_str(text);
    let config = reader.config_mut();
    config.expand_empty_elements = true;
    config.check_end_names = false;
    config.allow_unmatched_ends = true;
    config.allow_dangling_amp = true;
    let mut depth = 0_usize;
    loop {
        match reader.read_event().map_err(|error| error.to_string())? {
            Event::Start(start) if is_skipped(start.local_name().as_ref()) => {
                let skipped = reader.read_to_end(start.name());
                skipped.map_err(|error| error.to_string())?;
            }
            Event::Start(start) => {
                depth += 1;
                let tag = Tag(start);
                take(Piece::Open(tag.0.local_name().as_ref(), &tag))?;
            }
            Event::End(end) => {
                depth = depth.saturating_sub(1);
                take(Piece::Close(end.local_name().as_ref()))?;
            }
            Event::Text(text) => take(Piece::Text(&text.xml10_content()))?,
            Event::CData(text) => take(Piece::Text(&text.xml10_content()))?,
            Event::GeneralRef(reference) => {
                let numbered = reference.resolve_char_ref().ok().flatten();
                let name = reference.xml10_content();
                let text = numbered
                    .map(String::from)
                    .or_else(|| resolve_predefined_entity(&name).map(String::from));
                take(Piece::Text(&text.unwrap_or_else(|| format!("&{name};"))))?;
            }
            Event::Eof if depth > 0 => return Err("a part of it is cut short".into()),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// Hands `take` the name and the tag of each element.
pub fn each_tag(text: &str, mut take: impl FnMut(&str, &Tag)) -> Result<(), String> {
    walk(
        text,
        |_| false,
        |piece| {
            if let Piece::Open(name, tag) = piece {
                take(name, tag);
            }
            Ok(())
        },
    )
}
