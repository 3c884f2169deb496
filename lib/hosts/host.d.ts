// What the code in this folder needs from Rollup, from Vite's build or from Vite's dev server.

import type { Config, ImportKind } from '../../index.js';

export interface Host {
  /** The host's settings with the plugin's options over them, for a script and for packages. */
  configs: Record<'script' | 'package', Config & { context: string }>;
  /** Asks the host's plugins. */
  resolve(specifier: string, importer: string | undefined, kind: ImportKind): Promise<Resolution | null>;
  /** The text of a module that only the host's plugins can supply. */
  load(id: string): Promise<string | null>;
  watch(file: string): void;
  warn(log: Log): void;
}

export interface Resolution {
  id: string;
  external?: boolean | 'absolute' | 'relative';
}

/** An error or a warning, in Rollup's shape. */
export interface Log {
  message: string;
  pluginCode: string;
  id?: string;
  loc?: { file: string; line: number; column: number };
  frame?: string;
}

/** What an import asks for: a script as text or as a URL, or a package by `import` or by `require`. */
export interface Request {
  kind: 'text' | 'url' | 'import' | 'require';
  /** The script, or the package's entry: an absolute path, or the id of a virtual module. */
  file: string;
  /** How a package was written in the import. */
  specifier?: string;
}

/** What importers take from a package. */
export interface Demand {
  request: Request;
  names: Set<string>;
  /** Some importer needs every export. */
  isWhole: boolean;
}
