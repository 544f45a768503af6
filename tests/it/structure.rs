//! The shape of the library: imports point down, no modules import each other in a circle, and a type's name is its own.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};

/// From the bottom up. A module imports only from the layers before its own.
const LAYERS: &[&[&str]] = &[
    &["base"],
    &["arith"],
    &["linalg"],
    &["model", "control"],
    &["certificate"],
    &["oracle"],
    &["simplex", "geometric"],
    &["solver", "conic", "adapters", "formats"],
    &["search"],
    &["capi"],
];
/// The layer whose modules may import one another, though in no circle.
const OPEN_LAYER: &str = "solver";
/// All that the checker may import.
const CHECKER_IMPORTS: &[&str] = &["base", "arith", "model"];
/// Public names that were released in more than one module, with those modules.
const RELEASED_TWICE: &[(&str, &[&str])] = &[("Answer", &["adapters::standard_form", "conic::answer"])];

/// The names of a path, without `crate`.
type Names = Vec<String>;

/// What one module's file says, its tests left out.
#[derive(Default)]
struct Module {
    /// Every path as it is written, with lists in braces spread out.
    paths: Vec<Names>,
    /// The names that `use` brings in, with their paths as written.
    imports: BTreeMap<String, Names>,
    types: Vec<String>,
}

fn word(token: Option<&TokenTree>) -> String {
    token.filter(|token| !matches!(token, TokenTree::Group(_))).map(ToString::to_string).unwrap_or_default()
}

/// The paths that start at `tokens[*at]`, each with the name that it would be imported under.
fn read_paths(tokens: &[TokenTree], at: &mut usize, mut path: Names) -> Vec<(String, Names)> {
    loop {
        match tokens.get(*at) {
            Some(TokenTree::Ident(name)) => path.push(name.to_string()),
            Some(TokenTree::Group(list)) => {
                let list: Vec<_> = list.stream().into_iter().collect();
                let items = list.split(|token| word(Some(token)) == ",").filter(|item| !item.is_empty());
                *at += 1;
                return items.flat_map(|item| read_paths(item, &mut 0, path.clone())).collect();
            }
            _ => break,
        }
        *at += 1;
        if word(tokens.get(*at)) != ":" || word(tokens.get(*at + 1)) != ":" {
            break;
        }
        *at += 2;
    }
    let alias = (word(tokens.get(*at)) == "as").then(|| word(tokens.get(*at + 1)));
    vec![(alias.or(path.last().cloned()).unwrap_or_default(), path)]
}

impl Module {
    fn read(&mut self, stream: TokenStream, is_top: bool) {
        let (tokens, mut at): (Vec<_>, _) = (stream.into_iter().collect(), 0);
        while let Some(token) = tokens.get(at) {
            let next = word(tokens.get(at + 1));
            match (token, &word(Some(token))[..]) {
                (_, "mod") if next == "tests" => at += 2,
                // The group of a visibility names a module, but imports nothing.
                (_, "pub") if matches!(tokens.get(at + 1), Some(TokenTree::Group(_))) => at += 1,
                (_, kind @ ("struct" | "enum" | "trait" | "union" | "type"))
                    if next.starts_with(char::is_uppercase) && (is_top || kind != "type") =>
                {
                    self.types.push(next);
                }
                (TokenTree::Group(group), _) => self.read(group.stream(), false),
                (TokenTree::Ident(_), _) if next == ":" && word(tokens.get(at + 2)) == ":" => {
                    let is_import = at > 0 && word(tokens.get(at - 1)) == "use";
                    let paths = read_paths(&tokens, &mut at, Vec::new());
                    self.paths.extend(paths.iter().map(|entry| entry.1.clone()));
                    self.imports.extend(paths.into_iter().filter(|_| is_import));
                    continue;
                }
                _ => {}
            }
            at += 1;
        }
    }
}

#[derive(Default)]
struct Library(BTreeMap<Names, Module>);

