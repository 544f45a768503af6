//! The one file in a zip archive.

use std::io::{self, Cursor, ErrorKind, Read, Take};

use rawzip::{CompressionMethod, ZipArchive};

use crate::base::StdVec;
use crate::formats::fault::quoted;

pub(super) const BZIP2: CompressionMethod = CompressionMethod::BZIP2;
pub(super) const XZ: CompressionMethod = CompressionMethod::XZ;
pub(super) const ZSTD: CompressionMethod = CompressionMethod::ZSTD;

/// What an archive's headers and comments may add to the limit on its content.
const HEADER_BYTES: u64 = 1 << 20;

type PackedBytes = Take<Cursor<StdVec<u8>>>;

pub(super) struct ZipMember {
    packed: PackedBytes,
    method: CompressionMethod,
    checksum: u32,
}

/// Whether a file manager has added this entry unasked.
fn is_clutter(path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap_or(path);
    path.starts_with("__MACOSX/") || name.starts_with("._") || [".DS_Store", "Thumbs.db", "desktop.ini"].contains(&name)
}

impl ZipMember {
    /// An archive lists its entries at its end, so all of it is read.
    pub fn only_one_of(source: impl Read, max_bytes: u64) -> io::Result<Self> {
        let declined = |cause: String| Err(io::Error::new(ErrorKind::Unsupported, cause));
        let (mut bytes, limit) = (StdVec::new(), max_bytes.saturating_add(HEADER_BYTES));
        if source.take(limit).read_to_end(&mut bytes)? as u64 == limit {
            return declined(format!("the file is past the limit of {max_bytes} bytes"));
        }
        let archive = ZipArchive::from_slice(&bytes[..]).map_err(io::Error::other)?;
        let (mut entries, mut found) = (archive.entries(), None);
        while let Some(entry) = entries.next_entry().map_err(io::Error::other)? {
            let path = String::from_utf8_lossy(entry.file_path().as_ref()).into_owned();
            if entry.is_dir() || is_clutter(&path) {
                continue;
            }
            if let Some((first, _)) = found.replace((quoted(&path), entry)) {
                return declined(format!("the zip archive holds both {first} and {}; unpack one", quoted(&path)));
            }
        }
        let Some((name, entry)) = found else { return declined("the zip archive holds no file".into()) };
        if entry.flags().is_encrypted() {
            return declined(format!("{name} in the zip archive is encrypted; unpack it"));
        }
        let (start, end) = archive.get_entry(entry.wayfinder()).map_err(io::Error::other)?.compressed_data_range();
        let (method, checksum) = (entry.compression_method(), entry.crc32());
        let mut packed = Cursor::new(bytes);
        packed.set_position(start);
        Ok(Self { packed: packed.take(end - start), method, checksum })
    }

    /// The content. `other` unpacks any method but the two usual ones.
    pub fn unpacked(
        self,
        other: impl FnOnce(CompressionMethod, PackedBytes) -> io::Result<Box<dyn Read>>,
    ) -> io::Result<Box<dyn Read>> {
        let content: Box<dyn Read> = match self.method {
            CompressionMethod::STORE => Box::new(self.packed),
            CompressionMethod::DEFLATE => Box::new(flate2::bufread::DeflateDecoder::new(self.packed)),
            method => other(method, self.packed)?,
        };
        Ok(Box::new(Summed { content: flate2::CrcReader::new(content), checksum: self.checksum }))
    }
}

/// Content that ends in an error unless it has this checksum.
struct Summed {
    content: flate2::CrcReader<Box<dyn Read>>,
    checksum: u32,
}

impl Read for Summed {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        match self.content.read(room)? {
            0 if !room.is_empty() && self.content.crc().sum() != self.checksum => {
                Err(io::Error::other("the checksum is wrong"))
            }
            count => Ok(count),
        }
    }
}
