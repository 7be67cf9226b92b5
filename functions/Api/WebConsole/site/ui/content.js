// The components that pages are built from.

import { h } from './dom.js';
import { icon } from './icons.js';
import { words } from './text.js';

/** @type {[Tone, string[]][]} Any other status has the tone `quiet`. */
const TONES = [
  ['good', ['active', 'completed', 'delivered', 'ok', 'replayed', 'resolved', 'up']],
  ['busy', ['pending']],
  ['warn', ['acknowledged', 'failing', 'no_data', 'retrying', 'unknown', 'unverified', 'waiting']],
  ['bad', ['down', 'error', 'failed', 'gone', 'parked', 'triggered', 'worsened']],
];

/** @param {string} status */
export const toneOf = status => TONES.find(([, statuses]) => statuses.includes(status))?.[0] ?? 'quiet';

/** @param {string} status */
export const badge = (status, text = words(status)) => h('span', { class: `badge ${toneOf(status)}` }, text);

/**
 * The top of a page.
 * @param {string} title
 * @param {{about?: Child, status?: string, back?: [string, string], actions?: Child}} more `back` is a link's text
 *   and address.
 */
export function heading(title, { about, status, back, actions } = {}) {
  return h(
    'div',
    { class: 'heading' },
    back && h('a', { class: 'back', href: back[1] }, icon('back'), back[0]),
    h('div', { class: 'title' }, h('h1', {}, title), status && badge(status), about && h('p', {}, about)),
    actions && h('div', { class: 'actions' }, actions),
  );
}

/**
 * @param {string} title
 * @param {Child} content
 * @param {Child} [actions]
 */
export const card = (title, content, actions) => h(
  'section',
  { class: 'card' },
  h('div', { class: 'card-top' }, h('h2', {}, title), actions && h('div', { class: 'actions' }, actions)),
  content,
);

/**
 * A wide column beside a narrow one, or above it on a small screen.
 * @param {Child} wide
 * @param {Child} narrow
 */
export const columns = (wide, narrow) =>
  h('div', { class: 'columns' }, h('div', { class: 'stack' }, wide), h('div', { class: 'stack' }, narrow));

/**
 * A placeholder for when there is nothing to show. It says what to do next.
 * @param {import('./icons.js').IconName} name
 * @param {string} title
 * @param {Child} advice
 * @param {...Child} actions
 */
export const empty = (name, title, advice, ...actions) => h(
  'section',
  { class: 'card empty' },
  h('div', { class: 'emblem' }, icon(name)),
  h('h2', {}, title),
  h('p', {}, advice),
  h('div', { class: 'actions' }, actions),
);

/**
 * @param {'bad' | 'warn' | 'quiet'} tone
 * @param {...Child} content
 */
export const notice = (tone, ...content) => h(
  'div',
  { class: `notice ${tone}`, role: tone === 'bad' && 'alert' },
  tone !== 'quiet' && icon('alert'),
  h('div', {}, content),
);

/** @param {string[] | undefined} texts */
export const warnings = (texts = []) => texts.length > 0 && notice('warn', texts.map(text => h('p', {}, text)));

/** @param {[string, Child][]} entries Entries without a value are left out. */
export const facts = entries => h(
  'dl',
  { class: 'facts' },
  entries
    .filter(([, value]) => value || value === 0)
    .map(([name, value]) => h('div', {}, h('dt', {}, name), h('dd', {}, value))),
);

/** @param {string} text */
export const codeBlock = text => h('pre', { tabindex: 0 }, text);

/** @param {Child} text */
export const muted = text => h('p', { class: 'muted' }, text);

/** @param {{tone: Tone, title: Child, when?: Child, detail?: Child}[]} steps */
export const timeline = steps => h(
  'ol',
  { class: 'timeline' },
  steps.map(({ tone, title, when, detail }) => h(
    'li',
    { class: tone },
    h('strong', {}, title),
    when && h('small', {}, when),
    detail && h('p', {}, detail),
  )),
);
