//! Web pages, read as a browser shows them.

use proptest::prelude::*;

use super::workbooks::texts;
use crate::files::tables::cells::{Grid, of_web_page};

const STYLES: &str = "<style><!--table {mso-displayed-decimal-separator:\"\\.\";}\n\
    @page {margin:.75in .7in;}\n\
    .xl65 {mso-number-format:\\@; TEXT-DECORATION: line-through;}\n\
    /* marks */ .font6, tr.old td + b {vertical-align:super}\n\
    tr.old td {text-decoration:line-through} comment, .off {display:none} td.off.on {display:table-cell}\n\
    @media print { .x {color:red} td {display:none} }--></style>";

fn page(rows: &str) -> Result<Grid, String> {
    of_web_page(&format!(
        "<html><head>{STYLES}</head><table>{rows}</table></html>"
    ))
}

#[test]
fn a_cell_is_read_as_a_browser_shows_it() {
    for (rows, wanted) in [
        (
            "<tr><td>a < 1, it's<td>b > 2 &amp c&#179;<tr><td>d's",
            "a < 1, it's|b > 2 & c³\nd's",
        ),
        ("<tr><td>low <limit</td><td>4</td>", "low|4"),
        (
            "<tr><td>4<!-- <td>9</td> --><script>if (a<b) w('<td>7')</script><td>5",
            "4|5",
        ),
        ("<tr><td><s>4</s>6<td><del>4<td>2", "6|~4|2"),
        (
            "<tr><td><font class=xl65>4</font><br>6<td class='a xl65'>4",
            "6|~4",
        ),
        (
            "<tr class=old><td>Drill<td><b>4</b><tr><td>Saw",
            "~Drill|~4\nSaw",
        ),
        (
            "<tr><td>42<sup>1</sup><td>44<font class=font6>*</font>",
            "42|44",
        ),
        (
            "<tr><td><span hidden>0042</span>42<td><comment>was 9</comment>4",
            "42|4",
        ),
        ("<tr><td class=off>17<td>42<td class='off on'>4", "42|4"),
        (
            "<tr><td><select><option>1<option selected>2</select><td><input value=4>",
            "2|4",
        ),
        (
            "<tr><td><span style='position:absolute'>Check</span>\
             <span><table><tr><td>Lathe</table></span><td>120<tr><td>Test<td>44",
            "Lathe|120\nTest|44",
        ),
        (
            "<tr><td>Title<tr><td><table><tr><td>Saw<td>42<tr><td>Mill<td>44</table>",
            "Title\nSaw|42\nMill|44",
        ),
        ("<tr><td rowspan=2>A<tr></tr><tr><td>B", "A\nA\nB"),
    ] {
        assert_eq!(texts(&page(rows).unwrap()), wanted, "{rows}");
    }
}

#[test]
fn text_that_is_passed_over_gets_a_note() {
    let grid = page("<tr><td><s>4</s>6<td>42<sup>1</sup><td>4<i class=off>9</i>").unwrap();
    let notes = grid.notes.join("\n");
    for note in [
        "A1 is read as `6`",
        "B1 is read as `42`",
        "C1 is read as `4`",
    ] {
        assert!(notes.contains(note), "{notes}");
    }
}

#[test]
fn hidden_rows_and_columns_keep_their_cells_and_hide_no_others() {
    let grid = page(
        "<colgroup><col span=2><col width=0></colgroup><colgroup width=0></colgroup>\
         <tr class=off><td>A<tr style='display: none'></tr><tr><td>B<tr height=0><td>C",
    )
    .unwrap();
    assert_eq!(texts(&grid), "A\nB\nC");
    let hidden = grid.rows().map(|row| grid.hidden_rows.holds(row.index));
    assert_eq!(Vec::from_iter(hidden), [true, false, true]);
    let hidden = (0..5).filter(|&column| grid.hidden_columns.holds(column));
    assert_eq!(Vec::from_iter(hidden), [2, 3]);
}

#[test]
fn a_tag_that_swallows_rows_is_refused_by_its_cell() {
    for text in [
        "a <!-- b",
        "a <b c='d",
        "a <b c=\"d",
        "see <title>",
        "see <textarea>",
    ] {
        let rows = format!("<tr><td>1</td><td>{text}</td></tr><tr><td>2</td><td>it's</td></tr>");
        let refusal = page(&rows).expect_err(text);
        assert!(
            refusal.contains("cell B1") && refusal.contains("&lt;"),
            "{refusal}"
        );
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(1000))]

    #[test]
    fn any_tags_give_a_grid_in_order_or_a_refusal(
        pieces in prop::collection::vec(
            "</?(table|tr|td|s|sup|col|h1|caption|style)( (rowspan=3|colspan=2|hidden))?>|[4é <{}>,+]{1,3}",
            0..40,
        ),
    ) {
        match page(&pieces.concat()) {
            Ok(grid) => prop_assert!(grid.rows().flat_map(|row| row.cells()).is_sorted_by(|a, b| a.at < b.at)),
            Err(refusal) => prop_assert!(refusal.contains("CSV"), "{refusal}"),
        }
    }
}
