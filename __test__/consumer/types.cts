import rsbundle = require('rsbundle');
import rollupPlugin = require('rsbundle/rollup');
import vitePlugin = require('rsbundle/vite');

export const code: string = rsbundle.bundleSync({ entry: './src/index.ts' }).code;
export const plugins = [rollupPlugin(), vitePlugin()];

// @ts-expect-error A map is text.
export const map: object = rsbundle.bundleSync({ entry: './src/index.ts' }).map;
