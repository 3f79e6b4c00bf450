//! A result on its way.

use super::*;
use crate::tui::jobs::{Job, Pending};

fn run(job: Job, wake: &dyn Fn()) {
    (job.work)(&Link {
        cancel: &Cancel::default(),
        gate: &Gate::default(),
        wake,
        pause: &|_| {},
    });
}

#[test]
fn a_result_is_partial_then_done_then_stale() {
    let pending = RefCell::new(Pending::default());
    let job = pending.borrow_mut().ask(Queue::Solve, |reporter| {
        reporter.partial(1, 0.5);
        Ok(2)
    });
    let seen = RefCell::new(Vec::new());
    run(job, &|| {
        let mut pending = pending.borrow_mut();
        pending.poll();
        seen.borrow_mut().push((
            pending.current().copied(),
            pending.progress().map(|it| it.done),
        ));
    });
    assert_eq!(seen.into_inner(), [(Some(1), Some(0.5)), (Some(2), None)]);
    let mut pending = pending.into_inner();
    let _unfinished = pending.ask(Queue::Solve, |_| Ok(3));
    assert_eq!((pending.current(), pending.latest()), (None, Some(&2)));
}

#[test]
fn an_answer_to_an_earlier_question_never_arrives() {
    let mut pending = Pending::default();
    let earlier = pending.ask(Queue::Solve, |_| Ok("earlier"));
    let later = pending.ask(Queue::Solve, |_| Ok("later"));
    run(earlier, &|| {});
    assert_eq!(pending.take(), None);
    run(later, &|| {});
    assert_eq!(pending.take(), Some(Ok("later")));
    assert_eq!(pending.take(), None);
}

#[test]
fn a_panic_is_a_failure_and_leaves_nothing_current() {
    let mut pending = Pending::default();
    let job = pending.ask(Queue::Solve, |_| panic!("on purpose"));
    pending.stand_in(1);
    run(job, &|| {});
    pending.poll();
    assert!(
        pending
            .error()
            .unwrap()
            .to_string()
            .contains("fault of its own")
    );
    assert_eq!((pending.current(), pending.is_running()), (None, false));
}
