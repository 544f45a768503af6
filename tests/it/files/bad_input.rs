//! Files that are refused, each with its line and its cause.

use std::io::Read;

use oraclelp::Error;
use oraclelp::formats::{MAX_LINE_BYTES, read_model, write_file, write_model};

use super::*;

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T>, at: usize, words: &str) {
    let is_expected = matches!(&result, Err(Error::File { line, cause, .. }) if *line == at && cause.contains(words));
    assert!(is_expected, "expected line {at} and {words:?}: {:?}", result.map(drop));
}

#[test]
fn malformed_mps_names_its_line_and_cause() {
    let cases = [
        (" L  flour", " X  flour", 7, "type is N, L, G or E"),
        (" G  oven", " G  flour", 8, "second row named"),
        ("orders               1", "odors                1", 17, "\"odors\" is not in ROWS"),
        ("orders               1", "oven                 1", 17, "two values"),
        ("orders               1", "orders", 17, "each with its value"),
        ("    waste     profit", "    rye       profit", 18, "two values"),
        ("-1/3", " nan", 18, "not a number"),
        ("-1/3", " inf", 18, "infinity is allowed only"),
        ("-1/3", " 1/0", 18, "denominator is zero"),
        ("-1/3", "1e9999999999", 18, "exponent"),
        ("2.5", "2,5", 16, "decimal point"),
        ("orders               4", "oven                 4", 21, "two values"),
        ("orders               4", "orders             inf", 21, "no number can meet"),
        ("rye                 30", "rye", 25, "has no value"),
        (" UP ", " XX ", 25, "not a type of bound"),
        (" UP ", " SC ", 25, "semi-continuous"),
        ("'INTORG'", "'SOSORG'", 12, "SOS"),
        ("    MAX", "    MOST", 4, "MIN or MAX"),
        ("    MAX", "", 5, "MIN or MAX"),
        ("RANGES", "RANGERS", 22, "neither a section"),
        ("RANGES", "RHS", 22, "second RHS"),
        ("ENDATA", "QUADOBJ\n rye rye 1\nENDATA", 27, "quadratic"),
        ("ENDATA", "ENDATA\nNAME\nQSECTION profit", 29, "quadratic"),
        ("ENDATA", "SOS\n S1 s\nENDATA", 27, "SOS"),
        ("ENDATA", "INDICATORS\n IF oven rye 1\nENDATA", 27, "indicator"),
    ];
    for (old, new, line, words) in cases {
        assert_refused(read(BAKERY_MPS.replacen(old, new, 1)), line, words);
    }
}

#[test]
fn malformed_lp_format_names_its_line_and_cause() {
    let cases = [
        ("Maximize", "Maximal", 2, "Minimize or Maximize"),
        ("+ 10", "+ [ rye ^ 2 ] / 2", 3, "quadratic"),
        ("+ 10", "+ rye * wheat", 3, "quadratic"),
        ("+ 10", "+ inf", 3, "infinity is allowed only"),
        ("2.5", "2,5", 3, "decimal point"),
        ("Subject To", "", 5, "Subject To"),
        ("0.5 rye +", "0.5 rye", 5, "\"0.4\""),
        ("0.5 rye + 0.4 wheat", "rye–wheat", 5, "\"–\""),
        ("<= 20", "<= 2 rye", 5, "only one number"),
        ("<= 20", "<= 2 + 3", 5, "only one number"),
        ("<= 20", "<= nan", 5, "a number"),
        ("<= 20", "<= 1.2.3", 5, "not a number"),
        ("<= 20", "<= -inf", 5, "no number can meet"),
        ("<= 20", "= 1 -> rye <= 3", 5, "indicator"),
        ("<= 45", ">= 45", 6, "both <= or both >="),
        ("rye <= 30", "2 rye <= 30", 10, "a column"),
        ("General", "Semi-Continuous", 13, "semi-continuous"),
        ("General", "SOS", 13, "SOS"),
    ];
    for (old, new, line, words) in cases {
        assert_refused(read(BAKERY_LP.replacen(old, new, 1)), line, words);
    }
}

