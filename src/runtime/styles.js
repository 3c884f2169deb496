// CSS that is injected, or handed to the program.

/** @type {(url: string) => string} */
function __cssUrl(url) {
  return url.replace(/["\\]/g, '\\$&').replace(/\n/g, '\\a ');
}

/**
 * By module id, so that a hot update can find its element.
 * @type {Record<string, HTMLStyleElement>}
 */
var __styles = Object.create(null);

/** @type {(id: string, text: string, attributes?: Record<string, string>, parent?: string) => void} */
function __addStyle(id, text, attributes, parent) {
  if (typeof document === 'undefined') return;
  var style = __styles[id];
  if (!style) {
    style = __styles[id] = document.createElement('style');
    if (__settings.nonce) style.setAttribute('nonce', __settings.nonce);
    for (var name in attributes) style.setAttribute(name, attributes[name]);
    var holder = parent ? document.querySelector(parent) : document.head;
    if (!holder) throw new Error('Cannot insert a style: nothing matches "' + parent + '".');
    holder.appendChild(style);
  }
  style.textContent = text;
}

/**
 * What css-loader exports: a row of id, text and media for each file.
 * @type {(imported: string[][][], row: string[], locals?: object) => string[][]}
 */
function __cssList(imported, row, locals) {
  /** @type {any} */
  var list = [];
  list.concat.apply([], imported.concat([[row]])).forEach(function (/** @type {string[]} */ other) {
    if (list.indexOf(other) < 0) list.push(other);
  });
  list.locals = locals;
  list.toString = function () {
    return list.reduce(function (/** @type {string} */ text, /** @type {string[]} */ item) {
      return text + item[1];
    }, '');
  };
  return list;
}

/** @type {(imported: CSSStyleSheet[], text: string) => CSSStyleSheet} */
function __cssSheet(imported, text) {
  var sheet = new CSSStyleSheet();
  var rules = imported.map(function (other) {
    return [].map
      .call(other.cssRules, function (/** @type {CSSRule} */ rule) {
        return rule.cssText;
      })
      .join('\n');
  });
  sheet.replaceSync(rules.concat(text).join('\n'));
  return sheet;
}
