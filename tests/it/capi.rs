//! Builds the C and C++ programs in `capi-tests/`, and runs them on the shared and the static library, under the
//! address and undefined-behaviour sanitizers, and under valgrind.
#![cfg(target_os = "linux")]

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::capi_header::{Header, root};

/// What the Rust standard library needs from the system when it is linked statically.
const SYSTEM_LIBRARIES: [&str; 3] = ["-pthread", "-ldl", "-lm"];
const WARNINGS: [&str; 6] = ["-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wconversion", "-Werror"];
const SANITIZERS: [&str; 2] = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
/// The Rust standard library makes one small record of a thread that starts others, and never frees the main thread's.
const MAIN_THREAD_RECORD: &str = "{\nmain_thread\nMemcheck:Leak\nfun:malloc\n...\nfun:*init_current*\n}\n";

/// Cargo leaves the libraries beside the test binary.
pub fn library(name: &str) -> PathBuf {
    std::env::current_exe().unwrap().with_file_name(name)
}

/// Gives the standard output, and fails with all that was printed unless the command succeeds.
pub fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?} did not start: {error}"));
    let (stdout, stderr) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success(), "{command:?} ended with {}\n{stdout}{stderr}", output.status);
    stdout.into_owned()
}

fn compiler(standard: &str) -> Command {
    let target = format!("{}-unknown-linux-gnu", std::env::consts::ARCH);
    let mut build = cc::Build::new();
    build.cpp(standard.contains("++")).std(standard).host(&target).target(&target);
    build.opt_level(0).debug(false).cargo_metadata(false).get_compiler().to_command()
}

/// The sources in `folder`, with the test runner.
struct Program {
    sources: Vec<PathBuf>,
    cpp_standard: &'static str,
    compile_flags: Vec<String>,
    link_flags: Vec<String>,
    folder: tempfile::TempDir,
}

impl Program {
    fn empty() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self { sources: Vec::new(), cpp_standard: "c++17", compile_flags: Vec::new(), link_flags: Vec::new(), folder }
    }

    fn new(folder: &str) -> Self {
        let files = |folder: &str| root().join("capi-tests").join(folder).read_dir().unwrap();
        let paths = files(folder).chain(files("support")).map(|entry| entry.unwrap().path());
        let (cpp, mut c): (Vec<_>, Vec<_>) = paths.partition(|path| is_cpp(path));
        c.retain(|path| path.extension().is_some_and(|extension| extension == "c"));
        c.sort();
        let mut program = Self { sources: c, ..Self::empty() };
        // One translation unit, since parsing the wrapper takes most of the time.
        if !cpp.is_empty() {
            let mut lines: Vec<_> = cpp.iter().map(|path| format!("#include {path:?}\n")).collect();
            lines.sort();
            program.sources.push(program.write("all.cpp", &lines.concat()));
        }
        program
    }

    fn standard(&self, is_cpp: bool) -> &str {
        if is_cpp { self.cpp_standard } else { "c99" }
    }

    fn write(&self, name: &str, text: &str) -> PathBuf {
        let path = self.folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        path
    }

    fn compile(&self, flags: &[&str]) -> Vec<PathBuf> {
        let compile = |source: &PathBuf| {
            let object = self.folder.path().join(source.file_name().unwrap()).with_extension("o");
            let mut command = compiler(self.standard(is_cpp(source)));
            for folder in [&root().join("include"), &root().join("capi-tests/support"), self.folder.path()] {
                command.arg("-I").arg(folder);
            }
            run(command
                .args(WARNINGS)
                .args(&self.compile_flags)
                .args(flags)
                .arg("-c")
                .arg(source)
                .arg("-o")
                .arg(&object));
            object
        };
        self.sources.iter().map(compile).collect()
    }

    fn link(&self, objects: &[PathBuf], library: &Path, flags: &[&str]) -> PathBuf {
        let program = self.folder.path().join("program");
        let mut command = compiler(self.standard(self.sources.iter().any(|source| is_cpp(source))));
        command.args(objects).arg(library).args(&self.link_flags).args(SYSTEM_LIBRARIES).args(flags);
        run(command.arg(format!("-Wl,--gc-sections,-rpath,{}", self.folder.path().display())).arg("-o").arg(&program));
        program
    }

    /// The shared library, with a link to it in this program's folder under the name that the loader will ask for.
    fn shared_library(&self) -> PathBuf {
        let shared = library("liboraclelp.so");
        let dynamic_section = run(Command::new("objdump").arg("-p").arg(&shared));
        if let Some(soname) = dynamic_section.split_whitespace().skip_while(|word| *word != "SONAME").nth(1) {
            std::os::unix::fs::symlink(&shared, self.folder.path().join(soname)).unwrap();
        }
        shared
    }

    /// Programs may write files where they run.
    fn execute(&self, command: &mut Command) -> String {
        run(command.current_dir(self.folder.path()))
    }

    fn passes(&self, checkers: &[Checker]) {
        let (objects, shared) = (self.compile(&[]), self.shared_library());
        self.execute(&mut Command::new(self.link(&objects, &library("liboraclelp.a"), &[])));
        let program = self.link(&objects, &shared, &[]);
        self.execute(&mut Command::new(&program));
        if checkers.contains(&Checker::Valgrind) {
            let options = ["--quiet", "--error-exitcode=9", "--leak-check=full", "--errors-for-leak-kinds=all"];
            let known = format!("--suppressions={}", self.write("known.supp", MAIN_THREAD_RECORD).display());
            self.execute(Command::new("valgrind").args(options).args(["--show-leak-kinds=all", &known]).arg(&program));
        }
        if checkers.contains(&Checker::Sanitizers) {
            self.execute(&mut Command::new(self.link(&self.compile(&SANITIZERS), &shared, &SANITIZERS)));
        }
    }
}

