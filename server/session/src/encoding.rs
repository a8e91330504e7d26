//! Tells which encoding the bytes of a file are in, such that writing them back changes none.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use ide::Dialect;

/// A file as it was read.
pub struct Contents {
    pub text: String,
    pub dialect: Dialect,
    pub encoding: Encoding,
    /// A sentence, if the encoding is only a guess.
    pub warning: Option<String>,
}

impl Contents {
    /// `name` is for messages. The dialect is guessed unless it is `known`. Fails with a sentence.
    pub fn decode(name: &str, known: Option<Dialect>, bytes: &[u8]) -> Result<Self, String> {
        let Decoded { text, encoding, has_mark, doubt } =
            decode(bytes).map_err(|clause| format!("{name} {clause}"))?;
        let dialect = known.unwrap_or_else(|| Dialect::guess(&text));
        let warning = doubt.filter(|_| !dialect.is_ascii).map(|clause| format!("{name} {clause}"));
        Ok(Contents { text, dialect, encoding: Encoding { encoding, has_mark }, warning })
    }
}

#[derive(Clone, Copy)]
pub struct Encoding {
    encoding: &'static encoding_rs::Encoding,
    has_mark: bool,
}

impl Encoding {
    pub fn name(self) -> &'static str {
        self.encoding.name()
    }

    /// Fails with the first character of `text` that the encoding lacks.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        let mark = if self.has_mark { "\u{feff}" } else { "" };
        encode(&format!("{mark}{text}"), self.encoding)
    }
}

struct Decoded {
    text: String,
    encoding: &'static encoding_rs::Encoding,
    has_mark: bool,
    /// Why the encoding is only a guess, as a clause about the file.
    doubt: Option<String>,
}

/// The error is a clause about the file.
fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err("is in UTF-32, which cannot be read. Save it as UTF-8".to_owned());
    }
    let certain =
        encoding_rs::Encoding::for_bom(bytes).or_else(|| Some((unmarked_unicode(bytes)?, 0)));
    let decoded = match certain {
        Some((encoding, mark)) => {
            let (text, has_errors) = encoding.decode_without_bom_handling(&bytes[mark..]);
            if has_errors && let Some(at) = text.find('\u{fffd}') {
                let name = encoding.name();
                let line = line_of(&text[..at]);
                return Err(format!("begins as {name}, but line {line} is not valid in it"));
            }
            Decoded { text: text.into_owned(), encoding, has_mark: mark > 0, doubt: None }
        }
        None => code_page(bytes),
    };
    match decoded.text.find('\0') {
        Some(at) => Err(format!(
            "is not a text file: line {} holds a NUL byte",
            line_of(&decoded.text[..at])
        )),
        None => Ok(decoded),
    }
}

fn encode(text: &str, encoding: &'static encoding_rs::Encoding) -> Result<Vec<u8>, char> {
    if encoding == UTF_16LE || encoding == UTF_16BE {
        let order = if encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
        return Ok(text.encode_utf16().flat_map(order).collect());
    }
    let is_lacking = |character: &char| {
        let (_, _, has_errors) = encoding.encode(character.encode_utf8(&mut [0; 4]));
        has_errors
    };
    match encoding.encode(text) {
        (_, _, true) => Err(text.chars().find(is_lacking).unwrap_or_default()),
        (bytes, ..) => Ok(bytes.into_owned()),
    }
}

/// The line, from 1, on which `before` ends.
fn line_of(before: &str) -> usize {
    1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count()
}

/// Blanks and signs are ASCII in any script, so UTF-16 has many zero bytes, nearly all on one side.
fn unmarked_unicode(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let sample = &bytes[..bytes.len().min(4096)];
    let [even, odd] =
        [0, 1].map(|side| sample.iter().skip(side).step_by(2).filter(|&&it| it == 0).count());
    let leads =
        |zeros: usize, others: usize| zeros > 4 * others.max(1) && 32 * zeros > sample.len();
    match (leads(even, odd), leads(odd, even)) {
        (true, _) => Some(UTF_16BE),
        (_, true) => Some(UTF_16LE),
        _ => str::from_utf8(bytes).is_ok().then_some(UTF_8),
    }
}

