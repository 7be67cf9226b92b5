import { ApiError, get } from '../api/client.js';
import { addressOf } from '../app/address.js';
import { sizeOf } from '../datasets/reading.js';
import { button, linkButton } from '../ui/buttons.js';
import { empty, heading, notice } from '../ui/content.js';
import { fill, h, refill } from '../ui/dom.js';
import { messageOf } from '../ui/text.js';
import { acceptDrops, chooseFile } from '../ui/transfer.js';
import { studioEditor } from './editor.js';
import { overridesForm } from './corrections.js';
import { optionsForm } from './options.js';
import { exampleFile, fromDataset, fromFile } from './source.js';

const DATASETS_OFFERED = 8;

/** @type {{source: Source, options: HTMLFormElement} | undefined} Kept while the user is on another page. */
let draft;

/** @param {Visit} visit */
export async function show(visit) {
  const { query, signal, catalog } = visit;
  const page = h('div', { class: 'contents' });
  const status = h('div', { class: 'contents' });

  /** @type {Page<Dataset>} */
  const datasets = await get('v1/datasets', { limit: DATASETS_OFFERED }, signal);

  let loading = new AbortController();

  /** @type {LoadSource} */
  async function load(read) {
    loading.abort();
    loading = new AbortController();
    const wanted = AbortSignal.any([signal, loading.signal]);
    try {
      const source = await read(wanted);
      wanted.throwIfAborted();
      use(source);
    } catch (error) {
      if (!wanted.aborted) {
        throw error;
      }
    }
  }

  /** @param {Source | undefined} source If the new data has the same columns, the options are kept. */
  function use(source) {
    /** @param {Source} [some] */
    const shapeOf = some => JSON.stringify(some?.table.columns.map(({ name, type }) => [name, type]));
    const kept = shapeOf(source) === shapeOf(draft?.source) ? draft?.options : undefined;
    draft = source && { source, options: kept ?? optionsForm(catalog, source.table) };
    history.replaceState(null, '', addressOf('studio', '', { dataset: source?.file ? null : source?.name }));
    fill(status);
    refill(page, () => (draft ? editorPage(draft) : start()));
  }

  /** @param {File | undefined} file */
  async function open(file) {
    if (file) {
      const progress = notice('quiet', `Reading ${file.name}…`);
      fill(status, progress);
      await load(wanted => fromFile(file, {}, wanted)).catch(error => {
        const isTooLarge = error instanceof ApiError && error.status === 413;
        fill(status, notice('bad', messageOf(error)), !isTooLarge && overridesForm(catalog, file, {}, load));
      });
      progress.remove();
    }
  }

  /** @param {NonNullable<typeof draft>} work */
  function editorPage({ source, options }) {
    const { actions, content } = studioEditor(visit, source, options, load);
    const about = [h('bdi', {}, source.name), ` · ${sizeOf(source.table)}`];
    const leave = button('Other data', () => load(async () => undefined));
    return [heading('Studio', { about, actions: [leave, actions] }), status, content];
  }

  const start = () => [
    heading('Studio', { about: 'Make a chart by hand, then copy its job into your application.' }),
    status,
    h('div', { class: 'drop-zone' }, empty(
      'upload',
      'Drop a file to chart it',
      'CSV, Excel, JSON or Parquet, even if it is untidy. It is not stored unless you save it.',
      button('Choose a file', () => chooseFile().then(open), { kind: 'primary' }),
      button('Try an example', () => open(exampleFile())),
    )),
    datasets.items.length > 0 && offer(datasets),
  ];

  const dataset = query.get('dataset');
  await load(wanted => (dataset ? fromDataset(dataset, wanted) : resumed(wanted)));
  acceptDrops(signal, open);
  return page;
}

/**
 * Reloads the source that Studio last used, because a dataset may have been changed or deleted since.
 * @param {AbortSignal} signal
 */
async function resumed(signal) {
  const source = draft?.source;
  return source && !source.file ? fromDataset(source.name, signal).catch(() => undefined) : source;
}

/** @param {Page<Dataset>} datasets */
const offer = ({ items, next }) => h(
  'div',
  { class: 'actions offer' },
  h('span', { class: 'muted' }, 'Or chart a dataset:'),
  items.map(({ name }) => linkButton(name, addressOf('studio', '', { dataset: name }), { kind: 'small' })),
  next && h('a', { href: addressOf('datasets') }, 'All datasets'),
);
