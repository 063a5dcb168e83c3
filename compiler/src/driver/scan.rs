//! A rough scan of C text, preprocessed or not: enough to find directives and brackets, and to
//! know the file and line of each.

use std::ops::Range;

/// A token or a whole directive.
#[derive(Clone, Debug)]
pub struct Piece<'a> {
    pub text: &'a [u8],
    pub start: usize,
    pub is_directive: bool,
    /// As line markers spell it, without the quotes.
    pub file: &'a [u8],
    pub line: u32,
}

/// `# 12 "file" 1 3`, or `#line 12 "file"`.
pub struct Marker<'a> {
    pub line: u32,
    pub file: Option<&'a [u8]>,
    pub flags: &'a [u8],
}

pub struct Scanner<'a> {
    text: &'a [u8],
    at: usize,
    starts_line: bool,
    file: &'a [u8],
    line: u32,
}

pub fn without_bom(text: &[u8]) -> &[u8] {
    text.strip_prefix(b"\xef\xbb\xbf").unwrap_or(text)
}

/// Scans a text whose name, until a line marker says otherwise, is `file`.
pub fn scan<'a>(text: &'a [u8], file: &'a [u8]) -> Scanner<'a> {
    Scanner { text, at: text.len() - without_bom(text).len(), starts_line: true, file, line: 1 }
}

impl<'a> Piece<'a> {
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub fn last_line(&self) -> u32 {
        self.line.saturating_add(count_lines(self.text))
    }

    /// A directive's tokens after the `#`, with offsets from its start. A token has none.
    pub fn words(&self) -> Scanner<'a> {
        let at = match self.text {
            [b'#', ..] if self.is_directive => 1,
            [b'%', b':', ..] if self.is_directive => 2,
            text => text.len(),
        };
        Scanner { text: self.text, at, starts_line: false, file: self.file, line: self.line }
    }

    /// The tokens after the name, if this is the directive with that name.
    pub fn directive(&self, name: &str) -> Option<Scanner<'a>> {
        let mut words = self.words();
        (words.next()?.text == name.as_bytes()).then_some(words)
    }

    pub fn marker(&self) -> Option<Marker<'a>> {
        let mut words = self.words().skip_while(|word| word.text == b"line");
        let number = words.next().filter(|word| word.text[0].is_ascii_digit())?;
        let line = str::from_utf8(number.text).ok()?.parse().ok()?;
        let name = words.next();
        let file = name.as_ref().and_then(|name| name.text.strip_prefix(b"\"")?.strip_suffix(b"\""));
        Some(Marker { line, file, flags: name.map_or(&[], |name| &self.text[name.range().end..]) })
    }
}

impl<'a> Iterator for Scanner<'a> {
    type Item = Piece<'a>;

    fn next(&mut self) -> Option<Piece<'a>> {
        while self.skip_blanks()? == b'\n' {
            self.advance(1);
            self.starts_line = true;
        }
        let (start, file, line) = (self.at, self.file, self.line);
        let is_directive = self.starts_line && matches!(self.rest(), [b'#', ..] | [b'%', b':', ..]);
        self.starts_line = false;
        self.advance(token_length(self.rest()));
        let mut end = self.at;
        while is_directive && self.skip_blanks().is_some_and(|byte| byte != b'\n') {
            self.advance(token_length(self.rest()));
            end = self.at;
        }
        let piece = Piece { text: &self.text[start..end], start, is_directive, file, line };
        if let Some(marker) = piece.marker() {
            self.file = marker.file.unwrap_or(file);
            self.line = marker.line.wrapping_sub(1);
        }
        Some(piece)
    }
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    fn advance(&mut self, length: usize) {
        self.line = self.line.wrapping_add(count_lines(&self.rest()[..length]));
        self.at += length;
    }

    /// Skips spaces, comments and continuations, and gives the next byte.
    fn skip_blanks(&mut self) -> Option<u8> {
        loop {
            let rest = self.rest();
            let length = match rest {
                [b' ' | b'\t' | b'\r' | 0x0b | 0x0c, ..] => 1,
                [b'/', b'*', body @ ..] => memchr::memmem::find(body, b"*/").map_or(rest.len(), |at| at + 4),
                [b'/', b'/', ..] => line_length(rest),
                [b'\\', ..] if continuation_length(rest) > 0 => continuation_length(rest),
                _ => return rest.first().copied(),
            };
            self.advance(length);
        }
    }
}

fn count_lines(text: &[u8]) -> u32 {
    text.iter().filter(|&&byte| byte == b'\n').count() as u32
}

/// Of a backslash that ends a line, with the newline; otherwise 0.
fn continuation_length(text: &[u8]) -> usize {
    let blanks = text[1..].iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r')).count();
    if text.get(1 + blanks) == Some(&b'\n') { blanks + 2 } else { 0 }
}

