//! Decides where a request leads: by callback, by `externals`, by plugin, or by the resolver, in that order.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;
use serde_json::{Value, json};

use super::treatment::{self, Subjects, Treatment};
use super::{Context, file_sets};
use crate::compile::{HELPER_PREFIX, Request, RequestKind, Role};
use crate::diagnostic::{Code, Diagnostic};
use crate::hooks::{InlineLoaders, Question};
use crate::options::{External, ExternalKind, ExternalRule, Ignore};
use crate::resolve::{Origin, Purpose, Resolved};
use crate::text::{js, paths};

#[derive(Clone)]
pub struct Location {
    pub id: Arc<str>,
    pub place: Place,
    /// What a callback said, which overrides the package.
    pub has_side_effects: Option<bool>,
    pub treatment: Option<Arc<Treatment>>,
    /// The `with { … }` clause of the first request for it.
    pub attributes: Option<String>,
}

#[derive(Clone)]
pub enum Place {
    /// The first `path_length` bytes of the id are a path, unless a `load` hook knows better.
    File {
        path_length: usize,
    },
    External(Arc<External>),
    /// Compiled as if it stood at `path`.
    Generated {
        source: String,
        path: PathBuf,
    },
}

/// Who is asking. An entry has no id.
pub struct Importer<'a> {
    pub id: Option<&'a str>,
    pub origin: &'a Origin,
    pub treatment: Option<&'a Treatment>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct ResolvedId {
    id: String,
    external: bool,
    module_side_effects: Option<bool>,
}

impl Location {
    fn new(id: impl Into<Arc<str>>, place: Place) -> Self {
        Self { id: id.into(), place, has_side_effects: None, treatment: None, attributes: None }
    }

    fn generated(id: impl Into<Arc<str>>, source: String, folder: &Path) -> Self {
        Self::new(id, Place::Generated { source, path: folder.join("generated.js") })
    }

    /// Tells modules apart. One file is several if it is treated in several ways.
    pub fn key(&self) -> Arc<str> {
        match self.treatment.as_ref().filter(|treatment| !treatment.identity.is_empty()) {
            Some(treatment) => format!("{}\0{}", self.id, treatment.identity).into(),
            None => self.id.clone(),
        }
    }

    fn external(mut external: External, request: &Request) -> Self {
        external.attributes = request.attributes.clone();
        // `import()` can simply stay as it is.
        if external.kind == ExternalKind::Import
            && request.kind == RequestKind::DynamicImport
            && external.path.len() == 1
        {
            external.kind = ExternalKind::DynamicImport;
        }
        let id = format!(
            "\0external:{}:{}{}",
            external.kind.name(),
            external.path.join(" "),
            external.attributes.as_deref().unwrap_or("")
        );
        Self::new(id, Place::External(Arc::new(external)))
    }
}

pub async fn locate(context: &Context, importer: &Importer<'_>, request: &Request) -> Result<Location, Diagnostic> {
    let has_extras = !context.options.extras.ignore.is_empty() || request.role == Role::Snippet;
    if let Some(location) = if has_extras { Box::pin(made_up(context, importer, request)).await? } else { None } {
        return Ok(location);
    }
    if let Some(files) = &request.files {
        let (id, source, folder) = file_sets::generate(context, importer, request, files)?;
        return Ok(Location::generated(id, source, &folder));
    }
    let (mut location, mut inline) = (find(context, importer, request).await, None);
    // A file may have a `!` in its name, so loaders are only the second guess.
    if let Some((loaders, file)) = request.specifier.rsplit_once('!').filter(|_| !is_file(&location)) {
        let folder = importer.origin.folder.path.to_string_lossy().into_owned();
        inline = Some(InlineLoaders { prefix: format!("{loaders}!"), folder });
        location = Box::pin(find(context, importer, &Request { specifier: file.into(), ..request.clone() })).await;
    }
    let mut location = location?;
    location.attributes.clone_from(&request.attributes);
    if let Place::File { path_length } = location.place
        && (inline.is_some() || !treatment::is_plain(context, request))
    {
        let subjects = Subjects { id: &location.id, path_length, importer, request };
        location.treatment = Box::pin(treatment::choose(context, &subjects, inline)).await?;
    }
    Ok(location)
}

fn is_file(location: &Result<Location, Diagnostic>) -> bool {
    matches!(location, Ok(Location { id, place: Place::File { path_length }, .. }) if !id[*path_length..].contains('!'))
}

