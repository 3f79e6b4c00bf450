//! What a careless reader would guess at, and the hints that settle it.

use super::{read_with, stations};
use crate::files::sheet::{Hints, read_text};
use crate::files::tables::{CellHint, Span};

#[test]
fn stations_that_sound_like_summaries_stay() {
    for name in [
        "Takt 2",
        "Count",
        "Max",
        "Control de peso total",
        "Sum check",
        "Average joint",
    ] {
        let text = format!("Station,CT (s)\nSaw,30\n{name},20\nPack,10\nTotal,60\nAverage,20\n");
        assert_eq!(
            stations(&text, &[]),
            format!("Saw 30 0 1 0, {name} 20 0 1 0, Pack 10 0 1 0")
        );
    }
}

#[test]
fn each_form_of_a_time_has_its_mean_and_spread() {
    for (text, wanted) in [
        (
            "Station,Mean (s),Distribution\nSaw,40,exponential\n",
            "Saw 40 1 1 0",
        ),
        (
            "Station,Distribution,Min (s),Max (s)\nSaw,uniform,20,60\n",
            "Saw 40 0.0833 1 0",
        ),
        (
            "Station,Min (s),Mode (s),Max (s)\nSaw,10,30,80\n",
            "Saw 40 0.1354 1 0",
        ),
        (
            "Station,Time (s)\nSaw,\"TRIA(10, 30, 80)\"\n",
            "Saw 40 0.1354 1 0",
        ),
        (
            "Task,Station,Time (s),SD (s)\na,Saw,10,6\nb,Saw,30,8\nc,Mill,9,0\n",
            "Saw 40 0.0625 1 0, Mill 9 0 1 0",
        ),
        (
            "Where,Work element,Seconds\nWS1,Place,10\n,Screw,30\nWS2,Close,5\n",
            "WS1 40 0 1 0, WS2 5 0 1 0",
        ),
        (
            "Run,Saw (s),Temp (°C)\n1,30,21\n2,50,22\n",
            "Saw 40 0.0625 1 0",
        ),
        (
            "Times\tSaw\tMill\n\t30\t9\n\t50\t9\nMean\t40\t9\nStDev\t14\t0\n",
            "Saw 40 0.0625 1 0, Mill 9 0 1 0",
        ),
        (
            "Station,CT (s)\n\"Saw,40\nMill,9\n",
            "Saw 40 0 1 0, Mill 9 0 1 0",
        ),
    ] {
        assert_eq!(stations(text, &[]), wanted, "{text}");
    }
}

#[test]
fn a_count_that_may_multiply_capacity_is_read_or_asked_about() {
    let sheet =
        |heading| format!("Station,CT (s),SD (s),{heading}\nSaw,40,4,1\nMill,80,8,2\nPack,9,0,1\n");
    let parallel = "Saw 40 0.01 1 0, Mill 80 0.01 2 0, Pack 9 0 1 0";
    for heading in ["Anz. Masch.", "Qty M/C"] {
        assert_eq!(stations(&sheet(heading), &[]), parallel);
    }
    for (heading, hint, wanted) in [
        (
            "Number of spindles",
            "machines=Number of spindles",
            parallel,
        ),
        (
            "Parts per cycle",
            "per_cycle=Parts per cycle",
            "Saw 40 0.01 1 0, Mill 40 0.01 1 0, Pack 9 0 1 0",
        ),
    ] {
        let question = read_with(&sheet(heading), &[]).err().unwrap();
        assert!(question.contains(hint), "{question}");
        assert_eq!(stations(&sheet(heading), &[hint]), wanted);
    }
}

#[test]
fn a_column_that_is_worked_out_from_others_shows_what_they_are() {
    for text in [
        "Station,Basic time (min),,\n,Manual,Auto,Completion\nSaw,0.1,0.4,0.5\nMill,0.5,1,1.5\n",
        "Station,Manual time (s),Auto time (s),Total\nSaw,5,25,30\nMill,30,60,90\n",
        "Station,R1,R2,R3,Mean,Standard time (min)\nSaw,0.5,0.5,0.5,0.5,0.6\nMill,1.5,1.5,1.5,1.5,1.7\n",
    ] {
        assert_eq!(stations(text, &[]), "Saw 30 0 1 0, Mill 90 0 1 0", "{text}");
    }
}

#[test]
fn what_is_left_out_gets_the_remedy_that_fits() {
    let notes = |heading| {
        let text = format!("Station,CT (s),{heading}\nSaw,40,12\nMill,30,9\n");
        read_with(&text, &[]).unwrap().notes.concat()
    };
    assert!(notes("WIP after").contains("buffer_after=WIP after"));
    assert!(notes("Breakdowns").contains("without its stops"));
    assert!(notes("Conveyor capacity to next").contains("buffer_after from"));
    let between = read_with("Station,CT (s)\nSaw,40\nRack,\nMill,30\n", &[]);
    assert!(between.err().unwrap().contains("--skip-row 3"));
}

#[test]
fn a_lone_column_of_decimal_commas_says_how_it_was_read() {
    let reading = read_with("40,5\n39,5\n", &[]).unwrap();
    assert_eq!(reading.study.line.stations[0].cycle.mean(), 40.0);
    assert!(reading.notes.concat().contains("sep=,"));
}

#[test]
fn hints_overrule_the_rows_and_cells_and_the_mapping_shows_why() {
    let text = "Line 4\nStation,CT (s),Colour\nSaw,30,red\nMill,oops,blue\nOld,9,grey\nTotal,99,\n";
    let hints = Hints {
        cells: vec![CellHint::parse("B4=60").unwrap()],
        skipped: vec![Span::parse("5").unwrap()],
        ..Hints::default()
    };
    let attempt = read_text(text, &hints);
    let means = attempt
        .outcome
        .unwrap()
        .study
        .line
        .stations
        .into_iter()
        .map(|station| station.cycle.mean());
    assert_eq!(Vec::from_iter(means), [30.0, 60.0]);
    let mapping = attempt.mapping.unwrap().in_words();
    let mapping = Vec::from_iter(mapping.split_whitespace()).join(" ");
    for part in [
        "Header 2",
        "B CT (s) whole numbers mean (s) a known heading",
        "KEY=Colour",
        "5 Old --skip-row",
        "6 Total it sums up",
    ] {
        assert!(mapping.contains(part), "{part}: {mapping}");
    }
    assert!(read_text(text, &Hints::default()).mapping.is_some());
}

#[test]
fn too_many_stations_are_refused_at_the_first_one_past_the_limit() {
    let sheet = |count| {
        let rows = String::from_iter((1..=count).map(|row| format!("S{row},9\n")));
        read_with(&format!("Station,CT (s)\n{rows}"), &[])
    };
    assert!(sheet(1_000).is_ok());
    for count in [1_001, 5_000] {
        let refusal = sheet(count).err().unwrap();
        let wanted = "cell A1002, S1001: 1,001 is past the limit of 1,000 stations";
        assert!(refusal.starts_with(wanted), "{refusal}");
    }
}
