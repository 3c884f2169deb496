'use strict';

const path = require('node:path');
const { bundle } = require('rsbundle');

async function main() {
  const { files, stats } = await bundle({
    context: __dirname,
    entry: './src/main.ts',
    target: 'node',
    devtool: 'source-map',
    output: { path: path.join(__dirname, 'dist'), format: 'cjs' },
  });
  console.log(`Bundled ${stats.modules.length} modules in ${Math.round(stats.time.total)} ms:`);
  for (const { fileName } of files) console.log(`  dist/${fileName}`);
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
