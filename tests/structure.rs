//! The shape of `src/`: each folder uses only those above it, and no files import each other.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::{Item, UseTree};

/// A folder may use those in earlier rows.
const LAYERS: [&[&str]; 11] = [
    &["cancel", "effort", "error", "ordering", "threads"],
    &["line", "tuning"],
    &["figures", "markov"],
    &["analytic", "model"],
    &["simulate"],
    &["experiment"],
    &["evaluate"],
    &["fit", "optimize"],
    &["report"],
    &["files"],
    &["cli", "tui"],
];
/// These return facts, and leave the words to `report`.
const SOLVERS: [&str; 9] = [
    "figures",
    "markov",
    "analytic",
    "model",
    "simulate",
    "experiment",
    "evaluate",
    "fit",
    "optimize",
];

/// The names from the crate's root to a module or an item.
type ItemPath = Vec<String>;

#[derive(Default)]
struct Module {
    /// Every path into the crate that it names, outside its tests.
    mentions: Vec<ItemPath>,
    /// What each name that it imports stands for.
    imports: BTreeMap<String, ItemPath>,
    children: BTreeSet<String>,
    makes_text: bool,
}

#[derive(Default)]
struct Crate(BTreeMap<ItemPath, Module>);

fn is_for_tests(item: &Item) -> bool {
    let attributes = match item {
        Item::Mod(module) => &module.attrs,
        Item::Use(import) => &import.attrs,
        _ => return false,
    };
    let says_test =
        |list: &syn::MetaList| list.path.is_ident("cfg") && list.tokens.to_string() == "test";
    attributes
        .iter()
        .any(|attribute| attribute.meta.require_list().is_ok_and(says_test))
}

/// Calls `found` with each name that a `use` brings in, and its path as written.
fn flatten(tree: &UseTree, mut path: ItemPath, found: &mut impl FnMut(String, ItemPath)) {
    let (name, alias) = match tree {
        UseTree::Path(step) => {
            path.push(step.ident.to_string());
            return flatten(&step.tree, path, found);
        }
        UseTree::Group(group) => {
            return group
                .items
                .iter()
                .for_each(|tree| flatten(tree, path.clone(), found));
        }
        UseTree::Glob(_) => return found("*".into(), path),
        UseTree::Name(name) => (name.ident.to_string(), None),
        UseTree::Rename(name) => (name.ident.to_string(), Some(name.rename.to_string())),
    };
    path.extend((name != "self").then_some(name));
    found(alias.unwrap_or(path[path.len() - 1].clone()), path);
}

/// Every `a::b::c` in some code, macros included, and every macro's name with its `!`.
fn written_paths(code: TokenStream, found: &mut Vec<ItemPath>) {
    let mut colons = 0;
    for token in code {
        match &token {
            TokenTree::Ident(name) if colons == 2 && !found.is_empty() => {
                found.last_mut().unwrap().push(name.to_string())
            }
            TokenTree::Ident(name) => found.push(vec![name.to_string()]),
            TokenTree::Punct(mark) if mark.as_char() == '!' && !found.is_empty() => {
                found.last_mut().unwrap().push("!".into())
            }
            TokenTree::Group(group) if group.delimiter() != Delimiter::None => {
                written_paths(group.stream(), found)
            }
            _ => {}
        }
        let is_colon = matches!(token, TokenTree::Punct(mark) if mark.as_char() == ':');
        colons = if is_colon { colons + 1 } else { 0 };
    }
}

impl Module {
    /// A path as written here, from the crate's root. `None` for one into another crate.
    fn absolute(&self, here: &ItemPath, written: &[String]) -> Option<ItemPath> {
        let ups = written.iter().take_while(|name| *name == "super").count();
        Some(match written[0].as_str() {
            "crate" => written[1..].into(),
            "self" => [here, &written[1..]].concat(),
            "super" => [&here[..here.len().checked_sub(ups)?], &written[ups..]].concat(),
            child if self.children.contains(child) => [here, written].concat(),
            name => [self.imports.get(name)?, &written[1..]].concat(),
        })
    }
}

impl Crate {
    /// `source` gives the text of a module's file.
    fn read(&mut self, here: ItemPath, source: &dyn Fn(&[String]) -> String) {
        let text = source(&here);
        let mut items = syn::parse_file(&text).unwrap().items;
        items.retain(|item| !is_for_tests(item));
        let mut module = Module::default();
        for item in &items {
            if let Item::Mod(child) = item
                && child.content.is_none()
            {
                module.children.insert(child.ident.to_string());
                self.read(
                    [here.clone(), vec![child.ident.to_string()]].concat(),
                    source,
                );
            }
        }
        for item in &items {
            let Item::Use(import) = item else { continue };
            flatten(&import.tree, Vec::new(), &mut |name, written| {
                if let Some(path) = module.absolute(&here, &written) {
                    // To pass a name on is not to depend on it.
                    if matches!(import.vis, syn::Visibility::Inherited) {
                        module.mentions.push(path.clone());
                    }
                    module.imports.insert(name, path);
                }
            });
        }
        let mut written = Vec::new();
        for item in items.iter().filter(|item| !matches!(item, Item::Use(_))) {
            written_paths(quote::ToTokens::to_token_stream(item), &mut written);
        }
        module.makes_text = written.iter().any(|path| path == &["format", "!"]);
        let named = written
            .iter()
            .filter(|path| path.len() > 1 && path[1] != "!");
        let inline: Vec<_> = named
            .filter_map(|path| module.absolute(&here, path))
            .collect();
        module.mentions.extend(inline);
        self.0.insert(here, module);
    }

