//! The file system as a build sees it: the disk, shadowed by `virtual` files.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dashmap::{DashMap, DashSet};
use oxc_resolver::{FileMetadata, FileSystem, FileSystemOs, ResolveError};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::diagnostic::{self, Code, Diagnostic, Diagnostics};
use crate::text::decode::decode;

#[derive(Clone, Default)]
pub struct Files(Arc<Shared>);

#[derive(Default)]
struct Shared {
    virtual_files: FxHashMap<PathBuf, String>,
    virtual_folders: FxHashSet<PathBuf>,
    /// Each `package.json` and `tsconfig.json` that was read from disk.
    settings_read: PathSet,
    folders_listed: PathSet,
    links_followed: PathSet,
    /// What could not be read, though it may be there. The resolver takes any failure for absence.
    unreadable: DashMap<PathBuf, Diagnostic, FxBuildHasher>,
    /// What was looked for in vain, if a watcher wants to know.
    missing: Option<PathSet>,
}

type PathSet = DashSet<PathBuf, FxBuildHasher>;

fn to_strings(paths: &PathSet) -> Vec<String> {
    paths.iter().map(|path| path.to_string_lossy().into_owned()).collect()
}

pub struct FolderEntry {
    pub name: String,
    pub is_folder: bool,
}

impl Files {
    pub fn for_build(virtual_files: FxHashMap<PathBuf, String>, is_watching: bool) -> Self {
        let virtual_folders =
            virtual_files.keys().flat_map(|file| file.ancestors().skip(1)).map(Path::to_owned).collect();
        Self(Arc::new(Shared {
            virtual_files,
            virtual_folders,
            missing: is_watching.then(PathSet::default),
            ..Shared::default()
        }))
    }

    pub fn virtual_source(&self, path: &Path) -> Option<&str> {
        if self.0.virtual_files.is_empty() { None } else { self.0.virtual_files.get(path).map(String::as_str) }
    }

    pub fn settings_read(&self) -> Vec<String> {
        to_strings(&self.0.settings_read)
    }

    pub fn is_settings(&self, path: &str) -> bool {
        self.0.settings_read.contains(Path::new(path))
    }

    pub fn folders_listed(&self) -> Vec<String> {
        to_strings(&self.0.folders_listed)
    }

    pub fn links_followed(&self) -> Vec<String> {
        to_strings(&self.0.links_followed)
    }

    pub fn missing(&self) -> Vec<String> {
        self.0.missing.as_ref().map(to_strings).unwrap_or_default()
    }

    /// A build that has gone on without these may be wrong.
    pub fn failures(&self) -> Diagnostics {
        self.0.unreadable.iter().map(|entry| entry.value().clone()).collect()
    }

    fn note_unreadable(&self, path: &Path, error: &io::Error) {
        let error = Diagnostic::new(Code::ReadFailed, format!("Cannot read {}: {error}", path.display()));
        self.0.unreadable.insert(path.to_owned(), error);
    }

    fn note_failure(&self, path: &Path, error: &io::Error) {
        use io::ErrorKind::{InvalidFilename, InvalidInput, NotADirectory, NotFound, PermissionDenied};
        // A project may lie under folders that its user cannot look into.
        let is_absent = matches!(error.kind(), NotFound | NotADirectory | InvalidInput | InvalidFilename)
            || (error.kind() == PermissionDenied && !path.exists());
        if !is_absent && !path.is_dir() {
            self.note_unreadable(path, error);
        }
        self.note_missing(path);
    }

    fn note_missing(&self, path: &Path) {
        self.0.missing.iter().for_each(|missing| _ = missing.insert(path.to_owned()));
    }

    /// What a folder holds, in order of name.
    pub fn list(&self, folder: &Path) -> Vec<FolderEntry> {
        self.0.folders_listed.insert(folder.to_owned());
        let listing = std::fs::read_dir(folder).inspect_err(|error| match folder.metadata() {
            Ok(found) if found.is_dir() => self.note_unreadable(folder, error),
            Ok(_) => {}
            Err(_) => self.note_missing(folder),
        });
        let on_disk = listing.into_iter().flatten().flatten().map(|entry| entry.path());
        let in_memory =
            self.0.virtual_files.keys().chain(&self.0.virtual_folders).filter(|path| path.parent() == Some(folder));
        let describe = |path: PathBuf| {
            let is_folder = self.metadata(&path).ok().filter(|kind| kind.is_file() || kind.is_dir())?.is_dir();
            Some(FolderEntry { name: path.file_name()?.to_str()?.to_owned(), is_folder })
        };
        let mut entries: Vec<_> = on_disk.chain(in_memory.cloned()).filter_map(describe).collect();
        entries.sort_by(|a, b| a.name.cmp(&b.name));
        entries.dedup_by(|a, b| a.name == b.name);
        entries
    }

    fn stat(&self, path: &Path, on_disk: fn(&Path) -> io::Result<FileMetadata>) -> io::Result<FileMetadata> {
        if self.virtual_source(path).is_some() {
            return Ok(FileMetadata::new(true, false, false));
        }
        on_disk(path).or_else(|error| match self.0.virtual_folders.contains(path) {
            true => Ok(FileMetadata::new(false, true, false)),
            false => {
                self.note_missing(path);
                Err(error)
            }
        })
    }
}

impl FileSystem for Files {
    fn new() -> Self {
        Self::default()
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.read_to_string(path).map(String::into_bytes)
    }

    fn read_to_string(&self, path: &Path) -> io::Result<String> {
        if let Some(source) = self.virtual_source(path) {
            return Ok(source.to_owned());
        }
        let decoded = decode(read_file(path).inspect_err(|error| self.note_failure(path, error))?);
        // Old packages have authors' names in other encodings, and nothing reads those.
        if let Some(at) = decoded.first_invalid_in_code(true).filter(|_| !path.ends_with("package.json")) {
            let errors = diagnostic::locate([diagnostic::invalid_encoding(at)], &path.to_string_lossy(), &decoded.text);
            errors.into_iter().for_each(|error| _ = self.0.unreadable.insert(path.to_owned(), error));
        }
        self.0.settings_read.insert(path.to_owned());
        Ok(decoded.text)
    }

    fn metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        self.stat(path, FileSystemOs::metadata)
    }

    fn symlink_metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        self.stat(path, FileSystemOs::symlink_metadata)
    }

    fn read_link(&self, path: &Path) -> Result<PathBuf, ResolveError> {
        self.0.links_followed.insert(path.to_owned());
        FileSystemOs::read_link(path)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        FileSystemOs::canonicalize(path)
    }
}

/// Reads a regular file. Anything else is refused, since a pipe or a device could block for ever.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    use std::io::Read;

    let mut options = std::fs::File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NONBLOCK);
    let file = options.read(true).open(path)?;
    let metadata = file.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    // Offsets into a source are 32 bits wide.
    if metadata.len() > 1 << 30 {
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, "it is larger than 1 GiB"));
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    file.take(metadata.len()).read_to_end(&mut bytes)?;
    Ok(bytes)
}
