//! What a terminal at the far end of a connection can do to the app.

use std::time::Instant;

use rustix::process::{Pid, Signal, kill_process};
use tempfile::{TempDir, tempdir};

use crate::NO_THREADS;
use crate::terminal::{SLACKLINE, Terminal};

const QUICK: &str = "example:table-7-row-1";

fn solved(folder: &TempDir, environment: &[(&str, &str)]) -> Terminal {
    let mut terminal = Terminal::run(&[SLACKLINE, QUICK], folder.path(), environment);
    terminal.expect("solved in").expect("q quit");
    terminal
}

/// A folder with a problem that the DP alone would take days over.
fn with_vast_problem() -> TempDir {
    let folder = tempdir().unwrap();
    let stations = "[[station]]\nmean = 1\nscv = 1\n".repeat(200);
    std::fs::write(
        folder.path().join("vast.toml"),
        stations + "[optimize]\nbudget = 900\n",
    )
    .unwrap();
    folder
}

impl Terminal {
    fn signal(&mut self, signal: Signal) -> &mut Self {
        kill_process(
            Pid::from_raw(self.child.process_id().unwrap() as i32).unwrap(),
            signal,
        )
        .unwrap();
        self
    }

    fn ends(&mut self) -> &mut Self {
        self.until(|terminal| terminal.child.try_wait().unwrap().is_some());
        while self.listen(50) {}
        self
    }

    fn is_restored(&self) -> bool {
        let screen = self.parser.screen();
        let modes = rustix::termios::tcgetattr(&self.line.as_ref().unwrap().1).unwrap();
        let is_cooked = modes
            .local_modes
            .contains(rustix::termios::LocalModes::ICANON | rustix::termios::LocalModes::ECHO);
        is_cooked
            && !screen.alternate_screen()
            && !screen.hide_cursor()
            && !screen.bracketed_paste()
    }
}

#[test]
fn with_no_file_it_shows_four_panes_and_a_solved_line() {
    let folder = tempdir().unwrap();
    let mut terminal = Terminal::run(&[SLACKLINE], folder.path(), &[]);
    for text in [
        "solved in",
        "Stations",
        "Convergence",
        "DP stages",
        "Allocation",
        "today -> best",
    ] {
        terminal.expect(text);
    }
}

#[test]
fn a_dropped_connection_ends_it_and_the_edits_are_offered_again() {
    // Under a shell that ignores SIGHUP, only the terminal's own hang-up tells of the drop.
    for launch in ["exec \"$0\" \"$1\"", "trap '' HUP; \"$0\" \"$1\"; true"] {
        let folder = tempdir().unwrap();
        let mut terminal =
            Terminal::run(&["sh", "-c", launch, SLACKLINE, QUICK], folder.path(), &[]);
        terminal
            .expect("solved in")
            .send("h\rKiln\r")
            .expect("row-1 *")
            .line = None;
        terminal.ends();
        Terminal::run(&[SLACKLINE], folder.path(), &[])
            .expect("Recover")
            .send("y")
            .expect("Kiln");
    }
}

#[test]
fn recovery_leaves_no_empty_folder_and_ignores_a_relative_state_home() {
    let folder = tempdir().unwrap();
    let home = tempdir().unwrap();
    let environment = [
        ("XDG_STATE_HOME", "relative"),
        ("HOME", home.path().to_str().unwrap()),
    ];
    let kept = home.path().join(".local/state/slackline");
    solved(&folder, &environment)
        .send("h\rKiln\r")
        .expect("row-1 *")
        .signal(Signal::TERM)
        .ends();
    assert_eq!(kept.read_dir().unwrap().count(), 1);
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    Terminal::run(&[SLACKLINE], folder.path(), &environment)
        .expect("Recover")
        .send("y")
        .expect("Kiln")
        .send("q")
        .expect("Leave without")
        .send("y")
        .ends();
    assert!(!kept.exists());
}

#[test]
fn with_no_threads_it_solves_takes_edits_and_keeps_them() {
    let folder = tempdir().unwrap();
    let mut terminal = solved(&folder, &[NO_THREADS]);
    terminal
        .expect("pair converged")
        .send("h\rKiln\r")
        .expect("row-1 *")
        .line = None;
    terminal.ends();
    let mut terminal = Terminal::run(&[SLACKLINE], folder.path(), &[NO_THREADS]);
    assert!(
        terminal
            .expect("Recover")
            .signal(Signal::TERM)
            .ends()
            .is_restored()
    );
}

#[test]
fn the_terminal_is_restored_after_a_quit_or_a_signal() {
    let folder = tempdir().unwrap();
    let mut terminal = solved(&folder, &[]);
    assert!(!terminal.is_restored());
    assert!(terminal.send("q").ends().is_restored());
    assert!(
        solved(&folder, &[])
            .send("\r")
            .expect("Enter accept")
            .signal(Signal::TERM)
            .ends()
            .is_restored()
    );
}

