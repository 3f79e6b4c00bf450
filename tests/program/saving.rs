//! What `--output` does to whatever its path names.

use std::fs::{self, Permissions};
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use rustix::process::geteuid;
use tempfile::{TempDir, tempdir};

use crate::run_in;
use crate::terminal::SLACKLINE;

const OPTIMIZE: &str = "optimize example:table-7-row-1 --no-check --search dp";
const ACL: &str = "system.posix_acl_access";
const NOBODY: u32 = 65_534;

fn save(folder: &Path, name: &str) {
    run_in(folder, &format!("{OPTIMIZE} --output {name}"), "").answer();
}

fn is_a_line(path: impl AsRef<Path>) -> bool {
    slackline::Study::from_toml(&fs::read_to_string(path).unwrap()).is_ok()
}

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names =
        Vec::from_iter(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn an_open_file_is_added_to_and_never_replaced() {
    for command in [OPTIMIZE, "example gearbox", "import example:gearbox"] {
        for output in [
            "/dev/stdout >>log",
            "- >>log",
            "/dev/stderr 2>>log",
            "/dev/fd/3 3>>log",
            "link >>log",
        ] {
            let folder = tempdir().unwrap();
            let log = folder.path().join("log");
            fs::write(&log, "earlier\n").unwrap();
            symlink("/dev/stdout", folder.path().join("link")).unwrap();
            let script = format!("\"$0\" {command} --output {output} && echo later >>log");
            Command::new("sh")
                .args(["-c", &script, SLACKLINE])
                .current_dir(&folder)
                .output()
                .unwrap();
            let log = fs::read_to_string(log).unwrap();
            assert!(
                log.starts_with("earlier\n")
                    && log.contains("[[station]]")
                    && log.ends_with("later\n"),
                "{script}: {log}"
            );
            assert_eq!(names(folder.path()), ["link", "log"]);
        }
    }
}

#[test]
fn a_dash_gets_the_line_file_alone() {
    let folder = tempdir().unwrap();
    let outcome = run_in(folder.path(), &format!("{OPTIMIZE} --output -"), "");
    assert!(outcome.errors.contains("Throughput"));
    assert!(slackline::Study::from_toml(&outcome.answer()).is_ok());
}

#[test]
fn a_named_pipe_stays_one() {
    let folder = tempdir().unwrap();
    let pipe = folder.path().join("pipe");
    Command::new("mkfifo").arg(&pipe).status().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(|| assert!(is_a_line(&pipe)));
        save(folder.path(), "pipe");
    });
    assert!(fs::metadata(pipe).unwrap().file_type().is_fifo());
}

#[test]
fn a_dangling_link_is_kept_and_a_circle_is_refused() {
    let folder = tempdir().unwrap();
    let at = |name| folder.path().join(name);
    fs::create_dir(at("lines")).unwrap();
    symlink("lines/hop.toml", at("link.toml")).unwrap();
    symlink("new.toml", at("lines/hop.toml")).unwrap();
    save(folder.path(), "link.toml");
    assert!(at("link.toml").is_symlink() && is_a_line(at("lines/new.toml")));
    symlink("circle", at("circle")).unwrap();
    run_in(folder.path(), "example gearbox -o circle", "").fails(2, "run in a circle");
}

#[test]
fn hard_links_stay_together_and_a_lone_file_is_replaced_in_one_step() {
    let folder = tempdir().unwrap();
    let at = |name| folder.path().join(name);
    let inode = |name| fs::metadata(at(name)).unwrap().ino();
    for name in ["linked", "lone"] {
        fs::write(at(name), "longer than any line file\n".repeat(999)).unwrap();
    }
    fs::hard_link(at("linked"), at("other")).unwrap();
    let before = inode("lone");
    save(folder.path(), "linked -o lone");
    assert!(is_a_line(at("other")) && inode("other") == inode("linked"));
    assert!(is_a_line(at("lone")) && inode("lone") != before);
    assert_eq!(names(folder.path()), ["linked", "lone", "other"]);
}

/// As Linux stores it: the owner and `nobody` may write, and the others have no access.
fn access_list() -> Vec<u8> {
    let entries: [(u16, u16, u32); 5] = [
        (1, 6, !0),
        (2, 6, NOBODY),
        (4, 0, !0),
        (16, 6, !0),
        (32, 0, !0),
    ];
    let bytes = entries.iter().flat_map(|(tag, rights, id)| {
        [
            &tag.to_le_bytes()[..],
            &rights.to_le_bytes(),
            &id.to_le_bytes(),
        ]
        .concat()
    });
    2_u32.to_le_bytes().into_iter().chain(bytes).collect()
}

