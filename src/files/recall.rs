//! The stations that an edit has left as they were, so that only the others are parsed again.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use super::fault::Read;
use super::folding::Folded;
use super::line_file::{Readings, StationReading, Study};

const HEADER: &str = "[[station]]";
const INNER_HEADERS: [&str; 2] = ["[station.", "[[station."];

/// The text of each station, from its header to the next that is not of a table within it. `None` where the
/// file is written in a way that takes a parser to divide.
fn station_texts(text: &str) -> Option<Vec<Range<usize>>> {
    if text.contains("\"\"\"") || text.contains("'''") {
        return None;
    }
    let (mut all, mut is_open, mut end) = (Vec::<Range<usize>>::new(), false, 0);
    for line in text.split_inclusive('\n') {
        let (start, words) = (end, line.trim_start());
        end += line.len();
        if words.starts_with(HEADER) {
            all.push(start..end);
            is_open = true;
        } else if words.starts_with('[')
            && !(is_open && INNER_HEADERS.iter().any(|it| words.starts_with(it)))
        {
            if words.contains("station") || words.contains('\\') {
                return None;
            }
            is_open = false;
        } else if is_open {
            all.last_mut()?.end = end;
        }
    }
    Some(all)
}

/// What was read of a line file's stations, by their text.
#[derive(Clone, Debug, Default)]
pub struct Recall {
    by_text: HashMap<Box<str>, Arc<StationReading>>,
}

impl Recall {
    /// The study of a text, and what to recall of it after the next edit.
    pub fn read(&self, folded: &Folded) -> Read<(Study, Self)> {
        let text = folded.original;
        let Some(texts) = station_texts(text).filter(|_| *folded.text == *text) else {
            return Ok((
                Study::of_folded(folded, &mut Readings::new())?,
                Self::default(),
            ));
        };
        let known = |own: &Range<usize>| self.by_text.get(&text[own.clone()]).cloned();
        let mut readings = Readings::from_iter(texts.iter().map(known));
        let study = match Self::read_the_rest(text, &texts, &mut readings) {
            Some(study) => study,
            // Only the whole text can say where a fault is.
            None => {
                readings.fill(None);
                Study::of_folded(folded, &mut readings)?
            }
        };
        let mut by_text = HashMap::with_capacity(texts.len());
        if study.line.stations.len() == texts.len() {
            let kept = texts.into_iter().zip(readings);
            by_text.extend(kept.filter_map(|(own, reading)| Some((text[own].into(), reading?))));
        }
        Ok((study, Self { by_text }))
    }

    /// Reads the text with a bare header in the place of each station that is known.
    fn read_the_rest(text: &str, texts: &[Range<usize>], readings: &mut Readings) -> Option<Study> {
        let (mut rest, mut done) = (String::new(), 0);
        for (own, _) in texts
            .iter()
            .zip(&*readings)
            .filter(|(_, known)| known.is_some())
        {
            rest.extend([&text[done..own.start], HEADER, "\n"]);
            done = own.end;
        }
        (done > 0).then(|| Study::of_folded(&Folded::of(&(rest + &text[done..])), readings).ok())?
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::examples;

    fn read(recall: &Recall, text: &str) -> Result<(Study, Recall), String> {
        recall
            .read(&Folded::of(text))
            .map_err(|fault| fault.locate("file", text))
    }

    fn assert_read_as_afresh(before: &str, after: &str) {
        let (_, recall) = read(&Recall::default(), before).unwrap();
        let afresh = Study::parse(after).map_err(|fault| fault.locate("file", after));
        assert_eq!(
            read(&recall, after).map(|(study, _)| study),
            afresh,
            "{after}"
        );
    }

    #[test]
    fn an_example_that_loses_or_gains_any_line_is_read_as_it_would_be_afresh() {
        for example in examples::ALL {
            let lines = Vec::from_iter(example.text.split_inclusive('\n'));
            for index in 0..lines.len() {
                let without = [&lines[..index], &lines[index + 1..]].concat().concat();
                assert_read_as_afresh(example.text, &without);
                if Study::parse(&without).is_ok() {
                    assert_read_as_afresh(&without, example.text);
                }
            }
        }
    }

    const SAW: &str = "[[station]]\nname = 'Saw'\nmean = 1\nscv = 1\n";
    const MILL: &str = "[[station]]\nname = 'Mill'\nmean = 2\nscv = 1\n";

    #[test]
    fn a_station_that_stays_is_not_read_again() {
        let (_, before) = read(&Recall::default(), &[SAW, MILL].concat()).unwrap();
        let (_, after) = read(&before, &[&MILL.replace('2', "3"), SAW].concat()).unwrap();
        assert!(Arc::ptr_eq(&before.by_text[SAW], &after.by_text[SAW]));
        assert!(!after.by_text.contains_key(MILL));
    }

    #[test]
    fn what_stands_outside_a_station_and_changes_its_meaning_is_heeded() {
        let plain = [SAW, MILL].concat();
        let stop = "every = 9\nmttr = 1\n";
        for other in [
            format!("time_unit = 'min'\n{plain}"),
            [SAW, &MILL.replace('2', "'2 min'")].concat(),
            [SAW, SAW].concat(),
            format!("{plain}[[ station.stop ]]\n{stop}"),
            format!("{plain}[optimize]\nbudget = 1\n[[station.stop]]\n{stop}"),
            format!("{plain}[[\"st\\u0061tion\"]]\nmean = 3\nscv = 1\n"),
        ] {
            assert_read_as_afresh(&plain, &other);
            if Study::parse(&other).is_ok() {
                assert_read_as_afresh(&other, &plain);
            }
        }
    }
}
