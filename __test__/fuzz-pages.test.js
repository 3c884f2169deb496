'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const HtmlWebpackPlugin = require('html-webpack-plugin');
const parse5 = require('parse5');
const { attempt, fuzz, jumble, mutate } = require('./support/fuzz');
const { project } = require('./support/project');

const PIECES = `
<!doctype html><html lang=en><head><meta charset="utf-8"><title>a &amp; b</title></head><body>
<script type="module" src="./a.js"></script>
<script src=a.js defer></script><script src='./plain.js' nomodule></script>
<script type=module>import './a.js'; f("<b>");</script>
<script type="importmap">{ "imports": {} }</script><script>var inline = "<!--";</script>
<link rel="stylesheet" href="a.css" media=print><link rel=stylesheet href="/a.css?v=1"><link rel="modulepreload" href="a.js">
<style>@import "a.css"; a { background: url(dot.png) }</style><style>b { background: url('dot.png#x') }</style>
<img src="dot.png" srcset="dot.png 1x, ./dot.png?a,b 2x" alt='"'><p style="background: url(&quot;dot.png&quot;)">text é
<svg><use xlink:href="dot.png#a"/><style>a { fill: red }</style><script href="a.js"/></svg>
<template><script type=module src=a.js></script></template><noscript><link rel=stylesheet href=a.css></noscript>
<table><b><tr><img src=dot.png><td>cell</b></table><b style="top: url(dot.png)"><p>one</b>two
<!-- <script src="absent.js"></script> --><textarea><img src="absent.png"></textarea><base href="/">
<body style="background: url(dot.png)"><frameset><select><option>one</select></body></html>tail`
  .trim()
  .split('\n');
const WORDS = PIECES.join('').match(/<\/?\w+>?|[\w:]+=|<!--|-->/g);
const files = { 'a.js': 'f();', 'plain.js': 'var plain;', 'a.css': 'a { top: 0 }', 'dot.png': 'png' };

const randomPage = (random) =>
  random
    .some(PIECES, 1, 4)
    .map((piece) => (random.chance(0.5) ? mutate(random, piece, WORDS) : piece))
    .join('\n');

/** What a visitor reads. */
function textOf({ nodeName, value, childNodes = [] }) {
  if (nodeName === '#text') return value.replace(/[\s\ufeff]/g, '');
  return /^(script|style|noscript)$/.test(nodeName) ? '' : childNodes.map(textOf).join('');
}

const hasOpenScript = ({ nodeName, sourceCodeLocation, childNodes = [] }) =>
  (nodeName === 'script' && !sourceCodeLocation.endTag) || childNodes.some(hasOpenScript);
const pageOf = ({ files: outputs }) => outputs.find(({ fileName }) => fileName === 'index.html').source;

test('a mutated page keeps its text, or gets a diagnostic that names a file', async (t) => {
  const context = project(t, files);
  await fuzz(150, randomPage, async (page) => {
    const outcome = await attempt({ context, entry: './index.html', virtual: { 'index.html': page } });
    for (const { message, file } of outcome.errors ?? []) assert.ok(file, `no file: ${message}`);
    // A script that is never closed hides the rest of a page, and is replaced by one that does not.
    if (outcome.errors || hasOpenScript(parse5.parse(page, { sourceCodeLocationInfo: true }))) return;
    assert.equal(textOf(parse5.parse(pageOf(outcome))), textOf(parse5.parse(page)), `changed: "${pageOf(outcome)}"`);
  });
});

test('a mutated template gets its script, or a diagnostic', async (t) => {
  const context = project(t, files);
  const tags = ['<%= ', '<%- ', '<% ', ' %>', ' %>', 'htmlWebpackPlugin.options.title', 'if (1) {', '}', '1'];
  const generate = (random) => ({
    page: randomPage(random) + (random.chance(0.5) ? jumble(random, tags, 6) : ''),
    options: {
      title: jumble(random, WORDS, 3),
      inject: random.pick([true, 'head', 'body']),
      minify: random.chance(0.3),
    },
  });
  await fuzz(60, generate, async ({ page, options }) => {
    const plugins = [new HtmlWebpackPlugin({ template: 'page.html', ...options })];
    const outcome = await attempt({ context, entry: './a.js', virtual: { 'page.html': page }, plugins });
    if (!outcome.errors) assert.match(pageOf(outcome), /src="?main\.js/);
  });
});