/// The module for a request that is ignored, or that is its own source.
async fn made_up(
    context: &Context,
    importer: &Importer<'_>,
    request: &Request,
) -> Result<Option<Location>, Diagnostic> {
    let (specifier, root) = (request.specifier.as_str(), &context.options.context);
    if request.role == Role::Snippet {
        let treatment = importer.treatment.map(Treatment::for_snippet);
        let identity = crate::text::hash(specifier);
        let place = Place::Generated { source: specifier.to_owned(), path: root.join("layers.css") };
        return Ok(Some(Location { treatment, ..Location::new(format!("\0layers:{}", &identity[..8]), place) }));
    }
    let name = if request.files.is_some() { specifier.trim_end_matches('/') } else { specifier };
    let own_folder = importer.origin.folder.path.to_string_lossy();
    for rule in &context.options.extras.ignore {
        let is_ignored = match rule {
            Ignore::Matching { request, folder } => {
                request.matches(name) && folder.as_ref().is_none_or(|folder| folder.matches(&own_folder))
            }
            Ignore::Ask(index) => context.hooks.test(*index, json!([name, own_folder])).await?,
        };
        if is_ignored {
            let (kind, source) = match request.files {
                Some(_) => ("files", format!("module.exports = {HELPER_PREFIX}__context({{}});")),
                None => ("module", format!("{HELPER_PREFIX}__notFound({});", js::quote(name))),
            };
            return Ok(Some(Location::generated(format!("\0ignored-{kind}:{name}"), source, root)));
        }
    }
    Ok(None)
}

async fn find(context: &Context, importer: &Importer<'_>, request: &Request) -> Result<Location, Diagnostic> {
    if let Some(location) = ask_config(context, importer, request).await? {
        return Ok(location);
    }
    match ask_plugins(context, importer, request).await? {
        Some(location) => Ok(location),
        None => resolve(context, importer, request),
    }
}

/// What `this.resolve` finds when no plugin answers: `resolve` in `lib/protocol.d.ts`.
pub async fn resolve_for_plugin(
    context: &Context,
    specifier: &str,
    importer: Option<&str>,
    kind: &str,
) -> Result<Value, Diagnostic> {
    let kind = match kind {
        "dynamic-import" => RequestKind::DynamicImport,
        "require-call" | "require-resolve" => RequestKind::Require,
        _ => RequestKind::Import,
    };
    let request = Request::new(specifier.into(), kind, 0);
    let importer = Importer { id: importer, origin: &context.origin_of(importer)?, treatment: None };
    let by_config = ask_config(context, &importer, &request).await?;
    let is_final = by_config.is_some();
    let Some(location) = by_config.or_else(|| resolve(context, &importer, &request).ok()) else {
        return Ok(Value::Null);
    };
    let external = matches!(location.place, Place::External(_));
    let id = if external { specifier } else { &location.id };
    Ok(json!({ "id": id, "external": external, "moduleSideEffects": location.has_side_effects, "isFinal": is_final }))
}

fn resolve(context: &Context, importer: &Importer<'_>, request: &Request) -> Result<Location, Diagnostic> {
    let (specifier, externals) = (&request.specifier, &context.options.externals);
    let purpose = match (&request.role, request.kind) {
        (Role::Stylesheet(_), _) => Purpose::Stylesheet,
        (Role::Url, _) | (_, RequestKind::Worker) => Purpose::Url,
        (_, RequestKind::Import | RequestKind::DynamicImport) => Purpose::Import,
        _ => Purpose::Require,
    };
    let mut resolved = context.resolver.resolve(importer.origin, specifier, purpose);
    if importer.id.is_none() && paths::is_bare(specifier) && resolved.is_err() {
        // `src/index.js` is what people type for an entry.
        resolved = context.resolver.resolve(importer.origin, &format!("./{specifier}").into(), purpose).or(resolved);
    }
    if externals.all_packages
        && may_be_external(importer, request)
        && is_package(context, importer.origin, specifier, &resolved)
    {
        return Ok(Location::external(externals.under_own_name(specifier), request));
    }
    Ok(match resolved? {
        Resolved::File { id, suffix } => Location::new(id.clone(), Place::File { path_length: id.len() - suffix }),
        Resolved::Builtin => Location::external(externals.builtin(specifier), request),
        Resolved::Renamed(name) => Location::external(externals.builtin(&name), request),
        Resolved::Empty => empty(context),
    })
}

const EMPTY: &str = "\0empty";

fn empty(context: &Context) -> Location {
    Location::generated(EMPTY, String::new(), &context.options.context)
}

/// Only a script can be looked up at run time.
fn may_be_external(importer: &Importer, request: &Request) -> bool {
    importer.id.is_some() && request.role == Role::Script && request.kind != RequestKind::Worker
}

pub fn is_aliased(context: &Context, specifier: &str) -> bool {
    context.options.resolve.alias.iter().any(|(key, _)| {
        specifier
            .strip_prefix(key.trim_end_matches(['$', '*']))
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('/') || key.ends_with('*'))
    })
}

/// A bare specifier names a package unless an alias or tsconfig's `paths` gives it a meaning.
fn is_package(context: &Context, origin: &Origin, specifier: &str, resolved: &Result<Resolved, Diagnostic>) -> bool {
    let is_aliased = is_aliased(context, specifier);
    let is_own_file = matches!(resolved, Ok(Resolved::File { id, .. }) if !id.contains("node_modules"));
    let is_mapped = || {
        origin.tsconfig.as_ref().is_some_and(|tsconfig| !tsconfig.resolve_path_alias_or_base_url(specifier).is_empty())
    };
    let has_other_meaning = matches!(resolved, Ok(Resolved::Builtin)) || is_aliased || (is_own_file && is_mapped());
    paths::is_bare(specifier) && !has_other_meaning
}

