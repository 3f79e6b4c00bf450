//! The estimates and the exact chain.

use std::time::Duration;

use slackline::{Line, Method, Options, Search, Study};

use crate::families::FAMILIES;
use crate::measure::{median, program, report, shown, timed};
use crate::reference::family;

pub fn example(name: &str) -> Study {
    Study::from_toml(
        &std::fs::read_to_string(format!(
            "{}/configs/{name}.toml",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap(),
    )
    .unwrap()
}

pub fn evaluation(method: Method, line: &Line, repeats: usize) -> Duration {
    median((0..repeats).map(|_| {
        timed(|| slackline::evaluate(line, &Options::default().with_method(method)).unwrap())
    }))
}

pub fn estimates() {
    report(
        "`cox2`, Table 6's seven stations",
        shown(evaluation(Method::Cox2, example("table-6").line(), 2001)),
        "200 µs",
    );
    let row_6 = example("table-7-row-6");
    let options = Options::default()
        .with_method(Method::Cox2)
        .with_search(Search::Dp)
        .without_check();
    let times = (0..9)
        .map(|_| timed(|| slackline::optimize(row_6.line(), row_6.goal(), &options).unwrap()));
    report(
        "`dp` on `cox2`, Table 7 row 6, keep 2",
        shown(median(times)),
        "200 ms",
    );
    for name in FAMILIES {
        let time = median(
            family(name)
                .iter()
                .map(|row| evaluation(Method::Pair, row.study.line(), 9)),
        );
        report(
            &format!("`pair`, median `{name}` line"),
            shown(time),
            if matches!(name, "automated" | "long") {
                "10 ms"
            } else {
                "1 ms"
            },
        );
    }
    let deep = example("table-6")
        .line()
        .with_buffers(&[100_000; 7])
        .unwrap();
    report(
        "`pair`, Table 6 with buffers of 100,000",
        shown(evaluation(Method::Pair, &deep, 9)),
        "linear at most",
    );
}

pub fn exact() {
    report(
        "`exact`, Table 4 (199,446 states)",
        program("evaluate example:table-4 --method exact", ""),
        "2 s",
    );
    let line = "[[station]]\nmean = 1\nscv = 1\nbuffer = 11\n".repeat(7);
    report(
        "`exact`, seven stations with buffers of 11 (7.3 million states)",
        program("evaluate FILE --method exact", &line),
        "5 million in 2 GB",
    );
}
