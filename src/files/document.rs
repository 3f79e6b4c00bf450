//! A line file that can be edited while its comments, order and units stay as the user wrote them.

use std::sync::Arc;

use toml_edit::{Array, DocumentMut, Item, Value};

use super::Study;
use super::blocks::item_at;
use super::draft::Draft;
use super::fault::Fault;
use super::folding::{Folds, LARGE_BYTES};
use super::recall::Recall;
use super::syntax;

use crate::line::{Allocation, Key, Section};

/// The text of a line file and the study that it describes. A document that exists is valid.
#[derive(Clone, Debug)]
pub struct Document {
    /// Of the folded text.
    pub(super) toml: DocumentMut,
    pub(super) folds: Folds,
    text: String,
    study: Arc<Study>,
    recall: Arc<Recall>,
}

impl Document {
    pub fn parse(text: String) -> Result<Self, Fault> {
        Self::read(text, None, &Folds::default(), &Recall::default())
    }

    /// Another text, which shares the stations and the long lists that it has in common with this one.
    pub fn with_text(&self, text: String) -> Result<Self, Fault> {
        Self::read(text, None, &self.folds, &self.recall)
    }

    /// `toml` is what a parse of the text would give, if that is known.
    fn read(
        text: String,
        toml: Option<DocumentMut>,
        earlier: &Folds,
        recall: &Recall,
    ) -> Result<Self, Fault> {
        let folded = syntax::fold(&text)?;
        folded.recall(earlier);
        let (study, recall) = recall.read(&folded)?;
        let folds = folded.folds(earlier);
        let toml = match toml.filter(|_| earlier.is_empty() && folds.is_empty()) {
            Some(toml) => toml,
            None => (folded.text)
                .parse()
                .map_err(|error: toml_edit::TomlError| Fault::at(0, error.message().into()))?,
        };
        Ok(Self {
            toml,
            folds,
            text,
            study: Arc::new(study),
            recall: Arc::new(recall),
        })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn study(&self) -> &Arc<Study> {
        &self.study
    }

    pub fn value(&self, section: Section, key: Key) -> Option<&Value> {
        item_at(self.toml.as_item(), section)?
            .get(key.name())?
            .as_value()
    }

    /// The length of one of its values that is a list.
    pub fn length_of(&self, value: &Value) -> Option<usize> {
        let hidden = self.folds.behind(value).and_then(|hidden| hidden.items);
        hidden.or(value.as_array().map(Array::len))
    }

    /// One of its values with any items that are folded away. `None` where those are too many.
    pub fn in_full(&self, value: &Value) -> Option<Value> {
        match self.folds.behind(value) {
            None => Some(value.clone()),
            Some(hidden) if hidden.text.len() >= LARGE_BYTES => None,
            Some(hidden) => format!("[{}]", hidden.text).parse().ok(),
        }
    }

    /// The text of some of its values, with all that is folded away.
    pub fn unfold(&self, text: String) -> String {
        self.folds.unfold(text)
    }

    /// The document after some changes, if it is still valid.
    pub fn edited(&self, change: impl FnOnce(&mut Draft)) -> Result<Self, Fault> {
        let mut draft = Draft(self.toml.clone(), self.folds.clone());
        change(&mut draft);
        let Draft(toml, folds) = draft;
        let text = folds.unfold(toml.to_string());
        // With every line in its place, the draft is what a second parse would give.
        let is_in_place = text.lines().count() == self.text.lines().count();
        Self::read(text, is_in_place.then_some(toml), &folds, &self.recall)
    }

    /// With another's stations after so many of its own. They take over the way on.
    pub fn with_stations_of(&self, other: &Self, after: usize) -> Result<Self, Fault> {
        self.edited(|draft| {
            draft.1.add(&other.folds);
            draft.insert_stations(after, &other.toml);
            if after > 0 {
                draft.move_route(after - 1, after - 1 + other.study.line.stations.len());
            }
        })
    }

    /// With another's goal, unless it has its own.
    pub fn with_goal_of(&self, other: &Self) -> Result<Self, Fault> {
        let name = Section::Goal.table().name();
        let Some(goal) = other
            .toml
            .get(name)
            .filter(|_| !self.toml.contains_key(name))
        else {
            return Ok(self.clone());
        };
        let mut alone = DocumentMut::new();
        alone[name] = goal
            .clone()
            .into_table()
            .map_or_else(|item| item, Item::Table);
        let alone = other.unfold(alone.to_string());
        self.with_text(format!("{}\n{alone}", self.text.trim_end()))
    }

    /// An allocation of the leading buffers leaves the rest as they are.
    pub fn with_allocation(&self, allocation: &Allocation) -> Result<Self, Fault> {
        let line = &self.study.line;
        self.edited(|draft| {
            for (buffer, &places) in allocation.iter() {
                if places != line.buffer(buffer).places {
                    draft.set(
                        line.section_of(buffer),
                        Key::Buffer,
                        i64::from(places).into(),
                    );
                }
            }
            if let Some(count) = allocation
                .cards
                .filter(|_| allocation.cards != line.today().cards)
            {
                line.cards.iter().for_each(|cards| {
                    draft.set(
                        cards.kind.section(),
                        Key::CardCount,
                        i64::from(count).into(),
                    )
                });
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILE: &str = "# The gearbox line.\n\n# Bought in 2019.\n[[station]]\nname = 'Saw'\n\
        mean = \"45 s\"  # timed\nscv = 1\n\n[[station]]\nname = 'Lathe'\nmean = \"1 min\"\n\
        scv = 1\n\n[optimize]\nbudget = 4\n";

    fn after(change: impl FnOnce(&mut Draft)) -> String {
        Document::parse(FILE.into())
            .unwrap()
            .edited(change)
            .unwrap()
            .text
    }

    #[test]
    fn a_rate_takes_the_place_and_comment_of_a_mean() {
        let text = after(|draft| draft.set(Section::Station(0), Key::Rate, "80/h".into()));
        assert_eq!(text, FILE.replace("mean = \"45 s\"", "rate = \"80/h\""));
    }

    #[test]
    fn a_station_moves_with_its_comment_and_the_heading_stays() {
        let text = after(|draft| draft.swap_stations(0, 1));
        assert!(
            text.starts_with("# The gearbox line.\n\n[[station]]\nname = 'Lathe'"),
            "{text}"
        );
        assert!(
            text.contains("\n\n# Bought in 2019.\n[[station]]\nname = 'Saw'"),
            "{text}"
        );
        assert_eq!(after(|draft| draft.swap_stations(1, 1)), FILE);
    }

    #[test]
    fn a_new_station_goes_before_the_goal() {
        let text = after(|draft| draft.insert_station(2, "Lathe 2", 1, |_| true));
        assert!(
            text.ends_with("scv = 1\n\n[optimize]\nbudget = 4\n")
                && text.matches("Lathe").count() == 2,
            "{text}"
        );
    }

    #[test]
    fn inline_tables_can_be_edited_too() {
        let text = "# Two.\nstation = [{ mean = 1, scv = 1 }, { mean = 2, scv = 1 }]\n\
            optimize = { budget = 3 }\n";
        let edited = Document::parse(text.into()).unwrap().edited(|draft| {
            draft.set(Section::Station(1), Key::Buffer, 5.into());
            draft.set(Section::Weights, Key::WipWeight, 2.into());
            draft.insert_station(0, "Copy", 1, |_| true);
        });
        let edited = edited.unwrap();
        assert_eq!(
            (edited.study.line.buffers(), edited.study.goal.weights.wip),
            (vec![0, 0, 5], 2.0)
        );
        assert!(edited.text.contains("# Two."));
    }

    const ANNOTATED: &str = "# heading\n\n# above saw\n[[station]] # beside saw\nname = 'Saw'\n\
        mean = 1 # timed\nscv = 1\n# under saw\n\n# --- hall 2 ---\n\n[[station]]\nname = 'Mill \
        #2'\n\
        # in mill\nsamples = [\n  1, # first\n  2,\n]\n# between\n[[station]]\nname = \
        'Pack'\nmean = 3\n\
        scv = 1\n# under pack";
    const INLINE: &str = "# heading\nstation = [ # opening\n  # above saw\n  \
        { name = 'Saw', mean = 1, scv = 1 }, # beside saw\n  { name = 'Mill #2', samples = [\n 1, \
        # first\n \
        2] },\n\n  # above pack\n  { name = 'Pack', mean = 3, scv = 1 } # beside pack\n  # \
        last\n] # closing\n\
        # of the name\nname = 'Line'\n\n# goal\n[optimize]\nbudget = 2\n";

    #[test]
    fn no_move_or_deletion_loses_a_comment() {
        let comments = |text: &str| {
            let all = text
                .lines()
                .filter_map(|line| Some(line.split_once("# ")?.1.to_owned()));
            let mut all: Vec<String> = all
                .filter(|comment| !comment.starts_with("Deleted"))
                .collect();
            all.sort();
            all
        };
        let cycles = |document: &Document| {
            let stations = document.study.line.stations.iter();
            Vec::from_iter(stations.map(|station| (station.name.clone(), station.cycle.clone())))
        };
        for text in [ANNOTATED, INLINE] {
            let document = Document::parse(text.into()).unwrap();
            for (one, other) in [(0, 1), (1, 2), (2, 0)] {
                let mut stations = cycles(&document);
                stations.swap(one, other);
                let moved = document
                    .edited(|draft| draft.swap_stations(one, other))
                    .unwrap();
                assert_eq!(cycles(&moved), stations);
                assert_eq!(comments(&moved.text), comments(text));
                stations.remove(one);
                let deleted = moved.edited(|draft| draft.remove_station(one)).unwrap();
                assert_eq!(cycles(&deleted), stations);
                assert_eq!(deleted.study.line.name, document.study.line.name);
                assert_eq!(comments(&deleted.text), comments(text));
            }
        }
    }

    #[test]
    fn a_comment_stays_with_the_station_that_it_touches() {
        let edited = |text: &str, change: fn(&mut Draft)| {
            Document::parse(text.into())
                .unwrap()
                .edited(change)
                .unwrap()
                .text
        };
        for (text, wanted) in [
            (
                edited(ANNOTATED, |draft| draft.swap_stations(0, 2)),
                "mean = 1 # timed\nscv = 1\n# under saw\n",
            ),
            (
                edited(ANNOTATED, |draft| draft.remove_station(1)),
                "# under saw\n\n# --- hall 2 ---\n\n# Deleted: Mill #2\n# in mill\n# first\n\n# \
                    between\n[[station]]",
            ),
            (
                edited(INLINE, |draft| draft.swap_stations(0, 1)),
                "# above saw\n# beside saw\n[[station]]\nname = 'Saw'",
            ),
        ] {
            assert!(text.contains(wanted), "{text}");
        }
        assert!(!after(|draft| draft.remove_station(1)).contains("\n\n\n"));
    }

    #[test]
    fn a_removed_key_or_arrivals_leave_the_comments_above_them() {
        let text = "# demand\n[arrivals]\nmean = 2 # May\nscv = 1\n\n[[station]]\nmean = 1\nscv = \
            1 # timed\n# audit\nscrap = 0.1\n";
        let edited = Document::parse(text.into()).unwrap().edited(|draft| {
            draft.remove_table(Section::Arrivals);
            draft.remove(Section::Station(0), Key::Scrap);
        });
        assert_eq!(
            edited.unwrap().text,
            "# Deleted: arrivals\n# demand\n# May\n\n[[station]]\nmean = 1\nscv = 1 # timed\n# \
                audit\n"
        );
    }
}
