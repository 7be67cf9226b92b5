import { chartPath, get } from '../api/client.js';
import { addressOf, go } from '../app/address.js';
import { linkButton } from '../ui/buttons.js';
import { badge, empty, heading } from '../ui/content.js';
import { h } from '../ui/dom.js';
import { input } from '../ui/fields.js';
import { icon } from '../ui/icons.js';
import { live } from '../ui/live.js';
import { pager } from '../ui/table.js';
import { relativeTime } from '../ui/time.js';
import { webhookSecretButton } from './webhook-secret.js';

const PAGE_SIZE = 24;

/** @param {Job} job */
export const isInProgress = job => job.status === 'pending' || ['pending', 'failing'].includes(job.callback_status);

/** @param {Job} job */
export const pictureOf = ({ chart_url: url }) => (url && !url.endsWith('.pdf') ? chartPath(url) : undefined);

/** @param {Visit} visit */
export async function show(visit) {
  const { query, signal } = visit;
  /** @returns {Promise<Page<Job>>} */
  const load = () => get('v1/charts', { limit: PAGE_SIZE, cursor: query.get('cursor') }, signal);

  /** @param {Page<Job>} page */
  const render = page => [
    page.items.length === 0 ? noJobs() : h('ul', { class: 'tiles' }, page.items.map(tile)),
    pager(page, visit),
  ];

  return [
    heading('Jobs', {
      about: 'Every chart that was asked for, last sent first.',
      actions: [finder(), webhookSecretButton()],
    }),
    await live(signal, load, render, page => page.items.some(isInProgress)),
  ];
}

function finder() {
  const id = input('job_id', { type: 'search', placeholder: 'Go to a job ID', 'aria-label': 'Go to a job ID' });
  return h('form', {
    role: 'search',
    onsubmit: event => {
      event.preventDefault();
      go(addressOf('jobs', id.value));
    },
  }, id);
}

const noJobs = () => empty(
  'grid',
  'No jobs yet',
  ['Make a chart in Studio and submit it, or run ', h('code', {}, 'plotwire submit job.json'), '.'],
  linkButton('Open Studio', addressOf('studio'), { kind: 'primary' }),
);

/** @param {Job} job */
function tile(job) {
  const href = addressOf('jobs', job.job_id, { revision: job.revision });
  const callbackFails = ['failing', 'gone'].includes(job.callback_status);
  return h(
    'li',
    { class: 'card flush tile' },
    h('div', { class: 'thumbnail' }, thumbnail(job)),
    h(
      'div',
      { class: 'caption' },
      h('a', { class: 'row-link', href }, job.job_id),
      badge(job.status),
      h('small', {}, relativeTime(job.submitted_at)),
      callbackFails && badge(job.callback_status, `Callback ${job.callback_status}`),
    ),
  );
}

/** @param {Job} job */
function thumbnail(job) {
  const src = pictureOf(job);
  if (src) {
    return h('img', { src, alt: job.alt_text ?? '' });
  }

  return job.status === 'failed' ? [icon('alert'), h('small', { class: 'clamped' }, job.error_message)]
    : job.status === 'pending' ? [icon('chart'), h('small', {}, 'Waiting to be drawn')]
      : [icon('file'), h('small', {}, 'PDF')];
}
