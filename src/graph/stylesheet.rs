//! Compiles a CSS file, and writes the script that stands for it in the graph. That script imports whatever the CSS
//! asks for, so that order and liveness come out as they do for any module.

use std::fmt::Write;
use std::path::Path;

use rustc_hash::FxHashSet;
use serde_json::json;

use super::Context;
use super::treatment::Treatment;
use crate::compile::{HELPER_PREFIX, Role};
use crate::css::{self, Hole, Piece, PrintOptions, ScanOptions, Stylesheet};
use crate::diagnostic::{self, Diagnostics};
use crate::options::{Convention, CssModuleOptions, CssOptions, Delivery, Minimize, Mode, Options, OrFunction};
use crate::sourcemap;
use crate::text::{FxIndexMap, js, paths, template};

pub async fn compile(
    context: &Context,
    id: &str,
    path: &Path,
    source: &str,
    treatment: &Treatment,
) -> Result<Stylesheet, Diagnostics> {
    let (options, hooks, wrappers) = (&treatment.plan.css, &context.hooks, &treatment.wrappers[..]);
    let locate = |problems| diagnostic::locate(problems, id, source);
    let mut modules = options.modules_for(&path.to_string_lossy());
    if let Some(test) = options.module_test()
        && !hooks.test(test, json!([path])).await?
    {
        modules = None;
    }
    // Nobody could fix a package.
    let is_lenient = id.contains("node_modules");
    let scan_without = |skipped: &_| {
        let is_on = |switch: &Option<_>| !matches!(switch, Some(OrFunction::Value(false)));
        let mode = modules.as_ref().map(|modules| modules.mode);
        let (follows_urls, follows_imports) = (is_on(&options.url), is_on(&options.import));
        css::scan(source, &ScanOptions { mode, wrappers, follows_urls, follows_imports, is_lenient, skipped })
            .map_err(locate)
    };
    let mut skipped = FxHashSet::default();
    let mut scan = scan_without(&skipped)?;
    for (url, is_import) in &scan.urls {
        if let Some(OrFunction::Function(filter)) = if *is_import { &options.import } else { &options.url }
            && !hooks.test(filter.index, json!([url, path])).await?
        {
            skipped.insert(url.clone());
        }
    }
    if !skipped.is_empty() {
        scan = scan_without(&skipped)?;
    }

    let modules = modules.unwrap_or_default();
    let mut names = Vec::new();
    for local in scan.names.locals.keys() {
        names.push(scoped_name(context, &modules, path, local).await?);
    }
    let build = &context.options;
    let print = PrintOptions {
        wrappers,
        names: &names,
        exports_globals: modules.export_globals,
        browsers: css::browsers(&build.target.syntax),
        minify: build.extras.minimize_css.unwrap_or(build.optimization.minimize != Minimize::No),
        source_map: build.devtool.is_some_and(|devtool| devtool.map.is_some()),
        is_lenient,
    };
    let mut sheet = css::print(source, scan, &print).map_err(locate)?;
    sheet.exports = with_convention(sheet.exports, modules.convention.unwrap_or(Convention::AsIs));
    Ok(sheet)
}

async fn scoped_name(
    context: &Context,
    options: &CssModuleOptions,
    path: &Path,
    local: &str,
) -> Result<String, Diagnostics> {
    let default = if context.options.mode == Mode::Production { "[local]_[hash:8]" } else { "[name]_[local]_[hash:8]" };
    let mut template = options.local_ident_name.clone().unwrap_or_else(|| default.to_owned());
    if let Some(function) = options.get_local_ident
        && let Some(chosen) = context.hooks.call(function.index, json!([path, template, local])).await?.as_str()
    {
        template = chosen.to_owned();
    }
    let root = options.context.as_deref().map_or(context.options.context.as_path(), Path::new);
    let hash = xxhash_rust::xxh3::xxh3_128(
        format!("{}\0{}\0{local}", options.hash_salt, paths::relative(root, path)).as_bytes(),
    );
    // Short hashes need all the bits that they can get.
    let hash = base64_simd::URL_SAFE_NO_PAD.encode_to_string(hash.to_le_bytes()).replace('-', "_");
    let name = template::fill(&template, |placeholder| match template::hash_length(placeholder) {
        Some(length) => Some(hash[..length.min(hash.len())].into()),
        None => template::describe_file(placeholder, root, path),
    });
    let name = name.replace(|c: char| c.is_whitespace() || "./\\<>:\"|?*".contains(c), "-").replace("[local]", local);
    let starts_badly = name.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit()) || name.starts_with("--");
    Ok(if starts_badly { format!("_{name}") } else { name })
}

fn with_convention(exports: FxIndexMap<String, Vec<Piece>>, convention: Convention) -> FxIndexMap<String, Vec<Piece>> {
    let separators: &[char] = match convention {
        Convention::AsIs => return exports,
        Convention::CamelCase | Convention::CamelCaseOnly => &['-', '_'],
        Convention::Dashes | Convention::DashesOnly => &['-'],
    };
    let mut renamed = FxIndexMap::default();
    for (name, value) in exports {
        let words = name.split(separators).filter(|word| !word.is_empty()).enumerate();
        let camel = words.map(|(index, word)| {
            let (first, rest) = word.split_at(word.ceil_char_boundary(1));
            match index {
                0 if separators.len() == 1 => word.to_owned(),
                0 => first.to_lowercase() + rest,
                _ => first.to_uppercase() + rest,
            }
        });
        let camel: String = camel.collect();
        if matches!(convention, Convention::CamelCase | Convention::Dashes) {
            renamed.insert(name, value.clone());
        }
        renamed.insert(camel, value);
    }
    renamed
}

