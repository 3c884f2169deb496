//! Decides where a request leads: by callback, by `externals`, or by the resolver, in that order.

use std::path::Path;
use std::sync::Arc;

use serde_json::Value;

use super::{Context, file_sets};
use crate::compile::{Request, RequestKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::hooks::{Question, ResolvedId};
use crate::options::{External, ExternalKind, ExternalRule};
use crate::resolve::{Origin, Resolved};
use crate::text::paths;

pub struct Location {
    pub id: Arc<str>,
    pub place: Place,
    /// What a callback said, which overrides the package.
    pub has_side_effects: Option<bool>,
}

pub enum Place {
    /// The first `path_length` bytes of the id are a path, unless the `load` callback knows better.
    File {
        path_length: usize,
    },
    External(Box<External>),
    /// Its requests are resolved from `folder`.
    Generated {
        source: String,
        folder: std::path::PathBuf,
    },
}

/// Who is asking. An entry has no id.
pub struct Importer<'a> {
    pub id: Option<&'a str>,
    pub origin: &'a Origin,
}

impl Location {
    fn new(id: impl Into<Arc<str>>, place: Place) -> Self {
        Self { id: id.into(), place, has_side_effects: None }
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
        Self::new(id, Place::External(Box::new(external)))
    }
}

pub async fn locate(context: &Context, importer: &Importer<'_>, request: &Request) -> Result<Location, Diagnostic> {
    if let Some(files) = &request.files {
        let (id, source, folder) = file_sets::generate(context, importer, request, files)?;
        return Ok(Location::new(id, Place::Generated { source, folder }));
    }
    if let Some(location) = ask_callback(context, importer, request).await? {
        return Ok(location);
    }
    let externals = &context.options.externals;
    if let Some(issuer) = importer.id
        && let Some(external) = match_externals(context, issuer, importer.origin, request).await?
    {
        return Ok(Location::external(external, request));
    }

    let specifier = &request.specifier;
    let is_import = matches!(request.kind, RequestKind::Import | RequestKind::DynamicImport);
    let mut resolved = context.resolver.resolve(importer.origin, specifier, is_import);
    if importer.id.is_none() && paths::is_bare(specifier) && resolved.is_err() {
        // `src/index.js` is what people type for an entry.
        resolved = context.resolver.resolve(importer.origin, &format!("./{specifier}").into(), true).or(resolved);
    }
    if externals.all_packages && importer.id.is_some() && is_package(context, importer.origin, specifier, &resolved) {
        return Ok(Location::external(externals.under_own_name(specifier), request));
    }
    Ok(match resolved? {
        Resolved::File { id, suffix } => Location::new(id.clone(), Place::File { path_length: id.len() - suffix }),
        Resolved::Builtin => Location::external(externals.builtin(specifier), request),
        Resolved::Renamed(name) => Location::external(externals.builtin(&name), request),
        Resolved::Empty => Location::new(
            "\0empty",
            Place::Generated { source: String::new(), folder: context.options.context.clone() },
        ),
    })
}

/// A bare specifier names a package unless an alias or tsconfig's `paths` gives it a meaning.
fn is_package(context: &Context, origin: &Origin, specifier: &str, resolved: &Result<Resolved, Diagnostic>) -> bool {
    let is_aliased = context.options.resolve.alias.iter().any(|(key, _)| {
        specifier
            .strip_prefix(key.trim_end_matches(['$', '*']))
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('/') || key.ends_with('*'))
    });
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
        RequestKind::DynamicImport => "dynamic-import",
        RequestKind::Require => "require-call",
        RequestKind::Resolve => "require-resolve",
    }
}

async fn ask_callback(
    context: &Context,
    importer: &Importer<'_>,
    request: &Request,
) -> Result<Option<Location>, Diagnostic> {
    if !context.options.resolve_id.as_ref().is_some_and(|filter| filter.accepts(&request.specifier)) {
        return Ok(None);
    }
    let (specifier, kind) = (request.specifier.to_string(), kind_name(importer.id, request));
    let question = Question::ResolveId { specifier, importer: importer.id.map(str::to_owned), kind };
    let Some(ResolvedId { id, external, module_side_effects }) = context.hooks.ask(question).await? else {
        return Ok(None);
    };
    if external && importer.id.is_none() {
        return Err(Diagnostic::new(
            Code::UnresolvedEntry,
            format!("The entry \"{}\" cannot be external", request.specifier),
        ));
    }
    let externals = &context.options.externals;
    let location = match external {
        true if id.starts_with("node:") => Location::external(externals.builtin(&id), request),
        true => Location::external(externals.under_own_name(&id), request),
        false => {
            let is_whole_path =
                |_: &usize| oxc_resolver::FileSystem::metadata(&context.resolver.files, Path::new(&id)).is_ok();
            let path_length = id.find('?').filter(|query| !is_whole_path(query)).unwrap_or(id.len());
            Location::new(id, Place::File { path_length })
        }
    };
    Ok(Some(Location { has_side_effects: module_side_effects, ..location }))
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
                let question = Question::External {
                    index: *index,
                    request: specifier.to_owned(),
                    context: origin.folder.path.to_string_lossy().into_owned(),
                    issuer: issuer.to_owned(),
                    kind: if matches!(request.kind, RequestKind::Import | RequestKind::DynamicImport) {
                        "esm"
                    } else {
                        "commonjs"
                    },
                };
                let answer: Value = context.hooks.ask(question).await?;
                if !answer.is_null() {
                    return externals.read_answer(specifier, &answer);
                }
            }
            _ => {}
        }
    }
    Ok(None)
}
