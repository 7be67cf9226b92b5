// Labelled controls. Each has the name of its API field, so that an error can be shown next to the right control.

import { h } from './dom.js';
import { words } from './text.js';

/** @typedef {[value: string, text: string]} Choice */

let fieldCount = 0;

/**
 * @param {string[]} names
 * @returns {Choice[]}
 */
export const inWords = names => names.map(name => [name, words(name)]);

/**
 * @param {string[]} names
 * @returns {Choice[]}
 */
export const asWritten = names => names.map(name => [name, name]);

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {Child} [hint]
 */
export function field(label, control, hint) {
  control.id = `field-${++fieldCount}`;
  control.setAttribute('aria-describedby', `${control.id}-hint`);
  return h(
    'div',
    { class: 'field' },
    h('label', { for: control.id }, label),
    control,
    h('small', { id: `${control.id}-hint` }, hint),
  );
}

/**
 * @param {string} name
 * @param {Attributes} attributes
 */
export const input = (name, attributes = {}) =>
  h('input', { name, autocomplete: 'off', autocapitalize: 'off', spellcheck: 'false', ...attributes });

/**
 * @param {string} name
 * @param {Attributes} attributes
 */
export const textarea = (name, attributes = {}, text = '') =>
  h('textarea', { name, rows: 4, autocapitalize: 'off', spellcheck: 'false', ...attributes }, text);

/**
 * @param {string} name
 * @param {Choice[]} choices
 * @param {string} [chosen]
 */
export const select = (name, choices, chosen) =>
  h('select', { name }, choices.map(([value, text]) => h('option', { value, selected: value === chosen }, text)));

/**
 * @param {string} name
 * @param {string} label
 */
export const checkbox = (name, label, checked = false) =>
  h('label', { class: 'check' }, h('input', { type: 'checkbox', name, checked }), label);

/**
 * A group of radio buttons or checkboxes, so that all choices are visible at once.
 * @param {string} label
 * @param {'radio' | 'checkbox'} type
 * @param {string} name
 * @param {Choice[]} choices
 * @param {string[]} chosen
 * @param {Child} [hint]
 */
export const chips = (label, type, name, choices, chosen = [], hint) => h(
  'fieldset',
  { class: 'field' },
  h('legend', {}, label),
  h('div', { class: 'chips' }, choices.map(([value, text]) =>
    h('label', { class: 'chip' }, h('input', { type, name, value, checked: chosen.includes(value) }), text))),
  h('small', {}, hint),
);

/** @param {...Child} fields */
export const sideBySide = (...fields) => h('div', { class: 'side-by-side' }, fields);

/**
 * @param {string} title
 * @param {...Child} content
 */
export const folded = (title, ...content) =>
  h('details', {}, h('summary', {}, title), h('div', { class: 'fields' }, content));
