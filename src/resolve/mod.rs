//! From a specifier to a file, as Node and webpack do it.

mod explain;
mod fs;
mod package;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
pub use fs::{Files, read_file};
use oxc_resolver::{
    FileSystem, ResolveContext, ResolveError, ResolveOptions, ResolverGeneric, TsConfig, TsconfigDiscovery,
};
pub use package::{Package, SideEffects};
use rustc_hash::FxBuildHasher;

use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::text::{Name, paths};

#[derive(Clone)]
pub enum Resolved {
    /// An absolute path, and the length of the `?query` or `#fragment` at its end.
    File {
        id: Arc<str>,
        suffix: usize,
    },
    Builtin,
    /// Mapped to `false` by an alias or a `browser` field.
    Empty,
    /// A built-in reached under another name, such as through `imports`.
    Renamed(String),
}

/// What a request is for, which decides the conditions, fields and extensions that apply.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Purpose {
    Import,
    Require,
    /// Like a URL, `a.png` is first of all a file beside the importer.
    Url,
    Stylesheet,
}

/// What all files in one folder have in common.
pub struct Folder {
    pub path: PathBuf,
    pub package: Arc<Package>,
    nearest_tsconfig: Option<Result<Arc<TsConfig>, ResolveError>>,
    is_in_node_modules: bool,
    resolved: DashMap<(Name, Purpose), Resolved, FxBuildHasher>,
}

/// The place that a request is made from.
#[derive(Clone)]
pub struct Origin {
    pub folder: Arc<Folder>,
    pub tsconfig: Option<Arc<TsConfig>>,
}

pub struct Resolver {
    pub files: Files,
    for_import: ResolverGeneric<Files>,
    for_require: ResolverGeneric<Files>,
    for_url: OnceLock<ResolverGeneric<Files>>,
    for_stylesheet: OnceLock<ResolverGeneric<Files>>,
    tsconfig: Option<TsconfigDiscovery>,
    folders: DashMap<Box<std::ffi::OsStr>, Arc<Folder>, FxBuildHasher>,
}

impl Resolver {
    pub fn new(options: &Options) -> Self {
        let with_condition = |condition: &str| {
            let mut options = options.resolve.clone();
            options.condition_names.retain(|name| name != "import" && name != "require");
            options.condition_names.push(condition.to_owned());
            options
        };
        let files = Files::for_build(options.virtual_files.clone(), options.extras.is_watching);
        let for_import = ResolverGeneric::new_with_file_system(files.clone(), with_condition("import"));
        let for_require = for_import.clone_with_options(with_condition("require"));
        let (for_url, for_stylesheet, folders) = Default::default();
        Self {
            files,
            for_import,
            for_require,
            for_url,
            for_stylesheet,
            tsconfig: options.resolve.tsconfig.clone(),
            folders,
        }
    }

    /// The origin of requests made by `file`.
    pub fn origin(&self, file: &Path) -> Result<Origin, Diagnostic> {
        let folder = self.folder(file.parent().unwrap_or(file));
        let mut tsconfig =
            folder.nearest_tsconfig.clone().transpose().map_err(|error| explain::bad_settings(&error))?;
        // A solution file only lists projects, and one of those owns the file.
        if tsconfig.as_ref().is_some_and(|tsconfig| !tsconfig.references.is_empty()) {
            tsconfig = self.for_import.find_tsconfig(file).ok().flatten().or(tsconfig);
        }
        Ok(Origin { folder, tsconfig })
    }

    pub fn resolve(&self, origin: &Origin, specifier: &Name, purpose: Purpose) -> Result<Resolved, Diagnostic> {
        let Origin { folder, tsconfig } = origin;
        let nearest = folder.nearest_tsconfig.as_ref().and_then(|nearest| nearest.as_ref().ok());
        let is_like_siblings = tsconfig.as_ref().map(Arc::as_ptr) == nearest.map(Arc::as_ptr);
        let key = (specifier.clone(), purpose);
        if is_like_siblings && let Some(known) = folder.resolved.get(&key) {
            return Ok(known.clone());
        }
        let resolved = match self.ask(origin, specifier, purpose) {
            Ok(resolution) => {
                let suffix = [resolution.query(), resolution.fragment()].map(Option::unwrap_or_default).concat();
                let path = resolution.path().to_string_lossy();
                Resolved::File {
                    id: if suffix.is_empty() { path.into() } else { format!("{path}{suffix}").into() },
                    suffix: suffix.len(),
                }
            }
            Err(ResolveError::Ignored(_)) => Resolved::Empty,
            Err(ResolveError::Builtin { resolved, .. })
                if resolved.trim_start_matches("node:") == specifier.trim_start_matches("node:") =>
            {
                Resolved::Builtin
            }
            Err(ResolveError::Builtin { resolved, .. }) => Resolved::Renamed(resolved),
            Err(error) => return Err(explain::unresolved(&self.files, &folder.path, specifier, purpose, &error)),
        };
        if is_like_siblings {
            folder.resolved.insert(key, resolved.clone());
        }
        Ok(resolved)
    }

