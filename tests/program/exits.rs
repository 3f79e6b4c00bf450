//! Interrupts, and a machine that will give no threads.

use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use tempfile::tempdir;

use crate::NO_THREADS;
use crate::terminal::{SLACKLINE, Terminal};

fn interrupt(child: &Child) {
    kill_process(Pid::from_child(child), Signal::INT).unwrap();
}

/// A program that has been interrupted, and cannot end since nobody reads its long answer.
fn held_up() -> Child {
    let folder = tempdir().unwrap();
    let file = folder.path().join("line.toml");
    let station = |index| {
        format!(
            "[[station]]\nname = '{}{index}'\nmean = 1\nscv = 1\n",
            "x".repeat(40_000)
        )
    };
    std::fs::write(&file, String::from_iter((0..3).map(station))).unwrap();
    let mut child = Command::new(SLACKLINE)
        .args(["evaluate", "--format", "json"])
        .arg(file)
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    interrupt(&child);
    child
}

#[test]
fn interrupts_in_quick_succession_count_as_one() {
    let child = held_up();
    for _ in 0..2 {
        sleep(Duration::from_millis(1));
        interrupt(&child);
    }
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.signal(), None);
    assert!(output.stdout.ends_with(b"}\n"));
}

#[test]
fn a_later_interrupt_ends_it_at_once() {
    let mut child = held_up();
    sleep(Duration::from_millis(600));
    interrupt(&child);
    assert_eq!(child.wait().unwrap().signal(), Some(Signal::INT.as_raw()));
}

#[test]
fn with_no_threads_the_answer_is_the_same() {
    let words = [
        "optimize",
        "example:table-7-row-1",
        "--method",
        "pair",
        "--format",
        "json",
    ];
    for words in [
        &words[..],
        &["evaluate", "example:gearbox", "--threads", "4"],
    ] {
        let run = |environment: &[(&str, &str)]| {
            Command::new(SLACKLINE)
                .args(words)
                .envs(environment.iter().copied())
                .output()
                .unwrap()
        };
        let alone = run(&[NO_THREADS]);
        assert!(String::from_utf8_lossy(&alone.stderr).contains("runs on one"));
        assert!(alone.status.success() && alone.stdout == run(&[]).stdout);
    }
    let folder = tempdir().unwrap();
    Terminal::run(
        &[SLACKLINE, "evaluate", "example:gearbox"],
        folder.path(),
        &[NO_THREADS],
    )
    .expect("Bottleneck");
}
