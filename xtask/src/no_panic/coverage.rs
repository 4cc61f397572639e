//! Compares the `pub fn`s in the source with the functions that the check links.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use syn::{ImplItem, Item, Type, Visibility};

use crate::toolchain::root;

/// Hidden from users, and reached through the drivers.
const INTERNAL: &str = "internal";

/// The `pub fn`s of `crates` that are not among `linked`, which are `type_name`s.
pub fn left_out<'a>(crates: &[&str], linked: impl Iterator<Item = &'a str>) -> Result<Vec<String>> {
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
    let linked = linked.map(plain).collect();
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
                public.insert(format!("{module}::{}", function.sig.ident));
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
                        public.insert(format!("{module}::{owner}::{}", function.sig.ident));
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

/// A `type_name` as `scan` writes it: no generics, and `<impl a::B>` as `B`.
fn plain(type_name: &str) -> String {
    let (module, rest) = type_name.split_once("<impl ").unwrap_or(("", type_name));
    let mut depth = 0_usize;
    let mut name = String::new();
    for character in rest.replace("->", "").chars() {
        match character {
            '<' => depth += 1,
            '>' => depth = depth.saturating_sub(1),
            _ if depth == 0 => name.push(character),
            _ => {}
        }
    }
    match name.rsplit("::").collect::<Vec<_>>()[..] {
        [function, owner, ..] if !module.is_empty() => format!("{module}{owner}::{function}"),
        _ => name,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_function_is_left_out_until_it_is_linked() -> Result<()> {
        let function = "m62295_ctl::driver::M62295::power_up".to_owned();
        let left_out = |linked| left_out(&["m62295-ctl"], [linked].into_iter());
        assert!(left_out("m62295_ctl::asynch::M62295<A, B<C>>::power_up")?.contains(&function));
        assert!(!left_out("m62295_ctl::driver::M62295<A, B<C>>::power_up")?.contains(&function));
        Ok(())
    }
}
