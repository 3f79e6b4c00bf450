//! XML and HTML as a run of tags and text.

use std::borrow::Cow;

use quick_xml::escape::{resolve_html5_entity, unescape};
use quick_xml::events::{BytesStart, Event};

pub struct Tag<'a>(BytesStart<'a>);

impl Tag<'_> {
    /// The value of an attribute, whatever its prefix and case.
    pub fn get(&self, name: &str) -> Option<String> {
        let mut attributes = self.0.html_attributes();
        attributes.with_checks(false);
        let found = attributes
            .flatten()
            .find(|found| found.key.local_name().as_ref().eq_ignore_ascii_case(name))?;
        let text = unescape(&found.value).map(Cow::into_owned);
        Some(text.unwrap_or_else(|_| found.value.to_string()))
    }

    pub fn count(&self, name: &str) -> Option<u32> {
        self.get(name)?.trim().parse().ok()
    }

    pub fn is_set(&self, name: &str) -> bool {
        matches!(self.get(name).as_deref(), Some("1" | "true"))
    }
}

/// Names come without their prefix.
pub enum Piece<'a> {
    Open(&'a str, &'a Tag<'a>),
    Close(&'a str),
    Text(&'a str),
}

/// Hands each piece to `take`. Tags need not be closed, as in HTML.
pub fn walk(text: &str, mut take: impl FnMut(Piece) -> Result<(), String>) -> Result<(), String> {
    let mut reader = quick_xml::Reader::from_str(text);
    let config = reader.config_mut();
    config.expand_empty_elements = true;
    config.check_end_names = false;
    config.allow_unmatched_ends = true;
    config.allow_dangling_amp = true;
    loop {
        match reader.read_event().map_err(|error| error.to_string())? {
            Event::Start(start) => {
                let tag = Tag(start);
                take(Piece::Open(tag.0.local_name().as_ref(), &tag))?;
            }
            Event::End(end) => take(Piece::Close(end.local_name().as_ref()))?,
            Event::Text(text) => take(Piece::Text(&text.xml10_content()))?,
            Event::CData(text) => take(Piece::Text(&text.xml10_content()))?,
            Event::GeneralRef(reference) => {
                let numbered = reference.resolve_char_ref().ok().flatten();
                let name = reference.xml10_content();
                let text = numbered
                    .map(String::from)
                    .or_else(|| resolve_html5_entity(&name).map(String::from));
                take(Piece::Text(&text.unwrap_or_else(|| format!("&{name};"))))?;
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
