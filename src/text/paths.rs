//! Paths as they appear in output: relative, with forward slashes.

use std::borrow::Cow;
use std::path::{Component, Path, PathBuf};

/// `path` seen from the folder `base`, such as `../src/a.js`. Both are absolute and normalised.
pub fn relative(base: &Path, path: &Path) -> String {
    let shared = base.components().zip(path.components()).take_while(|(a, b)| a == b).count();
    let mut text = "../".repeat(base.components().count() - shared);
    for component in path.components().skip(shared) {
        match component {
            // On Windows the path may be on another drive, which then stands as a folder.
            Component::RootDir => continue,
            Component::Prefix(drive) => {
                text.push_str(&drive.as_os_str().to_string_lossy().replace([':', '\\', '?'], ""))
            }
            _ => text.push_str(&component.as_os_str().to_string_lossy()),
        }
        text.push('/');
    }
    text.pop();
    text
}

/// [`relative`] for many ids, most of which share a folder with the one before. An id that is no path stays as it is.
pub struct Relative<'a> {
    base: &'a Path,
    last: (&'a str, String),
}

impl<'a> Relative<'a> {
    pub fn to(base: &'a Path) -> Self {
        Self { base, last: Default::default() }
    }

    pub fn of(&mut self, id: &'a str) -> String {
        let Some(end) = id.rfind(std::path::is_separator).filter(|_| Path::new(id).is_absolute()) else {
            return id.to_owned();
        };
        let (folder, file) = id.split_at(end + 1);
        if folder != self.last.0 {
            self.last = (folder, relative(self.base, Path::new(folder)));
        }
        [self.last.1.as_str(), if self.last.1.is_empty() { "" } else { "/" }, file].concat()
    }
}

/// Like [`relative`], in the form of an import specifier: `./a.js` or `../a.js`.
pub fn specifier(base: &Path, path: &Path) -> String {
    let inside = path.to_str().zip(base.to_str()).and_then(|(path, base)| path.strip_prefix(base));
    if let Some(rest) = inside.filter(|rest| cfg!(unix) && rest.starts_with('/')) {
        return [".", rest].concat();
    }
    let text = relative(base, path);
    if text == ".." || text.starts_with("../") { text } else { format!("./{text}") }
}

/// `base.join(path)` with `.` and `..` worked out, without asking the file system.
pub fn join(base: &Path, path: impl AsRef<Path>) -> PathBuf {
    let mut joined = PathBuf::new();
    for component in base.join(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = joined.pop(),
            component => joined.push(component),
        }
    }
    joined
}

/// Whether a specifier names a package rather than a path.
pub fn is_bare(specifier: &str) -> bool {
    !is_relative(specifier) && !specifier.starts_with(['/', '#', '\0']) && !Path::new(specifier).is_absolute()
}

pub fn is_relative(specifier: &str) -> bool {
    matches!(specifier.split(std::path::is_separator).next(), Some("." | ".."))
}

/// Whether joining it to a folder gives a path from that folder. `/a` and `C:a` are not absolute on Windows, and do not.
pub fn starts_from_folder(name: &str) -> bool {
    !matches!(Path::new(name).components().next(), Some(Component::RootDir | Component::Prefix(_)))
}

pub fn with_slashes(path: &str) -> Cow<'_, str> {
    if cfg!(windows) { path.replace('\\', "/").into() } else { path.into() }
}

/// The real path, spelt as the resolver spells it: without Windows's `\\?\`.
pub fn real(path: &Path) -> std::io::Result<PathBuf> {
    dunce::canonicalize(path)
}

/// `a.js?v=1` gives `a.js` and `?v=1`.
pub fn split_query(text: &str) -> (&str, &str) {
    text.split_at(text.find('?').unwrap_or(text.len()))
}

/// Whether it starts like `https:`, `data:` or `//`. One letter is a drive.
pub fn is_absolute_url(url: &str) -> bool {
    let is_scheme = |scheme: &str| {
        scheme.len() > 1 && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
    };
    url.starts_with("//") || url.split_once(':').is_some_and(|(scheme, _)| is_scheme(scheme))
}

/// The request for the file that a relative URL names.
pub fn request_for_url(url: &str) -> String {
    let (path, query) = split_query(url);
    // The resolver takes `\0#` for a `#` in a name.
    percent_encoding::percent_decode_str(path).decode_utf8_lossy().replace('#', "\0#") + query
}

/// A file name as the path of a URL.
pub fn url_path(name: &str) -> String {
    let mut url = String::with_capacity(name.len());
    for byte in name.bytes() {
        match byte.is_ascii_alphanumeric() || b"/-_.~@$+,=![]".contains(&byte) {
            true => url.push(byte as char),
            false => url.push_str(&format!("%{byte:02X}")),
        }
    }
    url
}