fn kind_name(importer: Option<&str>, request: &Request) -> &'static str {
    match request.kind {
        _ if importer.is_none() => "entry",
        RequestKind::Import => "import-statement",
        RequestKind::DynamicImport | RequestKind::Worker => "dynamic-import",
        RequestKind::Require => "require-call",
        RequestKind::Resolve => "require-resolve",
    }
}

async fn ask_config(
    context: &Context,
    importer: &Importer<'_>,
    request: &Request,
) -> Result<Option<Location>, Diagnostic> {
    if context.options.resolve_id.as_ref().is_some_and(|filter| filter.accepts(&request.specifier)) {
        let (specifier, kind) = (&request.specifier, kind_name(importer.id, request));
        let answer = context.hooks.ask(&Question::ResolveId { specifier, importer: importer.id, kind });
        if let Some(resolved) = answer.await? {
            return accept(context, importer, request, resolved).map(Some);
        }
    }
    let Some(issuer) = importer.id.filter(|_| may_be_external(importer, request)) else { return Ok(None) };
    let external = match_externals(context, issuer, importer.origin, request).await?;
    Ok(external.map(|external| Location::external(external, request)))
}

async fn ask_plugins(
    context: &Context,
    importer: &Importer<'_>,
    request: &Request,
) -> Result<Option<Location>, Diagnostic> {
    let (extras, specifier) = (&context.options.extras, request.specifier.as_str());
    let resolve_id = extras.resolve_id.accepting(specifier);
    let is_dynamic = request.kind == RequestKind::DynamicImport;
    let resolve_dynamic_import =
        if is_dynamic { extras.resolve_dynamic_import.accepting(specifier) } else { Vec::new() };
    if resolve_id.is_empty() && resolve_dynamic_import.is_empty() {
        return Ok(None);
    }
    // A plugin may resolve from the importer, so a module that stands for a folder needs a place in it.
    let stand_in =
        importer.id.filter(|id| id.starts_with(file_sets::PREFIX)).map(|_| importer.origin.folder.path.join("*"));
    let answer = context.hooks.ask(&Question::PluginResolve {
        specifier,
        importer: stand_in.as_deref().and_then(Path::to_str).or(importer.id),
        kind: kind_name(importer.id, request),
        attributes: request.attributes.as_deref(),
        resolve_dynamic_import,
        resolve_id,
    });
    let resolved: Option<ResolvedId> = answer.await?;
    resolved.map(|resolved| accept(context, importer, request, resolved)).transpose()
}

fn accept(
    context: &Context,
    importer: &Importer,
    request: &Request,
    resolved: ResolvedId,
) -> Result<Location, Diagnostic> {
    let ResolvedId { id, external, module_side_effects } = resolved;
    let externals = &context.options.externals;
    let location = match external {
        true if importer.id.is_none() || request.kind == RequestKind::Worker => {
            let message = format!("The entry \"{}\" cannot be external", request.specifier);
            return Err(Diagnostic::new(Code::UnresolvedEntry, message));
        }
        true if id.starts_with("node:") => Location::external(externals.builtin(&id), request),
        true => Location::external(externals.under_own_name(&id), request),
        false if id == EMPTY => empty(context),
        false => {
            let is_whole_path =
                |_: &usize| oxc_resolver::FileSystem::metadata(&context.resolver.files, Path::new(&id)).is_ok();
            let path_length = id.find('?').filter(|query| !is_whole_path(query)).unwrap_or(id.len());
            // Plugins write `C:/a.js` where the resolver writes `C:\a.js`, and those are one module.
            let (path, query) = id.split_at(path_length);
            let is_foreign = cfg!(windows) && Path::new(path).is_absolute();
            let id = if is_foreign { path.replace('/', "\\") + query } else { id };
            Location::new(id, Place::File { path_length })
        }
    };
    Ok(Location { has_side_effects: module_side_effects, ..location })
}

async fn match_externals(
    context: &Context,
    issuer: &str,
    origin: &Origin,
    request: &Request,
) -> Result<Option<External>, Diagnostic> {
    let externals = &context.options.externals;
    let specifier = request.specifier.as_str();
    for rule in &externals.rules {
        match rule {
            ExternalRule::Keep(pattern) if pattern.matches(specifier) => {
                return Ok(Some(externals.under_own_name(specifier)));
            }
            ExternalRule::Map(name, external) if name == specifier => return Ok(external.clone()),
            ExternalRule::Ask(index) => {
                let answer = context.hooks.ask(&Question::External {
                    index: *index,
                    request: specifier,
                    context: &origin.folder.path.to_string_lossy(),
                    issuer,
                    kind: if matches!(request.kind, RequestKind::Import | RequestKind::DynamicImport) {
                        "esm"
                    } else {
                        "commonjs"
                    },
                });
                let answer: Value = answer.await?;
                if !answer.is_null() {
                    return externals.read_answer(specifier, &answer);
                }
            }
            _ => {}
        }
    }
    Ok(None)
}
