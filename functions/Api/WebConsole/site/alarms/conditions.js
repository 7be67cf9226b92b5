// The fields of the alarm form that say when it fires. Common kinds of condition have fields; others are typed as JSON.

import { fill, h } from '../ui/dom.js';
import { asWritten, field, input, select, sideBySide, textarea } from '../ui/fields.js';
import { objectIn } from '../ui/form.js';
import { prettyJson } from '../ui/text.js';

/** @typedef {Record<string, unknown>} Conditions */
/** @typedef {{catalog: Catalog, monitors: string[], metrics: string[]}} Choices */
/** @typedef {(name: string, otherwise?: string) => string} Value */
/** @typedef {{title: string, needs: string[], takes: string[], fields(value: Value, from: Choices): Child}} Kind */

const PREFIX = 'conditions.';
const NUMBERS = ['threshold', 'consecutive_failures'];

/**
 * @param {string} label
 * @param {string} name
 * @param {Value} value
 * @param {Attributes} attributes
 * @param {string} [hint]
 */
const typed = (label, name, value, attributes, hint) =>
  field(label, input(PREFIX + name, { value: value(name), ...attributes }), hint);

/**
 * @param {string} label
 * @param {string} name
 * @param {string[]} names
 * @param {string} chosen The selected name. It is offered even if it is not in `names`.
 */
const picked = (label, name, names, chosen) =>
  field(label, select(PREFIX + name, asWritten([...new Set([...names, chosen])].filter(Boolean)), chosen));

/** @type {Kind['fields']} */
const metricField = (value, { metrics }) => [
  typed('Metric', 'metric', value, { required: true, list: 'metrics' }, 'As it is posted to /v1/metrics.'),
  h('datalist', { id: 'metrics' }, metrics.map(name => h('option', { value: name }))),
];

/** @type {Kind[]} */
const KINDS = [
  {
    title: 'A monitor is down or slow',
    needs: ['monitor'],
    takes: ['consecutive_failures', 'response_time'],
    fields: (value, { monitors }) => [
      monitors.length > 0
        ? picked('Monitor', 'monitor', monitors, value('monitor'))
        : typed('Monitor', 'monitor', value, { required: true }, 'There is none yet. Add one under Monitors first.'),
      sideBySide(
        typed('Failures in a row', 'consecutive_failures', value, { type: 'number', min: 1, placeholder: 1 }),
        typed('Or slower than', 'response_time', value, { placeholder: 'Such as 800ms' }),
      ),
    ],
  },
  {
    title: 'A metric crosses a threshold',
    needs: ['metric', 'operator', 'threshold'],
    takes: ['aggregate', 'window', 'for'],
    fields: (value, from) => [
      metricField(value, from),
      sideBySide(
        picked('Aggregate', 'aggregate', from.catalog.aggregates, value('aggregate', 'mean')),
        picked('Is', 'operator', from.catalog.operators, value('operator')),
        typed('Threshold', 'threshold', value, { type: 'number', step: 'any', required: true }),
      ),
      sideBySide(
        typed('Over the last', 'window', value, { placeholder: '5m' }),
        typed('For at least', 'for', value, { placeholder: 'Such as 2m' }),
      ),
    ],
  },
  {
    title: 'A heartbeat stops',
    needs: ['metric', 'absent_for'],
    takes: [],
    fields: (value, from) => [
      metricField(value, from),
      typed('Absent for', 'absent_for', value, { required: true, placeholder: 'Such as 25h' }),
    ],
  },
];

/**
 * @param {Conditions} conditions
 * @param {Kind} kind
 */
const fits = (conditions, { needs, takes }) =>
  needs.every(name => name in conditions) && Object.keys(conditions).every(name => [...needs, ...takes].includes(name));

/** @param {Conditions | undefined} conditions */
const jsonField = conditions => field(
  'Conditions',
  textarea(
    'conditions',
    { rows: 7, required: true, placeholder: '{"metric": "errors", "divided_by": "requests", "objective": 99.9}' },
    conditions && prettyJson(conditions),
  ),
  'Ratios, baselines, error budgets, events, datasets and lists of conditions, as Api takes them.',
);

/**
 * @param {Conditions | undefined} conditions
 * @param {Choices} choices
 */
export function conditionFields(conditions, choices) {
  const titles = [...KINDS.map(({ title }) => title), 'Something else, as JSON'];
  const start = conditions ? KINDS.findIndex(kind => fits(conditions, kind)) : Number(choices.monitors.length === 0);
  const kind = select('sort', asWritten(titles), titles.at(start));
  const fields = h('div', { class: 'contents' });

  /** @type {Value} */
  const value = (name, otherwise = '') => `${conditions?.[name] ?? otherwise}`;
  const showFields = () => fill(fields, KINDS[kind.selectedIndex]?.fields(value, choices) ?? jsonField(conditions));
  kind.addEventListener('change', showFields);
  showFields();
  return [field('Fires when', kind), fields];
}

/**
 * @param {Record<string, string>} values The values of the whole form.
 * @returns {Conditions}
 */
export function conditionsIn(values) {
  const entries = Object.entries(values)
    .filter(([name]) => name.startsWith(PREFIX))
    .map(([name, text]) => [name.slice(PREFIX.length), text])
    .map(([name, text]) => [name, NUMBERS.includes(name) ? Number(text) : text]);
  return { ...objectIn(values.conditions, 'conditions'), ...Object.fromEntries(entries) };
}