fn line_length(text: &[u8]) -> usize {
    let is_continued =
        |end: usize| text[..end].iter().rfind(|byte| !matches!(byte, b' ' | b'\t' | b'\r')) == Some(&b'\\');
    memchr::memchr_iter(b'\n', text).find(|&end| !is_continued(end)).unwrap_or(text.len())
}

pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

fn token_length(text: &[u8]) -> usize {
    match text[0] {
        b'"' | b'\'' => literal_length(text),
        b'0'..=b'9' => {
            let goes_on = |at: usize| match text[at..] {
                [b'\'', next, ..] => next.is_ascii_alphanumeric(),
                [byte, ..] => is_word_byte(byte) || byte == b'.',
                [] => false,
            };
            (1..).find(|&at| !goes_on(at)).unwrap_or(text.len())
        }
        first if is_word_byte(first) => {
            let (word, rest) = text.split_at(text.iter().take_while(|&&byte| is_word_byte(byte)).count());
            let is_raw = matches!(word, b"R" | b"LR" | b"uR" | b"UR" | b"u8R");
            word.len() + if is_raw { raw_string_length(rest).unwrap_or(0) } else { 0 }
        }
        _ => 1,
    }
}

/// One that is not closed ends with its line, as in a group that `#if` skips.
fn literal_length(text: &[u8]) -> usize {
    let mut at = 1;
    while let Some(&byte) = text.get(at) {
        match byte {
            b'\n' => return at,
            b'\\' => at += continuation_length(&text[at..]).max(2),
            _ if byte == text[0] => return at + 1,
            _ => at += 1,
        }
    }
    text.len()
}

fn raw_string_length(text: &[u8]) -> Option<usize> {
    let body = text.strip_prefix(b"\"")?;
    let delimiter = &body[..body.iter().take(17).position(|&byte| byte == b'(')?];
    let close = [b")", delimiter, b"\""].concat();
    Some(1 + memchr::memmem::find(body, &close)? + close.len())
}

/// The path that a line marker's name stands for.
pub fn unescape(name: &[u8]) -> Vec<u8> {
    let mut path = Vec::new();
    let mut rest = name;
    loop {
        let (byte, length) = match *rest {
            [] => return path,
            [b'\\', a @ b'0'..=b'3', b @ b'0'..=b'7', c @ b'0'..=b'7', ..] => {
                ((a - b'0') << 6 | (b - b'0') << 3 | (c - b'0'), 4)
            }
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', byte, ..] => (byte, 2),
            [byte, ..] => (byte, 1),
        };
        path.push(byte);
        rest = &rest[length..];
    }
}

pub fn escape(path: &[u8]) -> Vec<u8> {
    let escaped = |&byte: &u8| match byte {
        b'"' | b'\\' => vec![b'\\', byte],
        b'\n' => b"\\n".to_vec(),
        _ => vec![byte],
    };
    path.iter().flat_map(escaped).collect()
}

/// Applies replacements, which are in order and do not overlap.
pub fn splice(text: &[u8], edits: impl IntoIterator<Item = (Range<usize>, Vec<u8>)>) -> Vec<u8> {
    let mut result = Vec::with_capacity(text.len());
    let mut copied = 0;
    for (range, replacement) in edits {
        result.extend_from_slice(&text[copied..range.start]);
        result.extend(replacement);
        copied = range.end;
    }
    result.extend_from_slice(&text[copied..]);
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    fn directives(text: &str) -> Vec<(&str, &str, u32)> {
        let as_str = |bytes| str::from_utf8(bytes).unwrap();
        let pieces = scan(text.as_bytes(), b"a.c").filter(|piece| piece.directive("pragma").is_some());
        pieces.map(|piece| (as_str(piece.text), as_str(piece.file), piece.line)).collect()
    }

    #[test]
    fn comments_and_literals_hide_directives() {
        let text = "/*\n#pragma a\n*/ // \\\r\n#pragma b\n\"\\\n#pragma c\" R\"x(\n#pragma d\n)x\" '\"' 1'0\n#pragma e";
        assert_eq!(directives(text), [("#pragma e", "a.c", 9)]);
    }

    #[test]
    fn a_directive_runs_over_comments_and_continuations() {
        let text = "\u{feff}# 7 \"b.c\" 1\r\n/* */ # /*\n*/ pragma \\\r\n x // y\r\n#line 3\n%:pragma z";
        assert_eq!(directives(text), [("# /*\n*/ pragma \\\r\n x", "b.c", 7), ("%:pragma z", "b.c", 3)]);
    }

    #[test]
    fn names_survive_escaping() {
        let path = b"a \"b\"\\\n\xe9.c";
        assert_eq!(unescape(&escape(path)), path);
        assert_eq!(unescape(br"\351\t"), b"\xe9\t");
    }
}
