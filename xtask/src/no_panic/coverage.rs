//! Compares the `pub fn`s in the source with the functions that the check links.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};
use syn::{Attribute, ImplItem, Item, Signature, Type, Visibility};

use super::modules::{self, Flavour, Module};
use super::names::definition;
use crate::bench::emulator::Figure;
use crate::toolchain::root;

/// The value that is reported for a function whose future is polled.
const POLLED: usize = 1;

/// The `pub fn`s of `crates` that are not among `linked`, the reports of bench/src/probe.rs.
pub fn left_out(crates: &[&str], linked: &[Figure]) -> Result<Vec<String>> {
    let mut public = BTreeSet::new();
    for name in crates {
        let before = public.len();
        for module in modules::of_crate(name, &root().join(name).join("src"))? {
            scan(&module, &mut public)?;
        }
        ensure!(public.len() > before, "found no public function in {name}");
    }
    let linked = linked
        .iter()
        .map(|figure| entry(&definition(&figure.name), figure.value == POLLED))
        .collect();
    Ok(public.difference(&linked).cloned().collect())
}

/// Collects the public functions of `module`.
fn scan(module: &Module, public: &mut BTreeSet<String>) -> Result<()> {
    let is_public = |visibility: &Visibility| matches!(visibility, Visibility::Public(_));
    for item in &module.items {
        match item {
            Item::Fn(function) if is_public(&function.vis) => {
                let path = format!("{}::{}", module.path, function.sig.ident);
                let is_async = is_async(module, &function.attrs, &function.sig)?;
                public.insert(entry(&path, is_async));
            }
            Item::Impl(block) => {
                let Type::Path(owner) = &*block.self_ty else {
                    continue;
                };
                let owner = &owner.path.segments.last().context("an empty path")?.ident;
                for item in &block.items {
                    if let ImplItem::Fn(function) = item
                        && is_public(&function.vis)
                    {
                        let path = format!("{}::{owner}::{}", module.path, function.sig.ident);
                        let is_async = is_async(module, &block.attrs, &function.sig)?;
                        public.insert(entry(&path, is_async));
                    }
                }
            }
            _ => {}
        }
    }
    Ok(())
}

/// Whether a function is async once a `#[maybe_async]` among its item's `attributes` has acted.
fn is_async(module: &Module, attributes: &[Attribute], function: &Signature) -> Result<bool> {
    let is_maybe_async = |attribute: &Attribute| attribute.path().is_ident("maybe_async");
    let flavour = if attributes.iter().any(is_maybe_async) {
        let path = &module.path;
        (module.flavour).with_context(|| format!("{path} has no `flavour`"))?
    } else {
        Flavour::Async
    };
    Ok(function.asyncness.is_some() && flavour == Flavour::Async)
}

/// Only a polled future has its body linked, so an `async fn` counts under another name.
fn entry(path: &str, is_async: bool) -> String {
    format!("{}fn {path}", if is_async { "async " } else { "" })
}

#[cfg(test)]
mod tests {
    use super::*;

    const CALLED: usize = 0;

    /// Crate, blocking function and async function, for each way in which a file is included twice.
    const SHARED: [(&str, &str, &str); 3] = [
        (
            "m62295-ctl",
            "m62295_ctl::driver::M62295::power_up",
            "m62295_ctl::asynch::driver::M62295::power_up",
        ),
        (
            "bd9202",
            "bd9202::io::panel::calls::Panel::set_all",
            "bd9202::asynch::io::panel::calls::Panel::set_all",
        ),
        (
            "backlight-core",
            "backlight_core::supervisor::shell::Supervisor::poll",
            "backlight_core::supervisor::asynch::shell::Supervisor::poll",
        ),
    ];

    #[test]
    fn a_shared_function_is_needed_in_both_flavours_and_polled_if_async() -> Result<()> {
        for (name, blocking, asynch) in SHARED {
            let missing = |linked: &[(&str, usize)]| -> Result<[bool; 2]> {
                let figure = |&(name, value): &(&str, usize)| Figure {
                    name: format!("{name}<A, B<C>>"),
                    value,
                };
                let all = left_out(&[name], &linked.iter().map(figure).collect::<Vec<_>>())?;
                let both = [format!("fn {blocking}"), format!("async fn {asynch}")];
                Ok(both.map(|function| all.contains(&function)))
            };
            assert_eq!(missing(&[])?, [true, true]);
            assert_eq!(missing(&[(blocking, CALLED)])?, [false, true]);
            assert_eq!(missing(&[(asynch, POLLED)])?, [true, false]);
            assert_eq!(missing(&[(asynch, CALLED)])?, [true, true]);
            assert_eq!(
                missing(&[(blocking, CALLED), (asynch, POLLED)])?,
                [false, false]
            );
        }
        Ok(())
    }
}
