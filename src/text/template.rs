//! Names with placeholders, such as `[name].[contenthash:8].js`.

use std::borrow::Cow;
use std::path::Path;

use super::paths;

/// As in webpack.
const HASH_LENGTH: usize = 20;

/// A placeholder for which `value` has nothing stays as it is.
pub fn fill<'v>(template: &str, mut value: impl FnMut(&str) -> Option<Cow<'v, str>>) -> String {
    let mut pieces = template.split('[');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once(']').and_then(|(placeholder, rest)| Some((value(placeholder)?, rest))) {
            Some((value, rest)) => text.extend([&value, rest]),
            None => text.extend(["[", piece]),
        }
    }
    text
}

/// How long a hash a placeholder such as `contenthash:8` or `md5:hash:base64:5` asks for, if it asks for one.
pub fn hash_length(placeholder: &str) -> Option<usize> {
    let is_hash = |word| matches!(word, "hash" | "contenthash" | "chunkhash" | "fullhash" | "modulehash");
    let length = placeholder.rsplit(':').next().and_then(|length| length.parse().ok());
    placeholder.split(':').any(is_hash).then(|| length.unwrap_or(HASH_LENGTH).min(32))
}

/// The placeholders that describe a source file. A step out of `root` becomes `_`.
pub fn describe_file(placeholder: &str, root: &Path, file: &Path) -> Option<Cow<'static, str>> {
    let text = |part: Option<&std::ffi::OsStr>| part.unwrap_or_default().to_string_lossy().into_owned();
    let relative = || paths::relative(root, file).replace("../", "_/");
    Some(Cow::Owned(match placeholder {
        "name" => text(file.file_stem()),
        "ext" => file.extension().map(|extension| format!(".{}", extension.to_string_lossy())).unwrap_or_default(),
        "base" => text(file.file_name()),
        "folder" => text(file.parent().and_then(Path::file_name)),
        "file" => relative(),
        "path" => relative().trim_end_matches(|character| character != '/').to_owned(),
        _ => return None,
    }))
}