#[derive(PartialEq)]
enum Checker {
    Valgrind,
    Sanitizers,
}

fn is_cpp(source: &Path) -> bool {
    source.extension().is_some_and(|extension| extension == "cpp")
}

#[test]
fn c_programs_solve_and_bad_input_changes_nothing() {
    Program::new("c").passes(&[Checker::Valgrind, Checker::Sanitizers]);
}

#[test]
fn cpp_programs_solve_and_exceptions_cross_the_boundary() {
    let link_flags = vec!["-Wl,--wrap=olp_version".into()];
    Program { link_flags, ..Program::new("cpp") }.passes(&[Checker::Valgrind, Checker::Sanitizers]);
}

#[test]
fn every_function_in_the_header_refuses_misuse() {
    let program = Program::new("misuse");
    program.write("functions.inc", &Header::committed().misuse_table());
    program.passes(&[Checker::Valgrind, Checker::Sanitizers]);
}

/// Valgrind does not model the floating-point settings that this program changes.
#[test]
fn threads_and_float_settings_of_the_host_change_no_answer() {
    Program::new("host").passes(&[Checker::Sanitizers]);
}

/// Neither valgrind nor a sanitizer runs under a cap on the address space, or leaves the stack as it is.
#[test]
fn memory_may_run_out_and_a_small_stack_is_enough() {
    Program::new("limits").passes(&[]);
}

fn with_gmp_and_coin_or(folder: &str) -> Program {
    let flags = |kind| run(Command::new("pkg-config").args([kind, "cgl", "osi-clp", "gmpxx"]));
    let words = |text: String| text.split_whitespace().map(String::from).collect();
    // As system headers, theirs are spared our warnings.
    let (compile_flags, link_flags) = (words(flags("--cflags").replace("-I/", "-isystem/")), words(flags("--libs")));
    Program { compile_flags, link_flags, ..Program::new(folder) }
}

#[test]
fn gmp_and_coin_or_plug_in() {
    with_gmp_and_coin_or("optional").passes(&[Checker::Valgrind]);
}

#[test]
fn the_headers_hold_under_fast_math() {
    let mut program = with_gmp_and_coin_or("fast_math");
    program.compile_flags.push("-Ofast".into());
    program.link_flags.push("-Ofast".into());
    program.cpp_standard = "gnu++17";
    program.passes(&[]);
}

#[test]
fn the_programs_in_the_cpp_manual_print_what_it_says() {
    let read = |name: &str| std::fs::read_to_string(root().join("docs").join(name)).unwrap();
    let page = ["cpp.md", "conic.md", "adapters.md"].map(read).concat();
    let blocks: Vec<_> = page.split("```").skip(1).step_by(2).collect();
    let (mut source, mut expected) = (String::from("#include <iostream>\n#include <oraclelp.hpp>\n"), String::new());
    let mut calls = String::new();
    for (k, block) in blocks.iter().enumerate() {
        if let Some(code) = block.strip_prefix("cpp\n") {
            let lines: Vec<_> = code.lines().filter(|line| !line.starts_with("#include")).collect();
            let body = lines.join("\n").replace("int main()", "void main()");
            let body = if code.contains("int main()") { body } else { format!("void main() {{\n{body}\n}}") };
            source += &format!("namespace block{k} {{\n{body}\n}}\n");
            calls += &format!("block{k}::main();\n");
            expected.extend(code.lines().filter_map(|line| Some(format!("{}\n", line.split_once("// prints ")?.1))));
        }
    }
    let mut program = Program::empty();
    program.sources.push(program.write("manual.cpp", &format!("{source}int main() {{\n{calls}}}\n")));
    let binary = program.link(&program.compile(&[]), &program.shared_library(), &[]);
    assert!(!expected.is_empty());
    assert_eq!(program.execute(&mut Command::new(binary)), expected);
}

#[test]
fn the_shared_library_exports_the_headers_functions_and_nothing_else() {
    let symbols = run(Command::new("nm").args(["--dynamic", "--defined-only"]).arg(library("liboraclelp.so")));
    let mut exported: Vec<_> = symbols.lines().filter_map(|line| line.split_whitespace().last()).collect();
    let header = Header::committed();
    let mut declared: Vec<_> = header.functions().map(|function| function.name.as_str()).collect();
    exported.sort_unstable();
    declared.sort_unstable();
    assert_eq!(exported, declared);
    assert!(declared.iter().all(|name| name.starts_with("olp_")));
}

#[test]
fn the_shared_library_cannot_start_a_process_or_set_a_signal_handler() {
    let symbols = run(Command::new("nm").args(["--dynamic", "--undefined-only"]).arg(library("liboraclelp.so")));
    let names: Vec<_> = symbols.lines().filter_map(|line| line.split_whitespace().last()?.split('@').next()).collect();
    assert!(names.contains(&"malloc"));
    let barred = ["fork", "spawn", "exec", "popen", "system", "signal", "sigaction"];
    let found: Vec<_> = names.iter().filter(|name| barred.iter().any(|part| name.contains(part))).collect();
    assert!(found.is_empty(), "{found:?}");
}
