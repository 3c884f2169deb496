//! The JavaScript that stands for a JSON file.

use crate::diagnostic::{Code, Diagnostic, Problem};
use crate::text::js;
use crate::text::runs::run_length;

/// Some engines' `JSON.parse` recurses.
const MAX_DEPTH: u32 = 10_000;

/// Engines read JSON faster than an object literal, and `"__proto__"` stays an ordinary key.
pub const MODULE: &str = "module.exports = JSON.parse(null);";

/// What takes the place of that `null` after compiling, since parsing and printing it would only cost time.
pub fn literal(text: &str) -> Result<String, Problem> {
    check(text)?;
    let compact = without_whitespace(text)?;
    let mut literal = String::with_capacity(compact.len() + 2);
    let style = js::StringStyle { ascii_only: text.is_ascii(), is_compact: false };
    js::write_string(&mut literal, compact.as_str().into(), style);
    Ok(literal)
}

pub fn check(text: &str) -> Result<(), Problem> {
    let mut parser = serde_json::Deserializer::from_str(text);
    let checked = serde::Deserialize::deserialize(&mut parser).and_then(|serde::de::IgnoredAny| parser.end());
    checked.map_err(|error| {
        let line_start: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let offset = text.floor_char_boundary(line_start + error.column().saturating_sub(1));
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        Diagnostic::new(Code::SyntaxError, format!("Invalid JSON: {cause}")).at(offset as u32)
    })
}

/// The JSON must be valid.
fn without_whitespace(json: &str) -> Result<String, Problem> {
    let bytes = json.as_bytes();
    let (mut compact, mut depth) = (String::with_capacity(json.len()), 0);
    let (mut copied, mut at) = (0, 0);
    while let Some(byte) = bytes.get(at) {
        match byte {
            b'"' => {
                let plain_length =
                    |from: usize| run_length(&bytes[from..], |bytes| !(bytes.are(b'"') | bytes.are(b'\\')));
                at += 1 + plain_length(at + 1);
                while bytes[at] == b'\\' {
                    at += 2 + plain_length(at + 2);
                }
            }
            b' ' | b'\t' | b'\n' | b'\r' => {
                if copied < at {
                    compact.push_str(&json[copied..at]);
                }
                copied = at + 1;
            }
            b'[' | b'{' if depth == MAX_DEPTH => {
                let error = Diagnostic::new(Code::LimitExceeded, "This JSON is nested too deeply");
                return Err(error.hint("The limit is 10,000 brackets inside one another.").at(at as u32));
            }
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth -= 1,
            _ => {}
        }
        at += 1;
    }
    Ok(compact + &json[copied..])
}
