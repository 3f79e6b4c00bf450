//! A line file taken apart into its own line and its scenarios, and put together again. A scenario is a
//! whole line file under `[[scenario]]`, so no edit of the main line can spoil it.

use toml_edit::{ArrayOfTables, DocumentMut, Item};

use super::{Document, Fault};
use crate::line::{Key, Section, Table};

#[derive(Clone, Debug)]
pub struct Portfolio {
    pub main: Document,
    /// Each is called by its line's name.
    pub scenarios: Vec<Document>,
}

fn text_of(raw: Option<&toml_edit::RawString>) -> String {
    raw.and_then(|raw| raw.as_str()).unwrap_or("").into()
}

impl Portfolio {
    pub fn of(whole: Document) -> Result<Self, Fault> {
        let mut toml = whole.toml.clone();
        let Some(tables) = toml.remove(Table::Scenario.name()) else {
            return Ok(Self {
                main: whole,
                scenarios: Vec::new(),
            });
        };
        let mut main = toml.to_string();
        let mut scenarios = Vec::new();
        for mut table in tables.into_array_of_tables().unwrap_or_default() {
            let mut above = text_of(table.decor().prefix()) + &text_of(table.decor().suffix());
            table.decor_mut().clear();
            table.set_position(None);
            above = above.trim().lines().flat_map(|line| [line, "\n"]).collect();
            // What stands above the first may be the end of the main line's file.
            if scenarios.is_empty() && !above.is_empty() {
                main += &format!("\n{}", std::mem::take(&mut above));
            }
            scenarios.push(
                whole.with_text(whole.unfold(above + &DocumentMut::from(table).to_string()))?,
            );
        }
        Ok(Self {
            main: whole.with_text(whole.unfold(main))?,
            scenarios,
        })
    }

    /// The text of one file with a line and these scenarios.
    pub fn text(main: &str, scenarios: &[Document]) -> String {
        let mut text = main.to_owned();
        for scenario in scenarios {
            let mut table = scenario.toml.as_table().clone();
            table.set_implicit(false);
            table.set_position(None);
            let mut nested = DocumentMut::new();
            nested[Table::Scenario.name()] = Item::ArrayOfTables(ArrayOfTables::from_iter([table]));
            text.extend((!text.ends_with('\n')).then_some('\n'));
            text += &scenario.unfold(format!("\n{nested}"));
        }
        text
    }
}

impl Document {
    /// The same line under another name, or none.
    pub fn titled(&self, title: Option<&str>) -> Result<Self, Fault> {
        self.edited(|draft| match title {
            Some(title) => draft.set(Section::Top, Key::Title, title.into()),
            None => draft.remove(Section::Top, Key::Title),
        })
    }

    /// A scenario as an edit of the main line, whose name and closing comments it takes.
    pub fn in_place_of(&self, main: &Self) -> Result<Self, Fault> {
        self.titled(main.study().line.name.as_deref())?
            .edited(|draft| {
                draft.1.add(&main.folds);
                draft.0.set_trailing(main.toml.trailing().clone());
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::examples;

    #[test]
    fn every_example_comes_back_whole_from_among_the_scenarios() {
        let main = "# Ours.\n[[station]]\nmean = 1\nscv = 1\n\n# The end.\n";
        let pinned =
            |it: &examples::Example| Document::parse(it.text.into())?.titled(Some(it.name));
        let scenarios: Vec<Document> = examples::ALL.iter().map(|it| pinned(it).unwrap()).collect();
        let text = Portfolio::text(main, &scenarios);
        let opened = Portfolio::of(Document::parse(text.clone()).unwrap()).unwrap();
        assert_eq!(opened.main.text(), main);
        assert!(
            opened
                .scenarios
                .iter()
                .map(Document::text)
                .eq(scenarios.iter().map(Document::text))
        );
        assert_eq!(Portfolio::text(opened.main.text(), &opened.scenarios), text);
    }

    #[test]
    fn scenarios_that_were_typed_keep_their_comments() {
        let text = "station = [{ mean = 1, scv = 1 }]\n\n# first\n[[scenario]]\nname = 'A'\n\
            station = [{ mean = 2, scv = 1 }]\n\n# second\n[[scenario]] # beside\nname = 'B'\n\
            [[scenario.station]]\nmean = 3 # within\nscv = 1\n# last\n";
        let whole = Document::parse(text.into()).unwrap();
        let opened = Portfolio::of(whole.clone()).unwrap();
        let saved = Portfolio::text(opened.main.text(), &opened.scenarios);
        for comment in ["# first", "# second", "# beside", "# within", "# last"] {
            assert_eq!(saved.matches(comment).count(), 1, "{saved}");
        }
        assert_eq!(Document::parse(saved).unwrap().study(), whole.study());
    }
}
