//! Reports imports that name no export.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::bindings::{Bindings, Target};
use crate::compile::{ModuleFlags, Symbol, SymbolFlags, SymbolKind};
use crate::diagnostic::{self, Code, Diagnostic, Diagnostics};
use crate::graph::{Graph, Module, ModuleId};
use crate::options::Options;
use crate::text::{Name, nearest};

/// Returns the warnings, or the errors if there are any.
pub fn check_imports(graph: &Graph, bindings: &Bindings, options: &Options) -> Result<Diagnostics, Diagnostics> {
    let (errors, warnings): (Vec<_>, Vec<_>) =
        graph.ids().into_par_iter().map(|id| check_module(graph, bindings, id)).unzip();
    let (errors, warnings) = (errors.concat(), warnings.concat());
    match options.extras.warns_of_missing_exports {
        Some(true) => Ok([warnings, errors].concat()),
        None if !errors.is_empty() => Err(diagnostic::sorted(errors)),
        _ => Ok(warnings),
    }
}

fn check_module(graph: &Graph, bindings: &Bindings, id: ModuleId) -> (Diagnostics, Diagnostics) {
    let module = graph.module(id);
    let (mut errors, mut warnings) = (Vec::new(), Vec::new());
    let mut vocabularies = FxHashMap::default();
    for (index, symbol) in (0..).zip(&module.code.symbols) {
        let target = &bindings.of(id, index).target;
        if !matches!(target, Target::Missing | Target::Ambiguous) {
            continue;
        }
        match &symbol.kind {
            SymbolKind::Import { request, name } if let Some(source) = module.target(*request) => {
                if *target == Target::Ambiguous {
                    errors.push(ambiguous(graph.module(source), name).at(symbol.at));
                    continue;
                }
                let vocabulary = || Vocabulary::of(graph.module(source));
                if !(may_be_type(module, symbol)
                    && vocabularies.entry(source).or_insert_with(vocabulary).may_declare(name))
                {
                    errors.push(missing(graph, bindings, Code::MissingExport, source, name).at(symbol.at));
                }
            }
            // Packages test for members on purpose, and their users could do nothing about it.
            SymbolKind::Member { object } if !module.id.contains("node_modules") => {
                if let Target::Namespace(source) = bindings.of(id, *object).target {
                    warnings.push(missing(graph, bindings, Code::MissingMember, source, &symbol.name).at(symbol.at));
                }
            }
            _ => {}
        }
    }
    (module.locate(errors), module.locate(warnings))
}

/// TypeScript may re-export a type without saying so.
fn may_be_type(importer: &Module, symbol: &Symbol) -> bool {
    importer.code.flags.contains(ModuleFlags::TYPESCRIPT) && symbol.flags.contains(SymbolFlags::UNREAD)
}

/// The words of a source, which catch a misspelt type. `None` if it could get its types from elsewhere.
struct Vocabulary(Option<FxHashSet<Name>>);

impl Vocabulary {
    fn of(source: &Module) -> Self {
        let text = source.code.flags.contains(ModuleFlags::TYPESCRIPT).then(|| source.text());
        let words = |text: String| text.split(is_separator).map(Name::from).collect();
        Self(text.filter(|text| !text.contains("* from")).map(words))
    }

    fn may_declare(&self, name: &Name) -> bool {
        self.0.as_ref().is_none_or(|words| words.contains(name) || name.contains(is_separator))
    }
}

fn is_separator(character: char) -> bool {
    !character.is_alphanumeric() && !matches!(character, '_' | '$')
}

fn missing(graph: &Graph, bindings: &Bindings, code: Code, source: ModuleId, name: &Name) -> Diagnostic {
    let mut names = bindings.exports.names(source);
    names.sort();
    let hint = match nearest(name, names.iter().map(Name::as_str)) {
        _ if names.contains(name) => "It is re-exported there, but declared nowhere.".to_owned(),
        Some(near) => format!("Did you mean \"{near}\"?"),
        None if names.is_empty() => "That module exports no values.".to_owned(),
        None => {
            let shown: Vec<_> = names.iter().take(10).map(Name::as_str).collect();
            format!("Its exports are: {}{}", shown.join(", "), if names.len() > shown.len() { ", …" } else { "." })
        }
    };
    Diagnostic::new(code, format!("\"{name}\" is not exported by {}", graph.module(source).name)).hint(hint)
}

fn ambiguous(source: &Module, name: &str) -> Diagnostic {
    Diagnostic::new(
        Code::AmbiguousExport,
        format!("\"{name}\" reaches {} through several \"export *\" that disagree", source.name),
    )
    .hint(format!("Choose one there, with export {{ {name} }} from \"…\"."))
}
