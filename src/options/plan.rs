//! What the rules that match a module say to do with it. `Plan` in `lib/protocol.d.ts` describes the fields.

use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::field::Field;
use super::pattern::Pattern;
use crate::diagnostic::Diagnostics;
use crate::text::FxIndexMap;

#[derive(Clone, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Plan {
    pub chain: Option<u32>,
    #[serde(rename = "type")]
    pub kind: Option<ModuleType>,
    pub side_effects: Option<bool>,
    pub no_parse: bool,
    pub asset: AssetOptions,
    pub css: CssOptions,
    pub warnings: Diagnostics,
}

impl Plan {
    /// Equal for plans that make the same module of a file.
    pub fn identity(&self) -> String {
        format!("{:?}", (self.chain, self.kind, self.no_parse, &self.asset, &self.css))
    }
}

#[derive(Clone, Copy, PartialEq, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ModuleType {
    JavaScript,
    Module,
    CommonJs,
    Json,
    Css,
    Asset,
    #[serde(rename = "asset/resource")]
    Resource,
    #[serde(rename = "asset/inline")]
    Inline,
    #[serde(rename = "asset/source")]
    Source,
    #[serde(rename = "asset/bytes")]
    Bytes,
}

impl ModuleType {
    pub fn is_asset(self) -> bool {
        matches!(self, Self::Asset | Self::Resource | Self::Inline | Self::Source | Self::Bytes)
    }
}

/// A JavaScript function, by its index.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Function {
    #[serde(rename = "$function")]
    pub index: usize,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(untagged)]
pub enum OrFunction<T> {
    Function(Function),
    Value(T),
}

impl<T> OrFunction<T> {
    pub(super) fn read(field: &Field, value: impl FnOnce() -> Option<T>) -> Option<Self> {
        field.as_function().map(|index| Self::Function(Function { index })).or_else(|| value().map(Self::Value))
    }

    pub fn value(&self) -> Option<&T> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }
}

#[derive(Clone, Default, Debug, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct AssetOptions {
    pub filename: Option<OrFunction<String>>,
    pub context: Option<String>,
    pub output_path: Option<String>,
    pub public_path: Option<String>,
    pub emit: Option<bool>,
    pub inline_up_to: Option<OrFunction<f64>>,
    pub mime_type: Option<String>,
    pub base64: Option<bool>,
    pub data_url: Option<Function>,
    pub es_module: bool,
}

#[derive(Clone, Default, Debug, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct CssOptions {
    pub delivery: Delivery,
    pub url: Option<OrFunction<bool>>,
    pub import: Option<OrFunction<bool>>,
    #[serde(deserialize_with = "even_if_null")]
    pub import_chain: Option<Option<u32>>,
    pub public_path: Option<String>,
    pub attributes: FxIndexMap<String, String>,
    pub insert: Option<String>,
    modules: Option<Modules>,
}

fn even_if_null<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Option<u32>>, D::Error> {
    Option::deserialize(deserializer).map(Some)
}

#[derive(Clone, Copy, Default, PartialEq, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Delivery {
    #[default]
    Extract,
    Inject,
    List,
    String,
    Sheet,
    None,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(untagged)]
enum Modules {
    Switch(bool),
    Options(Box<CssModuleOptions>),
}

#[derive(Clone, Default, Debug, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct CssModuleOptions {
    auto: Value,
    pub mode: ScopeMode,
    pub local_ident_name: Option<String>,
    pub get_local_ident: Option<Function>,
    pub context: Option<String>,
    pub hash_salt: String,
    pub convention: Option<Convention>,
    pub export_globals: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ScopeMode {
    #[default]
    Local,
    Global,
    Pure,
    /// Only `:export` and `:import`.
    Icss,
}

#[derive(Clone, Copy, PartialEq, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Convention {
    AsIs,
    CamelCase,
    CamelCaseOnly,
    Dashes,
    DashesOnly,
}

impl CssOptions {
    /// The function that decides whether a file is a CSS module, if there is one.
    pub fn module_test(&self) -> Option<usize> {
        let Some(Modules::Options(options)) = &self.modules else { return None };
        Some(options.auto.get("$function")?.as_u64()? as usize)
    }

    /// `None` if the file at `path` is not a CSS module.
    pub fn modules_for(&self, path: &str) -> Option<CssModuleOptions> {
        let options = match &self.modules {
            None => CssModuleOptions { auto: true.into(), ..Default::default() },
            Some(Modules::Switch(is_on)) => return is_on.then(Default::default),
            Some(Modules::Options(options)) => (**options).clone(),
        };
        let infix = path.rsplit(['/', '\\']).next()?.rsplit('.').nth(1).unwrap_or_default().to_lowercase();
        match &options.auto {
            Value::Bool(true) if infix == "icss" => Some(CssModuleOptions { mode: ScopeMode::Icss, ..options }),
            Value::Bool(is_on) => (*is_on && matches!(&*infix, "module" | "modules")).then_some(options),
            auto if let Some(source) = auto["$regexp"].as_str() => {
                Pattern::regexp(source, auto["$flags"].as_str()?)?.matches(path).then_some(options)
            }
            _ => Some(options),
        }
    }
}
