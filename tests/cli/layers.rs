//! The source keeps to the layers in the manual, and no files import each other in a circle.

use crate::support::*;
use std::collections::{BTreeMap, BTreeSet};

type ModulePath = Vec<String>;

/// Each module's code, without comments.
struct Tree(BTreeMap<ModulePath, String>);

/// Every path of two or more names in `code`, with braces such as `a::{b, c}` multiplied out.
fn paths_in(code: &str) -> Vec<ModulePath> {
    let spaced = code.replace("::{", " @open ").replace("::", " @in ").replace('}', " @close ");
    let words = spaced.split(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '@')).filter(|word| !word.is_empty());
    let (mut paths, mut prefixes, mut continues) = (Vec::<ModulePath>::new(), Vec::<ModulePath>::new(), false);
    for word in words {
        match word {
            "@in" => continues = true,
            "@open" => prefixes.extend(paths.pop()),
            "@close" => drop(prefixes.pop()),
            _ if std::mem::take(&mut continues) => paths.last_mut().unwrap().push(word.into()),
            _ => paths.push(prefixes.last().into_iter().flatten().cloned().chain([word.into()]).collect()),
        }
    }
    paths.into_iter().filter(|path| path.len() > 1).collect()
}

impl Tree {
    fn read() -> Self {
        let module = |path: std::path::PathBuf| {
            let name = path.strip_prefix(repository("src")).unwrap().with_extension("");
            let parts = name.iter().map(|part| part.to_string_lossy().into_owned()).filter(|part| part != "mod");
            let text = read(&path);
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            (parts.collect(), code.collect::<Vec<_>>().join("\n"))
        };
        let is_layer = |(path, _): &(ModulePath, String)| {
            !path.iter().any(|part| part.starts_with("test")) && !["lib", "main"].contains(&path[0].as_str())
        };
        Self(files_under(&repository("src"), "rs").into_iter().map(module).filter(is_layer).collect())
    }

    /// The file that defines what `path` names in `module`, through any `pub use`.
    fn resolve(&self, module: &[String], path: &[String]) -> Option<ModulePath> {
        let child = [module, &path[..1]].concat();
        let (inner, rest) = match path[0].as_str() {
            "crate" => (Vec::new(), &path[1..]),
            "super" => (module[..module.len() - 1].to_vec(), &path[1..]),
            _ if self.0.contains_key(&child) => (child, &path[1..]),
            _ => return None,
        };
        let Some(name) = rest.first() else { return Some(inner) };
        let reexported = || {
            let statements = self.0.get(&inner)?.split(';').filter(|statement| statement.contains("pub use "));
            self.resolve(&inner, &statements.flat_map(paths_in).find(|path| path.last() == Some(name))?)
        };
        self.resolve(&inner, rest).or_else(reexported).or(Some(inner))
    }

    fn imports(&self, module: &ModulePath) -> BTreeSet<ModulePath> {
        paths_in(&self.0[module]).iter().filter_map(|path| self.resolve(module, path)).collect()
    }
}

#[test]
fn modules_import_only_from_the_layers_above_them() {
    let (tree, page) = (Tree::read(), read(repository("docs/architecture.md")));
    let layers: Vec<_> =
        page.lines().filter_map(|line| line.strip_prefix("| `src/")?.split(['`', '.']).next()).collect();
    for module in tree.0.keys() {
        let allowed = &layers[..=layers.iter().position(|layer| *layer == module[0]).unwrap()];
        for used in tree.imports(module) {
            assert!(used.first().is_some_and(|layer| allowed.contains(&layer.as_str())), "{module:?} uses {used:?}");
        }
    }
}

/// The files that are in a circle, or that import one which is. A file may use what its own `mod.rs` defines.
fn tangled(tree: &Tree) -> Vec<String> {
    let outward =
        |module: &ModulePath| tree.imports(module).into_iter().filter(|used| !module.starts_with(used)).collect();
    let mut left: BTreeMap<_, Vec<_>> = tree.0.keys().map(|module| (module.clone(), outward(module))).collect();
    while let Some(free) = left.iter().find(|(_, imports)| imports.iter().all(|used| !left.contains_key(used))) {
        left.remove(&free.0.clone());
    }
    left.keys().map(|module| module.join("/")).collect()
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    assert_eq!(tangled(&Tree::read()), [""; 0]);
}

#[test]
fn a_circle_is_seen_through_a_reexport() {
    let files =
        [("a", "pub use c::{One, Two};"), ("a/b", "use super::{Two};"), ("a/c", "crate::a::b::run()"), ("d", "")];
    let tree = Tree(files.map(|(name, code)| (name.split('/').map(String::from).collect(), code.into())).into());
    assert_eq!(tangled(&tree), ["a", "a/b", "a/c"]);
}