    fn resolver_for(&self, purpose: Purpose) -> &ResolverGeneric<Files> {
        let relative =
            || ResolveOptions { prefer_relative: true, builtin_modules: false, ..self.for_import.options().clone() };
        let stylesheet = || {
            let mut options = ResolveOptions { extensions: vec![".css".to_owned()], ..relative() };
            options.condition_names.push("style".to_owned());
            options.main_fields = ["css", "style", "main"].map(str::to_owned).to_vec();
            options
        };
        match purpose {
            Purpose::Import => &self.for_import,
            Purpose::Require => &self.for_require,
            Purpose::Url => self.for_url.get_or_init(|| self.for_import.clone_with_options(relative())),
            Purpose::Stylesheet => self.for_stylesheet.get_or_init(|| self.for_import.clone_with_options(stylesheet())),
        }
    }

    fn ask(
        &self,
        origin: &Origin,
        specifier: &str,
        purpose: Purpose,
    ) -> Result<oxc_resolver::Resolution, ResolveError> {
        let resolver = self.resolver_for(purpose);
        // `~package/file` is how stylesheets used to say that they meant a package.
        let is_css = matches!(purpose, Purpose::Url | Purpose::Stylesheet);
        let specifier =
            specifier.strip_prefix('~').filter(|rest| is_css && !rest.starts_with('/')).unwrap_or(specifier);
        let folder = &origin.folder.path;
        // Like `.`, these can only mean a folder.
        let as_folder = (specifier == ".." || specifier.ends_with("/..") || specifier.ends_with("/."))
            .then(|| format!("{specifier}/"));
        let specifier = as_folder.as_deref().unwrap_or(specifier);
        let result = match &origin.tsconfig {
            Some(tsconfig) => {
                resolver.resolve_with_context(folder, specifier, Some(tsconfig), &mut ResolveContext::default())
            }
            None => resolver.resolve(folder, specifier),
        };
        match result {
            // `imports` may point at the package's own name, where the resolver looks only in `node_modules`.
            Err(ResolveError::NotFound(target)) if specifier.starts_with('#') && paths::is_bare(&target) => {
                self.ask(origin, &target, purpose)
            }
            // To Node and to browsers a relative specifier is a URL, in which `%20` is a space.
            Err(error) if specifier.contains('%') && (is_css || paths::is_relative(specifier)) => {
                resolver.resolve(folder, &paths::request_for_url(specifier)).map_err(|_| error)
            }
            result => result,
        }
    }

    /// The folder that a specifier such as `./pages` or `@/pages` names.
    pub fn resolve_folder(&self, origin: &Origin, specifier: &str) -> Option<PathBuf> {
        let options = ResolveOptions {
            resolve_to_context: true,
            exports_fields: Vec::new(),
            ..self.for_import.options().clone()
        };
        let resolver = self.for_import.clone_with_options(options);
        let tsconfig = origin.tsconfig.as_deref();
        let resolution =
            resolver.resolve_with_context(&origin.folder.path, specifier, tsconfig, &mut ResolveContext::default());
        resolution.ok().map(oxc_resolver::Resolution::into_path_buf)
    }

    pub fn folder(&self, path: &Path) -> Arc<Folder> {
        if let Some(known) = self.folders.get(path.as_os_str()) {
            return known.clone();
        }
        let folder = Arc::new(self.read_folder(path));
        self.folders.entry(path.as_os_str().into()).or_insert(folder).clone()
    }

    fn read_folder(&self, path: &Path) -> Folder {
        // Nothing is inherited across `node_modules`: what lies below belongs to other projects.
        let is_node_modules = path.ends_with("node_modules");
        let parent = path.parent().filter(|_| !is_node_modules).map(|parent| self.folder(parent));
        let is_in_node_modules = is_node_modules || parent.as_ref().is_some_and(|parent| parent.is_in_node_modules);

        let outer = parent.as_ref().map(|parent| parent.package.clone()).unwrap_or_default();
        let json = self.files.read_to_string(&path.join("package.json"));
        let package = json.map_or_else(|_| outer.clone(), |json| Arc::new(Package::parse(&json, path, &outer)));

        let own_tsconfig = path.join("tsconfig.json");
        let nearest_tsconfig = match &self.tsconfig {
            _ if is_in_node_modules => None,
            Some(TsconfigDiscovery::Manual(manual)) => Some(self.for_import.resolve_tsconfig(&manual.config_file)),
            Some(TsconfigDiscovery::Auto) if self.files.metadata(&own_tsconfig).is_ok() => {
                Some(self.for_import.resolve_tsconfig(own_tsconfig))
            }
            _ => parent.and_then(|parent| parent.nearest_tsconfig.clone()),
        };
        Folder {
            path: path.to_owned(),
            package,
            nearest_tsconfig,
            is_in_node_modules,
            resolved: DashMap::with_hasher_and_shard_amount(FxBuildHasher, 2),
        }
    }
}
