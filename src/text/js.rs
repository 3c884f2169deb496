//! JavaScript's lexical rules: what is a name, and how any text is written as a literal.

use std::borrow::Cow;
use std::fmt::Write;

use swc_core::atoms::wtf8::Wtf8;
use swc_core::ecma::ast::Ident;

use super::runs::{Bytes, run_length};

/// Whether `text` may follow a dot.
pub fn is_identifier_name(text: &str) -> bool {
    // ES5 engines know no identifier characters outside the basic plane.
    let mut characters = text.chars();
    characters.next().is_some_and(|c| c <= '\u{ffff}' && Ident::is_valid_start(c))
        && characters.all(|c| c <= '\u{ffff}' && Ident::is_valid_continue(c))
}

/// Words that sloppy scripts may declare and modules may not.
pub fn is_reserved_in_modules(name: &str) -> bool {
    matches!(
        name,
        "await"
            | "implements"
            | "interface"
            | "let"
            | "package"
            | "private"
            | "protected"
            | "public"
            | "static"
            | "yield"
    )
}

/// Whether strict code may not declare `name`.
pub fn is_reserved(name: &str) -> bool {
    #[rustfmt::skip]
    let keyword = matches!(
        name,
        "arguments" | "break" | "case" | "catch" | "class" | "const" | "continue" | "debugger" | "default" | "delete"
            | "do" | "else" | "enum" | "eval" | "export" | "extends" | "false" | "finally" | "for" | "function" | "if"
            | "import" | "in" | "instanceof" | "new" | "null" | "return" | "super" | "switch" | "this" | "throw"
            | "true" | "try" | "typeof" | "var" | "void" | "while" | "with"
    );
    keyword || is_reserved_in_modules(name)
}

/// A variable name that recalls `text`: `"react-dom"` gives `react_dom`.
pub fn to_identifier(text: &str) -> String {
    let mut name: String = text.chars().map(|c| if c.is_ascii_alphanumeric() || c == '$' { c } else { '_' }).collect();
    if name.is_empty() || name.starts_with(|c: char| c.is_ascii_digit()) || is_reserved(&name) {
        name.insert(0, '_');
    }
    name
}

/// Writes the name at `index` in the endless list of shortest names. Some are keywords, which callers skip.
pub fn write_short_name(name: &mut String, mut index: usize) {
    // In order of frequency in minified code, which helps gzip.
    const LETTERS: &[u8; 64] = b"etnriaoscludfpmhg_vybxSCwTEDOkAjMNPFILRzBVHUWGKqJYXZQ$0123456789";
    name.push(LETTERS[index % 54] as char);
    index /= 54;
    while index > 0 {
        index -= 1;
        name.push(LETTERS[index % 64] as char);
        index /= 64;
    }
}

/// `text` as a string literal, which is valid JSON too.
pub fn quote(text: &str) -> String {
    let json = json_escape_simd::escape(text);
    // These two end a line in ES5 and in source maps.
    if text.is_ascii() { json } else { json.replace('\u{2028}', "\\u2028").replace('\u{2029}', "\\u2029") }
}

#[derive(Clone, Copy, Default)]
pub struct StringStyle {
    pub ascii_only: bool,
    /// Leave tabs as they are, and line breaks too if a template is then shorter.
    pub is_compact: bool,
}

