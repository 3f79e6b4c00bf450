//! Matrices over the phases of one side of a queue.

pub type Square<const K: usize> = nalgebra::SMatrix<f64, K, K>;
pub type Column<const K: usize> = nalgebra::SVector<f64, K>;
pub type Row<const K: usize> = nalgebra::RowSVector<f64, K>;
