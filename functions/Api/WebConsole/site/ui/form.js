import { ApiError } from '../api/client.js';
import { whileBusy } from './buttons.js';
import { notice } from './content.js';
import { fill, h } from './dom.js';
import { messageOf } from './text.js';
import { toast } from './toast.js';

/** @typedef {(values: Record<string, string>, all: FormData) => Promise<unknown>} Submit */

/**
 * The form's non-empty values, trimmed, by field name.
 * @param {HTMLFormElement} element
 * @returns {Record<string, string>}
 */
export const valuesOf = element => Object.fromEntries(
  [...new FormData(element)].map(([name, value]) => [name, `${value}`.trim()]).filter(([, value]) => value !== ''));

/**
 * Reads a field that holds a JSON object.
 * @param {string | undefined} text
 * @param {string} field
 * @returns {Record<string, unknown>}
 */
export function objectIn(text, field) {
  try {
    const value = JSON.parse(text || '{}');
    if (value?.constructor === Object) {
      return value;
    }
  } catch (error) {
    throw new ApiError(400, { detail: `This is not JSON: ${messageOf(error)}`, field });
  }

  throw new ApiError(400, { detail: 'This must be a JSON object, in braces.', field });
}

/**
 * Marks the control that an error names as invalid, and clears the mark on all other controls.
 * @param {HTMLFormElement} element
 * @param {unknown} [error]
 */
export function markInvalidField(element, error) {
  const name = error instanceof ApiError ? error.field?.replace(/\[\d+\]$/, '') : undefined;
  const controls = [...element.querySelectorAll('[name]')].filter(control => control instanceof HTMLElement);
  const invalidControl = controls.find(control => `${name}.`.startsWith(`${control.getAttribute('name')}.`));
  controls.forEach(control => control.setAttribute('aria-invalid', `${control === invalidControl}`));
  invalidControl?.closest('details')?.setAttribute('open', '');
  return invalidControl;
}

/**
 * A form that keeps its values when Api rejects them, and shows the error at the field that the error names. If the
 * form has been closed by then, the error is shown as a toast.
 * @param {Child} fields
 * @param {string} action
 * @param {Submit} submit
 * @param {{danger?: boolean, beside?: Child}} options
 */
export function form(fields, action, submit, { danger = false, beside } = {}) {
  const send = h('button', { class: `button ${danger ? 'destroy' : 'primary'}` }, action);
  const footer = h('div', { class: 'actions' }, beside, send);
  const errorBox = h('div', { class: 'contents' });
  const element = h('form', { class: 'fields' }, fields, footer);

  element.addEventListener('submit', event => {
    event.preventDefault();
    errorBox.remove();
    markInvalidField(element);
    whileBusy(send, () => submit(valuesOf(element), new FormData(element))).catch(error => {
      if (!element.isConnected) {
        toast(messageOf(error), 'bad');
        return;
      }

      const invalidControl = markInvalidField(element, error);
      fill(errorBox, notice('bad', messageOf(error)));
      (invalidControl?.closest('.side-by-side') ?? invalidControl?.closest('.field') ?? footer)
        .insertAdjacentElement(invalidControl ? 'afterend' : 'beforebegin', errorBox);
      invalidControl?.focus();
    });
  });
  return element;
}
