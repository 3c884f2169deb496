// `devServer.open`.
'use strict';

/** @typedef {import('../field.js').Field} Field */
/** @typedef {{ target: string, app?: string, args: string[] }} Tab */

/**
 * @param {Field} field
 * @returns {Tab[]}
 */
function readOpen(field) {
  if (!field.as('a boolean', 'a string', 'an object', 'an array')) return [];
  if (field.is('an array')) return field.items().flatMap(readOpen);
  if (!field.is('an object')) return [{ target: field.value === true ? '' : field.value, args: [] }];
  const given = field.object({ supported: 'target app' }).get('app');
  const app = (given.is('a string') ? given.with({ name: given.value }) : given).object({
    supported: 'name arguments',
  });
  const [name, ...leading] = app.get('name').strings([]);
  const args = [...leading, ...app.get('arguments').strings([])];
  return field
    .get('target')
    .strings([''])
    .map((target) => ({ target: target.replace('<url>', ''), app: name, args }));
}

/**
 * No shell is involved, so the URL stays one argument whatever it holds.
 * @param {string} url
 * @param {string | undefined} app
 * @param {string[]} args
 */
function commandFor(url, app, args) {
  if (process.platform === 'darwin' && !app?.includes('/')) {
    return ['open', ...(app ? ['-a', app] : []), url, ...(args.length > 0 ? ['--args', ...args] : [])];
  }
  if (app) return [app, ...args, url];
  return process.platform === 'win32' ? ['rundll32', 'url.dll,FileProtocolHandler', url] : ['xdg-open', url];
}

/**
 * @param {Tab[]} tabs
 * @param {string} base
 */
function openTabs(tabs, base) {
  for (const { target, app = process.env.BROWSER || undefined, args } of tabs) {
    if (app === 'none') continue;
    const [command, ...rest] = commandFor(new URL(target, base).href, app, args);
    require('node:child_process')
      .spawn(command, rest, { detached: true, stdio: 'ignore' })
      .on('error', (error) => process.emitWarning(`devServer.open could not start ${command}: ${error.message}`))
      .unref();
  }
}

module.exports = { openTabs, readOpen };
