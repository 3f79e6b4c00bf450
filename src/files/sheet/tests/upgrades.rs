//! A workbook's tab of priced options.

use super::routes::workbook;
use crate::files::sheet::Hints;
use crate::report::purchase;

const STATIONS: &str =
    "Station,Cycle time (s),SCV,MTBF (h),MTTR (min)\nSaw,40,0.5\nLathe,60,1,2,10";

/// Each option's name, cost and effect.
fn read(options: &str) -> Result<String, String> {
    let line = workbook(
        &[("Options", options), ("Line", STATIONS)],
        &Hints::default(),
    )?
    .study
    .line;
    let each = line.upgrades.iter().enumerate();
    Ok(each
        .map(|(at, it)| format!("{}|{}|{}\n", it.name, it.cost, purchase::effect(&line, at)))
        .collect())
}

#[test]
fn each_form_of_the_tab_reads_alike() {
    let wanted = "Twin|42000|Lathe: machines 1 -> 2\nKit|9000|Lathe: cycle 60 s -> 50 s, mttr 10 min -> 4 min\n";
    for options in [
        "name,cost,station,set\nTwin,42000,Lathe,machines = 2\nKit,9000,Lathe,mean = 50 s; mttr = 4 min",
        "Plan 2027\n\nOption,Station,Price (EUR),Machines,Cycle time (s),MTTR (min)\n\
         Twin,lathe,€ 42.000,2\nKit,LATHE,9k,,50,4\nTotal,,51000",
        "Project,Description,Work centre,Qty,Unit price,Total cost,Machines,New machines,Cycle time now (s),\
         Proposed cycle time (s),MTTR (min) after\nTwin,Used,Lathe,1,40000,42000,1,2\nKit,Box,Lathe,3,3000,9000,1,,60,50,4",
        "Option,Investment (€),Station,Parameter,Current,New value,Unit\nTwin,42 000,Lathe,No. of machines,1,2,pcs\n\
         Kit,9000,Lathe,Cycle time (s),60,50\nKit,,Lathe,MTTR,10,4,min",
        "Option,Cost,Station,Change\nTwin,42000,Lathe,machines 1 → 2\nKit,9000,Lathe,cycle 60 s -> 50 s; mttr: 4 min",
        "Option,Station,Cost,Machines,,Cycle time (s),,MTTR (min),\n,,,Before,After,Before,After,Before,After\n\
         Twin,Lathe,41999.50,1,2\nKit,Lathe,9000,,,60,50,10,4",
        "Description,Process step,Machines,CT (sec),MTTR (min),Investment\nTwin,Lathe,2,-,n/a,42000\nKit,Lathe,-,50,4,9000",
        "Maßnahme,Kosten,Anlage,Änderung\nTwin,42000,Lathe,Maschinen = 2\nKit,9000,Lathe,Zykluszeit = 50 s; MTTR = 4 min",
        "Option,Station,Cost,Machines,Cycle time,MTTR\n,,k€,,s,min\nTwin,Lathe,42,2\nKit,Lathe,9,,50,4\nTotal,,51,2,50,4",
        "Option,Cost (k€),Station,Key,Value\nTwin,42,Lathe,Machines,2\nKit,9,Lathe,cycle,50 s\n,,,mttr,4 min",
    ] {
        assert_eq!(read(options).as_deref(), Ok(wanted), "{options}");
    }
}

#[test]
fn an_option_in_doubt_is_a_question_at_its_row() {
    for (row, wanted) in [
        ("Twin,42000,Lahte,machines = 2", "did you mean `Lathe`"),
        ("Twin,-5,Lathe,machines = 2", "0 or more"),
        ("Twin,4.5,Lathe,machines = 2", "not whole"),
        ("Twin,no quote,Lathe,machines = 2", "not a price"),
        ("Twin,42000,Lathe,a second one", "sets no key"),
        ("Twin,42000,Lathe,mttr = 5", "no unit"),
        ("Twin,42000,Lathe,machines +1", "is a difference"),
        ("Twin,42000,Lathe,,1", "without `Extra machines`"),
    ] {
        let error = read(&format!("Option,Cost,Station,Set,Extra machines\n{row}")).unwrap_err();
        assert!(
            error.contains(wanted) && error.contains("Options") && error.contains('2'),
            "{error}"
        );
    }
}

#[test]
fn tabs_are_known_by_their_names_or_their_columns_and_prose_is_only_noted() {
    let tabs = [
        ("Line", STATIONS),
        (
            "Capex 2027",
            "Name,Cost,Station,Machines\nTwin,42000,Lathe,2",
        ),
        (
            "Sheet3",
            "Action,Cost,Station,New MTTR (min)\nKit,9000,Lathe,4",
        ),
        ("Assets", "Name,Cost,Station,Machines\nOld saw,80000,Saw,1"),
        (
            "Improvements",
            "Project,Cost,Station,Change\nTidy,50,Saw,paint the floor",
        ),
    ];
    let reading = workbook(&tabs, &Hints::default()).unwrap();
    let names = reading
        .study
        .line
        .upgrades
        .iter()
        .map(|it| it.name.as_str());
    assert_eq!(Vec::from_iter(names), ["Twin", "Kit"]);
    let notes = reading.notes.join("\n");
    assert!(
        notes.contains("tab `Improvements` gives no priced options"),
        "{notes}"
    );
}

#[test]
fn the_only_table_of_stations_is_the_line_whatever_its_tab_is_called() {
    let tabs = [
        (
            "Upgrade study",
            "Name,Asset,Cycle time (s),Cost\nSaw,A7,40,900\nLathe,A9,60,700",
        ),
        ("Notes", "Drawn up in May"),
    ];
    let line = workbook(&tabs, &Hints::default()).unwrap().study.line;
    assert_eq!((line.stations.len(), line.upgrades.len()), (2, 0));
}

#[test]
fn rows_copied_from_a_station_set_only_what_differs() {
    let options = "Option,Cost,Station,Cycle time (s),MTBF (min),MTTR (min),Buffer,Scrap (%)\n\
        Inserts,900,Lathe,50,120,10,3,2\nKit,400,Lathe,60,120,4,3,2";
    let stations =
        "Station,Cycle time (s),MTBF (h),MTTR (min),Buffer,Scrap (%)\nSaw,40\nLathe,60,2,10,3,2";
    let tabs = [("Line", stations), ("Sheet2", options)];
    let text = workbook(&tabs, &Hints::default()).unwrap().text;
    for wanted in ["set = { mean = \"50 s\" }", "set = { mttr = \"4 min\" }"] {
        assert!(text.contains(wanted), "{text}");
    }
}
