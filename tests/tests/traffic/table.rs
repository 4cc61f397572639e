//! The page's tables, and a log in their words.

use crate::spy::Access;

const PAGE: &str = include_str!("../../../docs/testing.md");

/// The rows of the table under `heading`.
pub fn rows(heading: &str) -> Vec<&'static str> {
    let section = PAGE.lines().skip_while(|&line| line != heading);
    let table = section.skip_while(|&line| line != "|---|---|").skip(1);
    table.take_while(|line| line.starts_with('|')).collect()
}

/// The row for a `call` that made these accesses.
pub fn row(call: &str, mut accesses: &[Access]) -> String {
    let mut parts: Vec<String> = Vec::new();
    let mut last_kind = None;
    while let [access, ..] = accesses {
        let sweep = sweep(accesses);
        match (access, sweep.as_slice()) {
            (Access::Frame(kind, _), [first, .., last]) if sweep.len() >= 16 => {
                parts.push(format!("{kind} `{first:02X}` to `{last:02X}`"));
                (accesses, last_kind) = (&accesses[sweep.len()..], None);
                continue;
            }
            (Access::Frame(kind, [first, second]), _) => {
                if last_kind.replace(kind) != Some(kind) {
                    parts.push(kind.to_string());
                }
                *parts.last_mut().unwrap() += &format!(" `{first:02X} {second:02X}`");
            }
            (Access::Other(words), _) => {
                parts.push(words.clone());
                last_kind = None;
            }
        }
        accesses = &accesses[1..];
    }
    let words = if parts.is_empty() {
        "nothing".into()
    } else {
        parts.join(", ")
    };
    format!("| {call} | {words} |")
}

/// The first bytes of the leading frames, as far as they write the duties upwards or read downwards.
fn sweep(accesses: &[Access]) -> Vec<u8> {
    let (kind, expected) = match accesses.first() {
        Some(Access::Frame("read", _)) => ("read", Vec::from_iter((0x80..=0x91).rev())),
        _ => ("write", Vec::from_iter(0x02..=0x11)),
    };
    let is_next = |(access, first): &(&Access, u8)| matches!(access, Access::Frame(its_kind, bytes) if (*its_kind, bytes[0]) == (kind, *first));
    let pairs = accesses.iter().zip(expected).take_while(is_next);
    pairs.map(|(_, first)| first).collect()
}
