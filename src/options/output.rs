//! `output` and `devtool`.

use std::path::{Path, PathBuf};

use serde::Serialize;
use serde_json::Value;

use super::field::{Field, Keys};
use super::plan::OrFunction;
use super::target::Platform;
use crate::diagnostic::{Code, Diagnostic};
use crate::text::{js, paths};

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    Iife,
    Esm,
    Cjs,
    Umd,
    Amd,
    System,
}

/// A file name with placeholders such as `[name]` and `[contenthash:8]`, or a function that gives one.
pub type Template = OrFunction<String>;

#[derive(Clone)]
pub struct Output {
    /// Where files go, or would go: source maps are relative to it.
    pub folder: PathBuf,
    pub write: bool,
    pub filename: Template,
    pub chunk_filename: Template,
    pub css_filename: Template,
    pub css_chunk_filename: Template,
    pub asset_filename: Template,
    pub format: Format,
    pub library: Library,
    /// `None` is webpack's `"auto"`.
    pub public_path: Option<String>,
    pub global_object: Option<String>,
    pub unique_name: String,
    pub cross_origin: Option<&'static str>,
    pub async_chunks: bool,
}

#[derive(Clone, Default)]
pub struct Library {
    pub kind: LibraryKind,
    /// A path of properties: `["Acme", "Kit"]` is `Acme.Kit`.
    pub name: Vec<String>,
    pub amd_name: Option<String>,
    pub commonjs_name: Option<String>,
    /// The path of the export that stands for the whole library.
    pub export: Vec<String>,
}

impl Library {
    /// With `[name]` filled in.
    pub fn for_entry(&self, entry: &str) -> Self {
        let fill = |name: &String| name.replace("[name]", entry);
        Self {
            kind: self.kind,
            name: self.name.iter().map(fill).collect(),
            amd_name: self.amd_name.as_ref().map(fill),
            commonjs_name: self.commonjs_name.as_ref().map(fill),
            export: self.export.clone(),
        }
    }
}

/// Where an `iife` or `cjs` bundle puts its exports. The other formats have one way each.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum LibraryKind {
    #[default]
    OfFormat,
    Var,
    Assign,
    /// As a property of this expression, or of `globalObject` for `None`.
    Property(Option<&'static str>),
    /// As `module.exports`.
    Replace,
}

const KEYS: Keys = Keys {
    supported: "assetModuleFilename asyncChunks chunkFilename chunkFormat chunkLoading clean crossOriginLoading \
        cssChunkFilename cssFilename environment filename format globalObject iife library libraryExport libraryTarget \
        module path publicPath scriptType umdNamedDefine uniqueName workerChunkLoading",
    ignored: "allowOutside auxiliaryComment charset chunkLoadTimeout chunkLoadingGlobal compareBeforeEmit \
        devtoolFallbackModuleFilenameTemplate devtoolModuleFilenameTemplate devtoolNamespace \
        enabledChunkLoadingTypes enabledLibraryTypes enabledWasmLoadingTypes hashDigest hashDigestLength hashFunction \
        hashSalt hotUpdateChunkFilename hotUpdateGlobal hotUpdateMainFilename ignoreBrowserWarnings pathinfo \
        resourceHints sourceMapFilename sourcePrefix strictModuleErrorHandling strictModuleExceptionHandling \
        strictModuleResolution wasmLoading wasmStreamingFallback webassemblyModuleFilename workerChunkFilename \
        workerWasmLoading",
    refused: "amdContainer copy html htmlChunkFilename htmlFilename importFunctionName importMetaName trustedTypes \
        workerPublicPath",
};

const FORMATS: [(&str, Format); 6] = [
    ("iife", Format::Iife),
    ("esm", Format::Esm),
    ("cjs", Format::Cjs),
    ("umd", Format::Umd),
    ("amd", Format::Amd),
    ("system", Format::System),
];

const LIBRARY_TYPES: [(&str, (Format, LibraryKind)); 16] = [
    ("var", (Format::Iife, LibraryKind::Var)),
    ("assign", (Format::Iife, LibraryKind::Assign)),
    ("this", (Format::Iife, LibraryKind::Property(Some("this")))),
    ("window", (Format::Iife, LibraryKind::Property(Some("window")))),
    ("self", (Format::Iife, LibraryKind::Property(Some("self")))),
    ("global", (Format::Iife, LibraryKind::Property(None))),
    ("commonjs", (Format::Cjs, LibraryKind::Property(Some("exports")))),
    ("commonjs-static", (Format::Cjs, LibraryKind::Property(Some("exports")))),
    ("commonjs2", (Format::Cjs, LibraryKind::Replace)),
    ("commonjs-module", (Format::Cjs, LibraryKind::Replace)),
    ("umd", (Format::Umd, LibraryKind::OfFormat)),
    ("umd2", (Format::Umd, LibraryKind::OfFormat)),
    ("amd", (Format::Amd, LibraryKind::OfFormat)),
    ("system", (Format::System, LibraryKind::OfFormat)),
    ("module", (Format::Esm, LibraryKind::OfFormat)),
    ("modern-module", (Format::Esm, LibraryKind::OfFormat)),
];