/// What `coding: NAME` names in the first two lines, as Emacs, Python and XML have it.
fn declared(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(400)]).replace("\r\n", "\n");
    let (_, after) = head.split(['\n', '\r']).take(2).find_map(|line| line.split_once("coding"))?;
    let rest = after.strip_prefix([':', '='])?.trim_start_matches([' ', '"', '\'']);
    let label = rest.split(|it: char| !it.is_ascii_alphanumeric() && !"-_".contains(it)).next()?;
    encoding_rs::Encoding::for_label(label.as_bytes())
        .or(encoding_rs::Encoding::for_label(label.replace('-', "").as_bytes()))
}

fn code_page(bytes: &[u8]) -> Decoded {
    let read = |encoding: &'static encoding_rs::Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        let (written_back, ..) = encoding.encode(&text);
        (written_back == bytes).then(|| (text.into_owned(), encoding))
    };
    if let Some((text, encoding)) = declared(bytes).and_then(read) {
        return Decoded { text, encoding, has_mark: false, doubt: None };
    }
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(bytes, true);
    // A letter here and there is too little to tell the Latin code pages apart.
    let has_words = bytes.windows(2).any(|pair| pair.iter().all(|it| !it.is_ascii()));
    let is_telling = has_words || bytes.iter().filter(|it| !it.is_ascii()).count() > 8;
    let guessed = if is_telling { read(detector.guess(None, false)) } else { None };
    let (text, encoding) = guessed.unwrap_or_else(|| {
        let (text, _) = WINDOWS_1252.decode_without_bom_handling(bytes);
        (text.into_owned(), WINDOWS_1252)
    });
    let line = line_of(bytes.utf8_chunks().next().map_or("", |it| it.valid()));
    let doubt = format!(
        "is not UTF-8 on line {line}, so it is read as {}. If that is wrong, save it as UTF-8, or \
         name its encoding in a comment on the first line, as in `coding: koi8-r`.",
        encoding.name()
    );
    Decoded { text, encoding, has_mark: false, doubt: Some(doubt) }
}

#[cfg(test)]
mod tests {
    use encoding_rs::{GBK, KOI8_R, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1253};

    use super::*;

    #[test]
    fn each_script_reads_back() {
        for (text, encoding) in [
            ("S -> é | ü\n", WINDOWS_1252),
            ("věta -> podmět přísudek\npodmět -> člověk | žížala | kůň\n", WINDOWS_1250),
            ("выражение -> выражение + слагаемое | слагаемое\n", WINDOWS_1251),
            ("выражение -> выражение + слагаемое | слагаемое\n", KOI8_R),
            ("πρόταση -> υποκείμενο ρήμα | ε\n", WINDOWS_1253),
            ("文 → 主語 は 述語 です | 表示 ソース\n", SHIFT_JIS),
            ("表达式 → 表达式 + 项 | 项\n", GBK),
            ("// -*- coding: koi8-r -*-\nS -> я\n", KOI8_R),
            ("表达式表达式 → 语句语句语句语句 项目项目 | 项目项目 一\n", UTF_16LE),
        ] {
            let bytes = encode(text, encoding).unwrap();
            let decoded = decode(&bytes).unwrap();
            assert_eq!(decoded.text, text);
            assert_eq!(encode(text, decoded.encoding).unwrap(), bytes);
            assert_eq!(decoded.doubt.is_none(), text.contains("coding") || encoding == UTF_16LE);
        }
    }

    #[test]
    fn any_bytes_that_are_read_are_written_back() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let bytes: Vec<_> = (0..random.usize(..30)).map(|_| random.u8(1..0xfe)).collect();
            let decoded = decode(&bytes).unwrap();
            assert_eq!(encode(&decoded.text, decoded.encoding).unwrap(), bytes);
        }
    }

    #[test]
    fn a_refusal_names_the_cause_and_the_line() {
        let refusal = |bytes: &[u8]| decode(bytes).err().unwrap();
        assert_eq!(refusal(b"a\rb\r\n\0"), "is not a text file: line 3 holds a NUL byte");
        assert_eq!(
            refusal(b"\xef\xbb\xbfa\n\xe9"),
            "begins as UTF-8, but line 2 is not valid in it"
        );
        assert!(refusal(b"\xff\xfe\0\0a\0\0\0").contains("UTF-32"));
        assert_eq!(encode("S -> é | ε", WINDOWS_1252), Err('ε'));
    }
}