#[test]
fn a_file_cut_at_any_byte_is_refused() {
    for text in [BAKERY_LP, BAKERY_MPS] {
        for length in 0..text.trim_end().len() {
            assert!(matches!(read(&text[..length]), Err(Error::File { .. })), "{}", &text[..length]);
        }
    }
}

#[test]
fn what_is_not_a_model_says_so() {
    assert_refused(read(" \n"), 1, "empty");
    assert_refused(read("\nname,cost\n"), 2, "MPS starts with");
    assert_refused(read(b"min x\n\0\nend"), 2, "not a text file");
    assert_refused(read(b"\xff\xfem\0\n\0\0\xd8"), 2, "UTF-16");
    assert_refused(read(b"BZh91AY"), 1, "bzip2");
    assert!(matches!(read_model("no such file.mps", &ReadOptions::default()), Err(Error::Io { .. })));
}

#[test]
fn each_limit_refuses_before_memory_is_spent() {
    let mut options = ReadOptions::default();
    let endless_line = b"min\n".chain(std::io::repeat(b'x'));
    assert_refused(read_model_from(endless_line, "sample", &options), 2, &MAX_LINE_BYTES.to_string());
    options.max_bytes = 1000;
    assert_refused(read_model_from(std::io::repeat(b'\n'), "sample", &options), 1001, "limit of 1000 bytes");
    assert_refused(read(format!("min\n{} x\nend", "1".repeat(oraclelp::MAX_DIGITS + 1))), 2, "past the limit");
    let Err(Error::File { cause, .. }) = read(format!("min x\nst\n{}end", "x <= 1e100000\n".repeat(100_000))) else {
        panic!("4 GB of numbers were read");
    };
    assert!(cause.contains("exponents"));
}

#[cfg(feature = "gzip")]
#[test]
fn a_damaged_gzip_file_is_refused() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("bakery.lp.gz");
    write_model(&path, &bakery(), None).unwrap();
    let mut bytes = std::fs::read(&path).unwrap();
    assert!(bytes.starts_with(b"\x1f\x8b") && read(&bytes).unwrap().model.is_same_lp(&bakery()));
    (2..bytes.len()).for_each(|length| assert!(matches!(read(&bytes[..length]), Err(Error::File { .. }))));
    let checksum = bytes.len() - 6;
    bytes[checksum] ^= 1;
    assert!(read(&bytes).unwrap_err().to_string().contains("damaged"));
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("model.mps");
    std::fs::write(&path, "old").unwrap();
    let mut model = bakery();
    model.set_cost(2, number("1234567/7654321")).unwrap();
    assert!(matches!(write_model(&path, &model, Some(Format::FixedMps)), Err(Error::Argument(_))));
    let full_disk =
        write_file(&path, |out| out.write_all(&[0; 1 << 20]).and(Err(std::io::ErrorKind::StorageFull.into())));
    assert!(matches!(full_disk, Err(Error::Io { .. })));
    assert!(matches!(write_model(directory.path().join("model.txt"), &model, None), Err(Error::Argument(_))));
    assert!(matches!(write_model(directory.path().join("none/model.lp"), &model, None), Err(Error::Io { .. })));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(std::fs::read_dir(&directory).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn writing_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let directory = tempfile::tempdir().unwrap();
    let (target, link) = (directory.path().join("target.lp"), directory.path().join("link.lp"));
    std::fs::write(&target, "old").unwrap();
    std::fs::set_permissions(&target, PermissionsExt::from_mode(0o600)).unwrap();
    symlink(&target, &link).unwrap();
    write_model(&link, &bakery(), None).unwrap();
    assert!(link.is_symlink() && read(std::fs::read(&target).unwrap()).is_ok());
    assert_eq!(target.metadata().unwrap().permissions().mode() & 0o777, 0o600);
}
