//! `output` and `devtool`.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::field::{Field, Keys};
use crate::diagnostic::{Code, Diagnostic};
use crate::text::{js, paths};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Iife,
    Esm,
    Cjs,
    Umd,
    Amd,
    System,
}

pub struct Output {
    /// Where files go, or would go: source maps are relative to it.
    pub folder: PathBuf,
    pub write: bool,
    pub filename: String,
    pub chunk_filename: String,
    pub format: Format,
    pub library: Library,
    /// `None` is webpack's `"auto"`.
    pub public_path: Option<String>,
    pub global_object: Option<String>,
    pub unique_name: String,
    pub cross_origin: Option<&'static str>,
    pub async_chunks: bool,
}

#[derive(Default)]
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
    supported: "asyncChunks chunkFilename crossOriginLoading filename format globalObject library libraryExport \
        libraryTarget module path publicPath umdNamedDefine uniqueName",
    ignored: "assetModuleFilename auxiliaryComment charset chunkLoadTimeout chunkLoadingGlobal clean compareBeforeEmit \
        cssChunkFilename cssFilename devtoolFallbackModuleFilenameTemplate devtoolModuleFilenameTemplate \
        devtoolNamespace hashDigest hashDigestLength hashFunction hashSalt hotUpdateChunkFilename hotUpdateGlobal \
        hotUpdateMainFilename ignoreBrowserWarnings pathinfo sourceMapFilename sourcePrefix \
        strictModuleErrorHandling strictModuleExceptionHandling webassemblyModuleFilename",
    refused: "amdContainer chunkFormat chunkLoading enabledChunkLoadingTypes enabledLibraryTypes \
        enabledWasmLoadingTypes environment iife importFunctionName importMetaName scriptType trustedTypes \
        wasmLoading workerChunkLoading workerPublicPath workerWasmLoading",
};

const FORMATS: [(&str, Format); 6] = [
    ("iife", Format::Iife),
    ("esm", Format::Esm),
    ("cjs", Format::Cjs),
    ("umd", Format::Umd),
    ("amd", Format::Amd),
    ("system", Format::System),
];

const LIBRARY_TYPES: [(&str, (Format, LibraryKind)); 15] = [
    ("var", (Format::Iife, LibraryKind::Var)),
    ("assign", (Format::Iife, LibraryKind::Assign)),
    ("this", (Format::Iife, LibraryKind::Property(Some("this")))),
    ("window", (Format::Iife, LibraryKind::Property(Some("window")))),
    ("self", (Format::Iife, LibraryKind::Property(Some("self")))),
    ("global", (Format::Iife, LibraryKind::Property(None))),
    ("commonjs", (Format::Cjs, LibraryKind::Property(Some("exports")))),
    ("commonjs-static", (Format::Cjs, LibraryKind::Property(Some("exports")))),
    ("commonjs2", (Format::Cjs, LibraryKind::Replace)),
    ("umd", (Format::Umd, LibraryKind::OfFormat)),
    ("umd2", (Format::Umd, LibraryKind::OfFormat)),
    ("amd", (Format::Amd, LibraryKind::OfFormat)),
    ("system", (Format::System, LibraryKind::OfFormat)),
    ("module", (Format::Esm, LibraryKind::OfFormat)),
    ("modern-module", (Format::Esm, LibraryKind::OfFormat)),
];

impl Output {
    pub(super) fn read(config: &Field, given_context: &Path, context: &Path) -> Self {
        let output = config.get("output").object(KEYS);
        let text = |key| output.get(key).string().map(str::to_owned);
        let (format, library) = read_format(&output);
        let path = output.get("path").non_empty_string();
        let folder = paths::join(given_context, path.unwrap_or("."));
        let is_webpack_module = output.get("module").value == true && !output.get("format").is_present();
        let default_filename = if is_webpack_module { "[name].mjs" } else { "[name].js" };
        let filename = read_template(&output.get("filename")).unwrap_or_else(|| default_filename.to_owned());
        let cross_origin = output.get("crossOriginLoading");
        Self {
            folder: folder
                .strip_prefix(given_context)
                .map_or_else(|_| folder.clone(), |inside| paths::join(context, inside)),
            write: config.get("write").boolean().unwrap_or(true) && path.is_some(),
            chunk_filename: read_template(&output.get("chunkFilename")).unwrap_or_else(|| chunk_template(&filename)),
            filename,
            format,
            library,
            public_path: text("publicPath").filter(|path| path != "auto"),
            global_object: text("globalObject"),
            unique_name: text("uniqueName").unwrap_or_default(),
            cross_origin: match cross_origin.value {
                Value::Bool(false) => None,
                _ => cross_origin.choice(&[("anonymous", "anonymous"), ("use-credentials", "use-credentials")]),
            },
            async_chunks: output.get("asyncChunks").boolean().unwrap_or(true),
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
            refused: "amdContainer",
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

/// A file name with placeholders such as `[name]` and `[contenthash:8]`.
pub(super) fn read_template(field: &Field) -> Option<String> {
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
    if Path::new(template).is_absolute() {
        return field.reject("relative to output.path");
    }
    Some(template.to_owned())
}

/// A fixed name cannot serve several chunks: `js/app.js` becomes `js/[id].app.js`.
fn chunk_template(filename: &str) -> String {
    if filename.contains('[') {
        return filename.to_owned();
    }
    let (folder, file) = filename.split_at(filename.rfind('/').map_or(0, |slash| slash + 1));
    format!("{folder}[id].{file}")
}

#[derive(Clone, Copy, PartialEq)]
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
