//! What the app has said on its status line.

/// Earlier messages that the Notes screen keeps.
const MOST_MESSAGES: usize = 30;

#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    Note(String),
    Error(String),
}

impl Message {
    pub fn text(&self) -> &str {
        let (Self::Note(text) | Self::Error(text)) = self;
        text
    }
}

#[derive(Default)]
pub struct Messages {
    /// The message on the status line, until the next key.
    pub current: Option<Message>,
    /// Each message once, the latest last.
    pub history: Vec<Message>,
}

impl Messages {
    pub fn say(&mut self, message: Message) {
        let history = &mut self.history;
        history.retain(|earlier| *earlier != message);
        history.drain(..history.len().saturating_sub(MOST_MESSAGES));
        history.push(message.clone());
        self.current = Some(message);
    }
}
