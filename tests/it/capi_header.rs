//! The C header: that it is what cbindgen generates, and what is generated from it in turn.
//!
//! `UPDATE_GENERATED=1 cargo test --release --test it capi_header` rewrites the header and the C reference.

use std::fmt::Write;
use std::path::Path;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn read(path: &str) -> String {
    std::fs::read_to_string(root().join(path)).unwrap_or_default()
}

/// A declaration with its comment.
pub struct Item {
    pub name: String,
    pub doc: String,
    pub code: String,
}

struct Parameter<'a> {
    /// Such as `const olp_solver *`.
    c_type: &'a str,
    name: &'a str,
}

/// Splits `type name`.
fn parameter(text: &str) -> Parameter<'_> {
    let (c_type, name) = text.split_at(text.rfind([' ', '*']).unwrap() + 1);
    Parameter { c_type: c_type.trim(), name }
}

impl Item {
    fn is_function(&self) -> bool {
        !self.code.starts_with("#define") && !self.code.starts_with("typedef")
    }

    fn result(&self) -> &str {
        parameter(self.code.split_once('(').unwrap().0).c_type
    }

    fn parameters(&self) -> Vec<Parameter<'_>> {
        let list = self.code.split_once('(').unwrap().1.trim_end_matches(");");
        list.split(',').map(str::trim).filter(|text| *text != "void").map(parameter).collect()
    }

    /// Whether a sentence of the comment names the parameter and says "may be NULL".
    fn allows_null(&self, name: &str) -> bool {
        let doc = self.doc.replace('\n', " ");
        let clauses: Vec<_> =
            doc.split(". ").filter_map(|sentence| Some(sentence.rsplit_once("may be NULL")?.0)).collect();
        // In "`a` and `b` have `count` entries; `b` may be NULL", only what follows the semicolon may be.
        let subject = |clause: &str| match clause.rsplit_once("; ") {
            Some((_, last)) if last.contains('`') => last.to_string(),
            _ => clause.to_string(),
        };
        clauses.into_iter().any(|clause| subject(clause).contains(&format!("`{name}`")))
    }
}

pub struct Header {
    /// The opening comment's paragraphs.
    rules: Vec<String>,
    items: Vec<Item>,
}

impl Header {
    pub fn committed() -> Self {
        Self::parse(&read("include/oraclelp.h"))
    }

    fn parse(text: &str) -> Self {
        let opening = text.lines().take_while(|line| *line != " */").filter_map(|line| line.strip_prefix(" *"));
        let opening = opening.map(str::trim).collect::<Vec<_>>().join("\n");
        let item = |block: &str| {
            let (doc, code): (Vec<_>, Vec<_>) = block.lines().partition(|line| line.starts_with("//"));
            let doc = doc.iter().map(|line| line[2..].trim()).collect::<Vec<_>>().join("\n");
            let code = code.join("\n");
            let words = code.split(|c: char| !c.is_alphanumeric() && c != '_');
            let mut names = words.filter(|word| word.to_lowercase().starts_with("olp_"));
            let name = match code.split_once('(') {
                Some((head, _)) if !code.starts_with("typedef") => parameter(head).name,
                _ => names.next().unwrap(),
            };
            Item {
                name: name.into(),
                doc,
                code: if code.starts_with("typedef") { code.clone() } else { code.replace("struct ", "") },
            }
        };
        let blocks = text.split("\n\n").filter(|block| block.starts_with("//"));
        Self { rules: opening.split("\n\n").skip(2).map(String::from).collect(), items: blocks.map(item).collect() }
    }

    pub fn functions(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().filter(|item| item.is_function())
    }

