// Studio's editor, shown once data is loaded: the chart, its options, its data and its job.

import { read, send } from '../api/client.js';
import { addressOf, goUnlessLeft } from '../app/address.js';
import { readSettings, firstRows } from '../datasets/reading.js';
import { askToUpload } from '../datasets/upload.js';
import { button } from '../ui/buttons.js';
import { card, codeBlock, notice } from '../ui/content.js';
import { h } from '../ui/dom.js';
import { markInvalidField } from '../ui/form.js';
import { debounced } from '../ui/live.js';
import { preview } from '../ui/preview.js';
import { counted } from '../ui/text.js';
import { copy, download } from '../ui/transfer.js';
import { overridesForm } from './corrections.js';
import { curlText, jobText } from './job.js';
import { optionsIn } from './options.js';
import { fromDataset, ROWS_SHOWN } from './source.js';

/** Up to this width and height, the preview is drawn at scale 2, for high-density screens. */
const MAX_DOUBLED_SIDE = 2000;

/**
 * @param {Visit} visit
 * @param {Source} source
 * @param {HTMLFormElement} options
 * @param {LoadSource} load
 */
export function studioEditor(visit, source, options, load) {
  const picture = preview();
  const shownJob = codeBlock('');
  const job = () => jobText(source, optionsIn(options));

  const redraw = debounced(visit.signal, async signal => {
    const chosen = optionsIn(options);
    const isLarge = [chosen.width, chosen.height].some(side => Number(side) > MAX_DOUBLED_SIDE);
    shownJob.textContent = jobText(source, chosen, true);
    await picture.draw(jobText(source, { ...chosen, format: 'png', scale: isLarge ? 1 : 2 }), signal);
    markInvalidField(options);
  }, error => {
    picture.fail(error);
    markInvalidField(options, error);
  });
  options.oninput = redraw;
  redraw();

  async function submit() {
    const goOn = goUnlessLeft();

    /** @type {Job} */
    const accepted = await read(await send('POST', 'v1/charts', { body: job() }));
    goOn(addressOf('jobs', accepted.job_id));
  }

  const save = async () =>
    download(await send('POST', 'v1/render', { body: job() }), `chart.${optionsIn(options).format}`);
  const jobCard = card('The job', shownJob, [
    button('Copy JSON', () => copy(job()), { kind: 'small', icon: 'copy' }),
    button('Copy as curl', () => copy(curlText(job())), { kind: 'small', icon: 'copy' }),
  ]);

  return {
    actions: [button('Download', save, { icon: 'download' }), button('Submit as a job', submit, { kind: 'primary' })],
    content: h(
      'div',
      { class: 'studio-editor' },
      picture.frame,
      picture.notes,
      options,
      h('div', { class: 'stack' }, truncationWarning(source), dataCard(visit, source, load), jobCard),
    ),
  };
}

/** @param {Source} source */
function truncationWarning({ file, table: { rows, sample = [] } }) {
  return file && sample.length < rows && notice(
    'warn', `The job holds only the first ${counted(sample.length, 'row')}. Save the file as a dataset to chart all.`);
}

/**
 * @param {Visit} visit
 * @param {Source} source
 * @param {LoadSource} load
 */
function dataCard({ catalog, signal }, { file, table, overrides = {} }, load) {
  if (!file) {
    return card('The data', firstRows(table, ROWS_SHOWN));
  }

  const keep = () => askToUpload(file, overrides, signal, name => load(wanted => fromDataset(name, wanted)));
  return card(
    'How it was read',
    [readSettings(table), firstRows(table, ROWS_SHOWN), overridesForm(catalog, file, overrides, load)],
    button('Save as a dataset', keep, { kind: 'small', icon: 'upload' }),
  );
}
