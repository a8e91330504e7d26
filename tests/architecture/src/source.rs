//! Reads the modules of a crate, without their tests.

use std::collections::BTreeMap;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Item, UseTree};

/// The names between the `::` of a path. The root of a crate has none.
pub type Names = Vec<String>;

#[derive(Default)]
pub struct Module {
    /// What each name that a `use` binds stands for.
    pub imports: BTreeMap<String, Names>,
    /// Every path and lone name in its code, and in the `use` items that are not re-exports.
    pub paths: Vec<Names>,
    /// The string literals in its code, with their quotes.
    pub strings: Vec<String>,
}

pub struct Crate {
    pub folder: &'static str,
    pub modules: BTreeMap<Names, Module>,
}

impl Crate {
    /// `folder` is the path from the project's root to the crate's `src`.
    pub fn read(folder: &'static str) -> Self {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder).join("src");
        Crate::new(folder, &|names| {
            let path = source.join(names.join("/"));
            let in_folder = ["mod.rs", "lib.rs", "main.rs"].map(|file| path.join(file));
            let mut files = in_folder.into_iter().chain([path.with_extension("rs")]);
            files.find_map(|file| std::fs::read_to_string(file).ok()).unwrap()
        })
    }

    /// A crate in one text, whose modules are written inline.
    pub fn sample(folder: &'static str, text: &str) -> Self {
        Crate::new(folder, &|_| text.to_owned())
    }

    fn new(folder: &'static str, text_of: &dyn Fn(&[String]) -> String) -> Self {
        let mut modules = BTreeMap::new();
        let mut pending: Vec<(Names, Option<Vec<Item>>)> = vec![(Vec::new(), None)];
        while let Some((names, inline)) = pending.pop() {
            let items = inline.unwrap_or_else(|| syn::parse_file(&text_of(&names)).unwrap().items);
            let mut module = Module::default();
            for item in items.into_iter().filter(|item| !is_for_tests(item)) {
                match item {
                    Item::Mod(child) => {
                        let child_names = [&names[..], &[child.ident.to_string()]].concat();
                        pending.push((child_names, child.content.map(|(_, items)| items)));
                    }
                    Item::Use(import) => {
                        let is_own = matches!(import.vis, syn::Visibility::Inherited);
                        module.import(Vec::new(), &import.tree, is_own);
                    }
                    code => module.scan(code.into_token_stream()),
                }
            }
            modules.insert(names, module);
        }
        Crate { folder, modules }
    }

    /// The module in which `path` is defined, past any re-exports. `None` for another crate's.
    pub fn home(&self, from: &[String], path: &[String]) -> Option<Names> {
        let mut at = from.to_vec();
        for (place, name) in path.iter().enumerate() {
            let child = [&at[..], std::slice::from_ref(name)].concat();
            let is_last = place + 1 == path.len();
            let import = self.modules[&at].imports.get(name);
            match name.as_str() {
                "crate" => at.clear(),
                "super" => _ = at.pop(),
                "self" => {}
                // At the end of a path, a function may have the name of the module that it is from.
                _ if self.modules.contains_key(&child) && !(is_last && import.is_some()) => {
                    at = child
                }
                _ => {
                    return match import {
                        Some(full) if full[0] == *name && !self.modules.contains_key(&child) => {
                            None
                        }
                        Some(full) => self.home(&at, &[&full[..], &path[place + 1..]].concat()),
                        None => (place > 0).then_some(at),
                    };
                }
            }
        }
        Some(at)
    }

    pub fn label(&self, names: &[String]) -> String {
        format!("{}/src/{}", self.folder, names.join("/"))
    }
}

fn is_for_tests(item: &Item) -> bool {
    item.to_token_stream().to_string().starts_with("# [cfg (test)]")
}

impl Module {
    fn import(&mut self, mut path: Names, tree: &UseTree, is_own: bool) {
        let (name, bound) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.import(path, &step.tree, is_own);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.import(path.clone(), tree, is_own));
            }
            UseTree::Glob(_) => return self.paths.push(path),
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(leaf.rename.to_string())),
        };
        if name != "self" {
            path.push(name.to_string());
        }
        // The path of a module alone says nothing yet. Each use of it in the code does.
        if is_own && name != "self" {
            self.paths.push(path.clone());
        }
        self.imports.insert(bound.unwrap_or_else(|| path[path.len() - 1].clone()), path);
    }

    /// It goes by tokens, so that it sees into macros too.
    fn scan(&mut self, tokens: TokenStream) {
        let mut colons = 0;
        let mut is_in_path = false;
        let mut is_attribute = false;
        for token in tokens {
            match &token {
                TokenTree::Ident(name) => match self.paths.last_mut() {
                    Some(path) if is_in_path && colons == 2 => path.push(name.to_string()),
                    _ => self.paths.push(vec![name.to_string()]),
                },
                TokenTree::Group(group) if !is_attribute => self.scan(group.stream()),
                TokenTree::Literal(literal) => self.strings.push(literal.to_string()),
                TokenTree::Group(_) | TokenTree::Punct(_) => {}
            }
            let is_sign = |sign| matches!(&token, TokenTree::Punct(it) if it.as_char() == sign);
            colons = if is_sign(':') { colons + 1 } else { 0 };
            is_in_path = matches!(token, TokenTree::Ident(_)) || is_in_path && is_sign(':');
            is_attribute = is_sign('#');
        }
    }
}
