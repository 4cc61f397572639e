//! Walks a crate's modules as the compiler does, so a file that is included twice is met twice.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use syn::{Expr, ExprLit, Item, ItemMod, Lit, UseTree};

/// Hidden from users, and reached through the drivers.
const INTERNAL: &str = "internal";

/// What `#[maybe_async]` makes of the code in a module.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flavour {
    Blocking,
    Async,
}

pub struct Module {
    /// As `type_name` gives it.
    pub path: String,
    /// From the nearest `use … as flavour`, here or further out.
    pub flavour: Option<Flavour>,
    pub items: Vec<Item>,
    /// Where the files of its submodules are.
    folder: PathBuf,
    /// What the `#[path]` of a submodule is relative to.
    base: PathBuf,
}

/// Every module of the crate `name` in `folder`, but for the internal ones.
pub fn of_crate(name: &str, folder: &Path) -> Result<Vec<Module>> {
    let items = read(&folder.join("lib.rs"))?;
    let mut pending = vec![Module {
        path: name.replace('-', "_"),
        flavour: flavour(&items),
        items,
        folder: folder.to_owned(),
        base: folder.to_owned(),
    }];
    let mut modules = Vec::new();
    while let Some(module) = pending.pop() {
        for item in &module.items {
            if let Item::Mod(child) = item
                && child.ident != INTERNAL
            {
                pending.push(module.child(child)?);
            }
        }
        modules.push(module);
    }
    Ok(modules)
}

impl Module {
    fn child(&self, child: &ItemMod) -> Result<Self> {
        let named = self.folder.join(child.ident.to_string());
        let given = path_attribute(child)?.map(|path| self.base.join(path));
        let parent = |file: &Path| file.parent().map(Path::to_owned).context("no folder");
        let (items, folder, base) = match (&child.content, given) {
            (Some((_, items)), given) => {
                let folder = given.unwrap_or(named);
                (items.clone(), folder.clone(), folder)
            }
            (None, Some(file)) => (read(&file)?, parent(&file)?, parent(&file)?),
            (None, None) => {
                let file = Some(named.with_extension("rs")).filter(|file| file.exists());
                let file = file.unwrap_or_else(|| named.join("mod.rs"));
                (read(&file)?, named, parent(&file)?)
            }
        };
        Ok(Self {
            path: format!("{}::{}", self.path, child.ident),
            flavour: flavour(&items).or(self.flavour),
            items,
            folder,
            base,
        })
    }
}

fn read(path: &Path) -> Result<Vec<Item>> {
    let source =
        fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(syn::parse_file(&source)?.items)
}

fn path_attribute(module: &ItemMod) -> Result<Option<String>> {
    let mut attributes = module.attrs.iter();
    let Some(attribute) = attributes.find(|attribute| attribute.path().is_ident("path")) else {
        return Ok(None);
    };
    match &attribute.meta.require_name_value()?.value {
        Expr::Lit(ExprLit {
            lit: Lit::Str(path),
            ..
        }) => Ok(Some(path.value())),
        _ => bail!("the path of `{}` is not a string", module.ident),
    }
}

fn flavour(items: &[Item]) -> Option<Flavour> {
    fn named_in(tree: &UseTree) -> Option<Flavour> {
        match tree {
            UseTree::Path(path) => named_in(&path.tree),
            UseTree::Group(group) => group.items.iter().find_map(named_in),
            UseTree::Rename(name) if name.rename != "flavour" => None,
            UseTree::Rename(name) if name.ident == "blocking" => Some(Flavour::Blocking),
            UseTree::Rename(name) if name.ident == "asynch" => Some(Flavour::Async),
            _ => None,
        }
    }
    items.iter().find_map(|item| match item {
        Item::Use(import) => named_in(&import.tree),
        _ => None,
    })
}
