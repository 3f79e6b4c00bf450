//! The two dialogs that ask for one thing and hand it to a closure: a line of text, or a choice.

use super::{Context, Framing, Next, Place, Screen};
use crate::tui::state::Shared;
use crate::tui::widgets::{Content, TextField};

/// Takes a prompt's text, or says why not.
type OnText = Box<dyn Fn(&mut Shared, &str) -> Result<Next, String>>;
type OnReply = Box<dyn Fn(&mut Shared, Reply) -> Next>;

/// A dialog that has its answer closes, unless another takes its place.
fn answered(next: Next) -> Next {
    match next {
        Next::Stay => Next::Close,
        other => other,
    }
}

pub struct Prompt {
    pub context: Context,
    pub title: &'static str,
    pub status: &'static str,
    pub field: TextField,
    pub on_text: OnText,
}

impl Prompt {
    /// Text that is refused stays in the field.
    pub fn accept(&mut self, shared: &mut Shared) -> Next {
        match (self.on_text)(shared, self.field.text()) {
            Ok(next) => answered(next),
            Err(reason) => {
                self.field.error = Some(reason);
                Next::Stay
            }
        }
    }
}

impl Screen for Prompt {
    fn context(&self, _: &Shared) -> Context {
        self.context
    }

    fn framing(&self) -> Framing {
        Place::USUAL.titled(self.title)
    }

    fn content(&self, shared: &Shared, width: usize, _: usize) -> Content {
        Content::of_field(&self.field, width, shared.theme)
    }

    fn status(&self, _: &Shared) -> Option<String> {
        Some(self.status.into())
    }

    fn field(&self) -> Option<&TextField> {
        Some(&self.field)
    }

    fn field_mut(&mut self) -> Option<&mut TextField> {
        Some(&mut self.field)
    }

    fn is_aside(&self) -> bool {
        true
    }
}

/// A question has two replies, beside doing nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reply {
    /// Do what the question asks: leave, replace or recover.
    Yes,
    /// Take its other way out: save first, rename, delete or add.
    Alternative,
}

pub struct Question {
    context: Context,
    text: String,
    /// What a yes would lose.
    pub warning: Option<String>,
    on_reply: OnReply,
}

impl Question {
    pub fn new(context: Context, text: String, on_reply: OnReply) -> Self {
        Self {
            context,
            text,
            warning: None,
            on_reply,
        }
    }

    pub fn agree(&mut self, shared: &mut Shared) -> Next {
        answered((self.on_reply)(shared, Reply::Yes))
    }

    pub fn take_alternative(&mut self, shared: &mut Shared) -> Next {
        answered((self.on_reply)(shared, Reply::Alternative))
    }
}

impl Screen for Question {
    fn context(&self, _: &Shared) -> Context {
        self.context
    }

    fn framing(&self) -> Framing {
        Place::Question.titled("Question")
    }

    fn content(&self, shared: &Shared, width: usize, _: usize) -> Content {
        let mut content = Content::default();
        content.say(&self.text, width, shared.theme.strong());
        if let Some(warning) = &self.warning {
            content.say(warning, width, shared.theme.bad());
        }
        content
    }

    fn is_aside(&self) -> bool {
        true
    }
}