    /// For `capi-tests/misuse`: a caller and a description of each function.
    pub fn misuse_table(&self) -> String {
        let (mut callers, mut table) = (String::new(), String::new());
        for function in self.functions() {
            let (name, result, parameters) = (&function.name, function.result(), function.parameters());
            let argument = |(k, parameter): (usize, &Parameter<'_>)| match parameter.c_type {
                "double" => format!("a[{k}].real"),
                c_type if c_type.ends_with('*') => format!("a[{k}].pointer"),
                c_type if c_type.ends_with("_fn") => format!("({c_type})a[{k}].function"),
                c_type => format!("({c_type})a[{k}].integer"),
            };
            let arguments = parameters.iter().enumerate().map(argument).collect::<Vec<_>>().join(", ");
            let call = match result {
                "int32_t" => format!("return {name}({arguments})"),
                "const char *" => format!("return {name}({arguments}) ? OLP_OK : OLP_ERROR_NULL"),
                handle if handle.ends_with('*') => {
                    format!("{}_free({name}({arguments})); return OLP_OK", &handle[..handle.len() - 2])
                }
                _ => format!("{name}({arguments}); return OLP_OK"),
            };
            writeln!(callers, "static int32_t call_{name}(const union argument *a) {{ (void)a; {call}; }}").unwrap();
            let describe = |p: &Parameter<'_>| {
                format!("{{{:?}, {:?}, {}}}, ", p.c_type, p.name, u8::from(function.allows_null(p.name)))
            };
            let described: String = parameters.iter().map(describe).collect();
            writeln!(table, "  {{{name:?}, {result:?}, call_{name}, {{{described}{{NULL, NULL, 0}}}}}},").unwrap();
        }
        format!("{callers}static const struct function functions[] = {{\n{table}}};\n")
    }

    /// `docs/c-reference.md`, with a section for each module of `src/capi` that exports functions.
    fn reference(&self) -> String {
        let mut page = String::from(
            "# C reference\n\n<!-- Generated from include/oraclelp.h by tests/it/capi_header.rs. Do not edit. -->\n\n\
             Every declaration of `oraclelp.h`, which compiles as C99 and as C++. \
             [`first_oracle.c`](../examples-c/first_oracle.c) is a whole\nprogram, and the names of the options and \
             statistics have [a page of their own](options.md).\n\n",
        );
        let exports = |source: &str, item: &Item| source.contains(&format!("fn {}(", item.name));
        let mut sections = modules("src/capi");
        sections.retain(|(_, _, source)| self.functions().any(|item| exports(source, item)));
        for title in sections.iter().map(|section| section.0.as_str()).chain(["Types", "Constants"]) {
            writeln!(page, "- [{title}](#{})", title.to_lowercase().replace(',', "").replace(' ', "-")).unwrap();
        }
        page += "\n## Rules for every function\n\n";
        for rule in &self.rules {
            let (topic, text) = rule.split_once(". ").unwrap();
            writeln!(page, "**{topic}.** {text}\n").unwrap();
        }
        let entry = |page: &mut String, item: &Item| {
            writeln!(page, "### {}\n\n```c\n{}\n```\n\n{}\n", item.name, unindented(&item.code), item.doc).unwrap();
        };
        for (title, introduction, source) in &sections {
            writeln!(page, "## {title}\n\n{introduction}\n").unwrap();
            self.functions().filter(|item| exports(source, item)).for_each(|function| entry(&mut page, function));
        }
        page += "## Types\n\n";
        self.items.iter().filter(|item| item.code.starts_with("typedef")).for_each(|item| entry(&mut page, item));
        page += "## Constants\n\n| name | value | meaning |\n|---|---|---|\n";
        for item in self.items.iter().filter(|item| item.code.starts_with("#define")) {
            let value = item.code.rsplit(' ').next().unwrap();
            writeln!(page, "| `{}` | {value} | {} |", item.name, item.doc.replace('\n', " ")).unwrap();
        }
        page
    }
}

/// A function's declaration, refilled to the page's width.
fn unindented(code: &str) -> String {
    if code.starts_with("typedef") {
        return code.into();
    }
    let mut lines = vec![String::new()];
    for part in code.lines().map(str::trim) {
        match lines.last_mut().unwrap() {
            line if line.is_empty() => *line += part,
            line if line.len() + part.len() < 110 => *line += &format!(" {part}"),
            _ => lines.push(format!("    {part}")),
        }
    }
    lines.join("\n")
}

/// The title, first paragraph and source of each file under a folder of `src/capi`, in the header's order.
fn modules(folder: &str) -> Vec<(String, String, String)> {
    let module = |name: &str| {
        let path = format!("{folder}/{name}");
        if root().join(&path).is_dir() {
            return modules(&path);
        }
        let source = read(&format!("{path}.rs"));
        let paragraph = source.lines().map_while(|line| line.strip_prefix("//! ")).collect::<Vec<_>>().join("\n");
        vec![(paragraph.split([':', '.']).next().unwrap().into(), paragraph, source)]
    };
    read(&format!("{folder}/mod.rs"))
        .lines()
        .filter_map(|line| line.trim_start_matches("pub(super) ").strip_prefix("mod ")?.strip_suffix(';'))
        .flat_map(module)
        .collect()
}

fn generated_header() -> String {
    let config = cbindgen::Config::from_file(root().join("cbindgen.toml")).unwrap();
    let bindings = cbindgen::Builder::new().with_config(config).with_src(root().join("src/capi/mod.rs")).generate();
    let mut bytes = Vec::new();
    bindings.unwrap().write(&mut bytes);
    String::from_utf8(bytes).unwrap()
}

#[test]
fn the_header_and_the_c_reference_are_not_stale() {
    let text = generated_header();
    let (header, exported) =
        (Header::parse(&text), modules("src/capi").iter().map(|m| m.2.matches("no_mangle").count()).sum::<usize>());
    assert_eq!(header.functions().count(), exported, "every exported function has a comment");
    let reference = header.reference();
    assert!(header.items.iter().all(|item| reference.contains(&item.name)));
    for (path, fresh) in [("include/oraclelp.h", text), ("docs/c-reference.md", reference)] {
        if std::env::var_os("UPDATE_GENERATED").is_some() {
            std::fs::write(root().join(path), &fresh).unwrap();
        }
        assert!(
            read(path) == fresh,
            "{path} is stale: run UPDATE_GENERATED=1 cargo test --release --test it capi_header"
        );
    }
}

#[test]
fn the_reference_states_the_length_of_every_array_and_who_frees_every_new_handle() {
    for function in Header::committed().functions() {
        let is_array = |p: &Parameter<'_>| {
            p.c_type.starts_with("const ") && (p.c_type.ends_with("_t *") || p.c_type.contains("olp_numbers"))
        };
        let parameters = function.parameters();
        let after_capacity =
            parameters.windows(2).filter(|pair| pair[0].name.ends_with("capacity")).map(|pair| &pair[1]);
        for array in parameters.iter().filter(|p| is_array(p)).chain(after_capacity) {
            let is_stated = function.doc.contains(&format!("`{}`", array.name)) || function.doc.starts_with("As `olp_");
            assert!(is_stated, "{} does not describe `{}`", function.name, array.name);
        }
        let makes_handle = function.result().starts_with("olp_") || parameters.iter().any(|p| p.c_type.ends_with("**"));
        assert!(!makes_handle || function.doc.contains("_free`"), "{} does not say who frees", function.name);
    }
}
