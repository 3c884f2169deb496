//! How the output gets at each kind of external.

use super::Emitter;
use super::code::{Code, Slot, helper};
use crate::compile::{Request, RequestKind};
use crate::graph::ModuleId;
use crate::options::{External, ExternalKind, Format, Platform};
use crate::text::{FxIndexMap, Name, js};

impl<'a> Emitter<'a> {
    pub(super) fn external(&self, module: ModuleId) -> Option<&'a External> {
        self.graph.module(module).external.as_deref()
    }

    /// Whether an `import` statement in the output serves all uses of this module.
    pub(super) fn is_imported_whole(&self, module: ModuleId) -> bool {
        self.external(module).is_some_and(|external| external.kind == ExternalKind::Module && external.path.len() == 1)
    }

    pub(super) fn external_value(&self, module: ModuleId, external: &External) -> Code {
        let name = &external.path[0];
        let root = match external.kind {
            ExternalKind::Var if name.split('.').all(js::is_identifier_name) => code!(self.style, name.clone()),
            ExternalKind::Var => code!(self.style, format!("({name}\n)")),
            ExternalKind::Property(Some(object)) => code!(self.style, object, js::member(name)),
            ExternalKind::Property(None) => {
                match self.options.output.global_object.as_ref().filter(|object| !object.contains("this")) {
                    Some(object) => code!(self.style, format!("({object})"), js::member(name)),
                    None => code!(self.style, helper("__global"), js::member(name)),
                }
            }
            ExternalKind::Require | ExternalKind::Node => {
                code!(self.style, self.host_require(), "(", js::quote(name), ")")
            }
            ExternalKind::Wrapper if self.layout.chunks.len() > self.layout.entries.len() => {
                code!(self.style, helper("__externals"), js::member(name))
            }
            _ => code!(self.style, Slot::External(module, None)),
        };
        code!(self.style, root, js::members(&external.path[1..]))
    }

    fn host_require(&self) -> Code {
        if self.options.output.format == Format::Esm {
            code!(self.style, helper("__hostRequire"))
        } else {
            code!(self.style, "require")
        }
    }

    pub(super) fn answer_external(&self, importer: ModuleId, request: &Request, target: ModuleId) -> Code {
        let Some(external) = self.external(target) else { return Code::default() };
        let name = js::quote(&external.path[0]);
        let is_node = self.options.target.platform == Platform::Node;
        let is_file = matches!(external.kind, ExternalKind::Require | ExternalKind::Node)
            || (external.kind == ExternalKind::Module && is_node);
        let stays_import = match external.kind {
            ExternalKind::Node => self.options.target.syntax.has_dynamic_import(),
            kind => matches!(kind, ExternalKind::Module | ExternalKind::DynamicImport),
        };
        // At a call site, an inner variable could hide the global that the value is made of.
        let value = match external.kind {
            _ if is_file => {
                code!(self.style, self.host_require(), "(", name.clone(), ")", js::members(&external.path[1..]))
            }
            ExternalKind::Var | ExternalKind::Property(_) => code!(self.style, Slot::External(target, None), "()"),
            _ => self.external_value(target, external),
        };
        match request.kind {
            RequestKind::Resolve if is_file && !request.is_lazy => {
                code!(self.style, self.host_require(), ".resolve(", name, ")")
            }
            RequestKind::Resolve => code!(self.style, name),
            RequestKind::DynamicImport if stays_import && external.path.len() == 1 => {
                code!(self.style, "import(", external.import_arguments(), ")")
            }
            RequestKind::DynamicImport => {
                let namespace =
                    code!(self.style, helper("__toNamespace"), "(", value, self.style_argument(importer, target), ")");
                code!(self.style, helper("__later"), "(", namespace.thunk(), ")")
            }
            RequestKind::Import | RequestKind::Require | RequestKind::Worker => value,
        }
    }

    /// Declares the `External` slots of a file: its `import` statements, and functions that read globals.
    /// `used` also has the externals that are imported only for their effects.
    pub(super) fn declare_externals(&self, used: &FxIndexMap<ModuleId, Vec<Option<Name>>>) -> (Code, Code) {
        let (mut imports, mut readers) = (Code::new(self.style), Code::new(self.style));
        for (&module, names) in used {
            let Some(external) = self.external(module) else { continue };
            let whole = names.contains(&None).then_some(Slot::External(module, None));
            match external.kind {
                ExternalKind::Module => {
                    let source = code!(self.style, js::quote(&external.path[0]), attributes(external), ";\n");
                    let specifier = |name: &Name| {
                        code!(self.style, js::export_name(name), " as ", Slot::External(module, Some(name.clone())))
                    };
                    let named = Code::joined(self.style, ", ", names.iter().flatten().map(specifier));
                    write_code!(
                        imports,
                        whole.map(|whole| code!(self.style, "import * as ", whole, " from ", source.clone()))
                    );
                    write_code!(
                        imports,
                        (!named.is_empty()).then(|| code!(self.style, "import { ", named, " } from ", source.clone()))
                    );
                    write_code!(imports, names.is_empty().then(|| code!(self.style, "import ", source)));
                }
                ExternalKind::Var | ExternalKind::Property(_) => {
                    write_code!(
                        readers,
                        whole.map(|whole| code!(
                            self.style,
                            "var ",
                            whole,
                            " = ",
                            self.external_value(module, external).thunk(),
                            ";\n"
                        ))
                    );
                }
                _ => {}
            }
        }
        (imports, readers)
    }

    pub(super) fn names_in_externals(&self) -> Vec<Name> {
        let externals = self.graph.modules.iter().filter_map(|module| module.external.as_deref());
        let expressions = externals.filter_map(|external| match external.kind {
            ExternalKind::Var => Some(external.path[0].as_str()),
            ExternalKind::Property(object) => object.or(self.options.output.global_object.as_deref()),
            _ => None,
        });
        expressions
            .flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '$'))
            .map(Name::from)
            .collect()
    }
}

pub fn attributes(external: &External) -> Option<String> {
    external.attributes.as_ref().map(|with| format!(" with {with}"))
}