    fn of(source: &dyn Fn(&[String]) -> String) -> Self {
        let mut whole = Self::default();
        whole.read(Vec::new(), source);
        whole
    }

    /// The file that defines an item, behind any re-exports.
    fn home(&self, path: &[String]) -> ItemPath {
        let depth = (0..=path.len())
            .rfind(|&depth| self.0.contains_key(&path[..depth]))
            .unwrap();
        match path
            .get(depth)
            .and_then(|name| self.0[&path[..depth]].imports.get(name))
        {
            Some(target) => self.home(&[target, &path[depth + 1..]].concat()),
            None => path[..depth].into(),
        }
    }

    fn used_by(&self, file: &ItemPath) -> BTreeSet<ItemPath> {
        let homes = self.0[file].mentions.iter().map(|path| self.home(path));
        homes.filter(|home| home != file).collect()
    }

    fn imports_from_below(&self) -> Vec<String> {
        let layer = |file: &ItemPath| match file.first() {
            None => LAYERS.len(),
            Some(folder) => LAYERS
                .iter()
                .position(|row| row.contains(&folder.as_str()))
                .unwrap_or_else(|| panic!("give `{folder}` a row in LAYERS")),
        };
        let mut found = Vec::new();
        for file in self.0.keys() {
            for used in self.used_by(file) {
                if used.first() != file.first() && layer(&used) >= layer(file) {
                    found.push(format!("{} -> {}", file.join("/"), used.join("/")));
                }
            }
        }
        found
    }

    /// The files that lead back to themselves, however long the way.
    fn files_in_cycles(&self) -> Vec<String> {
        let uses: BTreeMap<_, _> = self
            .0
            .keys()
            .map(|file| (file, self.used_by(file)))
            .collect();
        let returns = |start: &&ItemPath| {
            let mut reached = BTreeSet::new();
            let mut waiting = vec![*start];
            while let Some(file) = waiting.pop() {
                waiting.extend(uses[file].iter().filter(|&used| reached.insert(used)));
            }
            reached.contains(*start)
        };
        self.0
            .keys()
            .filter(returns)
            .map(|file| file.join("/"))
            .collect()
    }
}

fn slackline() -> Crate {
    Crate::of(&|module| {
        let stem = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("src")
            .join(module.join("/"));
        let files = [
            stem.join("lib.rs"),
            stem.join("mod.rs"),
            stem.with_extension("rs"),
        ];
        files
            .iter()
            .find_map(|file| std::fs::read_to_string(file).ok())
            .unwrap()
    })
}

#[test]
fn no_folder_imports_one_below_it() {
    assert_eq!(slackline().imports_from_below(), [""; 0]);
}

#[test]
fn no_files_import_each_other() {
    assert_eq!(slackline().files_in_cycles(), [""; 0]);
}

#[test]
fn the_solvers_make_no_text() {
    let whole = slackline();
    let is_solver = |file: &&ItemPath| {
        file.first()
            .is_some_and(|folder| SOLVERS.contains(&folder.as_str()))
    };
    for file in whole.0.keys().filter(is_solver) {
        let words = [vec!["error".to_owned()], vec!["line".into(), "text".into()]];
        let has_words = whole.used_by(file).iter().any(|used| words.contains(used));
        assert!(
            !has_words && !whole.0[file].makes_text,
            "{} words its own result",
            file.join("/")
        );
    }
}

#[test]
fn these_checks_see_through_reexports_macros_and_long_ways_round() {
    let faulty = Crate::of(&|module| {
        match module.join("/").as_str() {
            "" => "mod line; mod cli; mod tui;",
            "line" => "mod a; mod b; mod c; mod d; pub use b::B;",
            "line/a" => "use super::B;",
            "line/b" => "pub struct B; fn f() { vec![super::c::C]; }",
            "line/c" => "use crate::line::{a::{self, A}};",
            "line/d" => {
                "use super::B; fn f() { crate::cli::run() } #[cfg(test)] mod t { use crate::tui; }"
            }
            "cli" => "use crate::tui::App as Other;",
            _ => "",
        }
        .into()
    });
    assert_eq!(faulty.files_in_cycles(), ["line/a", "line/b", "line/c"]);
    assert_eq!(faulty.imports_from_below(), ["cli -> tui", "line/d -> cli"]);
}
