/* oxlint-disable no-var -- Only `var` declares a property of `globalThis`. */

/** A parameter of the function that `prelude.js` puts round the client. */
declare const rsbundleSettings: import('../messages.js').ClientSettings;

declare var rsbundleHot: import('../../protocol.js').HotRuntime[] | undefined;
declare var rsbundleRefresh: unknown;
/** By the host of their server. */
declare var rsbundleClients: Record<string, { expect(version: string): void }> | undefined;

declare module 'react-refresh/runtime' {
  export function injectIntoGlobalHook(global: unknown): void;
}
