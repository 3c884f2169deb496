//! Puts the files on disk: all of them or none, and never over an input.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::emit::OutputChunk;
use crate::graph::Graph;
use crate::options::{MapPlacement, Options};
use crate::text::paths;
use crate::text::rope::Rope;

/// Checks the names even when nothing is to be written.
pub fn write(chunks: &[OutputChunk], graph: &Graph, options: &Options) -> Result<(), Diagnostics> {
    let has_map_files = options.devtool.is_some_and(|devtool| devtool.map != Some(MapPlacement::Inline));
    let mut files = Vec::new();
    for chunk in chunks {
        files.push((chunk.file_name.clone(), &chunk.code));
        files.extend(chunk.map.as_ref().filter(|_| has_map_files).map(|map| (format!("{}.map", chunk.file_name), map)));
    }
    // Some file systems ignore letter case.
    let mut seen = FxHashSet::default();
    if let Some((name, _)) = files.iter().find(|(name, _)| !seen.insert(name.to_lowercase())) {
        let error = Diagnostic::new(Code::OutputConflict, format!("Two outputs are both named {name}"));
        return Err(error
            .hint("Put [name] or [id] in output.filename and output.chunkFilename, and give each chunk its own name.")
            .into());
    }
    if !options.output.write {
        return Ok(());
    }

    let files: Vec<_> =
        files.into_iter().map(|(name, text)| (paths::join(&options.output.folder, name), text)).collect();
    refuse_inputs(&files, graph)?;
    let drafts: Vec<_> =
        files.par_iter().map(|(path, text)| write_draft(path, text).map_err(|error| failure(path, &error))).collect();
    let mut outcome = drafts.iter().find_map(|draft| draft.clone().err()).map_or(Ok(()), Err);
    for ((path, _), draft) in files.iter().zip(&drafts) {
        let Ok(draft) = draft else { continue };
        outcome = outcome.and_then(|()| std::fs::rename(draft, path).map_err(|error| failure(path, &error)));
        if outcome.is_err() {
            _ = std::fs::remove_file(draft);
        }
    }
    Ok(outcome?)
}

fn refuse_inputs(files: &[(PathBuf, &Rope)], graph: &Graph) -> Result<(), Diagnostic> {
    let existing =
        files.iter().filter_map(|(path, _)| Some((oxc_resolver::FileSystemOs::canonicalize(path).ok()?, path)));
    let existing: FxHashMap<_, _> = existing
        .flat_map(|(real, path)| [(real.into_os_string(), path), (path.clone().into_os_string(), path)])
        .collect();
    let mut inputs = graph.modules.iter().filter(|_| !existing.is_empty()).filter_map(|module| module.path());
    match inputs.find_map(|input| existing.get(std::ffi::OsStr::new(input))) {
        Some(path) => Err(Diagnostic::new(
            Code::OutputConflict,
            format!("The output {} would overwrite an input", path.display()),
        )
        .hint("Choose another output.path or output.filename.")),
        None => Ok(()),
    }
}

/// Writes beside `path`, so that a rename can then replace it in one step.
fn write_draft(path: &Path, text: &Rope) -> io::Result<PathBuf> {
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    path.parent().map(std::fs::create_dir_all).transpose()?;
    let draft =
        path.with_file_name(format!(".rsbundle-{}-{}.tmp", std::process::id(), DRAFTS.fetch_add(1, Ordering::Relaxed)));
    std::fs::File::create(&draft)
        .and_then(|file| text.write_to(file))
        .inspect_err(|_| _ = std::fs::remove_file(&draft))?;
    // An executable script stays executable.
    if let Ok(old) = std::fs::metadata(path) {
        _ = std::fs::set_permissions(&draft, old.permissions());
    }
    Ok(draft)
}

fn failure(path: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::new(Code::WriteFailed, format!("Cannot write {}: {error}", path.display()))
}
