//! Compiles one module, as whatever kind of thing it is.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use super::asset::Asset;
use super::cache::Compilation;
use super::content::{self, Body, Content};
use super::demand::Laziness;
use super::locate::{Location, Place};
use super::treatment::Treatment;
use super::{Context, Module, Notes, async_external, json, portable_name, stylesheet};
use crate::compile::{self, CompiledModule, Language, SourceFile, SymbolKind};
use crate::diagnostic::{self, Code, Diagnostic, Diagnostics};
use crate::options::{Delivery, ModuleType};
use crate::pool;
use crate::resolve::{Origin, SideEffects};
use crate::sourcemap::{self, Source, TextMap};
use crate::text::Name;
use crate::text::decode::Decoded;

/// Depends on no other module, so a rebuild can keep it.
pub struct Compiled {
    /// Without its targets.
    pub module: Module,
    /// The file that its requests are resolved from.
    pub path: PathBuf,
    pub laziness: Laziness,
}

pub struct Failure {
    pub errors: Diagnostics,
    pub notes: Notes,
}

struct Compiler<'c> {
    context: &'c Context,
    treatment: &'c Treatment,
    module: Module,
    content: Content,
    origin: Origin,
    is_generated: bool,
}

pub async fn compile_module(context: &Context, location: &Location, is_entry: bool) -> Compilation {
    let mut notes = Notes::default();
    match pool::guard_task(compile_noting(context, location, is_entry, &mut notes))
        .await
        .unwrap_or_else(|crash| Err(crash.into()))
    {
        Ok((mut compiled, origin)) => {
            compiled.module.notes = (!notes.is_empty()).then(|| Arc::new(notes));
            Ok((compiled, origin))
        }
        Err(errors) => {
            let errors = errors.into_iter().map(|error| error.in_file(&location.id)).collect();
            Err(Box::new(Failure { errors, notes }))
        }
    }
}

async fn compile_noting(
    context: &Context,
    location: &Location,
    is_entry: bool,
    notes: &mut Notes,
) -> Result<(Compiled, Origin), Diagnostics> {
    static PLAIN: LazyLock<Treatment> = LazyLock::new(Treatment::default);
    let root = &context.options.context;
    let mut module =
        Module { id: location.id.clone(), name: portable_name(root, &location.id).into(), ..Module::default() };
    let generated = |text, path| Content { body: Body::Text(text), path, ..Content::default() };
    let content = match &location.place {
        &Place::File { path_length } => {
            let content = content::read(context, location, path_length, is_entry, notes).await?;
            module.path_length = if content.is_on_disk { path_length } else { 0 };
            content
        }
        Place::Generated { source, path } => generated(source.clone(), path.clone()),
        Place::External(external) => match async_external::source(external) {
            Some(source) => generated(source, root.join("generated.js")),
            None => {
                (module.external, module.has_side_effects) =
                    (Some(external.clone()), location.has_side_effects.unwrap_or(true));
                let origin = Origin { folder: context.resolver.folder(root), tsconfig: None };
                return Ok((Compiled { module, path: root.join("generated.js"), laziness: Laziness::None }, origin));
            }
        },
    };

    let origin = context.resolver.origin(&content.path)?;
    let treatment = location.treatment.as_deref().unwrap_or(&PLAIN);
    let is_generated = !matches!(location.place, Place::File { .. });
    let mut compiler = Compiler { context, treatment, module, content, origin, is_generated };
    let kind = compiler.content.kind(treatment.plan.kind);
    compiler.module.code = Arc::new(match kind {
        ModuleType::Css => Box::pin(compiler.stylesheet(notes)).await?,
        _ if kind.is_asset() => Box::pin(compiler.asset(kind, notes)).await?,
        _ => compiler.script(kind)?,
    });

    let Compiler { mut module, content, origin, .. } = compiler;
    let (package, optimization) = (&origin.folder.package, &context.options.optimization);
    let is_pure = || kind == ModuleType::Json || (!is_generated && !package.has_side_effects(&content.path));
    let declared = content.has_side_effects.or(location.has_side_effects).or(treatment.plan.side_effects);
    module.has_side_effects =
        !kind.is_asset() && (!optimization.side_effects || declared.unwrap_or_else(|| !is_pure()));
    let laziness = match package.side_effects {
        _ if module.has_side_effects || !optimization.tree_shaking => Laziness::None,
        SideEffects::Nowhere => Laziness::Always,
        _ => Laziness::UntilRun,
    };
    Ok((Compiled { module, path: content.path, laziness }, origin))
}

