//! Runs what the manual shows. A `toml` or `csv` block is a file, named in backticks on the last
//! line of text above it. In a `console` block, each `$` line is run, and what follows it must be
//! in its output.

use crate::{ROOT, terminal::SLACKLINE};

#[test]
fn the_manuals_files_and_commands_work() {
    let pages = std::fs::read_dir(format!("{ROOT}/docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for page in pages.chain([format!("{ROOT}/README.md").into()]) {
        let text = std::fs::read_to_string(&page).unwrap();
        let folder = tempfile::tempdir().unwrap();
        let pieces: Vec<&str> = text.split("```").collect();
        for pair in pieces.chunks_exact(2) {
            match pair[1].split_once('\n').unwrap() {
                ("toml" | "csv", body) => std::fs::write(
                    folder.path().join(pair[0].rsplit('`').nth(1).unwrap()),
                    body,
                )
                .unwrap(),
                ("console", body) => {
                    for (command, shown) in
                        body.split("$ ").filter_map(|step| step.split_once('\n'))
                    {
                        let script = format!("{} 2>&1", command.replacen("slackline", "\"$0\"", 1));
                        let output = std::process::Command::new("sh")
                            .args(["-c", &script, SLACKLINE])
                            .current_dir(&folder)
                            .output()
                            .unwrap();
                        let printed = String::from_utf8(output.stdout).unwrap();
                        assert!(
                            output.status.success()
                                && shown
                                    .lines()
                                    .all(|line| line == "..." || printed.contains(line)),
                            "{page:?}: {command}\n{printed}"
                        );
                        commands += 1;
                    }
                }
                _ => {}
            }
        }
    }
    assert!(commands >= 10, "only {commands} commands were found");
}
