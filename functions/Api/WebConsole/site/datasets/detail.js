import { get, pathOf, send, withQuery } from '../api/client.js';
import { addressOf, goUnlessLeft } from '../app/address.js';
import { button, linkButton } from '../ui/buttons.js';
import { card, heading } from '../ui/content.js';
import { confirm } from '../ui/dialog.js';
import { h } from '../ui/dom.js';
import { relativeTime } from '../ui/time.js';
import { toast } from '../ui/toast.js';
import { download } from '../ui/transfer.js';
import { readSettings, firstRows, sizeOf } from './reading.js';

const ROWS_SHOWN = 20;

/** @param {Visit} visit */
export async function show({ id, signal }) {
  const path = pathOf('datasets', id);
  /** @type {Dataset} */
  const dataset = await get(path, { sample: ROWS_SHOWN }, signal);
  const { name, file } = dataset;

  // The upload receipt is optional here, and it expires before the dataset does.
  /** @type {Receipt | undefined} */
  const receipt = file ? await get(pathOf('uploads', file), {}, signal).catch(() => undefined) : undefined;

  async function remove() {
    const goOn = goUnlessLeft();
    await send('DELETE', path);
    toast('The dataset is deleted.');
    goOn(addressOf('datasets'));
  }

  const saveCsv = async () => download(await send('GET', withQuery(path, { format: 'csv' })), `${name}.csv`);
  const askToRemove = () => confirm('Delete this dataset?', 'Jobs that name it will fail.', 'Delete', remove);
  const origin = file ? [', from ', h('bdi', {}, file)] : ', synced from your application';
  return [
    heading(name, {
      about: [sizeOf(dataset), origin, '. Updated ', relativeTime(dataset.updated_at), '.'],
      back: ['Datasets', addressOf('datasets')],
      actions: [
        linkButton('Chart it', addressOf('studio', '', { dataset: name }), { kind: 'primary', icon: 'chart' }),
        button('Download CSV', saveCsv, { icon: 'download' }),
        button('Delete', askToRemove, { kind: 'danger' }),
      ],
    }),
    card(file ? 'How it was read' : 'Rows', [
      receipt?.dataset === name && readSettings(receipt),
      firstRows(dataset, ROWS_SHOWN),
    ]),
  ];
}
