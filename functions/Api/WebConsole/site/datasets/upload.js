import { ApiError, get, pathOf, send, withQuery } from '../api/client.js';
import { notice } from '../ui/content.js';
import { ask } from '../ui/dialog.js';
import { fill, h } from '../ui/dom.js';
import { chips, field, input } from '../ui/fields.js';
import { debounced } from '../ui/live.js';
import { toast } from '../ui/toast.js';
import { sizeOf } from './reading.js';

const POLL_MS = 400;

/**
 * Asks for a dataset name, and creates the dataset from the file.
 * @param {File} file
 * @param {Record<string, string>} overrides
 * @param {AbortSignal} signal
 * @param {(dataset: string) => unknown} done
 */
export function askToUpload(file, overrides, signal, done) {
  const name = input('dataset', { required: true, value: file.name.replace(/(\.\w{1,7})?(\.gz)?$/i, '') });
  const nameWarning = h('div', { class: 'contents' });
  const checkNameInUse = debounced(signal, async wanted => {
    /** @type {Dataset} */
    const existing = await get(pathOf('datasets', name.value.trim() || '.'), {}, wanted);
    fill(nameWarning, notice('warn', `There is a dataset of this name already, with ${sizeOf(existing)}.`));
  }, () => fill(nameWarning));
  name.addEventListener('input', checkNameInUse);
  checkNameInUse();

  const fields = [
    field('Name', name, 'Jobs chart the dataset by this name.'),
    nameWarning,
    chips('If it exists', 'radio', 'mode', [['replace', 'Replace it'], ['merge', 'Add the rows by time']], ['replace']),
  ];
  ask('Save as a dataset', fields, 'Save', async (values, _all, closed) => {
    const dataset = await upload(file, { ...overrides, ...values }, closed);
    if (dataset) {
      toast('The dataset is saved.');
      await done(dataset);
    }
  });
}

/**
 * Uploads a file and waits until it is parsed. If cancelled, tells the user how far it got and returns undefined.
 * @param {File} file
 * @param {Query} options
 * @param {AbortSignal} signal
 */
async function upload(file, options, signal) {
  const path = pathOf('uploads', file.name);
  let hasArrived = false;
  try {
    await send('PUT', withQuery(path, options), { body: file, signal });
    hasArrived = true;
    return await datasetOf(path, signal);
  } catch (error) {
    if (!signal.aborted) {
      throw error;
    }

    toast(hasArrived ? `${file.name} had already arrived, so it will still be read.` : 'The upload is stopped.');
    return undefined;
  }
}

/**
 * @param {string} path The API path of an upload.
 * @param {AbortSignal} signal
 */
async function datasetOf(path, signal) {
  while (true) {
    /** @type {Receipt} */
    const receipt = await get(path, {}, signal);
    if (receipt.status === 'processed' && receipt.dataset) {
      return receipt.dataset;
    }

    if (receipt.status !== 'pending') {
      throw new ApiError(422, { detail: receipt.error_message ?? receipt.reason ?? 'The file holds no table.' });
    }

    await new Promise(resume => setTimeout(resume, POLL_MS));
  }
}
