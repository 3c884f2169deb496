//! Decides what kind of thing a module is.

use std::sync::LazyLock;

use regex::Regex;

use super::content::{Body, Content};
use super::json;
use crate::options::ModuleType;

/// Those that are assets without a rule.
pub fn is_asset_extension(extension: &str) -> bool {
    const KNOWN: &str = "apng avif bmp cur gif heic ico jfif jpeg jpg jxl png svg tif tiff webp eot otf ttf woff woff2 \
        aac flac m4a mov mp3 mp4 oga ogg ogv opus vtt wav webm pdf";
    KNOWN.split(' ').any(|known| known == extension)
}

impl Content {
    pub fn extension(&self) -> &str {
        let own = || self.path.extension().and_then(|extension| extension.to_str()).unwrap_or_default();
        self.module_type.as_deref().unwrap_or_else(own)
    }

    /// A plugin's word outranks a rule's, and that outranks the extension.
    pub fn kind(&self, by_rule: Option<ModuleType>) -> ModuleType {
        let by_extension = match self.extension() {
            "js" | "jsx" | "ts" | "tsx" | "mjs" | "cjs" => ModuleType::JavaScript,
            "text" if self.module_type.is_some() => ModuleType::Source,
            other => match &*other.to_lowercase() {
                "json" => ModuleType::Json,
                "css" => ModuleType::Css,
                other if is_asset_extension(other) => ModuleType::Resource,
                _ => ModuleType::JavaScript,
            },
        };
        let may_have_changed =
            by_extension != ModuleType::JavaScript && (self.is_processed || matches!(self.body, Body::Text(_)));
        match by_rule {
            _ if self.module_type.is_some() => by_extension,
            Some(kind) => kind,
            None if may_have_changed && self.body.as_text().is_some_and(|text| is_script(&text)) => {
                ModuleType::JavaScript
            }
            None => by_extension,
        }
    }
}

/// Whether a loader or a plugin has made a script of CSS, JSON or an image.
fn is_script(text: &str) -> bool {
    static SIGNS: LazyLock<Option<Regex>> = LazyLock::new(|| {
        let exports = r"export\s*(?:\{|\*\s*(?:from|as)\b)|export\s+(?:default|const|var|let|function|class|async)\b";
        let others = r#"import\s*(?:["'{]|\*\s*as\b)|module\.exports\b|exports\.\w+\s*=|require\("#;
        // Comments and strings are matched only to be stepped over.
        let skipped = r#"/\*(?s:.*?)\*/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"#;
        Regex::new(&format!(r"{skipped}|(?:^|[\s;}}])({exports}|{others})")).ok()
    });
    let has_sign = |signs: &Regex| signs.captures_iter(text).any(|found| found.get(1).is_some());
    !text.trim_start().starts_with('<') && SIGNS.as_ref().is_some_and(has_sign) && json::check(text).is_err()
}