impl Output {
    pub(super) fn read(config: &Field, given_context: &Path, context: &Path, platform: Platform) -> Self {
        let output = config.get("output").object(KEYS);
        let text = |key| output.get(key).string().map(str::to_owned);
        let (format, library) = read_format(&output);
        let path = output.get("path").non_empty_string();
        let folder = paths::join(given_context, path.unwrap_or("."));
        let has_module_flag = output.get("module").value == true || config.value["experiments"]["outputModule"] == true;
        let is_webpack_module = has_module_flag && format == Format::Esm && !output.get("format").is_present();
        let default_filename = if is_webpack_module { "[name].mjs" } else { "[name].js" };
        let filename =
            read_template(&output.get("filename")).unwrap_or_else(|| Template::Value(default_filename.to_owned()));
        let cross_origin = output.get("crossOriginLoading");
        let chunk_filename = read_template(&output.get("chunkFilename"))
            .unwrap_or_else(|| chunk_template(&filename, if is_webpack_module { "[id].mjs" } else { "[id].js" }));
        let css_filename = read_template(&output.get("cssFilename"));
        let css_chunk_filename = read_template(&output.get("cssChunkFilename"))
            .or_else(|| css_filename.as_ref().map(|template| chunk_template(template, "[id].css")));
        let asset_filename = output.get("assetModuleFilename");
        // As in webpack, a script for Node has no URL to go by.
        let has_own_url = platform != Platform::Node || format == Format::Esm;
        Self {
            folder: folder
                .strip_prefix(given_context)
                .map_or_else(|_| folder.clone(), |inside| paths::join(context, inside)),
            write: config.get("write").boolean().unwrap_or(true) && path.is_some(),
            css_filename: css_filename.unwrap_or_else(|| css_template(&filename)),
            css_chunk_filename: css_chunk_filename.unwrap_or_else(|| css_template(&chunk_filename)),
            asset_filename: Template::read(&asset_filename, || asset_filename.non_empty_string().map(str::to_owned))
                .unwrap_or_else(|| Template::Value("[hash][ext][query]".to_owned())),
            chunk_filename,
            filename,
            format,
            library,
            public_path: text("publicPath").or_else(|| (!has_own_url).then(String::new)).filter(|path| path != "auto"),
            global_object: text("globalObject"),
            unique_name: text("uniqueName").unwrap_or_default(),
            cross_origin: match cross_origin.value {
                Value::Bool(false) => None,
                _ => cross_origin.choice(&[("anonymous", "anonymous"), ("use-credentials", "use-credentials")]),
            },
            async_chunks: check_loading(&output, format, platform)
                && output.get("asyncChunks").boolean().unwrap_or(true),
        }
    }

    pub(super) fn check_library_name(&self, config: &Field, entry: &str) {
        let name = self.library.for_entry(entry).name.into_iter().next().unwrap_or_default();
        if matches!(self.library.kind, LibraryKind::Var | LibraryKind::Assign)
            && (!js::is_identifier_name(&name) || js::is_reserved(&name))
        {
            let message = format!(
                "config.output.library must be a variable name for this type of library, but is {}",
                js::quote(&name)
            );
            config.report(Diagnostic::new(Code::InvalidConfig, message));
        }
    }

    /// Whether anything outside the bundle can see an entry's exports.
    pub fn exposes_exports(&self) -> bool {
        self.format != Format::Iife || self.library.kind != LibraryKind::OfFormat
    }
}

fn read_format(output: &Field) -> (Format, Library) {
    let mut library = output.get("library");
    let is_description =
        library.is_object() && !["root", "amd", "commonjs"].iter().any(|key| library.get(key).is_present());
    if is_description {
        library = library.object(Keys {
            supported: "name type export umdNamedDefine",
            ignored: "auxiliaryComment",
            refused: "amdContainer entryExports umdAmdContainer",
        });
    }
    let setting = |key, legacy_key| library.get(key).or(output.get(legacy_key));
    let name = if is_description { library.get("name") } else { library.clone() };
    let root_name =
        if name.is_object() { name.clone().object(Keys::only("root amd commonjs")).get("root") } else { name.clone() };
    let root_name = root_name.strings();
    let name_in = |system| name.get(system).string().map(str::to_owned).or_else(|| root_name.last().cloned());

    let type_field = setting("type", "libraryTarget");
    let by_type = type_field.choice(&LIBRARY_TYPES);
    let by_module = output.get("module").boolean().and_then(|is_module| is_module.then_some(Format::Esm));
    let format = output.get("format").choice(&FORMATS).or(by_module).or(by_type.map(|by_type| by_type.0));
    let format = format.unwrap_or(Format::Iife);
    let kind = match by_type {
        Some((of_type, _)) if of_type != format => {
            type_field.reject("a type that agrees with output.format and output.module")
        }
        Some((_, kind)) => Some(kind),
        None => (format == Format::Iife && !root_name.is_empty()).then_some(LibraryKind::Var),
    };
    let is_named_define = format != Format::Umd || setting("umdNamedDefine", "umdNamedDefine").boolean() == Some(true);
    let library = Library {
        kind: kind.unwrap_or_default(),
        amd_name: name_in("amd").filter(|_| is_named_define),
        commonjs_name: name_in("commonjs"),
        export: setting("export", "libraryExport").strings(),
        name: root_name,
    };
    (format, library)
}

