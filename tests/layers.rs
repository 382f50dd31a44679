//! The source keeps to the layers of `docs/architecture.md`, and no folder's files form a circle.
//! Tests may use whatever they like.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use syn::visit::{self, Visit};

/// The names that lead from the crate's root to a module or an item.
type Names = Vec<String>;

/// Every module, with the paths that its code mentions.
type Modules = BTreeMap<Names, Vec<Names>>;

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[derive(Default)]
struct Mentions {
    paths: Vec<Names>,
    children: Vec<String>,
}

impl Mentions {
    fn add_tree(&mut self, mut prefix: Names, tree: &syn::UseTree) {
        match tree {
            syn::UseTree::Path(path) => {
                prefix.push(path.ident.to_string());
                self.add_tree(prefix, &path.tree);
            }
            syn::UseTree::Group(group) => {
                for item in &group.items {
                    self.add_tree(prefix.clone(), item);
                }
            }
            syn::UseTree::Name(syn::UseName { ident })
            | syn::UseTree::Rename(syn::UseRename { ident, .. }) => {
                prefix.push(ident.to_string());
                self.paths.push(prefix);
            }
            syn::UseTree::Glob(_) => self.paths.push(prefix),
        }
    }
}

impl Visit<'_> for Mentions {
    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        let is_for_tests = module.attrs.iter().any(|attribute| {
            attribute.path().is_ident("cfg")
                && attribute
                    .parse_args::<syn::Ident>()
                    .is_ok_and(|name| name == "test")
        });
        if !is_for_tests {
            self.children.push(module.ident.to_string());
        }
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_tree(Vec::new(), &item.tree);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.paths.push(
                path.segments
                    .iter()
                    .map(|segment| segment.ident.to_string())
                    .collect(),
            );
        }
        visit::visit_path(self, path);
    }
}

fn read_module(name: Names, source_of: &dyn Fn(&Names) -> String, modules: &mut Modules) {
    let mut mentions = Mentions::default();
    mentions.visit_file(&syn::parse_file(&source_of(&name)).unwrap());
    for child in mentions.children {
        read_module([&name[..], &[child]].concat(), source_of, modules);
    }
    modules.insert(name, mentions.paths);
}

fn the_source() -> Modules {
    let source_of = |name: &Names| {
        let path = in_project("src").join(name.join("/"));
        let candidates = [
            path.with_extension("rs"),
            path.join("mod.rs"),
            path.join("lib.rs"),
        ];
        candidates
            .iter()
            .find_map(|file| fs::read_to_string(file).ok())
            .unwrap()
    };
    let mut modules = Modules::new();
    read_module(Vec::new(), &source_of, &mut modules);
    modules
}

/// The module that a path leads into. A path into another crate stays where it started.
fn resolve(modules: &Modules, from: &Names, path: &Names) -> Names {
    let mut target = from.clone();
    for name in path {
        match name.as_str() {
            "crate" => target.clear(),
            "super" => drop(target.pop()),
            "self" => {}
            _ if modules.contains_key(&[&target[..], std::slice::from_ref(name)].concat()) => {
                target.push(name.clone())
            }
            _ => break,
        }
    }
    target
}

/// For each folder, which of its files and folders uses which other.
fn uses_by_folder(modules: &Modules) -> BTreeMap<Names, BTreeSet<(String, String)>> {
    let mut folders = BTreeMap::<_, BTreeSet<_>>::new();
    for (from, paths) in modules {
        for to in paths
            .iter()
            .map(|path| resolve(modules, from, path))
            .filter(|to| to != from)
        {
            let shared = from
                .iter()
                .zip(&to)
                .take_while(|(own, other)| own == other)
                .count();
            let member = |module: &Names| module.get(shared).cloned().unwrap_or("mod.rs".into());
            folders
                .entry(from[..shared].to_vec())
                .or_default()
                .insert((member(from), member(&to)));
        }
    }
    folders
}

/// What is left once everything that can be put in an order is taken away.
fn circles(modules: &Modules) -> Vec<String> {
    let mut found = Vec::new();
    for (folder, mut uses) in uses_by_folder(modules) {
        loop {
            let before = uses.clone();
            uses.retain(|(user, used)| {
                before.iter().any(|(other, _)| other == used)
                    && before.iter().any(|(_, other)| other == user)
            });
            if uses == before {
                break;
            }
        }
        found.extend(
            uses.iter()
                .map(|(user, used)| format!("{}: {user} uses {used}", folder.join("/"))),
        );
    }
    found
}

/// The first column of the first table on the architecture page.
fn documented_layers() -> Vec<String> {
    let page = fs::read_to_string(in_project("docs/architecture.md")).unwrap();
    let rows = page
        .lines()
        .skip_while(|line| !line.starts_with('|'))
        .take_while(|line| line.starts_with('|'));
    let names = rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2));
    names
        .map(|name| name.trim_end_matches(".rs").to_owned())
        .collect()
}

fn against_the_order(modules: &Modules, layers: &[String]) -> Vec<String> {
    let rank = |part: &String| layers.iter().position(|layer| layer == part);
    let uses = uses_by_folder(modules)
        .remove(&Vec::new())
        .unwrap_or_default();
    let wrong = uses
        .iter()
        .filter(|(user, used)| user != "mod.rs" && rank(used) >= rank(user));
    wrong
        .map(|(user, used)| format!("{user} uses {used}"))
        .collect()
}

#[test]
fn each_part_is_on_the_architecture_page_and_uses_only_those_above_it() {
    let (modules, layers) = (the_source(), documented_layers());
    let parts: BTreeSet<_> = modules.keys().filter_map(|name| name.first()).collect();
    assert_eq!(parts, layers.iter().collect());
    assert_eq!(against_the_order(&modules, &layers), Vec::<String>::new());
}

#[test]
fn no_folder_has_a_circle() {
    assert_eq!(circles(&the_source()), Vec::<String>::new());
}

#[test]
fn only_the_command_line_uses_clap() {
    let modules = the_source();
    let users = modules
        .iter()
        .filter(|(_, paths)| paths.iter().any(|path| path[0].starts_with("clap")));
    let parts: BTreeSet<&str> = users.map(|(name, _)| name[0].as_str()).collect();
    assert_eq!(parts, BTreeSet::from(["cli"]));
}

#[test]
fn a_circle_and_an_upward_import_are_found() {
    let source_of = |name: &Names| {
        String::from(match name.join("/").as_str() {
            "" => "mod low; mod high;",
            "low" => "fn f() { crate::high::g() }",
            "high" => "mod a; mod b; mod c;",
            "high/a" => "use super::{b::B, c::C};",
            "high/b" => "struct B(super::a::A);",
            _ => "",
        })
    };
    let mut modules = Modules::new();
    read_module(Vec::new(), &source_of, &mut modules);
    assert_eq!(circles(&modules), ["high: a uses b", "high: b uses a"]);
    assert_eq!(
        against_the_order(&modules, &["low".into(), "high".into()]),
        ["low uses high"]
    );
}

fn manifests_in(folder: &Path) -> usize {
    let mut count = 0;
    for entry in fs::read_dir(folder).unwrap().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        if entry.path().is_dir() && !name.starts_with('.') && name != "target" {
            count += manifests_in(&entry.path());
        }
        count += usize::from(name == "Cargo.toml");
    }
    count
}

/// It searches as `cargo install --git` does, which refuses to choose between packages.
#[test]
fn an_install_from_git_finds_one_package() {
    assert_eq!(manifests_in(&in_project("")), 1);
}
