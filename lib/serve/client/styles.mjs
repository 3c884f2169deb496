// Replaces linked stylesheets. The old one stays until the new one has loaded, so the page is never without it.

/**
 * For each link that is loading, those that it will replace.
 * @type {Map<HTMLLinkElement, HTMLLinkElement[]>}
 */
const replacing = new Map();

/**
 * @param {string[]} fileNames
 * @param {string} version
 * @param {() => void} onError
 */
export function swapStylesheets(fileNames, version, onError) {
  const outgoing = [...replacing.values()].flat();
  const links = /** @type {NodeListOf<HTMLLinkElement>} */ (document.querySelectorAll('link[rel~=stylesheet][href]'));
  for (const link of links) {
    const isChanged = fileNames.some((name) => pathOf(link).endsWith(`/${name}`));
    if (isChanged && !outgoing.includes(link)) swap(link, version, onError);
  }
}

/** @param {HTMLLinkElement} link */
function pathOf(link) {
  try {
    return decodeURIComponent(new URL(link.href).pathname);
  } catch {
    return '';
  }
}

/**
 * @param {HTMLLinkElement} link
 * @param {string} version
 * @param {() => void} onError
 */
function swap(link, version, onError) {
  const url = new URL(link.href);
  url.searchParams.set('rsbundle', version);
  const next = /** @type {HTMLLinkElement} */ (link.cloneNode());
  next.href = url.href;
  next.removeAttribute('integrity');
  replacing.set(next, [link, ...(replacing.get(link) ?? [])]);
  replacing.delete(link);
  next.onload = () => {
    for (const old of replacing.get(next) ?? []) old.remove();
    replacing.delete(next);
  };
  next.onerror = () => replacing.has(next) && onError();
  link.after(next);
}
