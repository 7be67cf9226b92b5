// Writes the JSON of the job that the user has built in Studio.

import { counted } from '../ui/text.js';

/** @typedef {Record<string, unknown>} Options */

/**
 * The data goes in as text, since a JavaScript object would move columns with names such as 2024 to the front.
 * @param {Source} source
 * @param {Options} options
 * @param {boolean} isAbridged For display only: shows a count instead of each column's values.
 */
export function jobText({ name, file, table }, options, isAbridged = false) {
  const { start_date, end_date, data_source_params: given, ...rest } = options;
  const params = { dataset: file ? undefined : name, start_date, end_date, ...Object(given) };
  const fields = Object.entries({ ...rest, data_source_params: JSON.stringify(params) === '{}' ? undefined : params })
    .filter(([field, value]) => value !== undefined && !(file && field === 'data'))
    .map(([field, value]) => `  ${JSON.stringify(field)}: ${JSON.stringify(value)}`);

  if (file) {
    const rows = table.sample ?? [];
    const columns = table.columns.map(column => `    ${JSON.stringify(column.name)}: ${
      isAbridged ? `[… ${counted(rows.length, 'value')}]` : JSON.stringify(rows.map(row => row[column.name]))}`);
    fields.push(`  "data": {\n${columns.join(',\n')}\n  }`);
  }

  return `{\n${fields.join(',\n')}\n}`;
}

/**
 * A command that submits the job. The shell expands nothing in a quoted here-document, which no line of JSON can end.
 * @param {string} job
 */
export function curlText(job) {
  return [
    `curl '${new URL('v1/charts', document.baseURI).href.replaceAll("'", '%27')}' \\`,
    '  -H "Authorization: Bearer $PLOTWIRE_KEY" -H \'Content-Type: application/json\' \\',
    "  --data-binary @- <<'JOB'",
    job,
    'JOB',
    '',
  ].join('\n');
}
