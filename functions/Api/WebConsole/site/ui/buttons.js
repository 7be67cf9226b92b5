import { h } from './dom.js';
import { icon } from './icons.js';
import { messageOf } from './text.js';
import { toast } from './toast.js';

/** @typedef {'primary' | 'danger' | 'small' | 'small danger'} Kind */
/** @typedef {{kind?: Kind, icon?: import('./icons.js').IconName, label?: string}} ButtonOptions */

/**
 * Runs one action at a time. The control is not disabled meanwhile, because it would lose the focus.
 * @param {HTMLElement} control
 * @param {() => unknown} act
 */
export async function whileBusy(control, act) {
  if (control.ariaDisabled === 'true') {
    return;
  }

  control.ariaDisabled = 'true';
  try {
    await act();
  } finally {
    control.ariaDisabled = null;
  }
}

/**
 * @param {Child} text
 * @param {() => unknown} act If it fails, the user is told why.
 * @param {ButtonOptions} options
 */
export function button(text, act, options = {}) {
  const control = h(
    'button',
    { type: 'button', class: `button ${options.kind ?? ''}`, 'aria-label': options.label },
    options.icon && icon(options.icon),
    text,
  );
  control.addEventListener('click', () => whileBusy(control, act).catch(error => toast(messageOf(error), 'bad')));
  return control;
}

/**
 * @param {import('./icons.js').IconName} name
 * @param {string} label
 * @param {() => unknown} act
 */
export const iconButton = (name, label, act) =>
  h('button', { type: 'button', class: 'button bare', 'aria-label': label, title: label, onclick: act }, icon(name));

/**
 * @param {string} text
 * @param {string} href
 * @param {ButtonOptions} options
 */
export const linkButton = (text, href, options = {}) =>
  h('a', { href, class: `button ${options.kind ?? ''}` }, options.icon && icon(options.icon), text);
