import { ApiError, chartPath, get, pathOf } from '../api/client.js';
import { addressOf } from '../app/address.js';
import { button } from '../ui/buttons.js';
import { badge, card, codeBlock, columns, empty, facts, heading, timeline, warnings } from '../ui/content.js';
import { h } from '../ui/dom.js';
import { live } from '../ui/live.js';
import { prettyJson, words } from '../ui/text.js';
import { exactTime, relativeTime } from '../ui/time.js';
import { copy } from '../ui/transfer.js';
import { isInProgress, pictureOf } from './list.js';
import { stepsOf } from './steps.js';

/** @typedef {{job: Job, revisions: Job[], letters: Letter[], deliveries: Delivery[]}} JobPageData */

/** @param {Visit} visit */
export function show(visit) {
  /** @param {JobPageData} data */
  const isBusy = ({ job, deliveries }) =>
    isInProgress(job) || (!!job.notification_id && deliveries.length === 0)
    || deliveries.some(delivery => delivery.status === 'pending');
  return live(visit.signal, () => load(visit), render, isBusy);
}

/**
 * @param {Visit} visit
 * @returns {Promise<JobPageData>}
 */
async function load({ id, query, signal }) {
  /** @type {Page<Job>} */
  const { items: revisions } = await get('v1/charts', { job_id: id }, signal);
  const job = revisions.find(({ revision }) => revision === query.get('revision')) ?? revisions.at(0);
  if (!job) {
    throw new ApiError(404, { detail: `There is no job '${id}'. It may have expired.` });
  }

  /** @type {Page<Letter> | false} */
  const letters = isInProgress(job) && await get('v1/dead-letters', { job_id: id }, signal);
  return { job, revisions, letters: letters ? letters.items : [], deliveries: await deliveriesOf(job, signal) };
}

/**
 * @param {Job} job
 * @param {AbortSignal} signal
 * @returns {Promise<Delivery[]>}
 */
async function deliveriesOf({ notification_id: id }, signal) {
  try {
    /** @type {{deliveries: Delivery[]}} */
    const { deliveries } = id ? await get(pathOf('notifications', id), {}, signal) : { deliveries: [] };
    return deliveries;
  } catch (error) {
    // The notification is created only after the job has ended.
    if (error instanceof ApiError && error.status === 404) {
      return [];
    }

    throw error;
  }
}

/** @param {JobPageData} data */
function render({ job, revisions, letters, deliveries }) {
  const url = job.chart_url;
  const actions = url && [
    button('Copy chart URL', () => copy(url), { icon: 'copy' }),
    h('a', { class: 'button', href: chartPath(url), target: '_blank' }, 'Open chart'),
  ];
  const metadata = prettyJson(job.metadata);
  return [
    heading(`${job.job_id}`, { status: job.status, back: ['Jobs', addressOf('jobs')], actions }),
    columns(
      [outcome(job), warnings(job.warnings), metadata !== '{}' && card('Metadata', codeBlock(metadata))],
      [
        card('Timeline', timeline(stepsOf(job, letters, deliveries))),
        details(job),
        revisions.length > 1 && others(job, revisions),
      ],
    ),
  ];
}

/** @param {Job} job */
function outcome(job) {
  const src = pictureOf(job);
  if (src) {
    return h('div', { class: 'card flush picture' }, h('img', { src, alt: job.alt_text ?? '' }));
  }

  return job.status === 'failed' ? empty('alert', words(job.error_code ?? 'failed'), job.error_message)
    : job.status === 'pending' ? empty('chart', 'Waiting to be drawn', 'The chart appears here when it is ready.')
      : empty('file', 'This chart is a PDF', job.alt_text);
}

/** @param {Job} job */
const details = job => card('Details', facts([
  ['Submitted', exactTime(job.submitted_at)],
  ['Finished', job.finished_at && exactTime(job.finished_at)],
  ['Callback', job.callback_status === 'none' ? 'None was asked for' : badge(job.callback_status)],
  ['Error code', job.error_code && h('code', {}, job.error_code)],
  ['Invalid field', job.error_field && h('code', {}, job.error_field)],
  ['Webhook ID', job.webhook_id && h('code', {}, job.webhook_id)],
  ['Revision', h('code', {}, job.revision)],
]));

/**
 * @param {Job} shown
 * @param {Job[]} revisions
 */
const others = (shown, revisions) => card('Revisions', h('ul', { class: 'rows' }, revisions.map(job => h(
  'li',
  {},
  job.revision === shown.revision
    ? h('strong', {}, job.revision.slice(0, 8))
    : h('a', { href: addressOf('jobs', job.job_id, { revision: job.revision }) }, job.revision.slice(0, 8)),
  h('small', {}, relativeTime(job.submitted_at)),
  badge(job.status),
))));