#[test]
fn at_rest_it_writes_nothing_and_it_never_asks_for_the_mouse_or_a_reply() {
    let folder = tempdir().unwrap();
    let mut terminal = solved(&folder, &[]);
    terminal.expect("pair converged");
    while terminal.listen(500) {}
    let cpu_ticks = |id| {
        let stat = std::fs::read_to_string(format!("/proc/{id}/stat")).unwrap_or_default();
        stat.split(' ')
            .skip(13)
            .take(2)
            .map(|ticks| ticks.parse::<u64>().unwrap())
            .sum::<u64>()
    };
    let id = terminal.child.process_id().unwrap();
    let before = cpu_ticks(terminal.child.process_id().unwrap());
    assert!(!terminal.listen(900));
    assert!(cpu_ticks(id) <= before + 1);
    let sent = String::from_utf8_lossy(&terminal.received);
    assert!(
        ["[?100", "[6n", "[c", "[?u", "\x1b]"]
            .iter()
            .all(|code| !sent.contains(code))
    );
}

#[test]
fn a_vast_solve_is_drawn_at_a_modest_rate_and_can_be_stepped_and_stopped() {
    let folder = with_vast_problem();
    let started = Instant::now();
    let mut terminal = Terminal::run(&[SLACKLINE, "vast.toml"], folder.path(), &[]);
    terminal
        .expect("q quit")
        .send("gjjjjjj\rdp\rg")
        .expect("dp  keep 2")
        .expect(" tried")
        .expect("best so far");
    terminal.until(|_| started.elapsed().as_secs() >= 2);
    // Each frame ends by hiding the cursor.
    let frames = String::from_utf8_lossy(&terminal.received)
        .matches("\x1b[?25l")
        .count();
    assert!(
        frames as f64 <= 21.0 * started.elapsed().as_secs_f64() + 15.0,
        "{frames} frames"
    );
    terminal
        .send(" R")
        .expect("paused")
        .expect("1/200 Station 1")
        .send("n")
        .expect("2/200 Station 2")
        .send("\x1b")
        .expect("stopped");
}

#[test]
fn old_terminals_get_ascii_and_no_color_keeps_the_cursor_visible() {
    let folder = tempdir().unwrap();
    for setting in [("TERM", "linux"), ("TERM", "vt100"), ("LANG", "C")] {
        assert!(solved(&folder, &[setting]).received.is_ascii());
    }
    assert!(
        Terminal::run(&[SLACKLINE, "--ascii", QUICK], folder.path(), &[])
            .expect("solved in")
            .received
            .is_ascii()
    );
    let terminal = solved(&folder, &[("NO_COLOR", "1")]);
    assert!(
        terminal.screen().contains("╔ 1 Stations")
            && terminal.screen().lines().nth(7).unwrap().contains('>')
    );
    assert!(!String::from_utf8_lossy(&terminal.received).contains("[38;"));
}

#[test]
fn control_z_suspends_and_fg_redraws() {
    let folder = tempdir().unwrap();
    let mut terminal = Terminal::run(
        &["bash", "--norc", "--noediting", "-i"],
        folder.path(),
        &[("HISTFILE", "")],
    );
    terminal
        .send(&format!("'{SLACKLINE}' {QUICK}\r"))
        .expect("solved in")
        .send("\x1a")
        .expect("Stopped");
    assert!(terminal.is_restored());
    terminal
        .send("fg\r")
        .expect("Allocation")
        .send("?")
        .expect("First steps");
    terminal.send("\x1a").until(|terminal| {
        !terminal.parser.screen().alternate_screen()
            && terminal.screen().matches("Stopped").count() == 2
    });
    terminal
        .send("kill %1; while kill -0 %1; do sleep 0.1; done; echo $((6 * 7)) gone\r")
        .expect("42 gone");
}

#[test]
fn a_paste_goes_into_the_field_and_never_runs_as_keys() {
    let folder = tempdir().unwrap();
    let paste = "\x1b[200~xq mill\x1b[201~";
    let mut terminal = solved(&folder, &[]);
    let screen = terminal.send(paste).expect("Nothing was pasted").screen();
    assert!(!screen.lines().next().unwrap().contains('*'));
    terminal
        .send("h\r")
        .send(paste)
        .send("\r")
        .expect("║ xq mill");
}

#[test]
fn a_paste_that_stalls_is_still_a_paste() {
    let folder = tempdir().unwrap();
    solved(&folder, &[])
        .send("h\r\x1b[200~xq")
        .expect("A paste has not ended")
        .send(" mill q\x1b[201~\r")
        .expect("║ xq mill q");
}

#[test]
fn a_paste_that_never_ends_gives_the_keys_back() {
    const ENDLESS: &str = "\x1b[200~Saw\t40";
    let folder = tempdir().unwrap();
    for environment in [&[][..], &[NO_THREADS]] {
        let mut terminal = solved(&folder, environment);
        terminal
            .send(ENDLESS)
            .expect("A paste has not ended")
            .send("\x1b")
            .expect("none of it was used")
            .send("?")
            .expect("First steps")
            .send("q");
        assert!(terminal.send(ENDLESS).send("\x03").ends().is_restored());
    }
}

