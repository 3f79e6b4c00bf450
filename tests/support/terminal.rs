//! A program on a real pseudo-terminal, and the screen that it draws.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};
use rustix::event::{PollFd, PollFlags, Timespec, poll};

pub const SLACKLINE: &str = env!("CARGO_BIN_EXE_slackline");
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Terminal {
    pub child: Box<dyn Child + Send + Sync>,
    /// Dropping it hangs up.
    pub line: Option<(Box<dyn MasterPty + Send>, File)>,
    pub parser: vt100::Parser,
    pub received: Vec<u8>,
}

impl Terminal {
    /// At 80x24, in `folder`, which takes the recovery files too.
    pub fn run(words: &[&str], folder: &Path, environment: &[(&str, &str)]) -> Self {
        let pty = portable_pty::native_pty_system()
            .openpty(PtySize::default())
            .unwrap();
        let mut command = CommandBuilder::from_argv(words.iter().map(Into::into).collect());
        command.env_clear();
        command.cwd(folder);
        command.env("XDG_STATE_HOME", folder);
        let usual = [
            ("TERM", "xterm-256color"),
            ("LANG", "C.UTF-8"),
            ("PATH", "/usr/bin:/bin"),
        ];
        usual
            .iter()
            .chain(environment)
            .for_each(|(name, value)| command.env(name, value));
        let child = pty.slave.spawn_command(command).unwrap();
        // SAFETY: the master is open, and outlives this borrow.
        let master =
            unsafe { std::os::fd::BorrowedFd::borrow_raw(pty.master.as_raw_fd().unwrap()) };
        let wire = File::from(master.try_clone_to_owned().unwrap());
        Self {
            child,
            line: Some((pty.master, wire)),
            parser: vt100::Parser::default(),
            received: Vec::new(),
        }
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.line
            .as_mut()
            .unwrap()
            .1
            .write_all(keys.as_bytes())
            .unwrap();
        self
    }

    /// Takes what has been written, waiting this long for the first byte. False if nothing came.
    pub fn listen(&mut self, milliseconds: i64) -> bool {
        let Some((_, wire)) = &mut self.line else {
            return false;
        };
        let wait = Timespec {
            tv_sec: 0,
            tv_nsec: milliseconds * 1_000_000,
        };
        let mut bytes = [0; 1 << 14];
        let is_ready = poll(&mut [PollFd::new(wire, PollFlags::IN)], Some(&wait)) == Ok(1);
        let count = if is_ready {
            wire.read(&mut bytes).unwrap_or(0)
        } else {
            0
        };
        self.parser.process(&bytes[..count]);
        self.received.extend(&bytes[..count]);
        count > 0
    }

    pub fn screen(&self) -> String {
        self.parser.screen().contents()
    }

    #[track_caller]
    pub fn until(&mut self, mut is_done: impl FnMut(&mut Self) -> bool) -> &mut Self {
        let started = Instant::now();
        while !is_done(self) {
            assert!(
                started.elapsed() < PATIENCE,
                "gave up waiting at\n{}",
                self.screen()
            );
            if !self.listen(20) {
                std::thread::sleep(Duration::from_millis(1));
            }
        }
        self
    }

    #[track_caller]
    pub fn expect(&mut self, text: &str) -> &mut Self {
        self.until(|terminal| terminal.screen().contains(text))
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            let _ = self.child.kill();
        }
    }
}
