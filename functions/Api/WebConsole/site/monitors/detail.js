import { askToEdit as askToEditAlarm } from '../alarms/editor.js';
import { get, pathOf, post } from '../api/client.js';
import { addressOf } from '../app/address.js';
import { button } from '../ui/buttons.js';
import { badge, card, columns, facts, heading, muted, notice, timeline } from '../ui/content.js';
import { h } from '../ui/dom.js';
import { historyChart } from '../ui/history-chart.js';
import { live } from '../ui/live.js';
import { tabs } from '../ui/table.js';
import { words } from '../ui/text.js';
import { exactTime, localOffset } from '../ui/time.js';
import { toast } from '../ui/toast.js';
import { manageButtons } from '../ui/manage-buttons.js';
import { askToEdit } from './editor.js';
import { responseText, uptimeText } from './format.js';

/** @typedef {{monitor: Monitor, failures: ProbeResult[], alarms: Alarm[]}} MonitorPageData */

/** @type {[string, string][]} */
const WINDOWS = [['24h', 'Day'], ['7d', 'Week'], ['30d', 'Month']];

const FAILURES_SHOWN = 5;

/** @param {Visit} visit */
export function show(visit) {
  const { id, query, signal, catalog } = visit;
  const window = query.get('window') ?? WINDOWS[0][0];
  const job = { data_source_params: { monitor: id, window }, timezone: localOffset() };
  const chart = historyChart(signal, async () => job);

  /**
   * @param {MonitorPageData} data
   * @param {() => Promise<void>} refresh
   */
  const render = ({ monitor, failures, alarms }, refresh) => [
    heading(monitor.name, {
      about: monitor.target,
      status: monitor.state,
      back: ['Monitors', addressOf('monitors')],
      actions: [
        button('Probe now', () => probe(monitor), { icon: 'pulse' }),
        button('Add an alarm', () => askToEditAlarm(catalog, { monitor: monitor.name }), { icon: 'bell' }),
      ],
    }),
    monitor.reason && notice('warn', monitor.reason),
    figures(monitor),
    h('div', { class: 'toolbar' }, tabs(visit, 'window', WINDOWS)),
    chart,
    columns(latestFailures(failures), [alarmsCard(alarms), settings(monitor, refresh), regions(monitor)]),
  ];

  return live(signal, () => load(visit), render, ({ monitor }) => monitor.state === 'pending');
}

/**
 * @param {Visit} visit
 * @returns {Promise<MonitorPageData>}
 */
async function load({ id, signal }) {
  const path = pathOf('monitors', id);
  /** @type {[Monitor, Page<ProbeResult>, Page<Alarm>]} */
  const [monitor, failures, alarms] = await Promise.all([
    get(path, {}, signal),
    get(`${path}/results`, { state: 'down', limit: FAILURES_SHOWN }, signal),
    get('v1/alarms', { monitor: id }, signal),
  ]);
  return { monitor, failures: failures.items, alarms: alarms.items };
}

/** @param {Monitor} monitor */
async function probe({ name }) {
  /** @type {ProbeResult} */
  const result = await post(`${pathOf('monitors', name)}/test`);
  if (result.state === 'up') {
    toast(`Up. It answered in ${responseText(result)}.`);
  } else {
    toast(`${words(result.state)}. ${result.reason ?? ''}`, 'bad');
  }
}

/** @param {Monitor} monitor */
function figures({ uptime, last_result: last }) {
  const entries = [
    ['Last response', responseText(last)],
    ...Object.entries(uptime ?? {}).map(([span, percent]) => [`Uptime, ${span}`, uptimeText(percent)]),
  ];
  return h('dl', { class: 'figures' }, entries.map(([name, value]) =>
    h('div', { class: 'card' }, h('dt', {}, name), h('dd', {}, value))));
}

/**
 * @param {Monitor} monitor
 * @param {() => Promise<void>} refresh
 */
const settings = (monitor, refresh) => card(
  'Settings',
  facts([
    ['Module', monitor.module],
    ['Every', monitor.interval],
    ['Timeout', monitor.timeout],
    [`${words(monitor.state)} since`, monitor.since && exactTime(monitor.since)],
    ['Certificate ends', monitor.certificate_expires_at && exactTime(monitor.certificate_expires_at)],
    ['Description', monitor.description],
  ]),
  manageButtons('monitor', monitor, {
    change: () => askToEdit(monitor), refresh, ifDeleted: 'It will no longer be probed.',
  }),
);

/** @param {ProbeResult[]} failures */
const latestFailures = failures => card('Latest failures', failures.length === 0
  ? muted('No probe has failed in the last day.')
  : timeline(failures.map(({ time, reason }) => ({ tone: 'bad', title: exactTime(time), detail: reason }))));

/** @param {Alarm[]} alarms */
const alarmsCard = alarms => card('Alarms', alarms.length === 0
  ? muted('Nobody is notified when this goes down. Add an alarm to change that.')
  : h('ul', { class: 'rows' }, alarms.map(({ name, state }) =>
    h('li', {}, h('a', { href: addressOf('alarms', name) }, name), badge(state)))));

/** @param {Monitor} monitor */
const regions = ({ by_region: all = [] }) => all.length > 0 && card('Regions', h(
  'ul',
  { class: 'rows' },
  all.map(({ region, last_result: last }) =>
    h('li', {}, region, h('small', {}, responseText(last)), badge(last?.state ?? 'pending'))),
));
