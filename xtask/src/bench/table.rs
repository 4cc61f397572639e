//! The table of figures, and the verdict on each.

use std::fmt::{self, Display};

use super::budgets::Percent;

const COLUMNS: usize = 3;

/// The most that a figure may be.
struct Budget {
    most: usize,
    text: String,
}

#[derive(Default)]
pub struct Row {
    what: String,
    figure: Option<usize>,
    budget: Option<Budget>,
}

impl Row {
    pub fn at_most(&mut self, most: usize) {
        let text = format!("≤ {most}");
        self.budget = Some(Budget { most, text });
    }

    /// Sets the budget to a share of `other`, the figure called `name`.
    pub fn at_most_share(&mut self, Percent(percent): Percent, name: &str, other: usize) {
        let most = other * percent / 100;
        let text = format!("≤ {most} ({percent} % of {name})");
        self.budget = Some(Budget { most, text });
    }

    fn is_over_budget(&self) -> bool {
        let both = self.figure.zip(self.budget.as_ref());
        both.is_some_and(|(figure, budget)| figure > budget.most)
    }

    fn cells(&self) -> [String; COLUMNS] {
        fn cell(value: Option<impl Display>) -> String {
            value.map(|value| value.to_string()).unwrap_or_default()
        }
        let verdict = if self.is_over_budget() { ": OVER" } else { "" };
        [
            self.what.clone(),
            cell(self.figure),
            cell(self.budget.as_ref().map(|budget| &budget.text)) + verdict,
        ]
    }
}

/// Displays as Markdown.
#[derive(Default)]
pub struct Table(Vec<Row>);

impl Table {
    pub fn heading(&mut self, text: &str) {
        self.row(&format!("**{text}**"), 0).figure = None;
    }

    pub fn row(&mut self, what: &str, figure: usize) -> &mut Row {
        let index = self.0.len();
        self.0.push(Row {
            what: what.to_owned(),
            figure: Some(figure),
            ..Row::default()
        });
        &mut self.0[index]
    }

    /// The titles of the rows that fail the job.
    pub fn over_budget(&self) -> Vec<&str> {
        let rows = self.0.iter().filter(|row| row.is_over_budget());
        rows.map(|row| row.what.as_str()).collect()
    }
}

impl Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let header = ["What", "Figure", "Budget"];
        let mut lines = vec![header.map(String::from)];
        lines.extend(self.0.iter().map(Row::cells));
        let widths: [usize; COLUMNS] = std::array::from_fn(|column| {
            let widths = lines.iter().map(|line| line[column].chars().count());
            widths.max().unwrap_or(0)
        });
        lines.insert(1, widths.map(|width| "-".repeat(width)));
        for line in lines {
            for (cell, width) in line.iter().zip(widths) {
                write!(f, "| {cell:width$} ")?;
            }
            writeln!(f, "|")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_figure_may_reach_its_budget_but_not_pass_it() {
        let mut table = Table::default();
        table.row("no budget", 999);
        table.row("at 24", 24).at_most(24);
        table.row("above 24", 25).at_most(24);
        // 125 % of 10 is 12.5.
        for (what, figure) in [("below the share", 12), ("above the share", 13)] {
            table
                .row(what, figure)
                .at_most_share(Percent(125), "ten", 10);
        }
        assert_eq!(table.over_budget(), ["above 24", "above the share"]);
        assert_eq!(table.to_string().matches("OVER").count(), 2);
    }
}
