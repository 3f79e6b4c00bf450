//! What a row says happened, and the class of time that makes it.

use crate::files::log::hints::LogHints;
use crate::files::log::words::NOTICES;
use crate::files::log::words::{Class, Edge, Sureness, Text, Verdict};

/// A cell's text, and what it means if that is known.
#[derive(Clone, Debug, Default)]
pub struct Said {
    pub text: String,
    pub verdict: Option<Verdict>,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub state: Said,
    pub reason: Said,
    pub classes: Vec<Said>,
    pub event: String,
    pub edge: Option<Edge>,
    /// Without an edge, it is known to say nothing of the work.
    pub is_a_notice: bool,
    pub product: String,
}

impl Said {
    fn of(text: &str, hints: &LogHints) -> Self {
        Self {
            text: text.into(),
            verdict: hints.verdict_on(text),
        }
    }

    pub fn is_code(&self) -> bool {
        let text = Text::of(&self.text);
        let mut words = text.words();
        words.all(|word| ["true", "false"].contains(&word)) && !self.text.is_empty()
    }
}

impl Label {
    /// The texts are the event, the product, the state, the reason, and then any classes.
    pub fn of(texts: &[&str], hints: &LogHints) -> Self {
        let mut said = texts.iter().skip(2).map(|text| Said::of(text, hints));
        Self {
            event: texts[0].into(),
            edge: hints.edge_of(texts[0]),
            is_a_notice: hints.told_event(texts[0]).is_some() || Text::of(texts[0]).has(&NOTICES),
            product: texts[1].into(),
            state: said.next().unwrap_or_default(),
            reason: said.next().unwrap_or_default(),
            classes: said.collect(),
        }
    }

    /// The same row, if flags gave some texts these meanings.
    pub fn with_verdicts(&self, told: impl Fn(&str) -> Option<Verdict>) -> Self {
        let mut label = self.clone();
        let cells = [&mut label.state, &mut label.reason]
            .into_iter()
            .chain(&mut label.classes);
        cells.for_each(|said| said.verdict = told(&said.text).or(said.verdict));
        label
    }

    pub fn cells(&self) -> impl Iterator<Item = &Said> {
        [&self.state]
            .into_iter()
            .chain(&self.classes)
            .chain([&self.reason])
    }

    /// What the cells say that is more than `Down`.
    fn surest(&self) -> Option<Verdict> {
        let verdicts = self.cells().filter_map(|said| said.verdict);
        verdicts
            .filter(|verdict| verdict.sureness > Sureness::Generic)
            .max_by_key(|verdict| verdict.sureness)
    }

    /// Whether it is a stop only because no word says what else it is.
    pub fn is_a_stop_by_default(&self) -> bool {
        self.surest().is_none()
            && self.reason.verdict.is_none()
            && !self.name(Class::Stop).is_empty()
            && (self.state.verdict.is_none() || !self.reason.text.is_empty())
    }

    /// In a log of stops, a row is one unless it says otherwise.
    pub fn class_among_stops(&self) -> Class {
        self.surest().map_or(Class::Stop, |verdict| verdict.class)
    }

    /// `None` for a state that is not known.
    pub fn class_among_states(&self) -> Option<Class> {
        let surest = self.surest();
        match self.state.verdict {
            // An alarm often stands in the rows after it has cleared.
            Some(state) if state.class == Class::Running => Some(Class::Running),
            Some(state) => Some(surest.unwrap_or(state).class),
            None => {
                let least = if self.state.is_code() {
                    Sureness::Told
                } else {
                    Sureness::Loose
                };
                Some(surest.filter(|verdict| verdict.sureness >= least)?.class)
            }
        }
    }

    /// What results call it. A reason that is only a code gives way to words, unless it is a stop's.
    pub fn name(&self, class: Class) -> &str {
        let fits = |said: &&Said| said.verdict.is_some_and(|verdict| verdict.class == class);
        let deciding = [&self.reason].into_iter().chain(self.cells()).find(fits);
        match deciding {
            _ if class == Class::Stop && !self.reason.text.is_empty() => &self.reason.text,
            Some(said) => &said.text,
            None if self.state.verdict.is_none() => &self.state.text,
            None => "",
        }
    }
}