/// Writes a string literal. The text may have lone surrogates.
pub fn write_string(out: &mut String, text: &Wtf8, style: StringStyle) {
    const SURROGATE_LENGTH: usize = 3;
    let StringStyle { ascii_only, is_compact } = style;
    let count = |byte| memchr::memchr_iter(byte, text.as_bytes()).count();
    let (doubles, singles) = (count(b'"'), count(b'\''));
    let quote = match doubles > singles {
        _ if is_compact && count(b'`') + count(b'$') < count(b'\n') + doubles.min(singles) => '`',
        true => '\'',
        false => '"',
    };
    out.push(quote);
    let are_plain = |bytes: Bytes| {
        let printable = bytes.are_between(b' ', b'~') & !(bytes.are(b'\\') | bytes.are(b'$') | bytes.are(quote as u8));
        // These start the surrogates and the other characters that are escaped below.
        let doubtful = bytes.are(0xC2) | bytes.are(0xE2) | bytes.are(0xED) | bytes.are(0xEF);
        if ascii_only { printable } else { printable | (bytes.are_between(0x80, 0xFF) & !doubtful) }
    };
    let mut rest = text;
    loop {
        let plain = run_length(rest.as_bytes(), are_plain);
        if plain > 0 {
            out.push_str(rest.slice_to(plain).as_str().unwrap_or_default());
            rest = rest.slice_from(plain);
        }
        let Some(point) = rest.code_points().next().map(|point| point.to_u32()) else { break };
        rest = rest.slice_from(char::from_u32(point).map_or(SURROGATE_LENGTH, char::len_utf8));
        match char::from_u32(point) {
            Some('\\') => out.push_str("\\\\"),
            Some('$') if quote == '`' => out.push_str("\\$"),
            Some('\n') => out.push_str(if quote == '`' { "\n" } else { "\\n" }),
            Some('\r') => out.push_str("\\r"),
            Some('\t') => out.push_str(if is_compact { "\t" } else { "\\t" }),
            Some(c) if c == quote => out.extend(['\\', c]),
            Some(c @ ' '..='~') => out.push(c),
            Some(c) if !ascii_only && c > '\u{a0}' && !matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}') => out.push(c),
            _ if point <= 0xff => _ = write!(out, "\\x{point:02x}"),
            _ if point <= 0xffff => _ = write!(out, "\\u{point:04x}"),
            _ => _ = write!(out, "\\u{:04x}\\u{:04x}", 0xd7c0 + (point >> 10), 0xdc00 + (point & 0x3ff)),
        }
    }
    out.push(quote);
}

/// The shortest literal for a finite number that is not negative.
pub fn number_literal(value: f64) -> String {
    let mut buffer = ryu_js::Buffer::new();
    let text = buffer.format_finite(value);
    if text.contains('e') {
        return text.replace("e+", "e");
    }
    if let Some(fraction) = text.strip_prefix("0.") {
        let digits = fraction.trim_start_matches('0');
        let scientific = format!("{digits}e-{}", fraction.len());
        return if scientific.len() <= fraction.len() { scientific } else { format!(".{fraction}") };
    }
    let digits = text.trim_end_matches('0');
    match text.len() - digits.len() {
        zeros @ 3.. => format!("{digits}e{zeros}"),
        _ => text.to_owned(),
    }
}

/// `.name`, or `["any text"]`.
pub fn member(name: &str) -> String {
    if is_identifier_name(name) { format!(".{name}") } else { format!("[{}]", quote(name)) }
}

/// `.a.b`
pub fn members(path: &[String]) -> String {
    path.iter().map(|name| member(name)).collect()
}

/// A name in an import or export clause.
pub fn export_name(name: &str) -> String {
    if is_identifier_name(name) { name.to_owned() } else { quote(name) }
}

/// A key in an object literal that makes an own property, whatever its name.
pub fn property_key(name: &str) -> String {
    if name == "__proto__" { "[\"__proto__\"]".to_owned() } else { export_name(name) }
}

/// `text` made safe for a `//` comment.
pub fn comment_text(text: &str) -> Cow<'_, str> {
    if run_length(text.as_bytes(), |bytes| bytes.are_between(b' ', b'~')) == text.len() {
        return text.into();
    }
    text.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ").into()
}

/// The order of `Array.prototype.sort`.
pub fn compare(a: &str, b: &str) -> std::cmp::Ordering {
    // UTF-8 sorts the same way, except for characters that UTF-16 needs two units for.
    match a.bytes().zip(b.bytes()).find(|(a, b)| a != b) {
        Some((first, second)) if first.max(second) < 0xF0 => first.cmp(&second),
        _ => a.encode_utf16().cmp(b.encode_utf16()),
    }
}
