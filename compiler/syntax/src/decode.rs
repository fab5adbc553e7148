//! Files as people save them, to the one form that the reader is given.

/// Gives UTF-8 with no byte-order mark, and lines that end in `\n`. Bytes that are not UTF-8 are
/// left in place, since only the reader can tell whether they lie in a comment.
pub(crate) fn normalize(bytes: &[u8]) -> Vec<u8> {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => with_line_feeds(rest),
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        // A program starts with an ASCII character, which gives away UTF-16 that has no mark.
        [1..=0x7F, 0, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0, 1..=0x7F, ..] => from_utf16(bytes, u16::from_be_bytes),
        _ => with_line_feeds(bytes),
    }
}

/// The text that messages quote. Each character stays at its offset.
pub(crate) fn quotable(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| '?'));
    }
    text
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Vec<u8> {
    const NEVER_UTF8: u8 = 0xFF;
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut utf8 = Vec::with_capacity(pairs.len());
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match decoded {
            Ok(c) => utf8.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            Err(_) => utf8.push(NEVER_UTF8),
        }
    }
    utf8.extend(odd_byte);
    with_line_feeds(&utf8)
}

fn with_line_feeds(bytes: &[u8]) -> Vec<u8> {
    const DOS_END_OF_FILE: &[u8] = b"\x1A";
    let bytes = bytes.strip_suffix(DOS_END_OF_FILE).unwrap_or(bytes);
    let mut pieces = bytes.split(|&byte| byte == b'\r');
    let mut text = pieces.next().unwrap_or_default().to_vec();
    for piece in pieces {
        text.push(b'\n');
        text.extend(piece.strip_prefix(b"\n").unwrap_or(piece));
    }
    text
}
