//! Gets the text of one module and compiles it.

use std::path::{Path, PathBuf};

use super::demand::Laziness;
use super::locate::{Location, Place};
use super::{Context, Module, synthetic};
use crate::compile::{self, CompiledModule, Language, SourceFile};
use crate::diagnostic::{self, Code, Diagnostic, Diagnostics};
use crate::hooks::{Loaded, Question};
use crate::pool;
use crate::resolve::{Origin, SideEffects, read_file};
use crate::sourcemap::{self, Source};
use crate::text::decode::{Decoded, decode};
use crate::text::paths;

pub struct Compiled {
    pub module: Module,
    pub origin: Origin,
    pub laziness: Laziness,
}

struct Text {
    decoded: Decoded,
    /// Stands in for a file name where there is none: it gives the folder, language and name.
    path: PathBuf,
    is_on_disk: bool,
    input_map: Option<String>,
}

pub async fn compile_module(context: &Context, location: Location) -> Result<Compiled, Diagnostics> {
    let Location { id, place, has_side_effects } = location;
    let root = &context.options.context;
    let mut module = Module { name: portable_name(root, &id).into(), id, ..Module::default() };
    let generated = |text, folder: &Path| Text {
        decoded: Decoded { text, invalid: Vec::new() },
        path: folder.join("generated.js"),
        is_on_disk: false,
        input_map: None,
    };
    let is_generated = !matches!(place, Place::File { .. });
    let text = match place {
        Place::File { path_length } => {
            let text = read(context, &module.id, path_length).await.map_err(|error| error.in_file(&module.id))?;
            module.path_length = if text.is_on_disk { path_length } else { 0 };
            text
        }
        Place::Generated { source, folder } => generated(source, &folder),
        Place::External(external) => match synthetic::async_external(&external) {
            Some(source) => generated(source, root),
            None => {
                (module.external, module.has_side_effects) = (Some(external), has_side_effects.unwrap_or(true));
                let origin = Origin { folder: context.resolver.folder(root), tsconfig: None };
                return Ok(Compiled { module, origin, laziness: Laziness::None });
            }
        },
    };

    let origin = context.resolver.origin(&text.path)?;
    let package = &origin.folder.package;
    let is_json = text.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
    let is_pure = is_json || (!is_generated && !package.has_side_effects(&text.path));
    module.has_side_effects = !context.options.optimization.side_effects || has_side_effects.unwrap_or(!is_pure);
    let laziness = match package.side_effects {
        _ if module.has_side_effects || !context.options.optimization.tree_shaking => Laziness::None,
        SideEffects::Nowhere => Laziness::Always,
        _ => Laziness::UntilRun,
    };
    module.code = pool::guard(|| compile_text(context, &module.id, &text, &origin, is_generated))
        .map_err(|error| error.in_file(&module.id))??;
    module.targets = vec![None; module.code.requests.len()];
    module.size = text.decoded.text.len();
    module.source = (!text.is_on_disk).then_some(text.decoded.text);
    Ok(Compiled { module, origin, laziness })
}

/// Paths inside an id, as in `\0virtual:/project/a.js`, become relative too.
fn portable_name(root: &Path, id: &str) -> String {
    if Path::new(id).is_absolute() {
        return paths::specifier(root, Path::new(id));
    }
    let id = id.trim_start_matches('\0');
    root.to_str().filter(|root| root.len() > 1).map_or_else(|| id.to_owned(), |root| id.replace(root, "."))
}

