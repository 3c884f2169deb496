//! JavaScript for modules that are not written in it.

use crate::compile::HELPER_PREFIX;
use crate::diagnostic::{Code, Diagnostic, Problem};
use crate::options::{External, ExternalKind};
use crate::text::js;
use crate::text::runs::run_length;

/// Some engines' `JSON.parse` recurses.
const MAX_JSON_DEPTH: u32 = 10_000;

/// Engines read JSON faster than an object literal, and `"__proto__"` stays an ordinary key.
pub const JSON_MODULE: &str = "module.exports = JSON.parse(null);";

/// What takes the place of that `null` after compiling, since parsing and printing it would only cost time.
pub fn json_literal(text: &str) -> Result<String, Problem> {
    let mut parser = serde_json::Deserializer::from_str(text);
    let checked = serde::Deserialize::deserialize(&mut parser).and_then(|serde::de::IgnoredAny| parser.end());
    if let Err(error) = checked {
        let line_start: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let offset = text.floor_char_boundary(line_start + error.column().saturating_sub(1));
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        return Err(Diagnostic::new(Code::SyntaxError, format!("Invalid JSON: {cause}")).at(offset as u32));
    }
    let compact = without_whitespace(text)?;
    let mut literal = String::with_capacity(compact.len() + 2);
    let style = js::StringStyle { ascii_only: text.is_ascii(), is_compact: false };
    js::write_string(&mut literal, compact.as_str().into(), style);
    Ok(literal)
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
            b'[' | b'{' if depth == MAX_JSON_DEPTH => {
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

/// An external that has to be waited for is a module with top-level `await`.
pub fn async_external(external: &External) -> Option<String> {
    let name = &external.path[0];
    let promise = match external.kind {
        ExternalKind::Import => format!("import(/* webpackIgnore: true */ {})", external.import_arguments()),
        ExternalKind::Promise => name.clone(),
        ExternalKind::Script => {
            let (global, url) = name.split_once('@').unwrap_or(("", name));
            format!("{HELPER_PREFIX}__scriptExternal({}, {})", js::quote(url), js::quote(global))
        }
        _ => return None,
    };
    let path = js::members(&external.path[1..]);
    let is_namespace = external.kind == ExternalKind::Import && path.is_empty();
    let default =
        if is_namespace { "value.default".to_owned() } else { format!("{HELPER_PREFIX}__interop(value).default") };
    Some(format!(
        "var value = (await ({promise}\n)){path};\nexport default {default};\nexport {{ value as {} }};",
        js::quote(super::VALUE_EXPORT)
    ))
}
