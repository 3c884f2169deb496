const path = require('node:path');
const CopyPlugin = require('copy-webpack-plugin');
const webpack = require('webpack');
const nodeExternals = require('webpack-node-externals');

module.exports = {
  mode: process.env.NODE_ENV === 'development' ? 'development' : 'production',
  target: 'node',
  entry: { server: './src/server.js' },
  output: {
    path: path.resolve(__dirname, 'dist'),
    filename: '[name].js',
    clean: true,
  },
  devtool: 'source-map',
  externalsPresets: { node: true },
  // As in a monorepo, the packages are installed further up.
  externals: [nodeExternals({ additionalModuleDirs: [path.resolve(__dirname, '../../node_modules')] })],
  node: { __dirname: false, __filename: false },
  module: {
    rules: [
      { test: /\.ya?ml$/, use: 'yaml-loader' },
      { test: /\.hbs$/, type: 'asset/source' },
    ],
  },
  plugins: [
    new webpack.BannerPlugin({ banner: '#!/usr/bin/env node', raw: true, entryOnly: true }),
    new webpack.EnvironmentPlugin({ RELEASE: 'local' }),
    new CopyPlugin({ patterns: [{ from: 'public', to: 'public' }] }),
  ],
  optimization: { minimize: false },
};
