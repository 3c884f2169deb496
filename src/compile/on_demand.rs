//! The `importOnDemand` option.

use super::clauses::{Binding, Dependency, DependencyKind};
use crate::options::OnDemand;

/// `import { DatePicker } from "kit"`  →  `import DatePicker from "kit/lib/date-picker"`, and its style.
pub fn expand(rule: &OnDemand, mut dependency: Dependency) -> Vec<Dependency> {
    let mut expanded = Vec::new();
    let is_named = |binding: &mut Binding| binding.imported.as_ref().is_some_and(|name| name != "default");
    let named: Vec<_> = dependency.names.extract_if(.., is_named).collect();
    for mut binding in named {
        let name = binding.imported.replace("default".into()).unwrap_or_default();
        let from = |template: &str, kind, names| Dependency {
            specifier: fill_name(template, &name).into(),
            span: dependency.span,
            attributes: None,
            kind,
            names,
        };
        expanded.push(from(&rule.path, dependency.kind, vec![binding]));
        expanded.extend(rule.style.as_ref().map(|style| from(style, DependencyKind::Bare, Vec::new())));
    }
    expanded.extend((!dependency.names.is_empty()).then_some(dependency));
    expanded
}

/// `QRCode` is `qr-code` in `[kebab]`, `qr_code` in `[snake]` and `qRCode` in `[camel]`.
fn fill_name(template: &str, name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut kebab = String::new();
    for (index, letter) in letters.iter().enumerate() {
        let follows_word = index > 0
            && (!letters[index - 1].is_uppercase() || letters.get(index + 1).is_some_and(|next| next.is_lowercase()));
        if letter.is_uppercase() && follows_word {
            kebab.push('-');
        }
        kebab.extend(letter.to_lowercase());
    }
    let camel: String =
        letters.iter().take(1).flat_map(|first| first.to_lowercase()).chain(name.chars().skip(1)).collect();
    template
        .replace("[kebab]", &kebab)
        .replace("[snake]", &kebab.replace('-', "_"))
        .replace("[camel]", &camel)
        .replace("[name]", name)
}
