//! Follows the calls of a linked program back from its panic handler.

use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;

use addr2line::Loader;
use anyhow::{Context, Result, anyhow};

use super::names::without_generics;
use crate::bench::elf::{Elf, Function};
use crate::toolchain::root;

const HANDLER: &str = "rust_begin_unwind";

/// The compiler puts this into every `async fn`, for an executor that polls a finished future.
const RESUMED: &str = "core::panicking::panic_const::panic_const_async_fn_resumed";

/// A call that can end in the panic handler.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct PanicPath {
    /// Where the call is, innermost function first.
    places: Vec<Place>,
    callee: String,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    function: String,
    source: String,
    is_ours: bool,
}

impl PanicPath {
    pub fn is_in(&self, function: &str) -> bool {
        let mut places = self.places.iter();
        places.any(|place| place.function.contains(function))
    }
}

impl fmt::Display for PanicPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} can be reached", self.callee)?;
        for place in &self.places {
            writeln!(f, "    from {} at {}", place.function, place.source)?;
        }
        Ok(())
    }
}

/// Goes from the handler to its callers, and on to theirs, until it meets code of this checkout.
/// A library function whose address is taken ends a path too.
pub fn find(elf: &Elf) -> Result<Vec<PanicPath>> {
    let functions = elf.functions()?;
    let (calls, pointers): (Vec<_>, Vec<_>) = elf
        .references()?
        .into_iter()
        .partition(|reference| reference.is_call);
    let sources = Loader::new(&elf.path).map_err(|error| anyhow!("{error}"))?;

    let mut found = BTreeSet::new();
    let mut seen = BTreeSet::new();
    let mut pending: Vec<&Function> = functions
        .iter()
        .filter(|function| function.name.ends_with(HANDLER))
        .collect();
    while let Some(callee) = pending.pop() {
        if callee.name == RESUMED || !seen.insert(callee.addresses.start) {
            continue;
        }
        let path = |places| PanicPath {
            places,
            callee: callee.name.clone(),
        };
        let mut callers = calls
            .iter()
            .filter(|call| call.to == callee.addresses.start)
            .peekable();
        if callers.peek().is_none() {
            found.insert(path(Vec::new()));
        }
        for call in callers {
            let mut places = places(&sources, call.from)?;
            if let Some(last) = places.iter().position(|place| place.is_ours) {
                places.truncate(last + 1);
                found.insert(path(places));
            } else {
                let caller = functions.iter().find(|f| f.addresses.contains(&call.from));
                let caller = caller.context("a call lies outside every function")?;
                if pointers
                    .iter()
                    .any(|pointer| pointer.to == caller.addresses.start)
                {
                    places.truncate(1);
                    places.push(Place {
                        function: caller.name.clone(),
                        source: "a call through a pointer".to_owned(),
                        is_ours: false,
                    });
                    found.insert(path(places));
                } else {
                    pending.push(caller);
                }
            }
        }
    }
    Ok(found.into_iter().collect())
}

/// The function at `address`, and those that it was inlined into.
fn places(sources: &Loader, address: u64) -> Result<Vec<Place>> {
    let root = root();
    let mut frames = sources
        .find_frames(address)
        .map_err(|error| anyhow!("{error}"))?;
    let mut places = Vec::new();
    while let Some(frame) = frames.next()? {
        let location = frame.location.as_ref();
        let file = Path::new(location.and_then(|at| at.file).unwrap_or("an unknown file"));
        let ours = file.strip_prefix(&root).ok();
        let line = location
            .and_then(|at| at.line)
            .map(|line| format!(":{line}"));
        places.push(Place {
            function: match &frame.function {
                Some(name) => without_generics(&name.demangle()?),
                None => "an unknown function".to_owned(),
            },
            source: format!(
                "{}{}",
                ours.unwrap_or(file).display(),
                line.unwrap_or_default()
            ),
            is_ours: ours.is_some(),
        });
    }
    Ok(places)
}