/// Its first requests are those of the stylesheet, in order.
pub fn script(sheet: &Stylesheet, options: &CssOptions, build: &Options) -> String {
    let mut imported = vec![Vec::new(); sheet.requests.len()];
    let mut import = |request: u32, export: &str| {
        let names: &mut Vec<String> = &mut imported[request as usize];
        let index = names.iter().position(|name| name == export).unwrap_or_else(|| {
            names.push(export.to_owned());
            names.len() - 1
        });
        format!("imported{request}${index}$")
    };
    let mut expression = |pieces: &[Piece]| {
        let terms = pieces.iter().map(|piece| match piece {
            Piece::Text(text) | Piece::Local(text) => js::quote(text),
            Piece::Hole(Hole::Export(request, name)) => import(*request, name),
            Piece::Hole(Hole::Url(request)) => {
                let written = &sheet.requests[*request as usize];
                let fallback = written.is_optional.then(|| format!(" || {}", js::quote(&written.specifier)));
                format!("{HELPER_PREFIX}__cssUrl({}{})", import(*request, "default"), fallback.unwrap_or_default())
            }
        });
        Some(terms.collect::<Vec<_>>().join(" + ")).filter(|sum| !sum.is_empty()).unwrap_or_else(|| js::quote(""))
    };

    let (mut body, mut locals) = (String::new(), String::new());
    for (index, (name, value)) in sheet.exports.iter().enumerate() {
        let variable = format!("{}_{index}", js::to_identifier(name));
        _ = writeln!(body, "const {variable} = {};", expression(value));
        if name != "default" {
            _ = writeln!(body, "export {{ {variable} as {} }};", js::export_name(name));
        }
        _ = write!(locals, "{}: {variable}, ", js::property_key(name));
    }
    let locals = format!("{{ {locals}}}");
    let is_text_needed = !matches!(options.delivery, Delivery::Extract | Delivery::None);
    let text =
        if is_text_needed { expression(&pieces(sheet, options.delivery, &build.context)) } else { String::new() };
    // An extracted file fills these itself. They are imported to have them checked.
    for (_, hole) in sheet.holes.iter().filter(|(_, hole)| matches!(hole, Hole::Export(..))) {
        expression(&[Piece::Hole(hole.clone())]);
    }
    let mut nested = || {
        let sheets = (0..).zip(&sheet.requests).filter(|(_, request)| request.role != Role::Url);
        sheets.map(|(index, _)| import(index, "default") + ", ").collect::<String>()
    };
    let own_id = format!("{HELPER_PREFIX}__moduleId");
    let default = match options.delivery {
        Delivery::List => format!("{HELPER_PREFIX}__cssList([{}], [{own_id}, {text}, \"\"], {locals})", nested()),
        Delivery::String => format!("[{}{text}].join(\"\")", nested()),
        Delivery::Sheet => format!("{HELPER_PREFIX}__cssSheet([{}], {text})", nested()),
        _ => locals.clone(),
    };
    if options.delivery == Delivery::Inject {
        let (attributes, parent) = (json!(options.attributes), json!(options.insert));
        _ = writeln!(body, "{HELPER_PREFIX}__addStyle({own_id}, {text}, {attributes}, {parent});");
        if build.is_hot() {
            _ = writeln!(body, "{HELPER_PREFIX}__acceptStyle({own_id}, {locals});");
        }
    }

    let mut script = String::new();
    for (request, names) in imported.iter().enumerate() {
        let clause = names
            .iter()
            .enumerate()
            .map(|(index, name)| format!("{} as imported{request}${index}$", js::export_name(name)));
        _ = writeln!(script, "import {{ {} }} from \"./{request}\";", clause.collect::<Vec<_>>().join(", "));
    }
    script + &body + &format!("export default {default};")
}

/// The whole text, for a script to hold.
fn pieces(sheet: &Stylesheet, delivery: Delivery, folder: &Path) -> Vec<Piece> {
    let head: String = sheet.external_imports.iter().flat_map(|rule| [rule, "\n"]).collect();
    let (mut pieces, mut done) = (vec![Piece::Text(head.clone())], 0);
    for (offset, hole) in &sheet.holes {
        let text = &sheet.text[std::mem::replace(&mut done, *offset as usize)..*offset as usize];
        pieces.extend([Piece::Text(text.to_owned()), Piece::Hole(hole.clone())]);
    }
    pieces.push(Piece::Text(sheet.text[done..].to_owned()));
    // A map in a script is weight that users download, so only readable builds get one.
    if delivery == Delivery::Inject && !sheet.map.mappings.is_empty() && sheet.text.ends_with('\n') {
        let mut mappings = sourcemap::MappingsWriter::default();
        mappings.skip(&head);
        mappings.append(sourcemap::EncodedMappings::new(&sheet.text, &sheet.map.mappings), 0, 0);
        let map = sourcemap::map_json(&[&sheet.map], mappings, "", folder, true);
        pieces.push(Piece::Text(format!("/*# sourceMappingURL={} */", sourcemap::data_url(&map))));
    }
    pieces.retain(|piece| !matches!(piece, Piece::Text(text) if text.is_empty()));
    pieces
}
