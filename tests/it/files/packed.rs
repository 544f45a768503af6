//! Packed files, as the usual programs make them.

use std::process::Command;

use oraclelp::Error;
use oraclelp::formats::{read_basis_from, verify_vipr_from};

use super::*;

/// Each packs the file `in` to standard output.
const PACKERS: [&str; 10] = [
    "gzip -c in",
    "bzip2 -c in",
    "xz -c in",
    "xz -c --check=sha256 --block-size=100000 in",
    "zstd -c in",
    "zstd -c <in",
    "zip -q - in | cat",
    "zip -q0 out.zip in && cat out.zip",
    "zip -q -fz out.zip in && cat out.zip",
    "zip -q -Z bzip2 out.zip in && cat out.zip",
];

fn packed(line: &str, content: impl AsRef<[u8]>) -> Vec<u8> {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("in"), content).unwrap();
    let output = Command::new("sh").args(["-c", line]).current_dir(&directory).output().unwrap();
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

#[test]
fn models_bases_and_certificates_are_read_from_every_packing() {
    // Past several of the reader's chunks, and past zstd's window.
    let long = format!("{}{BAKERY_MPS}", "* a comment\n".repeat(300_000));
    let lp = model(BAKERY_LP);
    let basis = read_basis_from(BAKERY_BASIS.as_bytes(), "sample", &lp).unwrap();
    for packer in PACKERS {
        for text in [BAKERY_LP, &long] {
            assert!(read(packed(packer, text)).unwrap().model.is_same_lp(&bakery()), "{packer}");
        }
        assert_eq!(read_basis_from(&packed(packer, BAKERY_BASIS)[..], "sample", &lp).unwrap(), basis);
        assert_eq!(verify_vipr_from(&packed(packer, BAKERY_VIPR)[..], "sample", &lp).unwrap().to_string(), "optimal");
    }
}

#[test]
fn streams_that_follow_each_other_are_one_file() {
    let (start, rest) = BAKERY_LP.split_at(100);
    for packer in &PACKERS[..6] {
        let bytes = [packed(packer, start), packed(packer, rest)].concat();
        assert!(read(bytes).unwrap().model.is_same_lp(&bakery()), "{packer}");
    }
    let skipped_frame = b"\x50\x2a\x4d\x18\x02\0\0\0ab".to_vec();
    assert!(read([skipped_frame, packed("zstd -c in", BAKERY_LP)].concat()).is_ok());
}

#[test]
fn a_cut_or_damaged_file_is_refused_or_gives_the_same_lp() {
    for packer in PACKERS {
        let bytes = packed(packer, BAKERY_LP);
        for place in 0..bytes.len() {
            assert!(matches!(read(&bytes[..place]), Err(Error::File { .. })), "{packer}, cut at {place}");
            for flip in [1, 0x10, 0xff] {
                let mut damaged = bytes.clone();
                damaged[place] ^= flip;
                match read(damaged) {
                    Ok(file) => assert!(file.model.is_same_lp(&bakery()), "{packer}, byte {place}"),
                    Err(error) => assert!(matches!(error, Error::File { .. }), "{packer}, byte {place}: {error}"),
                }
            }
        }
    }
}

#[test]
fn the_limit_on_size_is_on_the_unpacked_bytes() {
    let mut options = ReadOptions::default();
    for packer in PACKERS {
        let mut read = |text: &str, max_bytes| {
            options.max_bytes = max_bytes as u64;
            read_model_from(&packed(packer, text)[..], "sample", &options).map(drop).map_err(|error| error.to_string())
        };
        assert_eq!(read(BAKERY_LP, BAKERY_LP.len()), Ok(()));
        assert!(read(BAKERY_LP, BAKERY_LP.len() - 1).unwrap_err().contains("past the limit"), "{packer}");
        assert!(read(&"\n".repeat(3 << 20), 1000).unwrap_err().contains("limit of 1000 bytes"), "{packer}");
    }
}

#[test]
fn an_archive_must_hold_one_plain_file() {
    let clutter = "mkdir -p a __MACOSX/a && mv in a && touch __MACOSX/a/._in a/.DS_Store && zip -qr - a __MACOSX | cat";
    assert!(read(packed(clutter, BAKERY_LP)).is_ok());
    let cases = [
        ("cp in other && zip -q - in other | cat", "both \"in\" and \"other\""),
        ("mkdir a && zip -q - a | cat", "holds no file"),
        ("zip -q -P word - in | cat", "encrypted"),
        ("tar -c in | xz", "packed with tar"),
        ("gzip -c in | bzip2", "packed with gzip"),
        ("zstd -c --long=30 <in", "window"),
    ];
    for (packer, words) in cases {
        let error = read(packed(packer, BAKERY_LP)).unwrap_err().to_string();
        assert!(error.contains(words), "{packer}: {error}");
    }
}
