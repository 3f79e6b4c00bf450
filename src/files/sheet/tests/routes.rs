//! Sheets of layouts, each against the line file that says the same.

use rust_xlsxwriter::Workbook;

use super::*;

fn assert_reads_as(reading: Result<Reading, String>, stations: &str, rest: &str) {
    let wanted = format!("time_unit = 's'\nstation = [{stations}]\n{rest}");
    let reading = reading.unwrap_or_else(|error| panic!("{error}\n{stations}"));
    assert_eq!(
        reading.study.line,
        Study::parse(&wanted).unwrap().line,
        "{}",
        reading.text
    );
}

fn workbook(tabs: &[(&str, &str)], hints: &Hints) -> Result<Reading, String> {
    let mut book = Workbook::new();
    for (name, text) in tabs {
        let tab = book.add_worksheet().set_name(*name).unwrap();
        for (row, cells) in (0..).zip(text.lines()) {
            tab.write_row(row, 0, cells.split(',')).unwrap();
        }
    }
    read_workbook(&book.save_to_buffer().unwrap(), hints).outcome
}

#[test]
fn routes_feeds_and_packs_are_read_from_their_columns() {
    let stations = "{name='Fit', mean=50, scv=0}, \
        {name='Test', mean=44, scv=0, buffer=2, next={Pack=0.92, Mend=0.08}}, \
        {name='Pack', mean=120, scv=0, buffer=6, takes=6, next='exit'}, \
        {name='Mend', mean=400, scv=0, next='Test'}, \
        {name='Seals', mean=20, scv=0, feeds={station='Fit', takes=2, buffer=8}}";
    for text in [
        "Station,Cycle time (s),Buffer,Next,Takes,Feeds,Feed takes,Feed buffer\nFit,50\n\
         Test,44,2,Pack 92%; Mend 8%\nPack,120,6,exit,6\nMend,400,,Test\nSeals,20,,,,Fit,2,8\n",
        "Station;CT (s);Buffer before;Goes to;Takes;Feeds into\nFit;50;;;;\n\
         Test;44;2;92 % pack / 8 % mend;;\nPack;120;6;End;6;\nMend;400;-;test;;\nSeals;20;8;-;2;FIT\n",
    ] {
        assert_reads_as(read_with(text, &[]), stations, "");
    }
}

#[test]
fn a_buffer_after_a_station_follows_its_route() {
    let text = "Station,Time (s),Next,Feeds,Buffer after\nA,1,C,,3\nB,1,,C,5\nC,1,D,,2\nD,1,,,\n";
    let stations = "{name='A', mean=1, scv=0, next='C'}, \
        {name='B', mean=1, scv=0, feeds={station='C', buffer=5}}, \
        {name='C', mean=1, scv=0, buffer=3, next='D'}, {name='D', mean=1, scv=0, buffer=2}";
    assert_reads_as(read_with(text, &[]), stations, "");
}

const WITH_STOPS: &str = "{name='Mill', mean=40, scv=0, stop=[\
    {name='Jam', mtbf=1800, mttr=60, crew='Fitters'}, {name='Tool', every=200, mttr=300}]}, \
    {name='Wash', mean=30, scv=0, buffer=4, stop=[{name='Leak', mtbf=7200, mttr=600, crew='Fitters'}]}";
const TWO_FITTERS: &str = "crew = [{name='Fitters', size=2}]";

#[test]
fn stops_come_from_repeated_rows() {
    for text in [
        "Station,Cycle time (s),Buffer,Stop,MTBF (min),Every,MTTR (min),Crew,Crew size\n\
         Mill,40,,Jam,30,,1,Fitters,2\nMill,40,,Tool,,200,5,,\nWash,30,4,Leak,120,,10,Fitters,2\n",
        "Station,Cycle time (s),Buffer before,Reason,MTBF (min),Every (cycles),Duration (min),Crew\n\
         Mill,40,,Jam,30,,1,Fitters (2)\n,,,Tool,,200,5,\nWash,30,4,Leak,120,,10,fitters\n",
    ] {
        assert_reads_as(read_with(text, &[]), WITH_STOPS, TWO_FITTERS);
    }
}

#[test]
fn stops_crews_and_pallets_come_from_tabs_of_their_own() {
    let stops = "Station,Reason,MTBF (min),Every,MTTR (min),Crew\nmill,Jam,30,,1,Fitters\n\
                 ,Tool,,200,5,\nWash,Leak,120,,10,Fitters";
    let tabs = [
        ("Stops", stops),
        (
            "Line",
            "Station,Cycle time (s),Buffer before\nMill,40,\nWash,30,4",
        ),
        ("Crews", "Crew,Size\nFitters,2"),
        ("Pallets", "Count,Max\n3,5"),
    ];
    let rest = format!("{TWO_FITTERS}\npallets = {{count=3, max=5}}");
    assert_reads_as(workbook(&tabs, &Hints::default()), WITH_STOPS, &rest);

    let misspelt = stops.replace("Wash", "Wsah");
    let error = workbook(&[tabs[1], ("Stops", &misspelt)], &Hints::default())
        .err()
        .unwrap();
    assert!(
        error.contains("tab `Stops`, cell A4") && error.contains("did you mean `Wash`"),
        "{error}"
    );
}

#[test]
fn a_layout_that_can_be_read_two_ways_is_a_question() {
    for (text, words) in [
        (
            "Station,Time (s),Next\nA,1,Bee\nB,1,\n",
            "cell C2|no station is called `Bee`",
        ),
        (
            "Station,Time (s),Next\nA,1,B 50%; exit 40%\nB,1,\n",
            "cell C2|sum to 90%",
        ),
        (
            "Station,Time (s),Feeds\nBody,1,\nSeals,1,Fit\nFit,1,\n",
            "Body|go to Fit, or on to Seals|`Next`",
        ),
        (
            "Station,Time (s),Feeds\nA,1,\nB,1,\nF,1,B\n",
            "no exit|`exit` in a `Next` column",
        ),
        (
            "Station,Time (s),Next,Buffer after\nA,1,B | C,4\nB,1,exit,\nC,1,,\n",
            "cell D2|several ways",
        ),
        (
            "Station,Time (s),Stop,MTBF (s),MTTR (s)\nA,1,x,9,1\nA,2,y,9,1\n",
            "cell A3|differ in mean",
        ),
    ] {
        let error = read_with(text, &[])
            .err()
            .unwrap_or_else(|| panic!("read: {text}"));
        assert!(
            words.split('|').all(|word| error.contains(word)),
            "{words}: {error}"
        );
    }
}

#[test]
fn a_crew_of_unknown_size_is_noted_and_a_numeric_crew_counts_operators() {
    let named = read_with(
        "Station,Time (s),MTBF (s),MTTR (s),Crew\nA,1,9,1,Fitters\n",
        &[],
    )
    .unwrap();
    assert!(
        named
            .notes
            .iter()
            .any(|note| note.contains("Fitters is taken to have one member"))
    );
    let counted = read_with("Station,Time (s),Crew\nA,1,2\nB,1,1\n", &[]).unwrap();
    assert!(counted.study.line.crews.is_empty());
}
