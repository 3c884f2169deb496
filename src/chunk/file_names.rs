//! Chooses the template that names each file.

use serde_json::json;

use super::Layout;
use crate::diagnostic::{Code, Diagnostic};
use crate::hooks::Hooks;
use crate::options::{Options, RuntimeChunk, Template};
use crate::text::paths;

pub struct FileName {
    /// No function, once the layout is complete.
    pub template: Template,
    pub id: String,
    pub name: Option<String>,
}

pub async fn choose(layout: &mut Layout, options: &Options, hooks: &Hooks) -> Result<(), Diagnostic> {
    let output = &options.output;
    let is_fixed = output.filename.value().is_some_and(|template| !paths::split_query(template).0.contains('['));
    let like_entries = if is_fixed { &output.chunk_filename } else { &output.filename };
    for (index, chunk) in layout.chunks.iter_mut().enumerate() {
        let of_group = chunk.cache_group.and_then(|group| options.optimization.cache_groups[group].filename.as_ref());
        chunk.file.template = match options.entries.get(index) {
            Some(entry) => entry.filename.as_ref().unwrap_or(&output.filename),
            None => of_group.unwrap_or(if chunk.is_initial { like_entries } else { &output.chunk_filename }),
        }
        .clone();
    }
    for name in runtime_names(layout, options, hooks).await? {
        layout.runtimes.push(FileName { template: like_entries.clone(), id: name.clone(), name: Some(name) });
    }

    // The bundle that starts a worker may have a chunk for the same module.
    if options.is_worker {
        let worker = &options.entries[0].name;
        let styles = layout.styles.iter_mut().map(|style| &mut style.file);
        for file in layout.chunks[1..].iter_mut().map(|chunk| &mut chunk.file).chain(styles) {
            [Some(&mut file.id), file.name.as_mut()]
                .into_iter()
                .flatten()
                .for_each(|own| *own = format!("{worker}-{own}"));
        }
        layout.chunks[0].file.id.clone_from(worker);
    }

    let chunks = layout.chunks.iter_mut().map(|chunk| &mut chunk.file);
    let files = chunks.chain(&mut layout.runtimes).chain(layout.styles.iter_mut().map(|style| &mut style.file));
    for file in files.collect::<Vec<_>>() {
        if let Template::Function(function) = file.template {
            let chunk = json!({ "$chunk": { "id": file.id, "name": file.name } });
            file.template = Template::Value(ask(hooks, function.index, json!({ "chunk": chunk })).await?);
        }
    }
    Ok(())
}

async fn runtime_names(layout: &Layout, options: &Options, hooks: &Hooks) -> Result<Vec<String>, Diagnostic> {
    let mut names = Vec::new();
    match &options.optimization.runtime_chunk {
        Some(RuntimeChunk::Single(name)) => names.push(name.clone()),
        Some(RuntimeChunk::PerEntry(function)) => {
            for entry in &options.entries {
                names.push(match function {
                    Some(function) => ask(hooks, *function, json!({ "name": entry.name })).await?,
                    None => format!("runtime~{}", entry.name),
                });
            }
        }
        // Entries that share a chunk need one.
        None if layout.entries.len() > 1 && layout.loading.is_static() => {
            let is_taken = layout.chunks.iter().any(|chunk| chunk.file.name.as_deref() == Some("runtime"));
            names.push(if is_taken { "rsbundle-runtime" } else { "runtime" }.to_owned());
        }
        None => {}
    }
    Ok(names)
}

async fn ask(hooks: &Hooks, function: usize, argument: serde_json::Value) -> Result<String, Diagnostic> {
    let answer = hooks.call(function, json!([argument])).await?;
    let name = answer.as_str().filter(|name| !name.is_empty() && paths::starts_from_folder(name));
    let message = || format!("A function that names a file returned {answer}, and not a relative path");
    name.map(|name| paths::with_slashes(name).into_owned())
        .ok_or_else(|| Diagnostic::new(Code::CallbackResult, message()))
}