impl Compiler<'_> {
    fn take_text(&mut self) -> Decoded {
        let mut decoded = std::mem::take(&mut self.content.body).into_text();
        if self.content.had_invalid_bytes {
            decoded.invalid =
                decoded.text.match_indices(char::REPLACEMENT_CHARACTER).map(|(at, _)| at as u32).collect();
        }
        if self.context.options.devtool.is_some()
            && self.content.before_transforms.is_none()
            && decoded.text.contains('\r')
        {
            // Maps show the source as it is.
            self.content.before_transforms = Some((decoded.text.clone(), Vec::new()));
        }
        let decoded = decoded.with_line_feeds();
        self.module.size = decoded.text.len();
        if self.content.is_processed || !self.content.is_on_disk {
            self.module.source = Some(decoded.text.as_str().into());
        }
        decoded
    }

    fn script(&mut self, kind: ModuleType) -> Result<CompiledModule, Diagnostics> {
        let Decoded { text, invalid } = self.take_text();
        let locate = |problems| diagnostic::locate(problems, &self.module.id, &text);
        let mut code = if kind == ModuleType::Json {
            refuse_invalid(invalid.first().copied()).map_err(locate)?;
            let literal = json::literal(&text).map_err(|problem| locate(vec![problem]))?;
            let mut code = self.generated(json::MODULE)?;
            code.replace_last("null", &literal);
            code.commonjs.iter_mut().for_each(|commonjs| commonjs.is_marked_es = Some(false));
            code
        } else {
            let extension = self.content.extension();
            let file = SourceFile {
                text: &text,
                language: Language::of(extension),
                is_node_module: match (kind, extension) {
                    (ModuleType::CommonJs, _) => false,
                    (ModuleType::Module, _) | (_, "mjs" | "mts") => true,
                    (_, "cjs" | "cts") => false,
                    _ => self.origin.folder.package.is_module && !self.is_generated,
                },
                is_opaque: self.treatment.plan.no_parse,
                name: &self.module.name,
                stem: self.content.path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default(),
                tsconfig: self.origin.tsconfig.as_ref().map(|tsconfig| &tsconfig.compiler_options),
                invalid: &invalid,
            };
            compile::compile(&file, &self.context.compile_options).map_err(|problems| {
                let is_code = matches!(extension.trim_start_matches(['m', 'c']), "" | "js" | "jsx" | "ts" | "tsx");
                let hint = (!is_code).then(|| {
                    format!("A .{extension} file is read as JavaScript. A loader, a plugin or a rule's type can change that.")
                });
                locate(problems).into_iter().map(|error| error.maybe_hint(hint.clone())).collect::<Vec<_>>()
            })?
        };
        // A plugin has made an ES module of JSON, and `require()` still expects the value.
        if let Some(&value) =
            code.exports.get(&Name::from("default")).filter(|_| self.content.path.extension() == Some("json".as_ref()))
        {
            code.exports.entry("module.exports".into()).or_insert(value);
        }
        self.add_sources(&mut code.map, &text)?;
        Ok(code)
    }

    /// Compiles text that stands for the source, and none of which is in it.
    fn generated(&self, script: &str) -> Result<CompiledModule, Diagnostics> {
        let stem = self.content.path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
        let mut code =
            compile::compile(&SourceFile { stem, ..SourceFile::generated(script) }, &self.context.compile_options)
                .map_err(|problems| diagnostic::locate(problems, &self.module.id, script))?;
        code.map.names.clear();
        for mapping in &mut code.map.mappings {
            (mapping.original, mapping.name) = (Default::default(), sourcemap::NO_NAME);
        }
        Ok(code)
    }

    async fn asset(&mut self, kind: ModuleType, notes: &mut Notes) -> Result<CompiledModule, Diagnostics> {
        let bytes = std::mem::take(&mut self.content.body).into_bytes();
        (self.module.size, notes.is_asset) = (bytes.len(), true);
        let (path, options) = (&self.content.path, &self.treatment.plan.asset);
        let suffix = path.to_str().and_then(|path| self.module.id.strip_prefix(path)).unwrap_or_default();
        let script = Asset { context: self.context, options, path, suffix, bytes }.into_script(kind, notes).await?;
        Ok(without_map(self.generated(&script)?))
    }

    async fn stylesheet(&mut self, notes: &mut Notes) -> Result<CompiledModule, Diagnostics> {
        let decoded = self.take_text();
        let (invalid, text) = (decoded.first_invalid_in_code(false), decoded.text);
        let (id, options) = (&self.module.id, &self.treatment.plan.css);
        let locate = |problems| diagnostic::locate(problems, id, &text);
        refuse_invalid(invalid).map_err(locate)?;
        let mut sheet = stylesheet::compile(self.context, id, &self.content.path, &text, self.treatment).await?;
        self.add_sources(&mut sheet.map, &text)?;
        notes.warnings.extend(locate(std::mem::take(&mut sheet.warnings)));

        let script = stylesheet::script(&sheet, options, &self.context.options);
        let mut code = without_map(self.generated(&script)?);
        code.requests.clone_from(&sheet.requests);
        for symbol in &mut code.symbols {
            symbol.at = if let SymbolKind::Import { request, .. } = symbol.kind {
                sheet.requests[request as usize].at
            } else {
                0
            };
        }
        notes.is_stylesheet = true;
        notes.public_path.clone_from(&options.public_path);
        notes.extracted = (options.delivery == Delivery::Extract).then_some(sheet);
        Ok(code)
    }

    /// Makes a map of `text` name its source, as far back as loaders and plugins let it see.
    fn add_sources(&self, map: &mut TextMap, text: &str) -> Result<(), Diagnostic> {
        let (options, id) = (&self.context.options, &*self.module.id);
        let Some(devtool) = options.devtool.filter(|devtool| devtool.map.is_some()) else { return Ok(()) };
        let unreadable = |hook: &str, reason| {
            Diagnostic::new(Code::CallbackResult, format!("{hook} returned a map that cannot be read: {reason}"))
        };
        let (text, steps) =
            self.content.before_transforms.as_ref().map_or((text, &[][..]), |(text, maps)| (text, maps));
        steps
            .iter()
            .try_for_each(|step| sourcemap::follow(map, step))
            .map_err(|reason| unreadable("transform", reason))?;
        let content_json = devtool.sources_content.then(|| json_escape_simd::escape(text).into());
        let id = if Path::new(id).is_absolute() { id.to_owned() } else { portable_name(&options.context, id) };
        map.sources.push(Source { id, content_json });
        let Some(input) = &self.content.input_map else { return Ok(()) };
        sourcemap::compose(map, input, &self.origin.folder.path, devtool.sources_content)
            .map_err(|reason| unreadable("load", reason))
    }
}

fn without_map(mut code: CompiledModule) -> CompiledModule {
    code.map = TextMap::default();
    code.parts.iter_mut().for_each(|part| part.mappings = 0..0);
    code
}

fn refuse_invalid(offset: Option<u32>) -> Result<(), Vec<diagnostic::Problem>> {
    offset.map_or(Ok(()), |at| Err(vec![diagnostic::invalid_encoding(at)]))
}
