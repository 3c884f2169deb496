'use strict';

const path = require('node:path');
const { bundle } = require('rsbundle');
const { messages } = require('./messages-plugin.js');

async function main() {
  const { files, warnings } = await bundle({
    context: __dirname,
    entry: './src/main.js',
    target: 'node',
    output: { path: path.resolve(process.argv[2] ?? path.join(__dirname, 'dist')), format: 'cjs' },
    plugins: [messages({ folder: path.join(__dirname, 'src/languages') })],
  });
  for (const { file = '', message } of warnings) console.log(`${path.basename(file)}: ${message}`);
  console.log(`Wrote ${files.map(({ fileName }) => fileName).join(', ')}`);
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
