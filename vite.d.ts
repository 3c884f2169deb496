// @ts-ignore Where Vite is not installed, `Plugin` is `any`.
import type { Plugin } from 'vite' with { 'resolution-mode': 'import' };
import type { HostOptions } from './types/hosts.js';

/**
 * Serves `?bundle` and `?bundle-url` imports, and the packages in `prebundle`.
 *
 * @example
 * export default { plugins: [rsbundle({ prebundle: ['react', 'react-dom/client', /^lodash/] })] };
 */
declare function rsbundle(options?: HostOptions): Plugin;

declare namespace rsbundle {
  export { rsbundle, rsbundle as default, HostOptions as Options };
}

export = rsbundle;
