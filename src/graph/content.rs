//! Gets what one module is made from: from a callback, a plugin or a file, and then through loaders and `transform` hooks.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::locate::Location;
use super::{Context, EmittedFile, Notes, portable_name};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::hooks::Question;
use crate::resolve::read_file;
use crate::text::decode::{Decoded, decode, decode_verbatim};
use crate::text::paths;

#[derive(Default)]
pub struct Content {
    pub body: Body,
    /// Stands in for a file name where there is none: it gives the folder, language and name.
    pub path: PathBuf,
    pub is_on_disk: bool,
    /// Whether JavaScript has given or changed the body.
    pub is_processed: bool,
    /// Whether a plugin or a loader was shown text in which invalid bytes had been replaced.
    pub had_invalid_bytes: bool,
    /// Leads from what was loaded to its sources.
    pub input_map: Option<String>,
    /// What was loaded, and the maps that lead back there from the body, last first.
    pub before_transforms: Option<(String, Vec<String>)>,
    pub has_side_effects: Option<bool>,
    /// Stands in for the extension.
    pub module_type: Option<String>,
}

/// A file is decoded only when its text is needed, since an asset must keep its bytes.
pub enum Body {
    Bytes(Vec<u8>),
    Text(String),
}

impl Default for Body {
    fn default() -> Self {
        Self::Text(String::new())
    }
}

impl Body {
    pub fn into_bytes(self) -> Vec<u8> {
        match self {
            Self::Bytes(bytes) => bytes,
            Self::Text(text) => text.into_bytes(),
        }
    }

    /// With its line ends as they are.
    pub fn into_text(self) -> Decoded {
        match self {
            Self::Bytes(bytes) => decode_verbatim(bytes),
            Self::Text(text) if text.starts_with('\u{feff}') => decode_verbatim(text.into_bytes()),
            Self::Text(text) => Decoded { text, invalid: Vec::new() },
        }
    }

    fn has_invalid_bytes(&self) -> bool {
        let is_invalid = |bytes: &Vec<u8>| {
            simdutf8::basic::from_utf8(bytes).is_err() && !decode_verbatim(bytes.clone()).invalid.is_empty()
        };
        matches!(self, Self::Bytes(bytes) if is_invalid(bytes))
    }

    /// `None` for a binary file.
    pub fn as_text(&self) -> Option<std::borrow::Cow<'_, str>> {
        match self {
            Self::Text(text) => Some(text.into()),
            Self::Bytes(bytes) => match simdutf8::basic::from_utf8(bytes) {
                Ok(text) => Some(text.trim_start_matches('\u{feff}').into()),
                Err(_) => Some(decode(bytes.clone()).text).filter(|text| !text.contains('\0')).map(Into::into),
            },
        }
    }
}

#[derive(Deserialize)]
struct Loaded {
    code: String,
    map: Option<String>,
}

#[derive(Deserialize)]
struct Transformed {
    code: String,
    maps: Vec<Option<String>>,
}

/// The answer to either question: `PluginModule` or `LoaderResult` in `lib/protocol.d.ts`.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Processed {
    loaded: Option<Loaded>,
    transformed: Option<Transformed>,
    module_side_effects: Option<bool>,
    module_type: Option<String>,
    bytes: Option<u32>,
    map: Option<String>,
    watch_files: Vec<String>,
    watch_folders: Vec<String>,
    watch_missing: Vec<String>,
    is_volatile: bool,
    warnings: Diagnostics,
    errors: Diagnostics,
    assets: Vec<StagedFile>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct StagedFile {
    file_name: String,
    bytes: u32,
}

struct Reader<'r> {
    context: &'r Context,
    location: &'r Location,
    is_entry: bool,
    content: Content,
    /// Why there is no body yet.
    failure: Option<std::io::Error>,
    notes: &'r mut Notes,
}

/// Fills `notes` even if it fails, since a watcher needs them to see the fix.
pub async fn read(
    context: &Context,
    location: &Location,
    path_length: usize,
    is_entry: bool,
    notes: &mut Notes,
) -> Result<Content, Diagnostics> {
    let (id, options) = (&*location.id, &context.options);
    let mut reader = Reader { context, location, is_entry, content: Content::default(), failure: None, notes };
    let given = Path::new(&id[..path_length]);
    let name =
        || Path::new(id[..path_length].trim_start_matches('\0').rsplit(['/', '\\', ':']).next().unwrap_or_default());
    reader.content.path = if given.is_absolute() { given.to_owned() } else { options.context.join(name()) };

    let mut loaded = None;
    if options.load.as_ref().is_some_and(|filter| filter.accepts(id)) {
        loaded = context.hooks.ask(&Question::Load { id }).await?;
    }
    let is_loaded = loaded.map(|loaded| reader.set_loaded(loaded)).is_some();
    if !is_loaded {
        reader.read_file(given);
    }

    let treatment = location.treatment.as_deref();
    // A plugin would make a script of an image whose URL is wanted.
    let has_plugins = reader.failure.is_some() || !treatment.is_some_and(|treatment| treatment.is_url);
    let accepting = |hooks: &crate::options::HookFilters| if has_plugins { hooks.accepting(id) } else { Vec::new() };
    let mut load = if is_loaded { Vec::new() } else { accepting(&options.extras.load) };
    let transform = accepting(&options.extras.transform);
    if let Some(chain) = treatment.and_then(|treatment| treatment.plan.chain) {
        reader.run_plugins(std::mem::take(&mut load), Vec::new()).await?;
        Box::pin(reader.run_loaders(chain, path_length)).await?;
    }
    if !load.is_empty() || !transform.is_empty() {
        reader.run_plugins(load, transform).await?;
    }
    reader.check()?;
    Ok(reader.content)
}

