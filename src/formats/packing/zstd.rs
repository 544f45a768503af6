//! All the frames of a zstd file, each held to its checksum. The library decodes one frame, and compares nothing.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use crate::base::{Array, require_memory};

/// The longest header of a frame.
const HEADER_BYTES: u64 = 18;
/// The window doubles as it fills, up to a power of two, and the old one lives while the new one is taken.
const MEMORY_PER_WINDOW_BYTE: usize = 3;

pub(super) struct Frames<R> {
    source: BufReader<R>,
    frame: Option<FrameDecoder>,
}

/// Keeps a copy of what is read.
struct Recorded<R>(R, Array<u8>);

impl<R: Read> Read for Recorded<R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        self.0.read(room).inspect(|&count| self.1.extend_from_slice(&room[..count]))
    }
}

/// The size of the window that a header asks for. The library tells it only when it refuses it.
fn window_of(header: &[u8]) -> usize {
    let mut decoder = FrameDecoder::new();
    decoder.set_max_window_size(0);
    match decoder.init(header) {
        Err(FrameDecoderError::WindowSizeTooBig { requested, .. }) => requested as usize,
        _ => 0,
    }
}

impl<R: Read> Frames<R> {
    pub fn new(source: R) -> Self {
        Self { source: BufReader::new(source), frame: None }
    }

    /// Reads a header. A frame that holds no content is passed over.
    fn open_frame(&mut self) -> io::Result<Option<FrameDecoder>> {
        let (mut frame, mut header) =
            (FrameDecoder::new(), Recorded((&mut self.source).take(HEADER_BYTES), Array::new()));
        match frame.init(&mut header) {
            Ok(()) => {
                // The library panics if it is refused the window. It fills all of it before it gives a byte.
                require_memory(window_of(&header.1) * MEMORY_PER_WINDOW_BYTE);
                Ok(Some(frame))
            }
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame { length, .. })) => {
                let skipped = io::copy(&mut (&mut self.source).take(length.into()), &mut io::sink())?;
                if skipped == u64::from(length) { Ok(None) } else { Err(ErrorKind::UnexpectedEof.into()) }
            }
            Err(FrameDecoderError::WindowSizeTooBig { requested, max }) => {
                let cause =
                    format!("the zstd data needs a window of {requested} bytes, past the limit of {max}; unpack it");
                Err(io::Error::new(ErrorKind::Unsupported, cause))
            }
            Err(error) => Err(io::Error::other(error)),
        }
    }
}

impl<R: Read> Read for Frames<R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        loop {
            match &mut self.frame {
                None if self.source.fill_buf()?.is_empty() => return Ok(0),
                None => self.frame = self.open_frame()?,
                Some(frame) if frame.can_collect() > 0 => return frame.read(room),
                Some(frame) if !frame.is_finished() => {
                    frame
                        .decode_blocks(&mut self.source, BlockDecodingStrategy::UptoBlocks(1))
                        .map_err(io::Error::other)?;
                }
                Some(frame) => {
                    if frame.get_checksum_from_data().is_some_and(|sum| Some(sum) != frame.get_calculated_checksum()) {
                        return Err(io::Error::other("the checksum is wrong"));
                    }
                    self.frame = None;
                }
            }
        }
    }
}
