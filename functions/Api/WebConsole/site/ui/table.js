import { addressWith } from '../app/address.js';
import { linkButton } from './buttons.js';
import { h } from './dom.js';

/**
 * A table with one row for each item. On a phone, each row becomes a block. A row's first link covers the whole row.
 * @template Item
 * @param {Item[]} items
 * @param {Record<string, (item: Item) => Child>} cells The function that renders each column, by its heading.
 */
export function table(items, cells) {
  const entries = Object.entries(cells);
  return h('div', { class: 'card flush' }, h(
    'table',
    { class: 'list' },
    h('thead', {}, h('tr', {}, entries.map(([name]) => h('th', { scope: 'col', 'data-name': name }, name)))),
    h('tbody', {}, items.map(item =>
      h('tr', {}, entries.map(([name, cell]) => h('td', { 'data-name': name }, cell(item)))))),
  ));
}

/**
 * A row's name, with a line below it.
 * @param {string} name
 * @param {string} href
 * @param {Child} [below]
 */
export const rowLink = (name, href, below) =>
  [h('a', { class: 'row-link', href }, name), below && h('small', { class: 'clamped' }, below)];

/**
 * @param {Page<unknown>} page
 * @param {Visit} visit
 */
export function pager({ next }, { query }) {
  return (next !== null || query.has('cursor')) && h(
    'nav',
    { class: 'actions pager', 'aria-label': 'Pages' },
    query.has('cursor') && linkButton('First page', addressWith({})),
    next && linkButton('Next page', addressWith({ cursor: next })),
  );
}

/**
 * Links that set one parameter of the page's address.
 * @param {Visit} visit
 * @param {string} name
 * @param {[string, string][]} choices Pairs of a value and its label. The first is the default.
 */
export function tabs({ query }, name, choices) {
  const current = query.get(name) ?? choices[0][0];
  return h('nav', { class: 'segments', 'aria-label': `Choose the ${name}` }, choices.map(([value, text]) =>
    h('a', { href: addressWith({ [name]: value }), 'aria-current': value === current && 'true' }, text)));
}