impl Reader<'_> {
    fn read_file(&mut self, given: &Path) {
        let content = &mut self.content;
        let file = if given.is_absolute() { None } else { Some(paths::join(&self.context.options.context, given)) };
        let path = file.as_ref().unwrap_or(&content.path);
        content.body = match self.context.resolver.files.virtual_source(path) {
            Some(source) => Body::Text(source.to_owned()),
            None => match read_file(path) {
                Ok(bytes) => Body::Bytes(bytes),
                Err(error) => return self.failure = Some(error),
            },
        };
        content.is_on_disk = given.is_absolute() && matches!(content.body, Body::Bytes(_));
        file.into_iter().for_each(|file| content.path = file);
    }

    fn check(&self) -> Result<(), Diagnostic> {
        let (Some(error), id) = (&self.failure, &self.location.id) else { return Ok(()) };
        let hint = (!Path::new(&**id).is_absolute())
            .then(|| "An id from resolveId that is not a file needs a load callback.".to_owned());
        let name = portable_name(&self.context.options.context, id);
        let code =
            if error.kind() == std::io::ErrorKind::FileTooLarge { Code::LimitExceeded } else { Code::ReadFailed };
        Err(Diagnostic::new(code, format!("Cannot read {name}: {error}")).maybe_hint(hint))
    }

    fn set_loaded(&mut self, Loaded { code, map }: Loaded) {
        (self.content.body, self.content.input_map) = (Body::Text(code), map);
        (self.content.is_processed, self.failure) = (true, None);
    }

    async fn run_plugins(&mut self, load: Vec<usize>, transform: Vec<usize>) -> Result<(), Diagnostics> {
        let code = self.content.body.as_text().filter(|_| self.failure.is_none());
        let hooks = &self.context.options.extras.transform;
        if load.is_empty() && !code.as_ref().is_some_and(|code| hooks.any_accepts_code(&transform, code)) {
            return Ok(());
        }
        let answer = self.context.hooks.ask(&Question::PluginLoad {
            id: &self.location.id,
            code: code.as_deref(),
            is_entry: self.is_entry,
            attributes: self.location.attributes.as_deref(),
            load,
            transform,
        });
        let answer: Option<Box<Processed>> = answer.await?;
        answer.map_or(Ok(()), |processed| self.accept(*processed))
    }

    async fn run_loaders(&mut self, chain: u32, path_length: usize) -> Result<(), Diagnostics> {
        self.check()?;
        self.content.had_invalid_bytes |= self.content.body.has_invalid_bytes();
        let (path, suffix) = self.location.id.split_at(path_length);
        let code = if let Body::Text(text) = &self.content.body { Some(text.as_str()) } else { None };
        let map = self.content.input_map.as_deref();
        let answer = self.context.hooks.ask(&Question::RunLoaders { chain, path, suffix, code, map });
        self.accept(answer.await?)
    }

    fn accept(&mut self, processed: Processed) -> Result<(), Diagnostics> {
        let (hooks, id) = (&self.context.hooks, &self.location.id);
        let with_frame = |diagnostic: Diagnostic| {
            diagnostic.in_file(id).with_frame(|file| Some(decode(read_file(file.as_ref()).ok()?).text))
        };
        self.notes.watch_files.extend(processed.watch_files);
        self.notes.watch_folders.extend(processed.watch_folders);
        self.notes.watch_missing.extend(processed.watch_missing);
        self.notes.is_volatile |= processed.is_volatile;
        self.notes.warnings.extend(processed.warnings.into_iter().map(with_frame));
        for StagedFile { file_name, bytes } in processed.assets {
            self.notes.files.push(EmittedFile { file_name, bytes: hooks.take_staged(bytes)?.into() });
        }
        let bytes = processed.bytes.map(|bytes| hooks.take_staged(bytes));
        if !processed.errors.is_empty() {
            return Err(processed.errors.into_iter().map(with_frame).collect());
        }

        processed.loaded.into_iter().for_each(|loaded| self.set_loaded(loaded));
        let content = &mut self.content;
        if let Some(bytes) = bytes {
            (content.body, content.input_map, content.is_processed) = (Body::Bytes(bytes?), processed.map, true);
        }
        if let Some(Transformed { code, maps }) = processed.transformed {
            let Decoded { text: before, invalid } = std::mem::replace(&mut content.body, Body::Text(code)).into_text();
            content.is_processed = true;
            content.had_invalid_bytes |= !invalid.is_empty();
            // Past a step without a map, the only true source is the result.
            content.before_transforms = maps.into_iter().rev().collect::<Option<_>>().map(|maps| (before, maps));
            content.input_map.take_if(|_| content.before_transforms.is_none());
        }
        content.has_side_effects = processed.module_side_effects.or(content.has_side_effects);
        content.module_type = processed.module_type.or(content.module_type.take());
        Ok(())
    }
}
