//! The `oraclelp` command, run as a user runs it.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use super::*;

/// A directory with the samples, in which commands run.
struct Desk(TempDir);

struct Ending {
    code: i32,
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        for (name, text) in
            [("a.lp", BAKERY_LP), ("a.mps", BAKERY_MPS), ("a.bas", BAKERY_BASIS), ("a.vipr", BAKERY_VIPR)]
        {
            desk.put(name, text);
        }
        desk
    }

    fn put(&self, name: &str, text: &str) {
        std::fs::write(self.0.path().join(name), text).unwrap();
    }

    fn get(&self, name: &str) -> Option<String> {
        std::fs::read_to_string(self.0.path().join(name)).ok()
    }

    fn start(&self, line: &str) -> Child {
        let mut command = Command::new(env!("CARGO_BIN_EXE_oraclelp"));
        command.args(line.split(' ')).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn run(&self, line: &str) -> Ending {
        finish(self.start(line))
    }
}

fn finish(child: Child) -> Ending {
    let (output, text) = (child.wait_with_output().unwrap(), |bytes| String::from_utf8(bytes).unwrap());
    Ending { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

impl Ending {
    #[track_caller]
    fn prints(&self, lines: &[&str]) {
        let has = |line: &&str| self.out.lines().any(|printed| printed == *line);
        assert!(self.code == 0 && lines.iter().all(has), "{}{}", self.out, self.err);
    }

    #[track_caller]
    fn stops(&self, reason: &str) {
        assert!(
            self.code == 1 && self.out.starts_with(&format!("status: stopped\nreason: {reason}\n")),
            "{}",
            self.out
        );
    }

    #[track_caller]
    fn fails(&self, code: i32, words: &str) {
        assert_eq!((self.code, self.out.as_str(), self.err.lines().count()), (code, "", 1), "{}", self.err);
        assert!(self.err.contains(words), "{}", self.err);
    }
}

#[test]
fn solve_prints_the_exact_answer_and_says_that_marks_are_relaxed() {
    let desk = Desk::new();
    let lines =
        ["status: optimal", "objective: 791/6", "objective_decimal: 131.833333333333", "relaxed_integer_columns: 1"];
    for options in ["a.lp", "a.mps --statistics --set threads=2", "--method geometric --no-early-finish a.lp"] {
        desk.run(&format!("solve {options}")).prints(&lines);
    }
    let mut child = desk.start("solve -");
    child.stdin.take().unwrap().write_all(BAKERY_LP.as_bytes()).unwrap();
    finish(child).prints(&lines);
    assert!(desk.run("solve a.mps").err.starts_with("oraclelp: warning: a.mps: line 20: "));
    assert_eq!(desk.run("solve a.mps --quiet").err, "");
}

#[test]
fn names_and_exact_numbers_stay_text() {
    let desk = Desk::new();
    desk.put("odd.mps", &BAKERY_MPS.replace("rye", "007").replace("wheat", "=a\"\x1b\u{9b}"));
    let ending = desk.run("solve odd.mps --json --solution out.txt");
    let report: Value = serde_json::from_str(&ending.out).unwrap();
    assert_eq!((&report["objective"], &report["oracle_calls"]), (&json!("791/6"), &json!(0)));
    assert_eq!(report["point"][0], json!({"name": "007", "value": "20"}));
    assert_eq!(report["point"][1]["name"], "=a\"\x1b\u{9b}");
    let solution = desk.get("out.txt").unwrap();
    for line in
        ["point \"007\" 20", r#"point "=a\"\u001b\u009b" 25"#, "point waste 2", "dual flour 14/3", "dual orders 0"]
    {
        assert!(solution.lines().any(|written| written == line), "{solution}");
    }
    assert!(!ending.out.contains(['\x1b', '\u{9b}']));
}

#[test]
fn certificates_bases_and_conversions_are_read_back() {
    let desk = Desk::new();
    desk.run("solve a.mps --certificate b.vipr.gz --write-basis b.bas").prints(&[]);
    desk.run("convert a.lp b.mps.gz").prints(&[]);
    desk.run("verify b.mps.gz b.vipr.gz").prints(&["verified: optimal", "objective: 791/6"]);
    desk.run("solve a.lp --basis b.bas").prints(&["iterations: 0", "objective: 791/6"]);
    desk.run("convert a.mps - --to lp").prints(&[" oven: rye + wheat >= 5", " oven_upper: rye + wheat <= 45"]);
    desk.put("tighter.lp", &BAKERY_LP.replace("<= 45", "<= 44"));
    desk.run("verify tighter.lp a.vipr").fails(1, "a.vipr: line 16: not proven");
    desk.run("verify a.lp a.bas").fails(2, "a.bas: line 1: expected VER");
}

#[test]
fn an_unbounded_lp_has_a_ray_and_no_certificate() {
    let desk = Desk::new();
    desk.put("open.lp", "max x\nend");
    let ending = desk.run("solve open.lp --certificate c.vipr --solution s.json");
    ending.prints(&["status: unbounded"]);
    assert!(ending.err.contains("c.vipr is not written") && desk.get("c.vipr").is_none());
    assert_eq!(serde_json::from_str::<Value>(&desk.get("s.json").unwrap()).unwrap()["ray"][0]["name"], "x");
}

#[test]
fn a_point_alone_is_called_feasible_and_a_bound_alone_bounded() {
    let desk = Desk::new();
    for (sense, cost, range, end) in [("max", 1, "5 inf", "at_least: 5"), ("min", -1, "-inf -5", "at_most: -5")] {
        desk.put("open.lp", &format!("{sense} {cost} x\nend"));
        let problem = format!("VER 1.0 VAR 1 x INT 0 OBJ {sense} 1 0 {cost} CON 0 0");
        desk.put("point.vipr", &format!("{problem} RTP range {range} SOL 1 p 1 0 5 DER 0"));
        desk.run("verify open.lp point.vipr").prints(&["verified: feasible", end]);
        let printed: Value = serde_json::from_str(&desk.run("verify open.lp point.vipr --json").out).unwrap();
        assert_eq!(printed["verified"], "feasible");
    }
    desk.put("bound.vipr", &BAKERY_VIPR.replace("range 791/6 791/6", "range -inf 132"));
    desk.run("verify a.lp bound.vipr").prints(&["verified: bounded", "at_most: 132"]);
}

#[test]
fn flags_settle_where_programs_disagree() {
    let desk = Desk::new();
    desk.put("m.mps", "OBJSENSE MAX\nROWS\n N obj\nCOLUMNS\n x obj 1\nRHS\n b obj 7\nBOUNDS\n UP b x -2\nENDATA");
    desk.run("solve m.mps").prints(&["objective: -9"]);
    desk.run("solve m.mps --objective-rhs constant").prints(&["objective: 5"]);
    desk.run("solve m.mps --negative-upper keeps-lower").prints(&["status: infeasible"]);
    assert_eq!(desk.run("solve m.mps --negative-upper frees-lower --objective-rhs minus-constant").err, "");
}

#[cfg(target_os = "linux")]
#[test]
fn under_any_cap_on_memory_a_command_ends_with_its_answer_or_a_message() {
    let desk = Desk::new();
    let rows: String = (0..30_000).map(|j| format!(" x{j} + 1e25 x{} >= 1\n", j + 1)).collect();
    desk.put("large.lp", &format!("min x0\nst\n{rows}end"));
    let ends = |kilobytes: u32| {
        let line = format!("ulimit -v {kilobytes}; exec \"$0\" convert large.lp large.mps.gz");
        let mut command = Command::new("sh");
        command.args(["-c", &line, env!("CARGO_BIN_EXE_oraclelp")]).current_dir(&desk.0);
        finish(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
    };
    let refusals = (24_000..200_000).step_by(1500).map(ends).take_while(|ending| ending.code != 0);
    assert!(refusals.inspect(|ending| ending.fails(2, "out of memory")).count() > 3);
    assert!(desk.0.path().join("large.mps.gz").exists());
}

#[test]
fn bad_input_gets_status_two_and_one_line_and_harms_no_file() {
    let desk = Desk::new();
    desk.put("cut.mps", &BAKERY_MPS.replace("ENDATA", ""));
    desk.run("solve cut.mps --solution a.bas").fails(2, "cut.mps: line 26: the file ends before ENDATA");
    desk.run("solve missing.lp").fails(2, "missing.lp");
    desk.run("solve a.lp --format mps").fails(2, "a.lp: line 1");
    desk.run("solve a.lp --max-bytes 10").fails(2, "limit of 10 bytes");
    desk.run("solve a.lp --time-limit -1").fails(2, "time_limit");
    desk.run("solve a.lp --set speed=9").fails(2, "no option");
    desk.run("solve a.lp --solution none/out.txt").fails(2, "none/out.txt");
    desk.run("solve a.lp --solution ./a.lp").fails(2, "would replace");
    desk.run("convert a.lp out.txt").fails(2, "--to");
    assert_eq!((desk.get("a.lp").unwrap(), desk.get("a.bas").unwrap()), (BAKERY_LP.into(), BAKERY_BASIS.into()));
}

#[test]
fn an_lp_with_a_number_of_two_hundred_thousand_digits_is_solved_and_verified() {
    let (desk, digits) = (Desk::new(), "1234567891".repeat(20_000));
    desk.put("long.lp", &format!("max x\nst\n {digits} x <= 1\nend"));
    let objective = format!("objective: 1/{digits}");
    desk.run("solve long.lp --certificate long.vipr").prints(&[&objective]);
    desk.run("verify long.lp long.vipr").prints(&[&objective]);
}

#[test]
fn the_commands_in_the_manual_print_what_it_says_and_it_names_every_flag() {
    let (desk, page) = (Desk::new(), include_str!("../../../docs/command-line.md"));
    desk.put("bakery.lp", BAKERY_LP);
    let sessions = page.split("```console\n").skip(1).map(|block| block.split_once("```").unwrap().0);
    let commands: Vec<_> = sessions.flat_map(|session| session.split("$ oraclelp ").skip(1)).collect();
    assert!(commands.len() > 3);
    for (command, shown) in commands.iter().map(|text| text.split_once('\n').unwrap()) {
        let steady = |line: &&str| !line.contains("_seconds") && !line.starts_with("iterations");
        desk.run(command).prints(&shown.lines().filter(steady).collect::<Vec<_>>());
    }
    for command in ["solve", "verify", "convert"] {
        let help = desk.run(&format!("{command} --help")).out;
        let mut flags = help.split([' ', '\n']).filter(|word| word.starts_with("--"));
        assert_eq!(flags.find(|flag| !page.contains(&format!("`{}", flag.trim_end_matches('.')))), None);
    }
}

#[test]
fn a_limit_ends_as_stopped() {
    Desk::new().run("solve a.lp --iteration-limit 0").stops("iteration_limit");
}

#[cfg(unix)]
#[test]
fn an_interrupt_ends_with_what_is_proven() {
    // The whole recursion on a dense LP of this size takes far longer than a signal does to arrive.
    let (mut rng, mut model) = (Rng::with_seed(5), Model::new());
    (0..120).for_each(|_| drop(model.add_column(-rng.i32(1..999), Bounds::between(0, 1))));
    for _ in 0..120 {
        model.add_row(Row::integers((0..120).map(|j| (j, rng.i64(1..999))), Bounds::at_most(9999)).unwrap()).unwrap();
    }
    let desk = Desk::new();
    desk.put("hard.lp", &written(&model, Format::Lp).unwrap());
    let mut child = desk.start("solve hard.lp --method geometric --no-early-finish --log --time-limit 60");
    let mut log = BufReader::new(child.stderr.take().unwrap());
    assert!(log.read_line(&mut String::new()).unwrap() > 0);
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    finish(child).stops("interrupt");
}

#[test]
fn a_certificate_that_rests_on_a_pricer_gives_its_bound_only_with_trust() {
    let desk = Desk::new();
    let mut solver = oraclelp::Solver::from(
        oraclelp::formats::read_model(desk.0.path().join("a.lp"), &Default::default()).unwrap().model,
    );
    let mut pricer = oraclelp::Callbacks::new().exact_pricer(|_, offer| Ok(offer.verdict()));
    let solution = solver.solve_with(&mut pricer).unwrap();
    oraclelp::formats::write_vipr(desk.0.path().join("priced.vipr"), &solution).unwrap();
    assert!(desk.run("verify a.lp priced.vipr").out.starts_with("verified: feasible\n"));
    assert!(
        desk.run("verify --trust-pricer a.lp priced.vipr").out.starts_with("verified: optimal\nobjective: 791/6\n")
    );
}

#[test]
fn integer_marks_are_relaxed_with_a_note_and_kept_with_the_flag() {
    let desk = Desk::new();
    desk.put("m.lp", "max\n obj: 3 x + 2 y\nst\n 2 x + 2 y <= 7\n 2 x - y <= 2\ngeneral\n x y\nend\n");
    assert!(desk.run("solve m.lp").err.contains("--integer"));
    desk.run("solve --integer m.lp --certificate m.vipr --solution m.txt").prints(&["status: optimal", "objective: 7"]);
    assert!(desk.get("m.txt").unwrap().ends_with("point x 1\npoint y 2\n"));
    desk.run("verify --integer m.lp m.vipr").prints(&["verified: optimal", "objective: 7"]);
    desk.run("solve --integer m.lp --cutoff 7").prints(&["status: cutoff", "bound: 7"]);
    assert_eq!(desk.run("solve m.lp --checkpoint c").code, 2);
    assert!(desk.run("solve --integer m.lp --resume m.txt").err.contains("m.txt: the checkpoint is refused"));
}

#[test]
fn a_search_that_is_killed_at_any_moment_resumes_to_the_same_optimum_and_a_proof() {
    let (desk, mut rng) = (Desk::new(), Rng::with_seed(1));
    desk.put("m.lp", &written(&crate::search::cases::knapsack(&mut rng, 35), Format::Lp).unwrap());
    let whole = desk.run("solve --integer m.lp").out;
    let optimum = whole.lines().find(|line| line.starts_with("objective:")).unwrap();
    desk.run("solve --integer m.lp --checkpoint c --node-limit 0").stops("node_limit");
    for threads in [1, 2, 1, 2, 1, 2] {
        let line =
            format!("solve --integer m.lp --resume c --checkpoint c --set checkpoint_seconds=0 --threads {threads}");
        let mut child = desk.start(&line);
        std::thread::sleep(std::time::Duration::from_micros(rng.u64(..60_000)));
        child.kill().and_then(|()| child.wait()).unwrap();
    }
    desk.run("solve --integer m.lp --resume c --certificate m.vipr").prints(&[optimum]);
    desk.run("verify --integer m.lp m.vipr").prints(&["verified: optimal", optimum]);
}
