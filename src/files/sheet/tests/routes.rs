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

pub fn workbook(tabs: &[(&str, &str)], hints: &Hints) -> Result<Reading, String> {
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

#[test]
fn rework_is_read_from_its_share_and_its_station() {
    let stations = "{name='Fit', mean=50, scv=0}, {name='Test', mean=44, scv=0, next={Pack=0.75, Mend=0.25}}, \
        {name='Mend', mean=90, scv=0, next='Test'}, {name='Pack', mean=20, scv=0}";
    for text in [
        "Station,Time (s),Rework %,Rework at\nFit,50,0,\nTest,44,25,Mend\nMend,90,,\nPack,20,,\n",
        "Station,Time (s),Pass to,Fail to,Fail %\nFit,50,,,\nTest,44,Pack,Mend,25\nMend,90,Test,,\nPack,20,,,\n",
        "Station,Time (s),FPY,Rejects to\nFit,50,100%,\nTest,44,75%,mend\nMend,90,,\nPack,20,,\n",
        "Op,Station,Time (s),Next op\n10,Fit,50,\n20,Test,44,30 75%; Op 25 25%\n25,Mend,90,20\n30,Pack,20,\n",
    ] {
        assert_reads_as(read_with(text, &[]), stations, "");
    }

    let last = "Station,Time (s),Rework %,Rework to\nA,1,25,A\nB,2,50,Mend\nC,3,,\nMend,4,,\n";
    let stations = "{name='A', mean=1, scv=0, next={B=0.75, A=0.25}}, {name='B', mean=2, scv=0, next={C=0.5, Mend=0.5}}, \
        {name='C', mean=3, scv=0, next='exit'}, {name='Mend', mean=4, scv=0, next='B'}";
    assert_reads_as(read_with(last, &[]), stations, "");
    let alone = read_with("Station,Time (s),Rework %\nA,1,5\n", &[]).unwrap();
    assert!(
        alone
            .notes
            .iter()
            .any(|note| note.contains("read without its rework"))
    );
}

#[test]
fn a_quantity_that_only_feeders_have_is_no_count_of_machines() {
    let stations = "{name='Montage', mean=50, scv=0, next='exit'}, \
        {name='Dichtung', mean=20, scv=0, feeds={station='Montage', takes=2}}";
    let text = "Station;Taktzeit (s);Nachfolger;Liefert an;Menge\nMontage;50;Ende;;\nDichtung;20;;Montage;2\n";
    assert_reads_as(read_with(text, &[]), stations, "");
}

#[test]
fn packs_and_conveyors_are_read_under_their_usual_headings() {
    let text = "Machine,Speed (bpm),Parts in per cycle,Parts out per cycle,Conveyor transit time (s)\n\
                Blow,120,1,4,\nPack,20,6,1,30\n";
    let stations =
        "{name='Blow', mean=0.5, scv=0, makes=4}, {name='Pack', mean=3, scv=0, takes=6, travel=30}";
    assert_reads_as(read_with(text, &[]), stations, "");

    let counted = read_with(
        "Station,Time (s),Parts in,Parts out\nA,1,900,880\nB,1,880,870\n",
        &[],
    );
    assert_reads_as(
        counted,
        "{name='A', mean=1, scv=0}, {name='B', mean=1, scv=0}",
        "",
    );
}

#[test]
fn pallets_are_read_from_a_form_above_or_under_the_table() {
    let table = "Station,Cycle time (s),Buffer before\nLoad,20,3\nPress,30,1\n";
    let form = "Number of pallets,4\nPallet return time (s),40\n";
    let stations = "{name='Load', mean=20, scv=0, buffer=3, travel=40}, {name='Press', mean=30, scv=0, buffer=1}";
    for text in [
        format!("Loop\n{form}\n{table}"),
        format!("Loop\n{table}\n{form}"),
    ] {
        assert_reads_as(
            read_with(&text, &[]),
            stations,
            "name = 'Loop'\npallets = {count=4}",
        );
    }

    let unsure = read_with(&format!("Loop\nPallets,400\n\n{table}"), &[]).unwrap();
    assert!(unsure.study.line.cards.is_none());
    assert!(
        unsure
            .notes
            .iter()
            .any(|note| note.contains("`Pallets` at A2 is not read"))
    );
}

#[test]
fn stops_come_from_pairs_of_columns() {
    let text = "Station,Time (s),Jam MTBF (min),Jam MTTR (s),MTBF Leak (h),MTTR Leak (min),Tool every,Tool time (min)\n\
                Mill,40,30,60,,,200,5\nWash,30,,,2,10,,\n";
    let stations = "{name='Mill', mean=40, scv=0, stop=[{name='Jam', mtbf=1800, mttr=60}, {name='Tool', every=200, mttr=300}]}, \
        {name='Wash', mean=30, scv=0, stop=[{name='Leak', mtbf=7200, mttr=600}]}";
    assert_reads_as(read_with(text, &[]), stations, "");

    let one = "Station,Time (s),Machine MTBF (s),Machine MTTR (s)\nA,1,90,9\n";
    assert_reads_as(
        read_with(one, &[]),
        "{name='A', mean=1, scv=0, mtbf=90, mttr=9}",
        "",
    );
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
            "cell A3, B|no exit|go on to station 3 (F)|`exit` in a `Next` column",
        ),
        (
            "Station,Time (s),Predecessors\nA,1,\nB,1,\nC,1,A; B\n",
            "cell C4|from A|no series|ignore=Predecessors",
        ),
        (
            "Station,Time (s),Rework %,Rework at\nA,1,5,\nB,1,5,A\n",
            "cell D2|where are its parts reworked",
        ),
        (
            "Station,Time (s),Rework %,Rework at\nA,1,,\nB,1,,A\n",
            "cell D3|what share",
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
