// `module.hot` and `import.meta.hot`. Add "rsbundle/hot" to `types` in tsconfig.json.
// Both are `undefined` except under the development server.

declare namespace Rsbundle {
  type ModuleNamespace = Record<string, any>;
  type HotData = Record<string, any>;
  type HotListener = (payload: { type: 'update'; updates: Array<{ type: 'js-update'; path: string }> }) => void;
  type HotErrorHandler = (error: unknown, about: { moduleId: string; dependencyId: string }) => void;

  /** `module.hot`, as in webpack. */
  interface ModuleHot {
    /** What the last version's `dispose` handlers left. Absent in the first version. */
    readonly data: HotData | undefined;
    /** This module runs again when it, or anything that it imports, changes. Its importers do not. */
    accept(onError?: HotErrorHandler): void;
    /** These run again without this module, whose imports then have the new values. `callback` gets their ids. */
    accept(dependencies: string | string[], callback?: (ids: string[]) => void, onError?: HotErrorHandler): void;
    /** A change of this module, or of these dependencies, reloads the page. */
    decline(dependencies?: string | string[]): void;
    /** Runs before this version is replaced or removed. What it puts in `data` is the next version's `data`. */
    dispose(handler: (data: HotData) => void): void;
    /** The same as `dispose`. */
    addDisposeHandler(handler: (data: HotData) => void): void;
    removeDisposeHandler(handler: (data: HotData) => void): void;
    /** Passes the update on to the importers, though this module has accepted it. */
    invalidate(): void;
    /** `'apply'` during an update. */
    status(): 'idle' | 'apply';
    /** Hears each change of `status`, until this version is replaced. */
    addStatusHandler(handler: (status: 'idle' | 'apply') => void): void;
    removeStatusHandler(handler: (status: 'idle' | 'apply') => void): void;
  }

  /** `import.meta.hot`, as in Vite. */
  interface ImportMetaHot {
    /** One object for all versions of this module. */
    readonly data: HotData;
    /** This module runs again when it, or anything that it imports, changes. `callback` gets the new version. */
    accept(callback?: (module: ModuleNamespace | undefined) => void): void;
    /** This dependency runs again without this module. `callback` gets the new version. */
    accept(dependency: string, callback?: (module: ModuleNamespace | undefined) => void): void;
    /** The same for several. Those that did not change are `undefined`. */
    accept(dependencies: readonly string[], callback?: (modules: Array<ModuleNamespace | undefined>) => void): void;
    /** A change of this module reloads the page. */
    decline(): void;
    /** Runs before this version is replaced or removed. */
    dispose(handler: (data: HotData) => void): void;
    /** Runs when nothing imports this module any more. */
    prune(handler: (data: HotData) => void): void;
    /** Passes the update on to the importers, though this module has accepted it. */
    invalidate(): void;
    /** Listens until this version is replaced. The events are `vite:beforeUpdate` and `vite:afterUpdate`. */
    on(event: string, listener: HotListener): void;
    off(event: string, listener: HotListener): void;
  }
}

interface ImportMeta {
  readonly hot?: Rsbundle.ImportMetaHot;
}

declare namespace NodeJS {
  interface Module {
    readonly hot?: Rsbundle.ModuleHot;
  }
}

// oxlint-disable-next-line no-var -- It must agree with the declaration in @types/node.
declare var module: NodeJS.Module;
