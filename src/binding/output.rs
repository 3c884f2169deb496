//! The files of one build, which JavaScript copies out as it needs them.

use std::sync::Arc;

use napi::bindgen_prelude::{BufferSlice, ObjectFinalize};
use napi::{Env, JsString};
use napi_derive::napi;

use crate::build::{self, File};
use crate::emit::{AssetContent, OutputAsset};
use crate::text::rope::Rope;

#[napi(custom_finalize)]
pub struct Output {
    output: Option<Arc<build::Output>>,
    /// What the garbage collector has been told that it weighs.
    weight: i64,
}

#[napi]
impl Output {
    pub(super) fn new(env: &Env, output: Option<Arc<build::Output>>) -> napi::Result<Self> {
        let weight = output.as_deref().map_or(0, build::Output::weight);
        env.adjust_external_memory(weight)?;
        Ok(Self { output, weight })
    }

    fn file(&self, index: u32) -> Option<File<'_>> {
        self.output.as_ref()?.file(index as usize)
    }

    fn rope(&self, file: u32) -> Option<&Rope> {
        match self.file(file)? {
            File::Chunk(chunk) => Some(&chunk.code),
            File::Asset(OutputAsset { content: AssetContent::Text(text), .. }) => Some(text),
            File::Asset(_) => None,
        }
    }

    #[napi]
    pub fn text<'env>(&self, env: &'env Env, file: u32) -> napi::Result<Option<JsString<'env>>> {
        self.rope(file).map(|text| env.create_string(text.join())).transpose()
    }

    #[napi]
    pub fn bytes<'env>(&self, env: &'env Env, file: u32) -> napi::Result<Option<BufferSlice<'env>>> {
        match self.file(file) {
            Some(File::Asset(OutputAsset { content: AssetContent::Bytes(bytes), .. })) => {
                BufferSlice::copy_from(env, &**bytes).map(Some)
            }
            _ => self.rope(file).map(|text| BufferSlice::copy_from(env, text.join())).transpose(),
        }
    }

    #[napi]
    pub fn map<'env>(&self, env: &'env Env, file: u32) -> napi::Result<Option<JsString<'env>>> {
        let Some(File::Chunk(chunk)) = self.file(file) else { return Ok(None) };
        chunk.map.as_ref().map(|map| env.create_string(map.join())).transpose()
    }

    #[napi]
    pub fn rendered_modules(&self, file: u32) -> Option<String> {
        let File::Chunk(chunk) = self.file(file)? else { return None };
        Some(self.output.as_ref()?.rendered_modules(chunk).to_string())
    }

    #[napi]
    pub fn stats(&self) -> Option<String> {
        self.output.as_deref().map(build::Output::stats)
    }

    #[napi]
    pub fn watch_files(&self) -> Option<String> {
        self.output.as_deref().map(build::Output::watch_files)
    }

    /// Frees it, once JavaScript has a copy of all of it.
    #[napi]
    pub fn release(&mut self, env: Env) -> napi::Result<()> {
        self.output = None;
        env.adjust_external_memory(-std::mem::take(&mut self.weight)).map(drop)
    }
}

impl ObjectFinalize for Output {
    fn finalize(mut self, env: Env) -> napi::Result<()> {
        _ = self.release(env);
        Ok(())
    }
}
