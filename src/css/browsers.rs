//! The browsers that `target` stands for.

use lightningcss::targets::Browsers;
use swc_core::ecma::ast::EsVersion;
use swc_ecma_preset_env::Version;

use crate::options::Syntax;

/// `None` leaves CSS as it is written.
pub fn browsers(syntax: &Syntax) -> Option<Browsers> {
    let listed = syntax.engines.as_ref().map(|engines| {
        let number = |version: Option<Version>| version.map(|v| v.major << 16 | v.minor << 8 | v.patch);
        let versions = engines.versions;
        Browsers {
            android: number(versions.android),
            chrome: number(versions.chrome.into_iter().chain(versions.chrome_android).min()),
            edge: number(versions.edge),
            firefox: number(versions.firefox.into_iter().chain(versions.firefox_android).min()),
            ie: number(versions.ie),
            ios_saf: number(versions.ios),
            opera: number(versions.opera),
            safari: number(versions.safari),
            samsung: number(versions.samsung),
        }
    });
    let names_any = |browsers: &Browsers| {
        let Browsers { android, chrome, edge, firefox, ie, ios_saf, opera, safari, samsung } = *browsers;
        [android, chrome, edge, firefox, ie, ios_saf, opera, safari, samsung].iter().any(Option::is_some)
    };
    listed.filter(names_any).or_else(|| of_edition(syntax.edition?))
}

/// The first to run that edition of JavaScript.
fn of_edition(edition: EsVersion) -> Option<Browsers> {
    let (chrome, firefox, safari) = match edition {
        EsVersion::Es3 | EsVersion::Es5 => (23, 21, 6),
        EsVersion::Es2015 | EsVersion::Es2016 => (51, 52, 10),
        EsVersion::Es2017 => (58, 53, 11),
        EsVersion::Es2018 | EsVersion::Es2019 => (64, 62, 12),
        EsVersion::Es2020 => (80, 74, 13),
        EsVersion::Es2021 => (85, 79, 14),
        EsVersion::Es2022 | EsVersion::Es2023 => (94, 93, 16),
        EsVersion::Es2024 => (119, 121, 17),
        _ => return None,
    };
    let major = |number: u32| Some(number << 16);
    Some(Browsers {
        chrome: major(chrome),
        firefox: major(firefox),
        safari: major(safari),
        ios_saf: major(safari),
        ie: major(10).filter(|_| edition <= EsVersion::Es5),
        ..Browsers::default()
    })
}
