//! The tables of a web page, which many plant systems export under a name that ends in `.xls`.
//! The page is read tag by tag, since a long log's tree would take many times the file's memory.

mod elements;
mod page;
mod styles;
mod table;

pub use page::{is_markup, read};
