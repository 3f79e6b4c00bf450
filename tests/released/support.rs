//! Runs the program on copies of released files.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Output;

use serde_json::Value;
use tempfile::TempDir;

use crate::terminal::SLACKLINE;

/// A folder that holds a copy of one release's files.
pub struct Desk(TempDir);

impl Desk {
    pub fn with(release: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released");
        for file in fs::read_dir(source.join(release)).unwrap() {
            let file = file.unwrap();
            fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
        }
        Self(folder)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn rows(&self, name: &str) -> Vec<Value> {
        let row = |text| serde_json::from_str(text).unwrap();
        self.read(name).lines().map(row).collect()
    }

    pub fn run(&self, words: &str) -> Output {
        let mut command = assert_cmd::Command::new(SLACKLINE);
        command.current_dir(&self.0).args(words.split(' '));
        command.write_stdin("").output().unwrap()
    }

    #[track_caller]
    pub fn printed(&self, words: &str) -> String {
        let output = self.run(words);
        assert!(output.status.success(), "{words}: {output:?}");
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    pub fn json(&self, words: &str) -> Value {
        serde_json::from_str(&self.printed(&format!("{words} --format json"))).unwrap()
    }
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}
