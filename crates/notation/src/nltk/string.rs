//! Python's string literals, which NLTK allows as values.

/// The text of a literal that pest has matched, or nothing if it has a bad escape.
pub(super) fn unquote(literal: &str) -> Option<String> {
    let quoted = literal.trim_start_matches(['u', 'U', 'r', 'R']);
    let raw = literal[..literal.len() - quoted.len()].contains(['r', 'R']);
    let width = if quoted.len() >= 6 && (quoted.starts_with("'''") || quoted.starts_with("\"\"\"")) { 3 } else { 1 };
    let mut rest = &quoted[width..quoted.len() - width];
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once('\\').filter(|_| !raw) {
        text.push_str(before);
        let letter = after.chars().next()?;
        let code = |digits: &str, radix| char::from_u32(u32::from_str_radix(digits, radix).ok()?);
        let (c, length) = match letter {
            'x' => (code(after.get(1..3)?, 16)?, 3),
            'u' => (code(after.get(1..5)?, 16)?, 5),
            'U' => (code(after.get(1..9)?, 16)?, 9),
            '0'..='7' => {
                let length = after.bytes().take(3).take_while(|digit| matches!(digit, b'0'..=b'7')).count();
                (code(&after[..length], 8)?, length)
            }
            _ => match "\\'\"abfnrtv".find(letter) {
                Some(at) => (char::from(b"\\'\"\x07\x08\x0c\n\r\t\x0b"[at]), 1),
                None => ('\\', 0),
            },
        };
        text.push(c);
        rest = &after[length..];
    }
    text.push_str(rest);
    Some(text).filter(|text| !text.contains('\0'))
}

#[cfg(test)]
mod tests {
    use super::unquote;

    #[test]
    fn escapes_are_those_of_python() {
        assert_eq!(unquote(r"'it\'s \x41\u00e9\101\q'").unwrap(), r"it's AéA\q");
        assert_eq!(unquote(r"r'a\n'").unwrap(), r"a\n");
        assert_eq!(unquote("'''a'b'''").unwrap(), "a'b");
        assert_eq!(unquote(r"'\x4'"), None);
    }
}
