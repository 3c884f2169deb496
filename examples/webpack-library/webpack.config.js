const path = require('node:path');
const TerserPlugin = require('terser-webpack-plugin');
const webpack = require('webpack');
const pkg = require('./package.json');

const createConfig = ({ minimize }) => ({
  name: minimize ? 'minified' : 'readable',
  mode: 'production',
  entry: './src/index.js',
  devtool: 'source-map',
  output: {
    path: path.resolve(__dirname, 'dist'),
    filename: minimize ? 'tally.min.js' : 'tally.js',
    library: { name: 'Tally', type: 'umd', umdNamedDefine: true },
    globalObject: 'this',
  },
  externals: {
    lodash: { commonjs: 'lodash', commonjs2: 'lodash', amd: 'lodash', root: '_' },
  },
  module: {
    rules: [
      {
        test: /\.js$/,
        exclude: /node_modules/,
        use: { loader: 'babel-loader', options: { presets: [['@babel/preset-env', { targets: 'defaults' }]] } },
      },
    ],
  },
  plugins: [
    new webpack.BannerPlugin(`${pkg.name} v${pkg.version} | MIT License`),
    new webpack.DefinePlugin({ 'process.env.VERSION': JSON.stringify(pkg.version) }),
  ],
  optimization: {
    minimize,
    minimizer: [new TerserPlugin({ extractComments: false })],
  },
});

module.exports = [createConfig({ minimize: false }), createConfig({ minimize: true })];
