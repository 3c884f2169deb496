// The files of one good build, by the paths at which they are served.
'use strict';

const path = require('node:path');

/**
 * Content is read on demand, as most of it is never copied out of Rust.
 * @typedef {object} File
 * @property {string} fileName
 * @property {'script' | 'map' | 'style' | 'page' | 'other'} kind
 * @property {boolean} isEntry Or the map of one.
 * @property {() => string | Uint8Array | null} read
 */

const REACT_DEVELOPMENT = /[\\/]cjs[\\/]react\.development\.js$/;
/** What HtmlWebpackPlugin's `hash` adds to URLs. It changes with every edit. */
const BUILD_HASH = /(?<=[?&;])[\da-f]{20}\b/g;

class Output {
  /** @type {Map<string, File>} */
  files = new Map();
  /** @type {Set<string> | undefined} */
  #inputs;

  /**
   * @param {import('../../index.js').BundleResult} result
   * @param {string} mount A path that ends with a slash.
   */
  constructor(result, mount) {
    this.result = result;
    this.mount = mount;
    /** @param {File} file */
    const add = (file) => this.files.set(path.posix.join(mount, file.fileName), file);
    for (const file of result.files) {
      const { fileName } = file;
      if (file.type === 'asset') {
        add({ fileName, kind: kindOfAsset(fileName), isEntry: false, read: () => file.source });
      } else {
        add({ fileName, kind: 'script', isEntry: file.isEntry, read: () => file.code });
        add({ fileName: `${fileName}.map`, kind: 'map', isEntry: file.isEntry, read: () => file.map });
      }
    }
  }

  /** Absolute paths. */
  get inputs() {
    return (this.#inputs ??= new Set(this.result.watchFiles));
  }

  /** Only the development build of React can be refreshed. */
  get hasReact() {
    return this.result.watchFiles.some((file) => REACT_DEVELOPMENT.test(file));
  }

  /** @param {File['kind']} kind */
  pathsOf(kind) {
    return [...this.files].filter(([, file]) => file.kind === kind).map(([pathname]) => pathname);
  }

  /**
   * What pages have to do about the difference from an earlier build.
   * @param {Output} earlier
   * @param {(pathname: string, file: File) => boolean} matters
   * @returns {import('./messages.js').Change | undefined}
   */
  changeSince(earlier, matters) {
    if (String(this.pathsOf('style').sort()) !== String(earlier.pathsOf('style').sort())) {
      return { reload: 'a stylesheet was added or removed' };
    }
    const styles = [];
    for (const [pathname, before] of earlier.files) {
      if (before.kind === 'map' || !matters(pathname, before)) continue;
      const now = this.files.get(pathname);
      // An image with a hash in its name goes when it is edited, and what refers to it changes too.
      if (now ? isSame(before, now) : before.kind === 'other') continue;
      if (before.kind !== 'style') return { reload: `${before.fileName} changed` };
      styles.push(before.fileName);
    }
    return styles.length > 0 ? { styles } : undefined;
  }
}

/**
 * @param {string} fileName
 * @returns {File['kind']}
 */
function kindOfAsset(fileName) {
  if (/\.css$/i.test(fileName)) return 'style';
  if (/\.html?$/i.test(fileName)) return 'page';
  return fileName.endsWith('.map') ? 'map' : 'other';
}

/**
 * @param {File} before
 * @param {File} now
 */
function isSame(before, now) {
  const [a, b] = [before, now].map((file) => {
    const content = file.read() ?? '';
    return file.kind === 'page' && typeof content === 'string' ? content.replace(BUILD_HASH, '') : content;
  });
  return typeof a === 'string' && typeof b === 'string' ? a === b : Buffer.from(a).equals(Buffer.from(b));
}

module.exports = { Output };
