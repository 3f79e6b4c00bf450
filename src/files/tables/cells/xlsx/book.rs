//! Where a workbook keeps its tabs, and what they share.

use super::tab::{self, Shared};
use super::{strings, styles};
use crate::files::tables::cells::archive::Archive;
use crate::files::tables::cells::epoch::Epoch;
use crate::files::tables::cells::grid::Grid;
use crate::files::tables::cells::markup::each_tag;
use crate::files::tables::cells::tabs::{Listed, read_each};
use crate::files::tables::cells::unreadable::Unreadable;

const USUAL_PATH: &str = "xl/workbook.xml";
/// A part that shows what another kind of archive is.
const OTHER_KINDS: [(&str, &str); 3] = [
    ("word/document.xml", "a Word document"),
    ("ppt/presentation.xml", "a PowerPoint presentation"),
    ("Index/Document.iwa", "a file of Apple's Numbers or Pages"),
];

/// A link from one part to another.
struct Relation {
    id: String,
    /// The last word of its type, which strict and ordinary workbooks share.
    kind: String,
    path: String,
}

struct Relations {
    /// Of the part that they start from.
    folder: String,
    all: Vec<Relation>,
}

impl Relations {
    /// Those of the archive itself, for an empty path.
    fn of(archive: &mut Archive, path: &str) -> Result<Self, String> {
        let (folder, name) = path.rsplit_once(['/', '\\']).unwrap_or(("", path));
        let mut all = Vec::new();
        let xml = archive.text(&format!("{folder}/_rels/{name}.rels"))?;
        each_tag(&xml, |_, tag| {
            let [id, kind, target] =
                ["Id", "Type", "Target"].map(|it| tag.get(it).unwrap_or_default());
            let beside = format!("{folder}/{target}");
            let is_whole = target.starts_with(['/', '\\']) || !archive.has(&beside);
            all.push(Relation {
                id,
                kind: kind.rsplit('/').next().unwrap_or("").into(),
                path: if is_whole { target } else { beside },
            });
        })?;
        let folder = folder.into();
        Ok(Self { folder, all })
    }

    fn path_of(&self, kind: &str) -> Option<&str> {
        let found = self.all.iter().find(|relation| relation.kind == kind);
        found.map(|relation| relation.path.as_str())
    }

    /// Some writers leave out the link to a part that has the usual name.
    fn text_of(&self, kind: &str, archive: &mut Archive) -> Result<String, String> {
        let usual = format!("{}/{kind}.xml", self.folder);
        archive.text(self.path_of(kind).unwrap_or(&usual))
    }
}

fn main_path(archive: &mut Archive) -> Result<String, Unreadable> {
    if let Some((_, kind)) = OTHER_KINDS.iter().find(|(part, _)| archive.has(part)) {
        return Err(Unreadable::Foreign(kind));
    }
    let relations = Relations::of(archive, "")?;
    let paths = relations.path_of("officeDocument").into_iter();
    let path = paths.chain([USUAL_PATH]).find(|path| archive.has(path));
    path.map(String::from)
        .ok_or(Unreadable::Foreign("a zip archive"))
}

pub fn read(archive: &mut Archive, wants_hidden: bool) -> Result<Vec<Grid>, Unreadable> {
    let path = main_path(archive)?;
    let relations = Relations::of(archive, &path)?;
    let mut listed = Vec::new();
    let mut is_1904 = false;
    let mut is_uncalculated = false;
    each_tag(&archive.text(&path)?, |name, tag| match name {
        "workbookPr" => is_1904 |= tag.is_set("date1904"),
        "calcPr" => is_uncalculated = tag.is_set("fullCalcOnLoad"),
        "sheet" => {
            let id = tag.get("id");
            let relation = relations.all.iter().find(|it| Some(&it.id) == id.as_ref());
            // The other kinds are charts and macros.
            if relation.is_none_or(|relation| relation.kind == "worksheet") {
                listed.push(Listed {
                    name: tag.get("name").unwrap_or_default(),
                    is_hidden: tag.value("state").is_some_and(|state| state != "visible"),
                    place: relation.map_or("", |relation| &relation.path),
                });
            }
        }
        _ => {}
    })?;
    let shared = Shared {
        styles: styles::read(&relations.text_of("styles", archive)?)?,
        strings: strings::read(&relations.text_of("sharedStrings", archive)?)?,
        is_uncalculated,
    };
    let fill = |path: &&str, grid: &mut Grid| match archive.text(path)? {
        xml if xml.is_empty() => Err("the cells of a tab are missing".into()),
        xml => tab::fill(grid, &xml, &shared),
    };
    Ok(read_each(&listed, Epoch::of(is_1904), wants_hidden, fill)?)
}
