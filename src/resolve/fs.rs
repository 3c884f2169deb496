//! The file system as a build sees it: the disk, shadowed by `virtual` files.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dashmap::DashSet;
use oxc_resolver::{FileMetadata, FileSystem, FileSystemOs, ResolveError};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::text::decode::decode;

#[derive(Clone, Default)]
pub struct Files(Arc<Shared>);

#[derive(Default)]
struct Shared {
    virtual_files: FxHashMap<PathBuf, String>,
    virtual_folders: FxHashSet<PathBuf>,
    /// Each `package.json` and `tsconfig.json` that was read from disk.
    settings_read: DashSet<PathBuf, FxBuildHasher>,
}

pub struct FolderEntry {
    pub name: String,
    pub is_folder: bool,
}

impl Files {
    pub fn with_virtual(virtual_files: FxHashMap<PathBuf, String>) -> Self {
        let virtual_folders =
            virtual_files.keys().flat_map(|file| file.ancestors().skip(1)).map(Path::to_owned).collect();
        Self(Arc::new(Shared { virtual_files, virtual_folders, settings_read: DashSet::default() }))
    }

    pub fn virtual_source(&self, path: &Path) -> Option<&str> {
        if self.0.virtual_files.is_empty() { None } else { self.0.virtual_files.get(path).map(String::as_str) }
    }

    pub fn settings_read(&self) -> Vec<String> {
        self.0.settings_read.iter().map(|path| path.to_string_lossy().into_owned()).collect()
    }

    /// What a folder holds, in order of name.
    pub fn list(&self, folder: &Path) -> Vec<FolderEntry> {
        let on_disk = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let in_memory =
            self.0.virtual_files.keys().chain(&self.0.virtual_folders).filter(|path| path.parent() == Some(folder));
        let describe = |path: PathBuf| {
            let is_folder = self.metadata(&path).ok()?.is_dir();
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
            false => Err(error),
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
        let text = decode(read_file(path)?).text;
        self.0.settings_read.insert(path.to_owned());
        Ok(text)
    }

    fn metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        self.stat(path, FileSystemOs::metadata)
    }

    fn symlink_metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        self.stat(path, FileSystemOs::symlink_metadata)
    }

    fn read_link(&self, path: &Path) -> Result<PathBuf, ResolveError> {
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
        return Err(io::Error::other("it is larger than 1 GiB"));
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    file.take(metadata.len()).read_to_end(&mut bytes)?;
    Ok(bytes)
}
