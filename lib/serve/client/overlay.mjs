// Shows a build's problems over the page. Styles are set on the elements, where neither the page's rules nor its
// content security policy affect them.

/** @typedef {import('../messages.js').Problem} Problem */

const [RED, AMBER, BRIGHT, PLAIN, DIM] = ['#ff7b72', '#e3b341', '#f0f3f6', '#c9d1d9', '#8b949e'];
const MONOSPACE = 'font: 13px/1.6 ui-monospace, SFMono-Regular, Menlo, Consolas, "DejaVu Sans Mono", monospace';
const WRAPPED = 'white-space: pre-wrap; overflow-wrap: anywhere';
const MOST_SHOWN = 50;

/** @type {HTMLDialogElement | undefined} */
let overlay;
/** @type {Problem[]} */
let current = [];

/** @param {Problem[]} problems None clears it. */
export function showProblems(problems) {
  current = problems;
  if (document.body) render();
  else document.addEventListener('DOMContentLoaded', render);
}

function render() {
  overlay?.remove();
  overlay = undefined;
  if (current.length === 0) return;
  const dialog = (overlay = element(
    'dialog',
    `position: fixed; inset: 0; overflow: auto; padding: 6vh 16px; background: rgb(1 4 9 / 0.78);
     backdrop-filter: blur(3px); color: ${PLAIN}; color-scheme: dark; direction: ltr; text-align: left;
     font: 14px/1.5 system-ui, sans-serif; letter-spacing: normal; text-transform: none`,
    panel(current, () => dialog.close()),
  ));
  dialog.id = 'rsbundle-overlay';
  dialog.tabIndex = -1;
  dialog.setAttribute('aria-label', 'Build problems');
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  // A modal dialog is above any z-index, and closes with Escape.
  dialog.showModal();
  dialog.focus();
}

/**
 * @param {Problem[]} problems The errors of a failed build, or the warnings of a good one.
 * @param {() => void} close
 */
function panel(problems, close) {
  const [{ isError }, count] = [problems[0], problems.length];
  const accent = isError ? RED : AMBER;
  const title = `${isError ? 'Build failed' : 'Built'} with ${count} ${isError ? 'error' : 'warning'}${count > 1 ? 's' : ''}`;
  const button = element(
    'button',
    `padding: 3px 12px; border: 1px solid #3d444d; border-radius: 6px; font-size: 13px; cursor: pointer;
     outline: revert`,
    'Dismiss',
  );
  button.onclick = close;
  const more = count > MOST_SHOWN ? `… and ${count - MOST_SHOWN} more. ` : '';
  return block(
    `max-width: 920px; margin: 0 auto; border-top: 4px solid ${accent}; border-radius: 10px; background: #161b22;
     box-shadow: 0 16px 48px rgb(0 0 0 / 0.5)`,
    block(
      'display: flex; align-items: center; justify-content: space-between; gap: 16px; padding: 16px 24px',
      block(`color: ${accent}; font-size: 17px; font-weight: 600`, title),
      button,
    ),
    ...problems.slice(0, MOST_SHOWN).map((problem) => describe(problem, accent)),
    section(block(`color: ${DIM}; font-size: 13px`, `${more}This clears when you save a fix. Escape hides it.`)),
  );
}

/**
 * @param {Problem} problem
 * @param {string} accent
 */
function describe({ code, message, place, frame, hint }, accent) {
  const lines = frame?.split('\n').map((line) => {
    const isMarker = /^[\s|│╵]*[\^~]+\s*$/.test(line);
    return block(`color: ${isMarker ? accent : PLAIN}`, line || ' ');
  });
  const codeStyle = `${MONOSPACE}; white-space: pre; overflow-x: auto; padding: 12px 16px; border-radius: 6px`;
  return section(
    block(
      `${MONOSPACE}; ${WRAPPED}; display: flex; justify-content: space-between; gap: 16px`,
      block('color: #79c0ff', place ?? ''),
      block(`flex: none; color: ${DIM}; font-size: 12px`, code),
    ),
    // A message of several lines often has code in it.
    block(`${WRAPPED}; color: ${BRIGHT}; ${message.includes('\n') ? MONOSPACE : 'font-size: 16px'}`, message),
    ...(lines ? [block(`${codeStyle}; background: #0d1117`, ...lines)] : []),
    ...(hint ? [block(WRAPPED, hint)] : []),
  );
}

/** @param {Node[]} children */
function section(...children) {
  const layout = 'display: grid; grid-template-columns: minmax(0, 1fr); gap: 8px';
  return block(`${layout}; padding: 16px 24px; border-top: 1px solid #30363d`, ...children);
}

/**
 * @param {string} style
 * @param {Array<Node | string>} children
 */
function block(style, ...children) {
  return element('div', style, ...children);
}

/**
 * A string becomes a text node, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} style
 * @param {Array<Node | string>} children
 */
function element(tag, style, ...children) {
  const made = document.createElement(tag);
  made.style.cssText = `all: unset; display: block; ${style}`;
  made.append(...children);
  return made;
}
