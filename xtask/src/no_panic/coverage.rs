//! Compares the `pub fn`s in the source with the functions that the check links.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use syn::{ImplItem, Item, Type, Visibility};

use super::names::definition;
use crate::bench::emulator::Figure;
use crate::toolchain::root;

/// The value that is reported for a function whose future is polled.
const POLLED: usize = 1;

/// Hidden from users, and reached through the drivers.
const INTERNAL: &str = "internal";

/// The `pub fn`s of `crates` that are not among `linked`, the reports of bench/src/probe.rs.
pub fn left_out(crates: &[&str], linked: &[Figure]) -> Result<Vec<String>> {
    let mut public = BTreeSet::new();
    for name in crates {
        let (folder, before) = (root().join(name).join("src"), public.len());
        scan(
            &read(&folder.join("lib.rs"))?,
            &name.replace('-', "_"),
            &folder,
            &mut public,
        )?;
        ensure!(public.len() > before, "found no public function in {name}");
    }
    let linked = linked
        .iter()
        .map(|figure| entry(&definition(&figure.name), figure.value == POLLED))
        .collect();
    Ok(public.difference(&linked).cloned().collect())
}

fn read(path: &Path) -> Result<Vec<Item>> {
    let source =
        fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(syn::parse_file(&source)?.items)
}

/// Collects the public functions of `module`, whose submodules are in `folder`.
fn scan(items: &[Item], module: &str, folder: &Path, public: &mut BTreeSet<String>) -> Result<()> {
    let is_public = |visibility: &Visibility| matches!(visibility, Visibility::Public(_));
    for item in items {
        match item {
            Item::Fn(function) if is_public(&function.vis) => {
                let path = format!("{module}::{}", function.sig.ident);
                public.insert(entry(&path, function.sig.asyncness.is_some()));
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
                        let path = format!("{module}::{owner}::{}", function.sig.ident);
                        public.insert(entry(&path, function.sig.asyncness.is_some()));
                    }
                }
            }
            Item::Mod(child) if child.ident != INTERNAL => {
                let folder = folder.join(child.ident.to_string());
                let file = folder.with_extension("rs");
                let items = match &child.content {
                    Some((_, items)) => items,
                    None if file.exists() => &read(&file)?,
                    None => &read(&folder.join("mod.rs"))?,
                };
                scan(
                    items,
                    &format!("{module}::{}", child.ident),
                    &folder,
                    public,
                )?;
            }
            _ => {}
        }
    }
    Ok(())
}

/// Only a polled future has its body linked, so an `async fn` counts under another name.
fn entry(path: &str, is_async: bool) -> String {
    format!("{}fn {path}", if is_async { "async " } else { "" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_async_function_is_left_out_until_it_is_polled() -> Result<()> {
        let function = "async fn m62295_ctl::asynch::M62295::power_up".to_owned();
        let is_left_out = |name: &str, value| {
            let name = format!("m62295_ctl::{name}::M62295<A, B<C>>::power_up");
            left_out(&["m62295-ctl"], &[Figure { name, value }]).map(|all| all.contains(&function))
        };
        assert!(is_left_out("driver", POLLED)?);
        assert!(is_left_out("asynch", 0)?);
        assert!(!is_left_out("asynch", POLLED)?);
        Ok(())
    }
}
