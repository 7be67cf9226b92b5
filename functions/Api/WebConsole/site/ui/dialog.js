import { button } from './buttons.js';
import { h } from './dom.js';
import { form } from './form.js';

/** @typedef {(values: Record<string, string>, all: FormData, closed: AbortSignal) => Promise<unknown>} Submit */

/**
 * @param {string} title
 * @param {(close: () => void, closed: AbortSignal) => HTMLElement} content
 */
function open(title, content) {
  const dialog = h('dialog', { 'aria-label': title }, h('h2', {}, title));
  const lifetime = new AbortController();
  dialog.addEventListener('close', () => {
    lifetime.abort();
    dialog.remove();

    // The button that opened the dialog may have been replaced by a redraw.
    if (document.activeElement === document.body) {
      document.querySelector('main')?.focus({ preventScroll: true });
    }
  });
  dialog.append(content(() => dialog.close(), lifetime.signal));
  document.body.append(dialog);
  dialog.showModal();
}

/**
 * Shows a modal form, which closes after a successful submit. Long work should stop when the dialog closes. A short
 * request is left to finish, because aborting it would only hide its result.
 * @param {string} title
 * @param {Child} fields
 * @param {string} action
 * @param {Submit} submit
 */
export function ask(title, fields, action, submit, danger = false) {
  open(title, (close, closed) => form(
    fields,
    action,
    (values, all) => submit(values, all, closed).then(close),
    { danger, beside: button('Cancel', close) },
  ));
}

/**
 * Shows a result that stays until the user closes it.
 * @param {string} title
 * @param {Child} content
 */
export function tell(title, content) {
  open(title, close => form(content, 'Done', async () => close()));
}

/**
 * Asks for confirmation of an action that cannot be undone. The focus starts on Cancel.
 * @param {string} question
 * @param {string} consequence
 * @param {string} action
 * @param {(closed: AbortSignal) => Promise<unknown>} act
 */
export function confirm(question, consequence, action, act) {
  ask(question, h('p', { class: 'muted' }, consequence), action, (_values, _all, closed) => act(closed), true);
}
