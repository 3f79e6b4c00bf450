//! The loop of events: each updates the app, whose effects are carried out and whose view is drawn.

use std::cell::RefCell;
use std::io;
use std::sync::Arc;
use std::time::Instant;

use super::app::App;
use super::jobs::{FRAME, Link, Order, Workers};
use super::state::Effect;
use super::terminal::{Display, Escapes, Event, Events};
use super::update::update;
use super::view;

pub enum Ending {
    Quit,
    /// A signal or a lost connection.
    Forced,
    Failed(io::Error),
}

struct Driver<'a> {
    app: &'a mut App,
    display: &'a mut Display,
    workers: Workers,
    events: Events,
    escapes: Escapes,
    last_frame: Instant,
    last_tick: Instant,
    /// When the next frame is to be drawn, if the screen is out of date.
    due: Option<Instant>,
    ending: Option<Ending>,
}

impl Driver<'_> {
    fn end_on_failure(&mut self, outcome: io::Result<()>) {
        if let Err(error) = outcome {
            self.ending = Some(Ending::Failed(error));
        }
    }

    fn carry_out_effects(&mut self) -> io::Result<()> {
        for effect in std::mem::take(&mut self.app.shared.effects) {
            match effect {
                Effect::Run(job) => self.workers.submit(job),
                Effect::Allow(stages) => self.workers.allow(stages),
                Effect::Stop(queue) => self.workers.stop(queue),
                Effect::Suspend => self.display.suspend_job()?,
                Effect::Redraw => self.display.reclaim()?,
                Effect::Quit => self.ending = Some(Ending::Quit),
            }
        }
        Ok(())
    }

    /// Only a key is drawn sooner than a frame after the last.
    fn hand_over(&mut self, event: Event) -> io::Result<()> {
        let wanted = match event {
            Event::WorkerMessage | Event::Tick => self.last_frame + FRAME,
            _ => self.last_frame,
        };
        if update(self.app, event) {
            self.due = Some(self.due.map_or(wanted, |due| due.min(wanted)));
        }
        self.carry_out_effects()
    }

    fn hand_over_all(&mut self, events: Vec<Event>) -> io::Result<()> {
        for event in events {
            // Keys that came with a quit must not act after it.
            if self.ending.is_none() {
                self.hand_over(event)?;
            }
        }
        Ok(())
    }

    /// Does the first thing whose time has come.
    fn keep_time(&mut self) -> io::Result<()> {
        let now = Instant::now();
        let has_come = |time: Option<Instant>| time.is_some_and(|time| time <= now);
        if has_come(self.due) {
            let drawn = self.display.draw(|frame| view::draw(frame, self.app));
            self.last_frame = Instant::now();
            self.due = None;
            drawn
        } else if has_come(self.escapes.deadline()) {
            let held = self.escapes.give_up(self.app.is_typing());
            self.hand_over_all(held)
        } else if has_come(self.next_tick()) {
            self.last_tick = now;
            self.hand_over(Event::Tick)
        } else {
            Ok(())
        }
    }

    fn next_tick(&self) -> Option<Instant> {
        Some(self.last_tick + self.app.tick_period()?)
    }

    /// Takes one event, or else draws. What is already waiting goes before a frame, so that a held
    /// key never builds up a backlog of frames.
    fn turn(&mut self) {
        let deadlines = [self.due, self.escapes.deadline(), self.next_tick()];
        let outcome = match self.events.next(deadlines.into_iter().flatten().min()) {
            Some(Event::End) => return self.ending = Some(Ending::Forced),
            Some(Event::Suspended) => self.display.suspend(),
            Some(Event::Bytes(bytes)) => {
                let whole = self.escapes.take(&bytes, self.app.is_typing());
                self.hand_over_all(whole)
            }
            Some(event) => self.hand_over(event),
            None => self.keep_time(),
        };
        self.end_on_failure(outcome);
    }

    /// Takes every event that waits, and draws.
    fn catch_up(&mut self) {
        self.due = Some(Instant::now());
        while self.due.is_some() && self.ending.is_none() {
            self.turn();
        }
    }
}

/// Takes one turn, or runs a job that has no thread. Keys are then heard whenever the job reports.
fn step(driver: &RefCell<Driver>) {
    let unserved = driver.borrow().workers.take_unserved();
    let Some(Order { job, cancel }) = unserved else {
        return driver.borrow_mut().turn();
    };
    let gate = Arc::clone(&driver.borrow().workers.gate);
    let goes_on = || {
        if driver.borrow().ending.is_some() {
            cancel.abandon();
        }
        !cancel.is_cancelled()
    };
    let wake = || {
        let _ = driver.borrow().events.sender.send(Event::WorkerMessage);
        driver.borrow_mut().catch_up();
        goes_on();
    };
    let pause = |finished| {
        while goes_on() && gate.holds(finished) {
            step(driver);
        }
    };
    driver.borrow_mut().catch_up();
    goes_on();
    (job.work)(&Link {
        cancel: &cancel,
        gate: &gate,
        wake: &wake,
        pause: &pause,
    });
}

pub fn drive(app: &mut App, display: &mut Display, workers: Workers, events: Events) -> Ending {
    let now = Instant::now();
    let mut driver = Driver {
        app,
        display,
        workers,
        events,
        escapes: Escapes::new(),
        last_frame: now,
        last_tick: now,
        due: Some(now),
        ending: None,
    };
    let outcome = driver.carry_out_effects();
    driver.end_on_failure(outcome);
    let driver = RefCell::new(driver);
    loop {
        if let Some(ending) = driver.borrow_mut().ending.take() {
            return ending;
        }
        step(&driver);
    }
}
