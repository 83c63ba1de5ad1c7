//! The one path from bytes to text, for programs and input, whole or streamed.

use std::borrow::Cow;
use std::io::{self, ErrorKind, Read};

use denote_kernel::TextSource;
use encoding_rs::{DecoderResult, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

const NOT_TEXT: [(&[u8], &str); 6] = [
    (b"%PDF-", "it is a PDF file, not plain text; paste its text into a text file"),
    (b"PK\x03\x04", "it is a Word document or another zip archive, not plain text; save it as plain text"),
    (b"\xd0\xcf\x11\xe0", "it is a Word document or another Office file, not plain text; save it as plain text"),
    (b"{\\rtf", "it is a rich text (RTF) document, not plain text; save it as plain text"),
    (b"\xff\xfe\0\0", "it is in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "it is in UTF-32; save it as UTF-8"),
];
const BINARY: &str = "it is a binary file, not text";

fn refusal(cause: &str) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, cause)
}

/// Decodes a whole file, and gives it LF line ends.
pub fn decode(bytes: &[u8]) -> io::Result<String> {
    let mut text = String::new();
    Decoding::default().push(bytes, true, &mut text)?;
    Ok(text)
}

/// What [`decode`] does, for text that is already a string.
pub fn normalise(text: &str) -> Cow<'_, str> {
    with_lf(text.strip_prefix('\u{feff}').unwrap_or(text))
}

fn with_lf(text: &str) -> Cow<'_, str> {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() }
}

/// Decodes a stream piece by piece, and never reads ahead.
pub struct Decoder<R> {
    reader: R,
    decoding: Decoding,
    buffer: Vec<u8>,
}

impl<R: Read> Decoder<R> {
    pub fn new(reader: R) -> Decoder<R> {
        Decoder { reader, decoding: Decoding::default(), buffer: vec![0; 64 << 10] }
    }
}

impl<R: Read> TextSource for Decoder<R> {
    fn read_more(&mut self, text: &mut String) -> io::Result<bool> {
        let length = loop {
            match self.reader.read(&mut self.buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.decoding.push(&self.buffer[..length], length == 0, text)?;
        Ok(length > 0)
    }
}

#[derive(Default)]
struct Decoding {
    mode: Mode,
    /// Bytes that cannot be decoded until more arrive.
    pending: Vec<u8>,
    after_cr: bool,
}

#[derive(Default)]
enum Mode {
    #[default]
    Unknown,
    /// UTF-8 until a byte shows that it is Windows-1252.
    Unmarked,
    Known(encoding_rs::Decoder),
}

impl Decoding {
    fn push(&mut self, bytes: &[u8], last: bool, text: &mut String) -> io::Result<()> {
        let pending = std::mem::take(&mut self.pending);
        let bytes: Cow<[u8]> = if pending.is_empty() { bytes.into() } else { [&pending, bytes].concat().into() };
        let piece = self.decode_piece(&bytes, last)?;
        if piece.contains('\0') {
            return Err(refusal(BINARY));
        }
        if !piece.is_empty() {
            text.push_str(&with_lf(piece.strip_prefix('\n').filter(|_| self.after_cr).unwrap_or(&piece)));
            self.after_cr = piece.ends_with('\r');
        }
        Ok(())
    }

    fn decode_piece<'b>(&mut self, bytes: &'b [u8], last: bool) -> io::Result<Cow<'b, str>> {
        match &mut self.mode {
            Mode::Unknown if !last && bytes.len() < 4 && !bytes.ends_with(b"\n") && !looks_plain(bytes) => {
                self.pending = bytes.to_vec();
                Ok("".into())
            }
            Mode::Unknown => {
                self.mode = match sniff(bytes)? {
                    Some(encoding) => Mode::Known(encoding.new_decoder_with_bom_removal()),
                    None => Mode::Unmarked,
                };
                self.decode_piece(bytes, last)
            }
            Mode::Unmarked => match str::from_utf8(bytes) {
                Ok(text) => Ok(text.into()),
                Err(error) if !last && error.error_len().is_none() => {
                    let (whole, cut) = bytes.split_at(error.valid_up_to());
                    self.pending = cut.to_vec();
                    self.decode_piece(whole, last)
                }
                // Every byte is some Windows-1252 character, so only control codes tell text from the rest.
                Err(_) if bytes.iter().any(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=31)) => Err(refusal(BINARY)),
                Err(error) if is_mostly_utf8(bytes) => {
                    let line = bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count() + 1;
                    let place = if last { format!(" on line {line}") } else { String::new() };
                    Err(refusal(&format!(
                        "it is UTF-8, but for a byte{place}; type that character again, and save as UTF-8"
                    )))
                }
                Err(_) => {
                    self.mode = Mode::Known(WINDOWS_1252.new_decoder_without_bom_handling());
                    self.decode_piece(bytes, last)
                }
            },
            Mode::Known(decoder) => {
                let mut text = String::with_capacity(3 * bytes.len() + 16);
                match decoder.decode_to_string_without_replacement(bytes, &mut text, last).0 {
                    DecoderResult::InputEmpty => Ok(text.into()),
                    _ => Err(refusal(&format!("it is binary, or {} text that is damaged", decoder.encoding().name()))),
                }
            }
        }
    }
}

/// Read as Windows-1252, such a text would silently turn `é` into `Ã©`.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    // Windows-1252 can spell the other two-byte characters by chance, as in `×` before a no-break space.
    let telling = |character: &char| matches!(character, '\u{80}'..='\u{17f}' | '\u{380}'..='\u{47f}' | '\u{800}'..);
    let valid: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(telling).count()).sum();
    valid >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

/// Too few bytes to sniff, but none that starts a mark or UTF-16: waiting could stall a dialogue.
fn looks_plain(bytes: &[u8]) -> bool {
    bytes.len() > 1 && bytes.iter().all(|byte| (1..0x80).contains(byte))
}

/// The encoding that the first bytes show, if they show one.
fn sniff(bytes: &[u8]) -> io::Result<Option<&'static Encoding>> {
    if let Some((_, cause)) = NOT_TEXT.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(refusal(cause));
    }
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Ok(Some(encoding));
    }
    // Unmarked UTF-16 shows in the zero half of each ASCII character.
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |parity: usize| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let dominates = |many: usize, few: usize| many > 4 * few && many * 16 >= start.len();
    Ok(match (zeros(0), zeros(1)) {
        (even, odd) if dominates(odd, even) => Some(UTF_16LE),
        (even, odd) if dominates(even, odd) => Some(UTF_16BE),
        _ => None,
    })
}
