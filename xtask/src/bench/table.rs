//! The table of figures, and the verdict on each.

use std::fmt::{self, Display};

use super::targets::{HELD, PERCENT_OF_CAREFUL, Target};

/// The most that a figure may be.
pub struct Limit {
    most: usize,
    text: String,
}

impl Limit {
    pub fn at_most(most: usize) -> Self {
        let text = format!("≤ {most}");
        Self { most, text }
    }

    pub fn near_careful(careful: usize) -> Self {
        let most = careful * PERCENT_OF_CAREFUL / 100;
        Self::at_most(most).because(&format!("{PERCENT_OF_CAREFUL} % of careful"))
    }

    pub fn below(rival: usize) -> Self {
        Self {
            most: rival.saturating_sub(1),
            text: format!("< {rival}"),
        }
    }

    pub fn because(mut self, reason: &str) -> Self {
        self.text = format!("{} ({reason})", self.text);
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verdict {
    Met,
    Held(usize),
    Missed,
}

impl Verdict {
    fn new(figure: usize, most: usize, held: Option<usize>) -> Self {
        match held {
            _ if figure <= most => Self::Met,
            Some(held) if figure <= held => Self::Held(held),
            _ => Self::Missed,
        }
    }
}

impl Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Met => f.write_str("met"),
            Self::Held(held) => write!(f, "short, held at {held}"),
            Self::Missed => f.write_str("MISSED"),
        }
    }
}

#[derive(Default)]
pub struct Row {
    what: String,
    figure: Option<usize>,
    careful: Option<usize>,
    naive: Option<usize>,
    check: Option<(Target, Limit, Verdict)>,
}

impl Row {
    pub fn baselines(&mut self, careful: usize, naive: usize) -> &mut Self {
        (self.careful, self.naive) = (Some(careful), Some(naive));
        self
    }

    pub fn target(&mut self, target: Target, limit: Limit) {
        let held = HELD.iter().find(|held| held.0 == target).map(|held| held.1);
        let verdict = match self.figure {
            Some(figure) => Verdict::new(figure, limit.most, held),
            None => Verdict::Missed,
        };
        self.check = Some((target, limit, verdict));
    }

    fn cells(&self) -> [String; 6] {
        fn cell(value: Option<impl Display>) -> String {
            value.map(|value| value.to_string()).unwrap_or_default()
        }
        let check = self.check.as_ref();
        [
            self.what.clone(),
            cell(self.figure),
            cell(self.careful),
            cell(self.naive),
            cell(check.map(|(_, limit, _)| &limit.text)),
            cell(check.map(|(.., verdict)| verdict)),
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

    pub fn missed(&self) -> Vec<Target> {
        let checks = self.0.iter().filter_map(|row| row.check.as_ref());
        checks
            .filter(|(.., verdict)| *verdict == Verdict::Missed)
            .map(|(target, ..)| *target)
            .collect()
    }
}

impl Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let header = ["What", "Figure", "Careful", "Naive", "Target", "Result"];
        let mut lines = vec![header.map(String::from)];
        lines.extend(self.0.iter().map(Row::cells));
        let widths: [usize; 6] = std::array::from_fn(|column| {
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
    fn a_held_figure_passes_only_until_it_grows() {
        assert_eq!(Verdict::new(100, 100, None), Verdict::Met);
        assert_eq!(Verdict::new(101, 100, None), Verdict::Missed);
        assert_eq!(Verdict::new(100, 100, Some(120)), Verdict::Met);
        assert_eq!(Verdict::new(120, 100, Some(120)), Verdict::Held(120));
        assert_eq!(Verdict::new(121, 100, Some(120)), Verdict::Missed);
    }
}