impl Library {
    fn ours() -> Self {
        let mut library = Self::default();
        library.add_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[]);
        assert!(library.0.len() > 100);
        library
    }

    fn add(&mut self, module: Names, text: &str) {
        self.0.entry(module).or_default().read(text.parse().unwrap(), true);
    }

    fn add_folder(&mut self, folder: &Path, module: &[String]) {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let stem = path.file_stem().unwrap().to_str().unwrap();
            let child = [module, &[stem.to_owned()]].concat();
            match stem {
                "bin" | "tests" => {}
                _ if path.is_dir() => self.add_folder(&path, &child),
                "mod" | "lib" => self.add(module.to_vec(), &std::fs::read_to_string(&path).unwrap()),
                _ => self.add(child, &std::fs::read_to_string(&path).unwrap()),
            }
        }
    }

    /// The module that defines what `path` names when it is written in `from`, through any re-exports.
    fn home(&self, from: &Names, path: &[String]) -> Names {
        let mut module = from.clone();
        for (place, name) in path.iter().enumerate() {
            let child = [&module[..], std::slice::from_ref(name)].concat();
            match &name[..] {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => module = child,
                _ => match self.0[&module].imports.get(name).filter(|import| import[0] != *name) {
                    Some(import) => return self.home(&module, &[import, &path[place + 1..]].concat()),
                    None => break,
                },
            }
        }
        module
    }

    /// The pairs of siblings of which the first, or a module inside it, imports from the second.
    fn imports_among_siblings(&self) -> BTreeSet<(Names, Names)> {
        let pair = |from: &Names, to: Names| {
            let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
            Some((from.get(..=shared)?.to_vec(), to.get(..=shared)?.to_vec()))
        };
        let paths = self.0.iter().flat_map(|(from, module)| module.paths.iter().map(move |path| (from, path)));
        paths.filter_map(|(from, path)| pair(from, self.home(from, path))).collect()
    }

    /// The imports that lie on a circle, or between two.
    fn circles(&self) -> Vec<String> {
        let mut left = self.imports_among_siblings();
        loop {
            let (sources, targets): (BTreeSet<_>, BTreeSet<_>) = left.iter().cloned().unzip();
            let before = left.len();
            left.retain(|(from, to)| targets.contains(from) && sources.contains(to));
            if left.len() == before {
                return left.iter().map(|(from, to)| format!("{} -> {}", from.join("::"), to.join("::"))).collect();
            }
        }
    }

    fn imports_against_the_layers(&self) -> Vec<String> {
        let layer = |name: &str| {
            LAYERS.iter().position(|layer| layer.contains(&name)).unwrap_or_else(|| panic!("{name} is in no layer"))
        };
        let is_allowed = |from: &str, to: &str| match from {
            "certificate" => CHECKER_IMPORTS.contains(&to),
            _ => layer(to) < layer(from) || [layer(from), layer(to)] == [layer(OPEN_LAYER); 2],
        };
        let against = |(from, to): &(Names, Names)| from.len() == 1 && !is_allowed(&from[0], &to[0]);
        let imports = self.imports_among_siblings().into_iter();
        imports.filter(against).map(|(from, to)| format!("{} -> {}", from[0], to[0])).collect()
    }

    fn shared_names(&self) -> Vec<(&str, Vec<String>)> {
        let mut homes = BTreeMap::<&str, Vec<String>>::new();
        for (path, module) in &self.0 {
            module.types.iter().for_each(|name| homes.entry(name).or_default().push(path.join("::")));
        }
        homes.into_iter().filter(|(_, homes)| homes.len() > 1).collect()
    }
}

#[test]
fn imports_point_down_the_layers() {
    assert_eq!(Library::ours().imports_against_the_layers(), [""; 0]);
}

#[test]
fn no_siblings_import_each_other_in_a_circle() {
    assert_eq!(Library::ours().circles(), [""; 0]);
}

#[test]
fn no_two_types_share_a_name_unless_both_were_released() {
    assert_eq!(format!("{:?}", Library::ours().shared_names()), format!("{RELEASED_TWICE:?}"));
}

#[test]
fn each_fault_is_seen_through_lists_aliases_and_re_exports() {
    let mut library = Library::default();
    for (module, text) in [
        ("", "pub use oracle::Query;"),
        ("model", "fn ask(query: crate::Query) {} impl Add for Row { type Output = Row; }"),
        ("oracle", "pub use query::{Inner as Query};"),
        ("oracle::cuts", "use super::{Query, pool}; pub struct Cuts; type Output = u8; mod tests { struct Inner; }"),
        ("oracle::pool", "// use super::cuts::Cuts;\n pub(in crate::oracle::cuts) enum Cuts {}"),
        ("oracle::query", "pub struct Inner(super::cuts::Cuts);"),
    ] {
        library.add(module.split_terminator("::").map(String::from).collect(), text);
    }
    assert_eq!(library.imports_against_the_layers(), ["model -> oracle"]);
    assert_eq!(library.circles(), ["oracle::cuts -> oracle::query", "oracle::query -> oracle::cuts"]);
    assert_eq!(library.shared_names(), [("Cuts", vec!["oracle::cuts".into(), "oracle::pool".into()])]);
}
