//! A large file is read, refused and edited just as a small one is.

use std::sync::Arc;

use super::folding::{Folded, LARGE_BYTES};
use super::{Document, Fault, Portfolio, Section, Study};
use crate::line::{Key, Lever, OptionSet, Shape, limits};

fn small() -> String {
    let list = |item: &str| {
        format!(
            "[{}\n  4.5, # last of {item}\n]",
            format!("{item}, ").repeat(40)
        )
    };
    let remarks = |about: &str| format!("# about {about}\n").repeat(9);
    format!(
        "time_unit = 's'\n\n{}\n\n{}[[station]]\nname = 'Saw'\nsamples = {}\n\n[[station.stop]]\n\
         mtbf = 900\n'repair_samples' = {}\n{}\n{}\n\n{}[[station]]\nname = 'Mill'\nsamples = {}\n\n\
         [[option]]\nname = 'Blade'\ncost = 1\nstation = 'Saw'\nset = {{ samples = {} }}\n\n\
         [[scenario]]\nname = 'Old'\nstation = [{{ samples = {} }}]\n",
        remarks("all"),
        remarks("the saw"),
        list("3"),
        list("'1 min'"),
        remarks("its stop"),
        remarks("the hall"),
        remarks("the mill"),
        list("0x10"),
        list("2"),
        list("7"),
    )
}

/// Spaces that make a text large, and that no edit moves.
fn padded(text: &str) -> String {
    text.replacen(" = ", &format!("{} = ", " ".repeat(LARGE_BYTES)), 1)
}

#[test]
fn the_parser_sees_no_long_list_or_run_of_comments() {
    let text = padded(&small());
    let folded = Folded::of(&text);
    assert!(!folded.text.contains("4.5") && !folded.text.contains("about"));
    assert!(
        folded
            .folds(&Default::default())
            .unfold(folded.text.to_string())
            == text
    );
    assert_eq!(Study::parse(&text), Study::parse(&small()));
}

#[test]
fn each_edit_gives_the_text_that_it_would_unfolded() {
    type Edit = fn(&Document) -> Result<Document, Fault>;
    let edits: [Edit; 9] = [
        |it| it.edited(|draft| draft.set(Section::Station(1), Key::Buffer, 3.into())),
        |it| it.edited(|draft| draft.swap_stations(0, 1)),
        |it| it.edited(|draft| draft.remove_station(1)),
        |it| it.edited(|draft| draft.insert_station(2, "Copy", 1, |_| true)),
        |it| {
            it.with_stations_of(
                &Document::parse(
                    padded("time_unit = 's'\n[[station]]\nsamples = [LIST]")
                        .replace("LIST", &"8, ".repeat(50)),
                )?,
                1,
            )
        },
        |it| it.with_lever(Lever::Cycle(0)),
        |it| it.with_lever_to_buy(Lever::Cycle(1), "Faster").unwrap(),
        |it| {
            Ok(it
                .with_plan(OptionSet::only(0), &it.study().line.today(), None)?
                .document)
        },
        |it| {
            let Portfolio { main, scenarios } = Portfolio::of(it.clone())?;
            let both = [
                scenarios[0].in_place_of(&main)?.titled(Some("A"))?,
                main.titled(Some("B"))?,
            ];
            Document::parse(Portfolio::text(main.text(), &both))
        },
    ];
    let [small, large] = [small(), padded(&small())].map(|text| Document::parse(text).unwrap());
    for (index, edit) in edits.iter().enumerate() {
        let [small, large] = [&small, &large].map(|it| edit(it).unwrap());
        assert_eq!(
            large.text().replace(&" ".repeat(LARGE_BYTES), ""),
            small.text(),
            "{index}"
        );
    }
}

#[test]
fn a_list_is_read_again_only_in_another_unit() {
    let document = Document::parse(padded(&small())).unwrap();
    let times = |it: &Document| match it.study().line.stations[0].stops[0].repair.shape() {
        Shape::Samples(times) => Arc::clone(times),
        other => panic!("{other:?}"),
    };
    let after = |key, text: &str| {
        times(
            &document
                .edited(|draft| draft.set(Section::Top, key, text.into()))
                .unwrap(),
        )
    };
    assert!(Arc::ptr_eq(&after(Key::Title, "New"), &times(&document)));
    assert_eq!(
        [times(&document)[0], after(Key::TimeUnit, "min")[0]],
        [60.0, 1.0]
    );
}

#[test]
fn a_fault_keeps_its_line_and_its_words() {
    for (sound, faulty) in [
        ("4.5, # last of 3", "-4.5,"),
        ("4.5, # last of 3", "4.5,,"),
        ("4.5, # last of 3", "4.5, [2]"),
        ("4.5, # last of 2", "'4 kg'"),
        ("name = 'Mill'", "nane = 'Mill'"),
        ("name = 'Mill'", "name = Mill"),
    ] {
        let text = small().replace(sound, faulty);
        let wanted = Study::from_toml(&text).unwrap_err();
        assert_eq!(Study::from_toml(&padded(&text)).unwrap_err(), wanted);
    }
}

#[test]
fn a_list_of_many_pieces_is_read_and_scaled_whole() {
    let times = String::from_iter((1..=80_000).map(|time| format!("{time}, ")));
    let text = format!("[[station]]\nsamples = [{times}\n'1 h']");
    let fault = Study::parse(&text).unwrap_err();
    assert!(
        fault.reason.starts_with("item 1: 1 has no unit"),
        "{fault:?}"
    );
    let fault = Study::parse(&text.replace("'1 h'", "0")).unwrap_err();
    assert!(
        fault
            .locate("a", &text)
            .starts_with("a:3: station 1, key `samples`: item 80001")
    );
    let document = Document::parse(text.replace("'1 h'", "")).unwrap();
    let mean = |it: &Document| it.study().line.stations[0].cycle.mean();
    assert_eq!(mean(&document), 40_000.5);
    let faster = document.with_lever(Lever::Cycle(0)).unwrap();
    assert!((mean(&faster) / mean(&document) - 0.9).abs() < 1e-9);
}

#[test]
fn a_vast_list_under_another_key_is_refused_at_its_line() {
    let list = "1,".repeat(limits::WORDS.most as usize / 2);
    let error = Study::from_toml(&format!("[[station]]\nsample = [{list}]")).unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("line file:2: 2,000,001 is past"),
        "{error}"
    );
}
