import { ApiError } from '../api/client.js';
import { currentScheme } from '../app/scheme.js';
import { h } from './dom.js';
import { debounced } from './live.js';
import { preview } from './preview.js';

const POLL_MS = 10_000;
const POLL_WHILE_EMPTY_MS = 2000;

/** Drawing takes at most this fraction of the time, so a slow chart is redrawn less often. */
const MAX_DRAWING_FRACTION = 0.05;

/**
 * A chart that is redrawn when its data, its width or the page's colour scheme changes.
 * @param {AbortSignal} signal
 * @param {(signal: AbortSignal) => Promise<object | undefined>} jobOf Returns undefined while there is no data.
 */
export function historyChart(signal, jobOf) {
  const picture = preview();
  const element = h('div', { class: 'stack history' }, picture.frame, picture.notes);
  let timer = 0;
  let width = 0;

  /** @param {number} pause */
  function wait(pause) {
    clearTimeout(timer);
    timer = setTimeout(() => (document.hidden && !signal.aborted ? wait(POLL_WHILE_EMPTY_MS) : redraw()), pause);
  }

  function showNothing() {
    picture.clear('Nothing has been recorded in this time yet.');
    wait(POLL_WHILE_EMPTY_MS);
  }

  const redraw = debounced(signal, async wanted => {
    const started = Date.now();
    const job = await jobOf(wanted);
    if (!job) {
      return showNothing();
    }

    const look = { theme: currentScheme(), width, height: Math.min(340, width), scale: 2, format: 'png' };
    await picture.draw(JSON.stringify({ ...job, ...look }), wanted);
    wait(Math.max(POLL_MS, (Date.now() - started) / MAX_DRAWING_FRACTION));
  }, error => {
    if (error instanceof ApiError && ['dataset_not_found', 'empty_range'].includes(error.code ?? '')) {
      return showNothing();
    }

    picture.fail(error);
    wait(POLL_MS);
  });

  new ResizeObserver(() => {
    if (element.clientWidth > 0 && element.clientWidth !== width) {
      width = element.clientWidth;
      redraw();
    }
  }).observe(element);
  addEventListener('schemechange', redraw, { signal });
  return element;
}
