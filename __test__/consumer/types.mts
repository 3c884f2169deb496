import { bundle, type Config, defineConfig, DefinePlugin } from 'rsbundle';
import rollupPlugin from 'rsbundle/rollup';
import vitePlugin from 'rsbundle/vite';
import script from './src/index.ts?bundle';

const config: Config = { entry: './src/index.ts', plugins: [new DefinePlugin({ ANSWER: 42 })] };
export const texts: string[] = [(await bundle(config)).code, script];
export const plugins = [rollupPlugin({ prebundle: ['react'] }), vitePlugin({ prebundle: [/^lodash/] })];

// @ts-expect-error There is no such mode.
defineConfig({ mode: 'fast' });
// @ts-expect-error There is no such option.
vitePlugin({ prebundel: [] });
