//! Puts the files on disk: all of them or none, and never over an input.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, SystemTime};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;

use super::output::{self, Output};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::emit::AssetContent;
use crate::hooks::{self, Hooks};
use crate::options::{MapPlacement, Options};
use crate::text::rope::Rope;
use crate::text::{self, paths};

pub struct File<'o> {
    name: String,
    content: Content<'o>,
}

#[derive(PartialEq)]
enum Content<'o> {
    Text(&'o Rope),
    Bytes(std::borrow::Cow<'o, [u8]>),
}

/// As in `lib/protocol.d.ts`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct FileToWrite {
    file_name: String,
    bytes: Option<u32>,
    file: Option<usize>,
    #[serde(default)]
    is_map: bool,
}

/// For a watcher: the hash of each file as it was last written, and its time, in case something else has touched it.
#[derive(Default)]
pub struct Written(FxHashMap<PathBuf, (String, Option<SystemTime>)>);

impl<'o> From<&'o AssetContent> for Content<'o> {
    fn from(content: &'o AssetContent) -> Self {
        match content {
            AssetContent::Text(text) => Self::Text(text),
            AssetContent::Bytes(bytes) => Self::Bytes((&**bytes).into()),
        }
    }
}

pub fn all_files<'o>(output: &'o Output, options: &Options) -> Vec<File<'o>> {
    let has_map_files = options.devtool.is_some_and(|devtool| devtool.map != Some(MapPlacement::Inline));
    let mut files = Vec::new();
    for chunk in &output.files.chunks {
        files.push(File { name: chunk.file_name.clone(), content: Content::Text(&chunk.code) });
        let map = chunk.map.as_ref().filter(|_| has_map_files);
        files.extend(map.map(|map| File { name: format!("{}.map", chunk.file_name), content: Content::Text(map) }));
    }
    files.extend(
        output
            .files
            .assets
            .iter()
            .map(|asset| File { name: asset.file_name.clone(), content: (&asset.content).into() }),
    );
    files
}

pub fn chosen_files<'o>(
    chosen: Vec<FileToWrite>,
    output: &'o Output,
    hooks: &Hooks,
) -> Result<Vec<File<'o>>, Diagnostic> {
    let file = |FileToWrite { file_name, bytes, file, is_map }| {
        let content = match file.and_then(|index| output.file(index)) {
            Some(output::File::Chunk(chunk)) => {
                Content::Text(chunk.map.as_ref().filter(|_| is_map).unwrap_or(&chunk.code))
            }
            Some(output::File::Asset(asset)) => (&asset.content).into(),
            None => Content::Bytes(hooks.take_staged(bytes.ok_or_else(hooks::aborted)?)?.into()),
        };
        Ok(File { name: file_name, content })
    };
    chosen.into_iter().map(file).collect()
}

/// Checks the names even when nothing is to be written.
pub fn write(files: &[File], output: &Output, options: &Options, written: &mut Written) -> Result<(), Diagnostics> {
    // Names made of a hash alone are the same where the contents are.
    let mut firsts = FxHashMap::default();
    let distinct = files.iter().filter(|&file| {
        let first = *firsts.entry(&file.name).or_insert(file);
        std::ptr::eq(first, file) || first.content != file.content
    });
    let files: Vec<_> = distinct.map(|file| (paths::join(&options.output.folder, &file.name), file)).collect();
    refuse_collisions(&files)?;
    if !options.output.write {
        return Ok(());
    }
    refuse_inputs(&files, output.inputs().chain(options.extras.config_files.iter().map(String::as_str)))?;

    let hash = |file: &File| match &file.content {
        _ if !options.extras.is_watching => String::new(),
        Content::Text(text) => text.hash(),
        Content::Bytes(bytes) => text::hash(bytes),
    };
    let changed = files.par_iter().map(|(path, file)| (path, file, hash(file)));
    let changed = changed
        .filter(|(path, _, hash)| written.0.get(*path).is_none_or(|last| last.0 != *hash || last.1 != modified(path)));
    let drafts: Vec<_> = changed.map(|(path, file, hash)| (path, hash, write_draft(path, &file.content))).collect();
    let first_error = drafts.iter().find_map(|(path, _, draft)| Some(failure(path, draft.as_ref().err()?)));
    let mut outcome = first_error.map_or(Ok(()), Err);
    // The entries go last, so that none is ever there before a file that it names.
    for (path, hash, draft) in drafts.into_iter().rev() {
        let Ok(draft) = draft else { continue };
        outcome = outcome.and_then(|()| rename(&draft, path).map_err(|error| failure(path, &error)));
        match outcome {
            Ok(()) if options.extras.is_watching => _ = written.0.insert(path.clone(), (hash, modified(path))),
            Ok(()) => {}
            Err(_) => _ = std::fs::remove_file(draft),
        }
    }
    let current: FxHashSet<_> = files.iter().map(|(path, _)| path).collect();
    written.0.retain(|path, _| current.contains(path));
    Ok(outcome?)
}

