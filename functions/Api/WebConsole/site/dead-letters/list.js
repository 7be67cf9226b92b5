import { get } from '../api/client.js';
import { addressOf, addressWith, go } from '../app/address.js';
import { badge, empty, heading } from '../ui/content.js';
import { h } from '../ui/dom.js';
import { checkbox } from '../ui/fields.js';
import { live } from '../ui/live.js';
import { pager, rowLink, table, tabs } from '../ui/table.js';
import { counted, words } from '../ui/text.js';
import { relativeTime } from '../ui/time.js';
import { actionsOnAll, actionsOnOne, isDue, isOpen } from './actions.js';

/** @type {[string, string][]} */
const STATES = [['', 'Open'], ['parked', 'Parked'], ['replayed', 'Replayed'], ['discarded', 'Discarded']];

/** @param {Visit} visit */
export async function show(visit) {
  const { query, signal, catalog } = visit;
  const filter = { state: query.get('state'), workspace: query.get('workspace') };
  /** @returns {Promise<Page<Letter>>} */
  const load = () => get('v1/dead-letters', { ...filter, cursor: query.get('cursor') }, signal);

  /**
   * @param {Page<Letter>} page
   * @param {() => Promise<void>} refresh
   */
  const render = (page, refresh) => [
    heading('Dead letters', {
      about: 'Work that kept failing. It is retried automatically, and then parked for you to review.',
      actions: page.items.some(isOpen) && actionsOnAll(filter, refresh),
    }),
    h('div', { class: 'toolbar' }, tabs(visit, 'state', STATES), catalog.admin && everyWorkspace(!!filter.workspace)),
    page.items.length === 0 ? noLetters(filter.state) : letters(page.items, filter.workspace, refresh),
    pager(page, visit),
  ];

  return live(signal, load, render, page => page.items.some(isDue));
}

/** @param {boolean} isOn */
function everyWorkspace(isOn) {
  const control = checkbox('workspace', 'Every workspace', isOn);
  control.addEventListener('change', () => go(addressWith({ workspace: isOn ? null : '*' })));
  return control;
}

/** @param {string | null} state */
const noLetters = state => empty(
  'check',
  state ? `No ${state} letters` : 'Nothing is stuck',
  'When a callback, a chart or a message keeps failing, it waits here for you to replay or discard it.',
);

/**
 * @param {Letter[]} items
 * @param {string | null} workspace
 * @param {() => Promise<void>} refresh
 */
const letters = (items, workspace, refresh) => table(items, {
  Reason: letter => rowLink(words(letter.reason), addressOf('dead-letters', letter.id, { workspace }), letter.detail),
  For: letter => [
    letter.function ?? 'Unknown',
    h('small', { class: 'clamped' }, [workspace && letter.workspace, letter.job_id].filter(Boolean).join(' · ')),
  ],
  State: letter => [
    badge(letter.state),
    h('small', {}, letter.next_try_at
      ? ['Next try ', relativeTime(letter.next_try_at)]
      : counted(letter.tries, 'try', 'tries')),
  ],
  Since: letter => relativeTime(letter.created_at),
  Actions: letter => h('div', { class: 'actions' }, actionsOnOne(letter, workspace, refresh, true)),
});
