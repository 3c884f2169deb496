'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { CLONE_ADDON: ADDON } = require('../../lib/native.js');
const { ROOT, ScriptError, run } = require('./process.js');

const BUILD_RECORD = path.join(ROOT, '.addon-build.json');
const DEBUG_PROFILE = 'dev';
/** For an addon that is built in order to be installed. */
const SHIPPED_PROFILE = process.env.RSBUNDLE_PROFILE || 'release';

/** @typedef {{ profile: string, startedAt: number, addonModifiedAt: number }} BuildRecord */

/**
 * @param {string} cargoOutput One JSON message a line.
 * @returns {string} The path of the crate's shared library.
 */
function findLibrary(cargoOutput) {
  const library = cargoOutput
    .split('\n')
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line))
    .filter(({ reason, target }) => reason === 'compiler-artifact' && target.name === 'rsbundle')
    .flatMap(({ filenames }) => filenames)
    .find((file) => /\.(so|dylib|dll)$/.test(file));
  if (!library) throw new ScriptError('cargo succeeded, but reported no shared library for rsbundle.');
  return library;
}

/**
 * @param {string} profile A cargo profile.
 * @returns {string} The path of the shared library that cargo built.
 */
function compile(profile) {
  const args = ['build', '--locked', '--profile', profile, '--message-format=json-render-diagnostics'];
  return findLibrary(run('cargo', args, { stdio: ['ignore', 'pipe', 'inherit'] }));
}

/**
 * Writing over an addon in place would crash every process that has it loaded.
 * @param {string} library
 */
function replaceAddon(library) {
  const temporary = path.join(ROOT, `.rsbundle-${process.pid}.node`);
  try {
    fs.copyFileSync(library, temporary);
    fs.renameSync(temporary, ADDON);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

/**
 * Builds the crate and makes the result `rsbundle.node`.
 * @param {string} profile A cargo profile.
 */
function buildAddon(profile) {
  const startedAt = Date.now();
  replaceAddon(compile(profile));
  /** @type {BuildRecord} */
  const record = { profile, startedAt, addonModifiedAt: fs.statSync(ADDON).mtimeMs };
  fs.writeFileSync(BUILD_RECORD, JSON.stringify(record));
}

/** Folders count too: their time is the only trace of a deleted file. */
function lastSourceChange() {
  const sources = fs.readdirSync(path.join(ROOT, 'src'), { recursive: true, encoding: 'utf8' });
  const inputs = ['Cargo.toml', 'Cargo.lock', 'build.rs', 'src', ...sources.map((file) => path.join('src', file))];
  return Math.max(...inputs.map((input) => fs.lstatSync(path.join(ROOT, input)).mtimeMs));
}

/** @returns {string | undefined} The profile that `rsbundle.node` was built with, unless it is out of date. */
function upToDateProfile() {
  if (!fs.existsSync(ADDON) || !fs.existsSync(BUILD_RECORD)) return undefined;
  /** @type {BuildRecord} */
  const record = JSON.parse(fs.readFileSync(BUILD_RECORD, 'utf8'));
  const describesAddon = record.addonModifiedAt === fs.statSync(ADDON).mtimeMs;
  return describesAddon && record.startedAt > lastSourceChange() ? record.profile : undefined;
}

/** Makes a debug build, unless that would replace an optimised build of the same sources. */
function ensureAddon() {
  const profile = upToDateProfile();
  if (profile === undefined || profile === DEBUG_PROFILE) buildAddon(DEBUG_PROFILE);
  else console.error(`Keeping rsbundle.node, an up-to-date ${profile} build.`);
}

module.exports = { DEBUG_PROFILE, SHIPPED_PROFILE, buildAddon, compile, ensureAddon };
