//! Between byte offsets and positions, as LSP counts them: lines end in LF, CRLF or CR.

use serde_json::Value;

pub fn position(text: &str, offset: usize, is_utf8: bool) -> (usize, usize) {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    let line = before.rsplit('\n').next().unwrap();
    (before.matches('\n').count(), if is_utf8 { line.len() } else { line.encode_utf16().count() })
}

/// Fails unless the position, in UTF-16, is at a character of `text` or at its end.
pub fn offset(text: &str, wanted: &Value) -> usize {
    let wanted =
        (wanted["line"].as_u64().unwrap() as usize, wanted["character"].as_u64().unwrap() as usize);
    let all: Vec<_> = text.char_indices().map(|it| it.0).chain([text.len()]).collect();
    let found = all[all.partition_point(|&at| position(text, at, false) <= wanted) - 1];
    assert_eq!(position(text, found, false), wanted);
    found
}
