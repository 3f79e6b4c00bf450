//! Sheets that may mean another line than they seem to, and their like that plainly do not.

use super::{read_with, stations};

fn doubts(sheet: &str) -> Vec<String> {
    let reading = read_with(sheet, &[]).unwrap_or_else(|question| panic!("{question}\n{sheet}"));
    reading
        .confidence
        .doubts
        .into_iter()
        .map(|it| it.about)
        .collect()
}

#[test]
fn words_that_may_change_the_line_are_doubts() {
    for (sheet, about) in [
        (
            "Station,CT (s),Notes\nSaw,40,\nMill,90,2 machines in parallel\n",
            "Notes",
        ),
        (
            "Station,CT (s),Status\nSaw,40,Active\nMill,90,Decommissioned\n",
            "Status",
        ),
        (
            "Station,CT (s),How often\nSaw,40,\nGauge,300,1 in 10\n",
            "How often",
        ),
        ("Station,CT (s)\nSaw,40\nMill (x2),90\n", "Mill (x2)"),
        (
            "Station,CT (s)\nOP10,40\nOP20A Mill,90\nOP20B Mill,90\n",
            "OP20B Mill",
        ),
        (
            "Station,CT (s),Operator\nSaw,40,Ann\nMill,45,Ann / Bo\n",
            "Operator",
        ),
        ("Name,Hourly rate\nAnn,24.5\nBo,22\n", "Hourly rate"),
        (
            "Machine,Reason,Duration (min)\nSaw,Jam,4\nMill,Leak,25\n",
            "Reason",
        ),
    ] {
        assert_eq!(doubts(sheet), [about], "{sheet}");
    }
}

#[test]
fn plain_names_and_remarks_are_sure() {
    for sheet in [
        "Station,CT (s),Notes\nSaw,40,new blade in May\nMill,90,\n",
        "Station,CT (s)\nStation A,40\nStation B,90\nOP10,30\nOP11,30\nCut 2 x 4,20\n",
        "Station,Hourly rate\nSaw,90\nMill,80\n",
        "Station,CT (s)\nOperator 1,40\nOperator 2,45\n",
    ] {
        assert!(doubts(sheet).is_empty(), "{sheet}: {:?}", doubts(sheet));
    }
}

#[test]
fn a_time_for_many_parts_is_divided_among_them() {
    for (unit, time) in [("s/100 pcs", 3600), ("h/1000", 10), ("min per 10 parts", 6)] {
        let sheet = format!("Station,Cycle time ({unit})\nSaw,{time}\n");
        assert_eq!(stations(&sheet, &[]), "Saw 36 0 1 0", "{unit}");
    }
}

#[test]
fn a_question_offers_the_flag_that_leads_on() {
    for (sheet, key) in [
        (
            "Station,CT (s),MTTR (min)\nSaw,40,12\n",
            "ignore=MTTR (min)",
        ),
        (
            "Station,CT (s),MTBF (cycles),MTTR (min)\nSaw,40,500,5\n",
            "every=MTBF (cycles)",
        ),
    ] {
        let question = read_with(sheet, &[]).err().unwrap();
        assert!(question.contains(key), "{question}");
        assert_eq!(stations(sheet, &[key]), "Saw 40 0 1 0");
    }
}
