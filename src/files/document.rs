//! A line file that can be edited while its comments, order and units stay as the user wrote them.

use toml_edit::{DocumentMut, Value};

use super::Study;
use super::draft::Draft;
use super::fault::{Fault, Section};
use crate::line::{Allocation, Key, Table};

/// The text of a line file and the study that it describes. A document that exists is valid.
#[derive(Clone, Debug)]
pub struct Document {
    toml: DocumentMut,
    text: String,
    study: Study,
}

impl Document {
    pub fn parse(text: String) -> Result<Self, Fault> {
        let study = Study::parse(&text)?;
        let toml = text
            .parse()
            .map_err(|error: toml_edit::TomlError| Fault::at(0, error.message().into()))?;
        Ok(Self { toml, text, study })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn study(&self) -> &Study {
        &self.study
    }

    pub fn value(&self, section: Section, key: Key) -> Option<&Value> {
        let root = self.toml.as_item();
        let table = match section {
            Section::Top => root,
            Section::Arrivals => root.get(Table::Arrivals.name())?,
            Section::Station(index) => root.get(Table::Station.name())?.get(index)?,
            Section::Goal => root.get(Table::Goal.name())?,
            Section::Weights => root.get(Table::Goal.name())?.get(Table::Weights.name())?,
        };
        table.get(key.name())?.as_value()
    }

    /// The document after some changes, if it is still valid.
    pub fn edited(&self, change: impl FnOnce(&mut Draft)) -> Result<Self, Fault> {
        let mut draft = Draft(self.toml.clone());
        change(&mut draft);
        Self::parse(draft.0.to_string())
    }

    /// An allocation of the leading buffers leaves the rest as they are.
    pub fn with_allocation(&self, allocation: &Allocation) -> Result<Self, Fault> {
        let line = &self.study.line;
        self.edited(|draft| {
            for (buffer, &places) in allocation.iter() {
                if places != line.buffer(buffer).places {
                    let section = Section::Station(line.station_after(buffer));
                    draft.set(section, Key::Buffer, i64::from(places).into());
                }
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
        let text = after(|draft| draft.rearrange(|stations| stations.swap(0, 1)));
        assert!(
            text.starts_with("# The gearbox line.\n\n[[station]]\nname = 'Lathe'"),
            "{text}"
        );
        assert!(
            text.contains("\n\n# Bought in 2019.\n[[station]]\nname = 'Saw'"),
            "{text}"
        );
        assert_eq!(after(|draft| draft.rearrange(|_| {})), FILE);
    }

    #[test]
    fn a_new_station_goes_before_the_goal() {
        let text = after(|draft| draft.rearrange(|stations| stations.push(stations[1].clone())));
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
            draft.rearrange(|stations| stations.insert(0, stations[1].clone()));
        });
        let edited = edited.unwrap();
        assert_eq!(
            (edited.study.line.buffers(), edited.study.goal.weights.wip),
            (vec![0, 0, 5], 2.0)
        );
        assert!(edited.text.contains("# Two."));
    }
}
