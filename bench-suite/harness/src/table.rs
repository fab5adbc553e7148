//! Markdown tables that also line up as plain text.

use std::fmt;

pub struct Table {
    title: String,
    /// The heading comes first.
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(title: &str, corner: &str, columns: impl IntoIterator<Item: ToString>) -> Self {
        let mut table = Self { title: title.into(), rows: Vec::new() };
        table.add(corner, columns);
        table
    }

    pub fn add(&mut self, label: &str, cells: impl IntoIterator<Item: ToString>) {
        let cells = cells.into_iter().map(|cell| cell.to_string());
        self.rows.push(std::iter::once(label.to_owned()).chain(cells).collect());
    }
}

/// A cell for a figure that may be missing.
pub fn figure(value: Option<f64>, decimals: usize) -> String {
    value.map_or("-".into(), |value| format!("{value:.decimals$}"))
}

/// The cells for a figure before and after something has grown, and for their ratio.
pub fn growth([before, after]: [f64; 2], decimals: usize) -> [String; 3] {
    [(before, decimals), (after, decimals), (after / before, 1)]
        .map(|(value, decimals)| figure(Some(value), decimals))
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widest = |column: usize| self.rows.iter().map(|row| row[column].chars().count()).max();
        let widths: Vec<_> = (0..self.rows[0].len()).filter_map(widest).collect();
        writeln!(f, "### {}\n", self.title)?;
        for (index, row) in self.rows.iter().enumerate() {
            write!(f, "| {:1$} |", row[0], widths[0])?;
            for (cell, width) in row.iter().zip(&widths).skip(1) {
                write!(f, " {cell:>width$} |")?;
            }
            if index == 0 {
                write!(f, "\n|-{}-|", "-".repeat(widths[0]))?;
                widths[1..].iter().try_for_each(|&width| write!(f, "-{}:|", "-".repeat(width)))?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

#[test]
fn columns_line_up() {
    let mut table = Table::new("Times", "program", ["a", "b"]);
    table.add("tak", [figure(Some(0.256), 2), figure(None, 2)]);
    let rows = "| program |    a | b |\n|---------|-----:|--:|\n| tak     | 0.26 | - |\n";
    assert_eq!(table.to_string(), format!("### Times\n\n{rows}"));
}
