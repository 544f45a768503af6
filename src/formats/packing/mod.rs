//! Packed files: telling the kind from the first bytes, and a stream of what is inside.

#[cfg(feature = "zip")]
mod zip;
#[cfg(feature = "zstd")]
mod zstd;

use std::fmt;
use std::io::{self, ErrorKind, Read};

/// The bytes that tell a packing.
pub(super) const MAGIC_BYTES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Packing {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
    Zip,
}

/// Also the name of its cargo feature.
impl fmt::Display for Packing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
            Self::Zip => "zip",
        })
    }
}

/// The error for a file that is whole, and that we do not unpack.
fn declined(cause: String) -> io::Error {
    io::Error::new(ErrorKind::Unsupported, cause)
}

impl Packing {
    pub fn announced_by(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', ..] => Some(Self::Bzip2),
            [0xfd, b'7', b'z', b'X', ..] => Some(Self::Xz),
            // The second is a frame to be skipped, with which pzstd starts.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Self::Zip),
            _ => None,
        }
    }

    /// More than its library takes in blocks that cannot be refused without an abort.
    pub fn workspace(self) -> usize {
        match self {
            Self::Gzip | Self::Xz => 1 << 20,
            Self::Bzip2 | Self::Zstd | Self::Zip => 5 << 20,
        }
    }

    /// The content. Only zip holds all of the packed bytes at once, and it takes about `max_bytes` of them at most.
    #[cfg_attr(not(feature = "zip"), expect(unused_variables))]
    pub fn unpacked<'a>(self, source: impl Read + 'a, max_bytes: u64) -> io::Result<Box<dyn Read + 'a>> {
        crate::base::require_memory(self.workspace());
        match self {
            #[cfg(feature = "gzip")]
            Self::Gzip => Ok(Box::new(flate2::read::MultiGzDecoder::new(source))),
            #[cfg(feature = "bzip2")]
            Self::Bzip2 => Ok(Box::new(bzip2::read::MultiBzDecoder::new(source))),
            #[cfg(feature = "xz")]
            Self::Xz => Ok(Box::new(lzma_rust2::XzReader::new(io::BufReader::new(source), true))),
            #[cfg(feature = "zstd")]
            Self::Zstd => Ok(Box::new(zstd::Frames::new(source))),
            #[cfg(feature = "zip")]
            Self::Zip => {
                let member = zip::ZipMember::only_one_of(source, max_bytes)?;
                crate::base::require_memory(self.workspace());
                member.unpacked(|method, packed| match method {
                    zip::BZIP2 => Self::Bzip2.unpacked(packed, max_bytes),
                    zip::XZ => Self::Xz.unpacked(packed, max_bytes),
                    zip::ZSTD => Self::Zstd.unpacked(packed, max_bytes),
                    _ => Err(declined(format!("the zip archive is packed by {method}, which is not read; unpack it"))),
                })
            }
            #[allow(unreachable_patterns)]
            _ => Err(declined(format!(
                "the file is packed with {self}, and this library was built without the feature {self}"
            ))),
        }
    }
}
