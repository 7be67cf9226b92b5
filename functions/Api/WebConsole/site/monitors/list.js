import { get, read, send } from '../api/client.js';
import { addressOf } from '../app/address.js';
import { button } from '../ui/buttons.js';
import { badge, empty, heading } from '../ui/content.js';
import { h } from '../ui/dom.js';
import { live } from '../ui/live.js';
import { pager, rowLink, table, tabs } from '../ui/table.js';
import { counted } from '../ui/text.js';
import { relativeTime } from '../ui/time.js';
import { toast } from '../ui/toast.js';
import { chooseFile } from '../ui/transfer.js';
import { askToEdit } from './editor.js';
import { responseText, uptimeText } from './format.js';

/** @type {[string, string][]} */
const STATES = [['', 'All'], ['down', 'Down'], ['disabled', 'Disabled']];

/** @param {Visit} visit */
export async function show(visit) {
  const { query, signal } = visit;
  const state = query.get('state');
  /** @returns {Promise<Page<Monitor>>} */
  const load = () => get('v1/monitors', { state, uptime: true, cursor: query.get('cursor') }, signal);

  /** @param {Page<Monitor>} page */
  const render = page => [
    (state || page.items.length > 0) && h('div', { class: 'toolbar' }, tabs(visit, 'state', STATES)),
    page.items.length > 0 ? monitors(page.items) : noMonitors(state),
    pager(page, visit),
  ];

  return [
    heading('Monitors', {
      about: 'Sites and services that are probed at regular intervals.',
      actions: [
        button('Load blackbox.yml', loadModules, { icon: 'upload' }),
        button('Add a monitor', () => askToEdit(), { kind: 'primary', icon: 'plus' }),
      ],
    }),
    await live(signal, load, render, page => page.items.some(monitor => monitor.state === 'pending')),
  ];
}

async function loadModules() {
  const file = await chooseFile();
  if (file) {
    /** @type {{names: string[], warnings: string[]}} */
    const { names, warnings } = await read(await send('PUT', 'v1/probe-modules', { body: file }));
    toast([`Loaded ${counted(names.length, 'module')}.`, ...warnings].join(' '), warnings.length > 0 ? 'bad' : 'good');
  }
}

/** @param {string | null} state */
const noMonitors = state => (state
  ? empty('check', `Nothing is ${state}`, 'The other monitors are under All.')
  : empty('pulse', 'No monitors yet', 'Add the address of a site or a service. Then add an alarm, to be notified.'));

/** @param {Monitor[]} items */
const monitors = items => table(items, {
  Name: ({ name, target }) => rowLink(name, addressOf('monitors', name), target),
  State: ({ state, since }) => [badge(state), since && h('small', {}, relativeTime(since))],
  Uptime: ({ uptime }) => [uptimeText(uptime?.['24h']), h('small', {}, 'in 24 h')],
  Response: monitor => [responseText(monitor.last_result), h('small', {}, `every ${monitor.interval}`)],
});