async fn read(context: &Context, id: &str, path_length: usize) -> Result<Text, Diagnostic> {
    let given = Path::new(&id[..path_length]);
    let name = || Path::new(id[..path_length].trim_start_matches('\0').rsplit(['/', ':']).next().unwrap_or_default());
    let path = if given.is_absolute() { given.to_owned() } else { context.options.context.join(name()) };
    let in_memory = |text: &str, path, input_map| {
        let decoded = Decoded { text: text.strip_prefix('\u{feff}').unwrap_or(text).to_owned(), invalid: Vec::new() };
        Ok(Text { decoded, path, is_on_disk: false, input_map })
    };
    if context.options.load.as_ref().is_some_and(|filter| filter.accepts(id))
        && let Some(Loaded { code, map }) = context.hooks.ask(Question::Load { id: id.to_owned() }).await?
    {
        return in_memory(&code, path, map);
    }
    let file = if given.is_absolute() { path } else { paths::join(&context.options.context, given) };
    if let Some(source) = context.resolver.files.virtual_source(&file) {
        return in_memory(source, file, None);
    }
    match read_file(&file) {
        Ok(bytes) => Ok(Text { decoded: decode(bytes), path: file, is_on_disk: given.is_absolute(), input_map: None }),
        Err(error) => {
            let hint = (!given.is_absolute())
                .then(|| "An id from resolveId that is not a file needs a load callback.".to_owned());
            let name = portable_name(&context.options.context, id);
            Err(Diagnostic::new(Code::ReadFailed, format!("Cannot read {name}: {error}")).maybe_hint(hint))
        }
    }
}

fn compile_text(
    context: &Context,
    id: &str,
    text: &Text,
    origin: &Origin,
    is_generated: bool,
) -> Result<CompiledModule, Diagnostics> {
    let source = text.decoded.text.as_str();
    let locate = |problems| diagnostic::locate(problems, id, source);
    let extension = text.path.extension().and_then(|extension| extension.to_str()).unwrap_or_default();
    let language = Language::of(&text.path);
    let file = SourceFile {
        text: source,
        language,
        is_node_module: match extension {
            "mjs" | "mts" => true,
            "cjs" | "cts" => false,
            _ => origin.folder.package.is_module && !is_generated,
        },
        stem: text.path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default(),
        tsconfig: origin.tsconfig.as_ref().map(|tsconfig| &tsconfig.compiler_options),
        invalid: &text.decoded.invalid,
    };
    // A `load` callback may have turned JSON into code already.
    let json = extension
        .eq_ignore_ascii_case("json")
        .then(|| synthetic::json_module(source))
        .filter(|json| json.is_ok() || text.is_on_disk || !source.contains("export"));
    let mut code = match json {
        Some(_) if let Some(&at) = file.invalid.first() => {
            return Err(locate(vec![
                Diagnostic::new(Code::InvalidEncoding, "These bytes are not valid UTF-8")
                    .hint("Save the file as UTF-8.")
                    .at(at),
            ]));
        }
        Some(json) => {
            let json = json.map_err(|problem| locate(vec![problem]))?;
            let mut code = compile::compile(&SourceFile::generated(&json), &context.compile_options).map_err(locate)?;
            code.commonjs.iter_mut().for_each(|commonjs| commonjs.is_marked_es = Some(false));
            // None of this text stands in the source.
            code.map.names.clear();
            code.map
                .mappings
                .iter_mut()
                .for_each(|mapping| (mapping.original, mapping.name) = (Default::default(), sourcemap::NO_NAME));
            code
        }
        None => compile::compile(&file, &context.compile_options).map_err(|problems| {
            let is_code =
                extension.is_empty() || matches!(extension.trim_start_matches(['m', 'c']), "js" | "jsx" | "ts" | "tsx");
            let hint = (!is_code)
                .then(|| format!("A .{extension} file is read as JavaScript. A load callback can turn it into that."));
            locate(problems).into_iter().map(|error| error.maybe_hint(hint.clone())).collect::<Vec<_>>()
        })?,
    };

    if let Some(devtool) = context.options.devtool.filter(|devtool| devtool.map.is_some()) {
        let content_json = devtool.sources_content.then(|| json_escape_simd::escape(source).into());
        let id = if Path::new(id).is_absolute() { id.to_owned() } else { portable_name(&context.options.context, id) };
        code.map.sources.push(Source { id, content_json });
    }
    if let Some(input) = &text.input_map {
        let with_content = context.options.devtool.is_some_and(|devtool| devtool.sources_content);
        sourcemap::compose(&mut code.map, input, &origin.folder.path, with_content).map_err(|reason| {
            Diagnostic::new(Code::CallbackResult, format!("load returned a map that cannot be read: {reason}"))
                .in_file(id)
        })?;
    }
    Ok(code)
}
