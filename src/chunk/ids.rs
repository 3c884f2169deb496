//! Ids for factories and chunks. They come from project-relative paths, so that an edit to one part
//! of a project leaves the ids of the others alone.

use rustc_hash::FxHashMap;

use super::Group;
use crate::graph::Graph;
use crate::options::Options;
use crate::text::js;

pub fn module_keys(graph: &Graph, groups: &[Group], is_named: bool) -> Vec<String> {
    let names = groups.iter().map(|group| &*graph.module(group.root).name);
    let unique = if is_named { numbered(names.map(str::to_owned)) } else { shortest_hashes(names) };
    let mut keys = vec![String::new(); graph.modules.len()];
    groups.iter().zip(unique).for_each(|(group, key)| keys[group.root as usize] = key);
    keys
}

/// One id for each seed, which is a name or the path of a module.
pub fn chunk_ids(seeds: &[&str], options: &Options) -> Vec<String> {
    let readable = |seed: &&str| {
        let name = js::to_identifier(seed);
        let name = name.trim_matches('_');
        name[name.len().saturating_sub(100)..].to_owned()
    };
    if options.optimization.named_ids {
        numbered(seeds.iter().map(readable))
    } else {
        shortest_hashes(seeds.iter().copied())
    }
}

pub fn worker_name(module: &str, options: &Options) -> String {
    // The same module may start a chunk too.
    let name = format!("{module} worker");
    let hash = short_hash(&name);
    if options.optimization.named_ids {
        format!("{}_{}", chunk_ids(&[&name], options).concat(), &hash[..4])
    } else {
        hash
    }
}

/// A name from a comment in the source must not lead out of the output folder.
pub fn safe_name(name: &str) -> String {
    let segments = name.split(['/', '\\']).filter(|segment| !segment.is_empty());
    let harmless = segments.map(|segment| if segment.trim_matches('.').is_empty() { "_" } else { segment });
    harmless.collect::<Vec<_>>().join("/").replace(|c: char| c.is_control() || "?:*<>|\"".contains(c), "_")
}

/// Four characters each, and more only for those that would collide.
fn shortest_hashes<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    const SHORT: usize = 4;
    let hashes: Vec<_> = names.map(short_hash).collect();
    let mut counts: FxHashMap<&str, u32> = FxHashMap::default();
    hashes.iter().for_each(|hash| *counts.entry(&hash[..SHORT]).or_default() += 1);
    numbered(hashes.iter().map(|hash| if counts[&hash[..SHORT]] == 1 { &hash[..SHORT] } else { hash }.to_owned()))
}

/// Eight characters that make a valid name, in one letter case since they may end up in file names.
pub fn short_hash(text: &str) -> String {
    let mut bits = xxhash_rust::xxh3::xxh3_64(text.as_bytes());
    let character = |index| {
        let base = if index == 0 { 26 } else { 36 };
        let digit = bits % base;
        bits /= base;
        b"abcdefghijklmnopqrstuvwxyz0123456789"[digit as usize] as char
    };
    (0..8).map(character).collect()
}

/// Some file systems ignore letter case.
fn numbered(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut last_numbers: FxHashMap<String, u32> = FxHashMap::default();
    let distinct = |name: String| {
        let (stem, mut candidate) = (name.to_lowercase(), name.clone());
        while last_numbers.contains_key(&candidate.to_lowercase()) {
            let number = last_numbers.entry(stem.clone()).and_modify(|number| *number += 1).or_insert(2);
            candidate = format!("{name}_{number}");
        }
        last_numbers.insert(if candidate == name { stem } else { candidate.to_lowercase() }, 1);
        candidate
    };
    names.map(distinct).collect()
}