#[test]
fn a_terminal_that_reports_no_size_gets_80_by_24() {
    let folder = tempdir().unwrap();
    for size in ["rows 0 cols 0", "rows 0", "cols 0"] {
        let launch = format!("stty {size}; exec \"$0\" {QUICK}");
        let mut terminal = Terminal::run(&["sh", "-c", &launch, SLACKLINE], folder.path(), &[]);
        terminal.expect("solved in").expect("q quit");
        let last = terminal.parser.screen().rows(0, 80).last().unwrap();
        assert!(last.contains("q quit"), "{size}: {}", terminal.screen());
    }
}

#[test]
fn a_signal_to_suspend_restores_the_terminal_and_one_to_go_on_redraws() {
    let folder = tempdir().unwrap();
    let mut terminal = solved(&folder, &[]);
    let status = format!("/proc/{}/status", terminal.child.process_id().unwrap());
    let is_stopped = || {
        std::fs::read_to_string(&status)
            .unwrap()
            .contains("(stopped)")
    };
    terminal
        .signal(Signal::TSTP)
        .until(|terminal| terminal.is_restored() && is_stopped());
    terminal.signal(Signal::CONT).expect("Allocation");
    // No shell is there to resume it, so Ctrl-Z must leave it running.
    terminal.send("\x1a?").expect("First steps");
}

#[test]
fn an_escape_code_in_two_pieces_moves_within_the_field() {
    let folder = tempdir().unwrap();
    let mut terminal = solved(&folder, &[]);
    terminal.send("h\rKln").expect("[Kln");
    for piece in ["\x1b", "[D", "\x1b", "b", "\x1b[", "C", "i\x1bq"] {
        terminal.send(piece).listen(30);
    }
    terminal.expect("[Kiln ").send("\x1b").expect("q quit");
}

#[test]
fn a_new_name_is_a_blank_line_and_a_sheets_question_is_asked_on_the_screen() {
    let folder = tempdir().unwrap();
    Terminal::run(&[SLACKLINE, "new.toml"], folder.path(), &[])
        .expect("A new line")
        .send("\x1b[200~Saw\t40\rMill\t45\x1b[201~")
        .expect("Pasted 2 stations")
        .send("sq")
        .ends();
    crate::run_in(folder.path(), "evaluate new.toml", "").answer();
    std::fs::write(
        folder.path().join("up.csv"),
        "Station,CT (s),Uptime\nSaw,40,95%\n",
    )
    .unwrap();
    Terminal::run(&[SLACKLINE, "up.csv"], folder.path(), &[])
        .expect("no repair time")
        .send("\r\r")
        .expect("Enter goes on");
    crate::run_in(folder.path(), "up.csv", "").fails(2, "--mttr");
    crate::run_in(folder.path(), "absent.toml", "").fails(2, "absent.toml");
}

#[test]
fn watching_draws_by_itself_and_writes_nothing_once_paused() {
    let folder = tempdir().unwrap();
    for environment in [&[][..], &[NO_THREADS]] {
        let mut terminal = solved(&folder, environment);
        terminal
            .send("w++++++")
            .expect(" ahead")
            .send(" ")
            .expect("paused");
        while terminal.listen(300) {}
        assert!(!terminal.listen(600));
    }
}

#[test]
fn a_long_burst_of_keys_is_read_to_its_end() {
    solved(&tempdir().unwrap(), &[])
        .send(&("\x1b[B".repeat(900) + "?"))
        .expect("First steps");
}

#[test]
fn it_follows_a_resize() {
    let folder = tempdir().unwrap();
    let mut terminal = solved(&folder, &[]);
    terminal
        .parser
        .screen_mut()
        .set_size(48.try_into().unwrap(), 160.try_into().unwrap());
    for (rows, cols) in [(1, 1), (48, 160)] {
        terminal
            .line
            .as_ref()
            .unwrap()
            .0
            .resize(portable_pty::PtySize {
                rows,
                cols,
                ..Default::default()
            })
            .unwrap();
    }
    terminal.until(|terminal| {
        terminal
            .parser
            .screen()
            .rows(0, 160)
            .last()
            .unwrap()
            .contains("q quit")
    });
}

#[test]
fn without_a_terminal_it_points_to_optimize() {
    crate::run("", "").fails(2, "slackline optimize");
}

#[test]
fn a_command_shows_progress_and_control_c_gives_the_best_so_far() {
    let folder = with_vast_problem();
    let mut terminal = Terminal::run(
        &[SLACKLINE, "optimize", "vast.toml", "--search", "dp"],
        folder.path(),
        &[],
    );
    terminal.expect("best estimate").send("\x03").ends();
    assert!(String::from_utf8_lossy(&terminal.received).contains("UNFINISHED"));
    assert_eq!(terminal.child.wait().unwrap().exit_code(), 1);
}
