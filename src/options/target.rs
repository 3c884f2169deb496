//! `target`: where the output runs, and which syntax it may use.

use std::path::Path;
use std::sync::Arc;

use swc_core::ecma::ast::EsVersion;
use swc_ecma_preset_env::{Caniuse, Config, EnvConfig, Feature, Targets, Version, Versions};

use super::field::Field;

#[derive(Clone, Copy, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Platform {
    Web,
    #[serde(rename = "webworker")]
    Worker,
    Node,
}

#[derive(Clone)]
pub struct Target {
    pub platform: Platform,
    pub syntax: Syntax,
    pub is_electron: bool,
}

/// What all targeted engines can parse. With neither limit, that is everything.
#[derive(Clone, Default)]
pub struct Syntax {
    pub edition: Option<EsVersion>,
    pub engines: Option<Engines>,
}

#[derive(Clone)]
pub struct Engines {
    pub versions: Versions,
    features: Arc<dyn Caniuse + Send + Sync>,
}

impl Engines {
    fn new(versions: Versions) -> Self {
        Self { versions, features: env_config(versions).get_feature_config() }
    }

    pub fn env_config(&self) -> EnvConfig {
        env_config(self.versions)
    }
}

fn env_config(versions: Versions) -> EnvConfig {
    Config { targets: Some(Targets::Versions(versions)), bugfixes: true, ..Config::default() }.into()
}

impl Syntax {
    pub fn is_limited(&self) -> bool {
        self.edition.is_some() || self.engines.is_some()
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.edition.is_none_or(|edition| edition.caniuse(feature))
            && self.engines.as_ref().is_none_or(|engines| engines.features.caniuse(feature))
    }

    pub fn has_arrows(&self) -> bool {
        self.has(Feature::ArrowFunctions)
    }

    pub fn has_generators(&self) -> bool {
        self.has(Feature::Regenerator)
    }

    // swc's tables lack the next three, so each goes by a feature that engines gained at the same time or later.
    pub fn has_top_level_await(&self) -> bool {
        self.has(Feature::PrivatePropertyInObject)
    }

    pub fn has_dynamic_import(&self) -> bool {
        self.has(Feature::NullishCoalescing)
    }

    pub fn has_bigint(&self) -> bool {
        self.has(Feature::NullishCoalescing)
    }
}

const ACCEPTED: &str = "\"web\", \"webworker\", \"node\", \"node18\", \"es5\" to \"esnext\", \"browserslist\", a browserslist query, or an array of those";

impl Target {
    pub(super) fn read(config: &Field, context: &Path) -> Self {
        let (target, environment) = (config.get("target"), &config.value["output"]["environment"]);
        let (mut platform, mut is_electron) = (None, false);
        let mut syntax = Syntax::default();
        let mut versions = Versions::default();
        let mut queries = Vec::new();
        for item in target.one_or_many().into_iter().filter(|item| item.value != false) {
            let Some(name) = item.value.as_str().or_else(|| item.reject(ACCEPTED)) else { continue };
            let node_version = name.strip_prefix("async-").unwrap_or(name).strip_prefix("node");
            match name {
                "web" => platform = platform.or(Some(Platform::Web)),
                "webworker" => platform = Some(Platform::Worker),
                "node" | "async-node" => platform = Some(Platform::Node),
                "esnext" => {}
                _ if name.starts_with("electron")
                    && let Some((_, process @ ("main" | "preload" | "renderer"))) = name.rsplit_once('-') =>
                {
                    (platform, is_electron) =
                        (Some(if process == "renderer" { Platform::Web } else { Platform::Node }), true);
                }
                _ if let Some(edition) = edition(name) => syntax.edition = Some(edition),
                _ if let Some(version) = node_version.and_then(parse_version) => {
                    platform = Some(Platform::Node);
                    versions.node = Some(version);
                }
                _ => queries.push((name, item)),
            }
        }
        for (query, item) in queries {
            match browsers(query, context) {
                Ok(found) => versions = oldest(versions, found),
                Err(reason) => _ = item.reject::<()>(&format!("{ACCEPTED} ({reason})")),
            }
        }
        // webpack's way to ask for a runtime that old engines can run.
        if ["arrowFunction", "const", "destructuring", "forOf"].iter().any(|feature| environment[feature] == false) {
            syntax.edition = Some(EsVersion::Es5);
        }
        let is_node_only = versions.iter().all(|(engine, version)| (engine == "node") == version.is_some());
        syntax.engines = (!versions.is_any_target()).then(|| Engines::new(versions));
        Self {
            platform: platform.unwrap_or(if is_node_only { Platform::Node } else { Platform::Web }),
            syntax,
            is_electron,
        }
    }
}

fn edition(name: &str) -> Option<EsVersion> {
    let number: u32 = name.strip_prefix("es")?.parse().ok()?;
    Some(match if (6..100).contains(&number) { number + 2009 } else { number } {
        5 => EsVersion::Es5,
        2015 => EsVersion::Es2015,
        2016 => EsVersion::Es2016,
        2017 => EsVersion::Es2017,
        2018 => EsVersion::Es2018,
        2019 => EsVersion::Es2019,
        2020 => EsVersion::Es2020,
        2021 => EsVersion::Es2021,
        2022 => EsVersion::Es2022,
        2023 => EsVersion::Es2023,
        2024 => EsVersion::Es2024,
        2025 | 2026 => EsVersion::EsNext,
        _ => return None,
    })
}

fn parse_version(text: &str) -> Option<Version> {
    let mut numbers = text.split('.').map(|number| number.parse().ok());
    let mut next = || numbers.next().unwrap_or(Some(0));
    Some(Version { major: next()?, minor: next()?, patch: next()? })
}

/// Takes `browserslist`, `browserslist:` followed by a query, an environment or a file, or a bare query.
fn browsers(target: &str, context: &Path) -> Result<Versions, String> {
    let argument = target.strip_prefix("browserslist").map(|rest| rest.trim_start_matches(':').trim());
    let mut options = browserslist::Opts {
        mobile_to_desktop: true,
        path: Some(context.to_string_lossy().into_owned()),
        ..Default::default()
    };
    let browsers = match argument {
        None => browserslist::resolve([target], &options),
        Some("") => browserslist::execute(&options),
        Some(file) if Path::new(file).is_absolute() => {
            options.config = Some(file.to_owned());
            browserslist::execute(&options)
        }
        Some(query) => browserslist::resolve([query], &options).or_else(|error| {
            (options.env, options.throw_on_missing) = (Some(query.to_owned()), true);
            let is_name = query.bytes().all(|byte| byte.is_ascii_alphabetic());
            if is_name { browserslist::execute(&options) } else { Err(error) }
        }),
    };
    let browsers = browsers.map_err(|error| error.to_string())?;
    if browsers.is_empty() {
        return Err("the query matches no browser".to_owned());
    }
    Versions::parse_versions(browsers).map_err(|error| error.to_string())
}

fn oldest(mut versions: Versions, others: Versions) -> Versions {
    for (engine, other) in others.iter() {
        let known = versions.iter().find(|(name, _)| *name == engine).and_then(|(_, version)| *version);
        versions.insert(engine, known.into_iter().chain(*other).min());
    }
    versions
}
