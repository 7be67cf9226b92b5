// Shows how a file was read, and its first rows.

import { muted, notice, warnings } from '../ui/content.js';
import { h } from '../ui/dom.js';
import { counted } from '../ui/text.js';

const MAX_COLUMNS = 50;

/** @type {Record<string, string>} */
const SEPARATORS = { ',': 'commas', ';': 'semicolons', '\t': 'tabs', ' ': 'spaces' };

/** @param {Reading} table */
export const sizeOf = ({ rows, columns }) => `${counted(rows, 'row')}, ${counted(columns.length, 'column')}`;

/** @param {Reading} table */
export const hasPrices = ({ columns }) => columns.some(column => column.role === 'close');

/**
 * Shows the settings that the file reader detected, and the rows that it could not read.
 * @param {Partial<Reading>} reading
 */
export function readSettings(reading) {
  const { separator, header_line: header, sheet, json_path: path } = reading;
  const choices = [
    reading.format?.toUpperCase(),
    reading.compression,
    reading.encoding?.toUpperCase(),
    separator && `Split at ${SEPARATORS[separator] ?? `“${separator}”`}`,
    sheet && `Sheet “${sheet}”`,
    header && `Names on line ${header}`,
    path && `Rows at ${path}`,
  ].filter(Boolean);
  return [
    choices.length > 0 && h('ul', { class: 'chips' }, choices.map(text => h('li', { class: 'tag' }, text))),
    warnings(reading.warnings),
    badRows(reading),
  ];
}

/** @param {Partial<Reading>} reading Its warnings already mention the first bad row. */
function badRows({ bad_rows: rows = [], bad_row_count: count = 0 }) {
  return rows.length > 1 && notice('quiet', h(
    'details',
    {},
    h('summary', {}, rows.length < count ? `The first ${rows.length} of those rows` : 'All of those rows'),
    rows.map(({ line, column, value, reason }) =>
      h('p', {}, `Line ${line}`, column && [', ', h('bdi', {}, column)], ': ', h('code', {}, value), ` ${reason}`)),
  ));
}

/**
 * @param {Reading} table
 * @param {number} count
 */
export function firstRows({ columns: all, sample = [], rows: total, chart_reason: reason }, count) {
  const columns = all.slice(0, MAX_COLUMNS);
  const rows = sample.slice(0, count);
  const grid = h(
    'table',
    { class: 'grid' },
    h('thead', {}, h('tr', {}, columns.map(column =>
      h('th', { scope: 'col', class: column.type }, column.name, describe(column))))),
    h('tbody', {}, rows.map(row =>
      h('tr', {}, columns.map(column => h('td', { class: column.type }, row[column.name] ?? '–'))))),
  );
  return [
    h('div', { class: 'scroller', tabindex: 0, role: 'group', 'aria-label': 'The first rows' }, grid),
    rows.length < total && muted(`The first ${rows.length} of ${counted(total, 'row')}.`),
    columns.length < all.length && muted(`The first ${columns.length} of ${counted(all.length, 'column')}.`),
    reason && muted(`With no options: ${reason}`),
  ];
}

/** @param {Column} column */
function describe({ name, type, format, role, unit, missing }) {
  const kind = role && role !== type && role !== name.toLowerCase() ? `${type}: ${role.replace('_', ' ')}` : type;
  return [kind, format ?? unit, missing > 0 && `${missing} missing`].map(line => line && h('small', {}, line));
}