pub(super) fn read_template(field: &Field) -> Option<Template> {
    Template::read(field, || read_template_text(field))
}

fn read_template_text(field: &Field) -> Option<String> {
    let template = field.non_empty_string()?;
    let is_known = |placeholder: &str| match placeholder.split_once(':').unwrap_or((placeholder, "1")) {
        ("name" | "id", "1") => true,
        ("contenthash" | "chunkhash" | "fullhash" | "hash", length) => {
            length.parse::<u8>().is_ok_and(|length| length > 0)
        }
        _ => false,
    };
    if !template
        .split('[')
        .skip(1)
        .filter_map(|rest| rest.split_once(']'))
        .all(|(placeholder, _)| is_known(placeholder))
    {
        return field.reject("a file name whose placeholders are [name], [id], [contenthash] or [contenthash:N]");
    }
    if !paths::starts_from_folder(template) {
        return field.reject("relative to output.path");
    }
    Some(paths::with_slashes(template).into_owned())
}

/// `js/[name].js?v=1` becomes `js/[name].css?v=1`.
fn css_template(template: &Template) -> Template {
    let (file, query) = paths::split_query(template.value().map_or("[name].js", String::as_str));
    let stem = [".js", ".mjs", ".cjs"].iter().find_map(|extension| file.strip_suffix(extension));
    Template::Value(format!("{}.css{query}", stem.unwrap_or(file)))
}

/// A fixed name cannot serve several chunks: `js/app.js` becomes `js/[id].app.js`.
fn chunk_template(template: &Template, beside_function: &str) -> Template {
    let filename = template.value().map_or(beside_function, String::as_str);
    if paths::split_query(filename).0.contains('[') {
        return Template::Value(filename.to_owned());
    }
    let (folder, file) = filename.split_at(filename.rfind('/').map_or(0, |slash| slash + 1));
    Template::Value(format!("{folder}[id].{file}"))
}

/// webpack's keys for how chunks are written and loaded, which here follow from the format.
/// Returns whether they allow chunks at all.
fn check_loading(output: &Field, format: Format, platform: Platform) -> bool {
    let accepted: [(&str, &[&str]); 4] = match format {
        Format::Esm => [
            ("chunkFormat", &["module"]),
            ("chunkLoading", &["import"]),
            ("workerChunkLoading", &["import"]),
            ("scriptType", &["module"]),
        ],
        _ if format == Format::Cjs || platform == Platform::Node => {
            let loading = &["require", "async-node"];
            [
                ("chunkFormat", &["commonjs"]),
                ("chunkLoading", loading),
                ("workerChunkLoading", loading),
                ("scriptType", &[]),
            ]
        }
        _ => [
            ("chunkFormat", &["array-push"]),
            ("chunkLoading", &["jsonp", "import-scripts"]),
            ("workerChunkLoading", &["import-scripts"]),
            ("scriptType", &["text/javascript"]),
        ],
    };
    for (key, words) in accepted {
        let field = output.get(key);
        if field.value != false && !words.iter().any(|word| field.value == word) {
            field.refuse();
        }
    }
    // Without the wrapper, a script's variables would be globals.
    if output.get("iife").boolean() == Some(false) && format == Format::Iife && platform != Platform::Node {
        output.get("iife").refuse();
    }
    output.get("chunkFormat").value != false && output.get("chunkLoading").value != false
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum MapPlacement {
    /// In a file that a comment points at.
    Linked,
    Hidden,
    Inline,
}

#[derive(Clone, Copy)]
pub struct Devtool {
    /// Wrap each module in `eval`, which then holds any map.
    pub eval: bool,
    pub map: Option<MapPlacement>,
    pub sources_content: bool,
}

impl Devtool {
    /// Exact maps cost little here, so the `cheap` spellings get them too.
    pub(super) fn read(field: &Field) -> Option<Self> {
        if field.value == false {
            return None;
        }
        let name = field.value.as_str().unwrap_or_default();
        if name == "eval" {
            return Some(Self { eval: true, map: None, sources_content: false });
        }
        let mut rest = name;
        let mut take = |word| rest.strip_prefix(word).map(|after| rest = after).is_some();
        let eval = take("eval-");
        let map = if eval || take("inline-") {
            MapPlacement::Inline
        } else if take("hidden-") {
            MapPlacement::Hidden
        } else {
            MapPlacement::Linked
        };
        let sources_content = !take("nosources-");
        _ = take("cheap-") && take("module-");
        if rest != "source-map" {
            return field
                .reject("false, \"eval\" or \"[inline-|hidden-|eval-][nosources-][cheap-[module-]]source-map\"");
        }
        Some(Self { eval, map: Some(map), sources_content })
    }
}
