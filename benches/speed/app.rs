//! The app on a pseudo-terminal, and the readers of files.

use std::time::Duration;

use crate::families::problem;
use crate::measure::{median, program, report, shown, timed};
use crate::terminal::{SLACKLINE, Terminal};

pub fn on(line: &serde_json::Value, folder: &tempfile::TempDir) -> Terminal {
    std::fs::write(
        folder.path().join("line.toml"),
        toml::to_string(line).unwrap(),
    )
    .unwrap();
    Terminal::run(&[SLACKLINE, "line.toml"], folder.path(), &[])
}

pub fn shows_an_allocation(terminal: &mut Terminal) -> bool {
    let screen = terminal.screen();
    !screen.contains("OLD") && (screen.contains("best so far") || screen.contains("-> best"))
}

pub fn keys() {
    let folder = tempfile::tempdir().unwrap();
    let mut busy = on(&problem("long", 100, 500), &folder);
    busy.expect("best so far");
    let mut answer = |key, hint| timed(|| busy.send(key).expect(hint).received.len());
    let times: Vec<Duration> = (0..100)
        .flat_map(|_| [answer("l", "Variability"), answer("h", "One machine")])
        .collect();
    let worst = shown(*times.iter().max().unwrap());
    report(
        "A key while the solver is busy",
        format!(
            "{} median, {worst} worst of 200",
            shown(median(times.into_iter()))
        ),
        "16 ms",
    );
    drop(busy);

    let mut terminal = Terminal::run(&[SLACKLINE, "example:table-7-row-6"], folder.path(), &[]);
    terminal.expect("solved in");
    let mut bytes = |key: char| {
        while terminal.listen(100) {}
        let before = terminal.received.len();
        terminal.send(&key.to_string());
        while terminal.listen(100) {}
        terminal.received.len() - before
    };
    report(
        "Moving the cursor in Stations at 80x24",
        format!(
            "{} bytes at most",
            "jjjlllkh".chars().map(&mut bytes).max().unwrap()
        ),
        "1 KB",
    );

    // The DP's last stage names the budget, and by then its allocation is on show.
    let mut edit = |budget: u32| {
        timed(|| {
            terminal
                .send("]")
                .expect(&format!("budget {budget}"))
                .until(shows_an_allocation)
                .expect(&format!("*   {budget} "))
                .received
                .len()
        })
    };
    report(
        "A seven-station edit, to the DP's new allocation",
        shown(median((17..20).map(&mut edit))),
        "250 ms",
    );
    drop(terminal);
    let first = |name| {
        timed(|| {
            on(&problem(name, 12, 120), &folder)
                .until(shows_an_allocation)
                .received
                .len()
        })
    };
    report(
        "Start to a first answer, 12 stations, slowest family",
        shown(
            crate::families::FAMILIES
                .map(first)
                .into_iter()
                .max()
                .unwrap(),
        ),
        "250 ms",
    );
}

pub fn files() {
    for (rows, target) in [(100_000, "1 s"), (1_000_000, "ten times the row above")] {
        let row = |run: u32| {
            format!(
                "{run},{}.{},{}.5,{}.25,41,{}\n",
                30 + run % 17,
                run % 10,
                28 + run % 23,
                35 + run % 7,
                20 + run % 41
            )
        };
        let sheet = "Run,A (s),B (s),C (s),D (s),E (s)\n".to_owned()
            + &(1..=rows).map(row).collect::<String>();
        report(
            &format!("A time study of five stations and {rows} rows"),
            program("evaluate FILE --method pair", &sheet),
            target,
        );
    }
    let visit = |row: u32| {
        let (part, station) = (row / 5, row % 5);
        let moment = |seconds: u32| {
            format!(
                "2026-03-{:02} {:02}:{:02}:{:02}",
                1 + seconds / 86_400,
                seconds / 3600 % 24,
                seconds / 60 % 60,
                seconds % 60
            )
        };
        let start = 60 * (part + station);
        format!(
            "P{part},Station {station},{},{}\n",
            moment(start),
            moment(start + 30 + row % 17)
        )
    };
    let visits =
        "Part,Station,Start,End\n".to_owned() + &String::from_iter((0..100_000).map(visit));
    report(
        "The start and end of each part, 100000 rows",
        program("evaluate FILE --method pair", &visits),
        "1 s",
    );
    let times =
        String::from_iter((300..500).map(|tenths| format!("{}.{}, ", tenths / 10, tenths % 10)));
    for (what, bulk) in [
        (
            "8 million samples",
            format!("samples = [{}]", times.repeat(40_800)),
        ),
        (
            "24 million samples",
            format!("samples = [{}]", "1,2,3,4,5,".repeat(4_900_000)),
        ),
        (
            "comments",
            format!("samples = [1]\n{}", "#\n\n".repeat(16_000_000)),
        ),
    ] {
        let line = format!("[[station]]\nmean = 4\nscv = 1\n[[station]]\n{bulk}");
        report(
            &format!("`optimize` and save, a 49 MB line file of {what}"),
            program("optimize FILE --budget 2 --output /dev/null", &line),
            "a cap of 2 GB",
        );
    }
    let stations = |count| "[[station]]\nmean = 1\nscv = 1\n".repeat(count);
    let rows: String = (0..3_500_000).map(|row| format!("S{row},1,1\n")).collect();
    let refusals = [
        stations(1_001),
        stations(1_700_000),
        stations(2_000_000),
        "name = ".to_owned() + &"[".repeat(49_000_000),
        "Station,CT,SCV\n".to_owned() + &rows,
    ];
    let slowest = refusals
        .iter()
        .map(|text| program("evaluate FILE", text))
        .max_by_key(|run| run.time);
    report(
        "Slowest refusal of five files past a limit",
        slowest.unwrap(),
        "1 s",
    );
}