/// On Windows, a server or a virus scanner may be holding the old file for a moment.
fn rename(from: &Path, to: &Path) -> io::Result<()> {
    let retries = if cfg!(windows) { 10 } else { 0 };
    for _ in 0..retries {
        match std::fs::rename(from, to) {
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
                std::thread::sleep(Duration::from_millis(20))
            }
            outcome => return outcome,
        }
    }
    std::fs::rename(from, to)
}

fn modified(path: &Path) -> Option<SystemTime> {
    std::fs::metadata(path).ok()?.modified().ok()
}

fn refuse_collisions(files: &[(PathBuf, &File)]) -> Result<(), Diagnostic> {
    // Some file systems ignore letter case.
    let key = |path: &Path| path.to_string_lossy().to_lowercase();
    if let Some((_, file)) =
        files.iter().find(|(_, file)| matches!(file.name.rsplit('/').next(), Some("" | "." | "..")))
    {
        return Err(Diagnostic::new(
            Code::OutputConflict,
            format!("The output name \"{}\" is that of a folder", file.name),
        ));
    }
    let mut seen = FxHashSet::default();
    if let Some((_, file)) = files.iter().find(|(path, _)| !seen.insert(key(path))) {
        let error = Diagnostic::new(Code::OutputConflict, format!("Two outputs are both named {}", file.name));
        return Err(error.hint(
            "Put [name], [id] or [contenthash] in the templates for file names, and give each chunk its own name.",
        ));
    }
    match files.iter().find(|(path, _)| path.ancestors().skip(1).any(|folder| seen.contains(&key(folder)))) {
        Some((_, file)) => {
            Err(Diagnostic::new(Code::OutputConflict, format!("The output {} would lie inside another", file.name)))
        }
        None => Ok(()),
    }
}

fn refuse_inputs<'i>(files: &[(PathBuf, &File)], inputs: impl Iterator<Item = &'i str>) -> Result<(), Diagnostic> {
    let existing = files.iter().filter_map(|(path, _)| Some((paths::real(path).ok()?, path)));
    let existing: FxHashMap<_, _> = existing
        .flat_map(|(real, path)| [(real.into_os_string(), path), (path.clone().into_os_string(), path)])
        .collect();
    match inputs.take_while(|_| !existing.is_empty()).find_map(|input| existing.get(std::ffi::OsStr::new(input))) {
        Some(path) => Err(Diagnostic::new(
            Code::OutputConflict,
            format!("The output {} would overwrite an input", path.display()),
        )
        .hint("Choose another output.path or output.filename.")),
        None => Ok(()),
    }
}

/// Writes beside `path`, so that a rename can then replace it in one step.
fn write_draft(path: &Path, content: &Content) -> io::Result<PathBuf> {
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    let old = std::fs::metadata(path).ok();
    // The rename would find this out too late, with other files in place.
    if old.as_ref().is_some_and(std::fs::Metadata::is_dir) {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    path.parent().map(std::fs::create_dir_all).transpose()?;
    let draft =
        path.with_file_name(format!(".rsbundle-{}-{}.tmp", std::process::id(), DRAFTS.fetch_add(1, Ordering::Relaxed)));
    let fill = |mut file: std::fs::File| match content {
        Content::Text(text) => text.write_to(file),
        Content::Bytes(bytes) => file.write_all(bytes),
    };
    std::fs::File::create(&draft).and_then(fill).inspect_err(|_| _ = std::fs::remove_file(&draft))?;
    // An executable script stays executable.
    old.into_iter().for_each(|old| _ = std::fs::set_permissions(&draft, old.permissions()));
    Ok(draft)
}

fn failure(path: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::new(Code::WriteFailed, format!("Cannot write {}: {error}", path.display()))
}
