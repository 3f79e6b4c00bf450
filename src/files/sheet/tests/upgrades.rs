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
        ("Twin,ask Ann,Lathe,machines = 2", "not a price"),
        ("Twin,42000,Lathe,a second one", "sets no key"),
        ("Twin,42000,Lathe,mttr = 5", "no unit"),
        ("Twin,42000,Lathe,,1", "nothing says what"),
    ] {
        let error = read(&format!("Option,Cost,Station,Set,Extra machines\n{row}")).unwrap_err();
        assert!(
            error.contains(wanted) && error.contains("Options") && error.contains('2'),
            "{error}"
        );
    }
}
