'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { build, inMode, linkPackages, project, runNode } = require('./support/project');

/** Compares a program that uses installed packages with its bundle, which runs where no package can be found. */
async function assertWorksBundled(t, name, source, modes, config = {}) {
  const dir = project(t, { [name]: source });
  linkPackages(dir);
  const expected = await runNode([name], { cwd: dir, env: { NODE_ENV: 'production' } });
  assert.notEqual(expected, '');
  const results = [];
  for (const mode of modes) {
    const output = { path: project(t) };
    const { result, file } = await build(dir, inMode(mode, { entry: `./${name}`, ...config, output }));
    assert.deepEqual({ mode, stdout: await runNode([file], { cwd: output.path }) }, { mode, stdout: expected });
    assert.deepEqual(
      result.warnings.filter((warning) => warning.code === 'CYCLE_EARLY_READ'),
      [],
    );
    results.push(result);
  }
  return results;
}

test('three.js, from its sources', async (t) => {
  const source = `
    import * as THREE from 'three/src/Three.js';
    const mesh = new THREE.Mesh(new THREE.SphereGeometry(2, 16, 12), new THREE.MeshStandardMaterial({ color: 'tomato' }));
    mesh.position.set(0.1, 0.2, -5);
    new THREE.Scene().add(mesh).updateMatrixWorld();
    const [hit] = new THREE.Raycaster(new THREE.Vector3(), new THREE.Vector3(0, 0, -1)).intersectObject(mesh);
    console.log(hit.distance, mesh.material.color.getHexString(), THREE.ShaderChunk.common.length, Object.keys(THREE).sort().join());`;
  await assertWorksBundled(t, 'entry.mjs', source, ['min']);
});

test('Effect, from its TypeScript sources', async (t) => {
  const source = `
    import { Chunk, Data, Effect, Either, Option, Schema, Stream, pipe } from 'effect';
    class TooBig extends Data.TaggedError('TooBig') {}
    const Person = Schema.Struct({ name: Schema.String, age: Schema.NumberFromString });
    const program = Effect.gen(function* () {
      const squares = yield* pipe(Stream.range(1, 4), Stream.map((n) => n * n), Stream.runCollect);
      const caught = yield* Effect.fail(new TooBig()).pipe(Effect.catchTag('TooBig', (error) => Effect.succeed(error._tag)));
      const decode = Schema.decodeUnknownEither(Person);
      return [Chunk.toArray(squares), caught, Option.some(1), decode({ name: 'Ada', age: '36' }), Either.isLeft(decode({}))];
    });
    Effect.runPromise(program).then((value) => console.log(JSON.stringify(value)));`;
  const sources = path.join(path.dirname(require.resolve('effect/package.json')), 'src');
  const resolve = { alias: { effect$: path.join(sources, 'index.ts') } };
  const [{ watchFiles }] = await assertWorksBundled(t, 'entry.mjs', source, ['esm'], { resolve });
  assert.ok(watchFiles.includes(path.join(sources, 'Stream.ts')));
});

test('React renders TSX to a string, with the build of React that the mode selects', async (t) => {
  const dir = project(t, {
    'src/index.tsx': `
      import { createContext, useContext, useState } from 'react';
      import { renderToStaticMarkup } from 'react-dom/server';
      const Theme = createContext('light');
      function List({ items }: { items: string[] }) {
        const [first] = useState(1);
        return <ol className={useContext(Theme)} start={first}>{items.map((item) => <li key={item}>{item}</li>)}</ol>;
      }
      console.log(renderToStaticMarkup(<Theme value="dark"><><List items={['a', '<b>']} /></></Theme>));`,
  });
  linkPackages(dir);
  for (const [mode, other] of Object.entries({ min: 'development', dev: 'production' })) {
    const { result, file } = await build(dir, inMode(mode, { output: { path: project(t) } }));
    assert.equal(await runNode([file]), '<ol class="dark" start="1"><li>a</li><li>&lt;b&gt;</li></ol>\n');
    assert.deepEqual(
      result.watchFiles.filter((read) => read.endsWith(`.${other}.js`)),
      [],
    );
  }
});

test('an Express server answers requests', async (t) => {
  const source = `
    const express = require('express');
    const app = express().use(express.json());
    app.post('/items/:id', (request, response) => response.status(201).json([request.params, request.query, request.body]));
    const server = app.listen(0, '127.0.0.1', async () => {
      const origin = 'http://127.0.0.1:' + server.address().port;
      const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"name":"é"}' };
      for (const response of [await fetch(origin + '/items/7?sort=up', post), await fetch(origin + '/absent')]) {
        console.log(response.status, response.headers.get('content-type'), response.headers.get('etag'), await response.text());
      }
      server.close();
      server.closeAllConnections();
    });`;
  await assertWorksBundled(t, 'entry.cjs', source, ['min', 'dev']);
});

test('lodash-es and date-fns work, and only the parts in use are bundled', async (t) => {
  const source = `
    import { chunk, groupBy, merge } from 'lodash-es';
    import { addDays, format } from 'date-fns';
    import { de } from 'date-fns/locale';
    console.log(chunk([1, 2, 3], 2), groupBy([1.1, 1.2, 2.1], Math.floor), merge({ a: { b: 1 } }, { a: { c: 2 } }));
    console.log(format(addDays(new Date(2020, 1, 28), 2), 'PPPP', { locale: de }));`;
  const [{ code, watchFiles }] = await assertWorksBundled(t, 'entry.mjs', source, ['esm', 'dev']);
  assert.doesNotMatch(code, /function (debounce|differenceInBusinessDays)\b/);
  assert.deepEqual(
    watchFiles.filter((file) => path.basename(file) === 'debounce.js'),
    [],
  );
});

test('RxJS', async (t) => {
  const source = `
    import { BehaviorSubject, combineLatest, from, lastValueFrom, map, mergeMap, range, toArray } from 'rxjs';
    const pairs = combineLatest([new BehaviorSubject('a'), range(1, 2)]).subscribe((pair) => console.log(pair));
    pairs.unsubscribe();
    lastValueFrom(range(1, 3).pipe(mergeMap((n) => from(Promise.resolve(n))), map((n) => n * 2), toArray())).then(console.log);`;
  await assertWorksBundled(t, 'entry.mjs', source, ['cjs']);
  // The web gets the package's ES modules, where Node gets its CommonJS.
  await assertWorksBundled(t, 'entry.mjs', source, ['min'], { target: 'web' });
});
