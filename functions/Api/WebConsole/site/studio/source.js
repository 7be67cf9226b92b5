import { ApiError, BUCKET_ADVICE, get, pathOf, read, send, withQuery } from '../api/client.js';

/** A file's rows are sent inside the job. A dataset's rows stay on the server, so this limit does not apply. */
const MAX_INLINE_ROWS = 50_000;

const IF_TOO_LARGE = `A larger file may still be uploaded under Datasets. ${BUCKET_ADVICE}`;

export const ROWS_SHOWN = 6;

/**
 * Sends a file to the server, which parses it but does not store it.
 * @param {File} file
 * @param {Record<string, string>} overrides
 * @param {AbortSignal} signal
 * @returns {Promise<Source>}
 */
export async function fromFile(file, overrides, signal) {
  const path = withQuery('v1/inspect', { ...overrides, file: file.name, sample: MAX_INLINE_ROWS });

  /** @type {Reading} */
  const table = await read(await send('POST', path, { body: file, signal }).catch(error => {
    throw error instanceof ApiError && error.code === 'limit_exceeded'
      ? new ApiError(error.status, { detail: `${error.message} ${IF_TOO_LARGE}` })
      : error;
  }));
  if (table.kind !== 'table') {
    throw new ApiError(422, { detail: `${file.name} holds no table. Try a CSV, Excel, JSON or Parquet file.` });
  }

  return { name: file.name, table, file, overrides };
}

/**
 * @param {string} name
 * @param {AbortSignal} signal
 * @returns {Promise<Source>}
 */
export async function fromDataset(name, signal) {
  /** @type {Dataset} */
  const table = await get(pathOf('datasets', name), { sample: ROWS_SHOWN }, signal);
  return { name: table.name, table };
}

/** Half a year of made-up prices. The result is the same on every call. */
export function exampleFile() {
  let seed = 20;
  const random = () => (seed = (seed * 48_271) % 0x7fffffff) / 0x7fffffff;

  const lines = ['Date,Open,High,Low,Close,Volume'];
  const day = new Date('2025-01-06');
  for (let close = 100; lines.length <= 130; day.setUTCDate(day.getUTCDate() + (day.getUTCDay() === 5 ? 3 : 1))) {
    const open = close + (random() - 0.5);
    close = open + 3 * (random() + random() - 0.96);
    const prices = [open, Math.max(open, close) + random(), Math.min(open, close) - random(), close];
    const volume = Math.round(2e6 * (1 + random() + Math.abs(close - open)));
    lines.push([day.toISOString().slice(0, 10), ...prices.map(price => price.toFixed(2)), volume].join());
  }

  return new File([lines.join('\n')], 'made-up-prices.csv');
}
