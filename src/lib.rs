//! rsbundle's core. Modules are listed in pipeline order, and each imports only from those above it.

mod allocator;
mod text;

mod diagnostic;
mod sourcemap;

mod options;

mod pool;

mod hooks;
mod resolve;

mod compile;
mod css;

mod graph;

mod link;

mod chunk;

mod emit;

mod build;

mod binding;