#[test]
fn a_file_keeps_its_access_list_and_gains_none() {
    let folder = tempdir().unwrap();
    let at = |name| folder.path().join(name);
    for name in ["shared", "plain"] {
        fs::write(at(name), "").unwrap();
    }
    if xattr::set(at("shared"), ACL, &access_list()).is_err() {
        return eprintln!("skipped: this file system has no access lists");
    }
    save(folder.path(), "shared");
    assert_eq!(xattr::get(at("shared"), ACL).unwrap(), Some(access_list()));
    xattr::set(&folder, "system.posix_acl_default", &access_list()).unwrap();
    save(folder.path(), "plain");
    assert_eq!(xattr::get(at("plain"), ACL).unwrap(), None);
}

/// A folder `shared` with an old `line.toml`, and a user other than root to save there.
struct Share(TempDir);

impl Share {
    fn with_modes(of_folder: u32, of_file: u32) -> Self {
        let share = Self(tempdir().unwrap());
        fs::create_dir(share.at("shared")).unwrap();
        fs::create_dir(share.at("temporary")).unwrap();
        fs::write(share.at("shared/line.toml"), "old").unwrap();
        // Nobody else may be able to reach the build.
        let mut copy = Command::new("cp");
        copy.arg(SLACKLINE)
            .arg(share.at("program"))
            .status()
            .unwrap();
        share.set_mode("", 0o755);
        share.set_mode("temporary", 0o777);
        share.set_mode("shared/line.toml", of_file);
        share.set_mode("shared", of_folder);
        share
    }

    fn at(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn set_mode(&self, name: &str, mode: u32) {
        fs::set_permissions(self.at(name), Permissions::from_mode(mode)).unwrap();
    }

    /// Gives what was said on standard error.
    fn save(&self, name: &str) -> String {
        let mut command = Command::new(self.at("program"));
        if geteuid().is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        command.args(["import", "example:gearbox", "-o", name]);
        command.current_dir(self.at("shared"));
        let output = command.env("TMPDIR", self.at("temporary")).output();
        String::from_utf8(output.unwrap().stderr).unwrap()
    }

    #[track_caller]
    fn assert_saved_and_tidy(&self) {
        assert!(is_a_line(self.at("shared/line.toml")));
        assert_eq!(names(&self.at("shared")), ["line.toml"]);
        assert_eq!(names(&self.at("temporary")), [""; 0]);
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        self.set_mode("shared", 0o755);
    }
}

#[test]
fn a_read_only_folder_is_named_as_the_cause() {
    let share = Share::with_modes(0o555, 0o666);
    share.set_mode("temporary", 0o555);
    for name in ["new.toml", "line.toml"] {
        let errors = share.save(name);
        assert!(errors.contains("/shared is read-only"), "{errors}");
    }
    assert_eq!(fs::read(share.at("shared/line.toml")).unwrap(), b"old");
}

#[test]
fn a_file_in_a_read_only_folder_is_rewritten_with_a_copy_elsewhere() {
    let share = Share::with_modes(0o555, 0o666);
    share.save("line.toml");
    share.assert_saved_and_tidy();
}

#[test]
fn a_colleagues_file_stays_theirs() {
    const COLLEAGUE: u32 = 4242;
    if !geteuid().is_root() {
        return eprintln!("skipped: only root can act as two users");
    }
    // A sticky folder lets only the owner rename over a file.
    for (of_folder, of_file, owner, group) in [
        (0o777, 0o660, COLLEAGUE, NOBODY),
        (0o1777, 0o666, COLLEAGUE, COLLEAGUE),
        (0o777, 0o660, NOBODY, COLLEAGUE),
    ] {
        let share = Share::with_modes(of_folder, of_file);
        let file = share.at("shared/line.toml");
        chown(&file, Some(owner), Some(group)).unwrap();
        share.save("line.toml");
        share.assert_saved_and_tidy();
        let found = fs::metadata(file).unwrap();
        assert_eq!(
            (found.uid(), found.gid(), found.mode() & 0o777),
            (owner, group, of_file)
        );
    }
}

#[test]
fn a_save_clears_a_draft_once_its_writer_is_gone() {
    const DRAFT: &str = ".slackline-draft-a1B2c3";
    let folder = tempdir().unwrap();
    let writer = fs::File::create(folder.path().join(DRAFT)).unwrap();
    writer.lock().unwrap();
    save(folder.path(), "line.toml");
    assert_eq!(names(folder.path()), [DRAFT, "line.toml"]);
    writer.unlock().unwrap();
    save(folder.path(), "line.toml");
    assert_eq!(names(folder.path()), ["line.toml"]);
}
