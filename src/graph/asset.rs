//! Writes the module that stands for an image, a font or any other file.

use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use serde_json::{Value, json};

use super::{AssetUrl, Context, EmittedFile, Notes};
use crate::compile::HELPER_PREFIX;
use crate::diagnostic::{Code, Diagnostic};
use crate::options::{AssetOptions, ModuleType, OrFunction};
use crate::text::decode::decode_verbatim;
use crate::text::{self, js, paths, template};

/// As in webpack.
const INLINE_UP_TO: f64 = 8096.0;

/// What `encodeURIComponent` escapes, and the quote and parentheses that could end a `url()`.
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~').remove(b'!').remove(b'*');

pub struct Asset<'a> {
    pub context: &'a Context,
    pub options: &'a AssetOptions,
    pub path: &'a Path,
    /// The `?query` and `#fragment` of the request.
    pub suffix: &'a str,
    pub bytes: Vec<u8>,
}

impl Asset<'_> {
    pub async fn into_script(self, kind: ModuleType, notes: &mut Notes) -> Result<String, Diagnostic> {
        let required = if self.options.es_module { "" } else { ", asset as \"module.exports\"" };
        let value = match kind {
            ModuleType::Source => js::quote(&decode_verbatim(self.bytes).text),
            ModuleType::Bytes => format!("{HELPER_PREFIX}__bytes(\"{}\")", self.base64()),
            _ => {
                let url = if self.is_inline(kind).await? {
                    AssetUrl::Complete(self.data_url().await?)
                } else {
                    self.emit(notes).await?
                };
                match notes.url.insert(url) {
                    AssetUrl::Complete(url) => js::quote(url),
                    AssetUrl::FromRoot(url) => format!("__webpack_public_path__ + {}", js::quote(url)),
                }
            }
        };
        Ok(format!("var asset = {value};\nexport {{ asset as default{required} }};"))
    }

    fn base64(&self) -> String {
        base64_simd::STANDARD.encode_to_string(&self.bytes)
    }

    async fn is_inline(&self, kind: ModuleType) -> Result<bool, Diagnostic> {
        Ok(match (kind, &self.options.inline_up_to) {
            (ModuleType::Asset, Some(OrFunction::Function(decide))) => {
                self.context.hooks.test(decide.index, json!([self.base64(), self.path])).await?
            }
            (ModuleType::Asset, Some(OrFunction::Value(limit))) => self.bytes.len() as f64 <= *limit,
            (ModuleType::Asset, None) => self.bytes.len() as f64 <= INLINE_UP_TO,
            _ => kind == ModuleType::Inline,
        })
    }

    async fn data_url(&self) -> Result<String, Diagnostic> {
        if let Some(make) = self.options.data_url {
            return string(self.context.hooks.call(make.index, json!([self.base64(), self.path])).await?, "dataUrl");
        }
        let guess = || mime_guess::from_path(self.path).first_raw().unwrap_or("application/octet-stream");
        let mime_type = self.options.mime_type.as_deref().unwrap_or_else(|| guess());
        Ok(match self.options.base64 {
            Some(false) => format!("data:{mime_type},{}", percent_encode(&self.bytes, ESCAPED)),
            _ => format!("data:{mime_type};base64,{}", self.base64()),
        })
    }

    async fn emit(self, notes: &mut Notes) -> Result<AssetUrl, Diagnostic> {
        let (options, hash) = (self.options, text::hash(&self.bytes));
        let root = options.context.as_deref().map_or(self.context.options.context.as_path(), Path::new);
        let template = match options.filename.as_ref().unwrap_or(&self.context.options.output.asset_filename) {
            OrFunction::Value(template) => template.clone(),
            OrFunction::Function(make) => {
                let resource = format!("{}{}", self.path.display(), self.suffix);
                let filename = paths::relative(root, self.path) + self.suffix;
                let data =
                    json!({ "filename": filename, "contentHash": hash[..20], "module": { "resource": resource } });
                string(self.context.hooks.call(make.index, json!([data])).await?, "An asset's filename")?
            }
        };
        let (query, fragment) = self.suffix.split_at(self.suffix.find('#').unwrap_or(self.suffix.len()));
        let fill = |template: &str| {
            template::fill(template, |placeholder| match placeholder {
                "query" => Some(query.into()),
                "fragment" => Some(fragment.into()),
                _ if let Some(length) = template::hash_length(placeholder) => Some(hash[..length].into()),
                _ => template::describe_file(placeholder, root, self.path),
            })
        };
        // The file's own name may hold a `?` or a `#`, so the template is split before it is filled.
        let end = ["?", "#", "[query]", "[fragment]"].iter().filter_map(|start| template.find(start)).min();
        let (name, rest) = template.split_at(end.unwrap_or(template.len()));
        let name = fill(name);
        let name = name.trim_start_matches("./").trim_start_matches('/');
        let file_name =
            match options.output_path.as_deref().map(|folder| folder.trim_start_matches("./").trim_matches('/')) {
                None | Some("" | ".") => name.to_owned(),
                Some(folder) => format!("{folder}/{name}"),
            };
        let url = match &options.public_path {
            Some(prefix) => AssetUrl::Complete(format!("{prefix}{}{}", paths::url_path(name), fill(rest))),
            None => AssetUrl::FromRoot(paths::url_path(&file_name) + &fill(rest)),
        };
        notes.files.extend((options.emit != Some(false)).then(|| EmittedFile { file_name, bytes: self.bytes.into() }));
        Ok(url)
    }
}

fn string(value: Value, function: &str) -> Result<String, Diagnostic> {
    let error = || Diagnostic::new(Code::CallbackResult, format!("{function} returned {value}, and not a string"));
    value.as_str().map(str::to_owned).ok_or_else(error)
}
