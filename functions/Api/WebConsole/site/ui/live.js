import { notice } from './content.js';
import { fill, h, refill } from './dom.js';
import { messageOf } from './text.js';

const FAST_POLL_MS = 1000;
const SLOW_POLL_MS = 5000;

/** When the data has not changed for this long, polling slows down, even if a change is expected. */
const MAX_FAST_POLLING_MS = 30_000;

/**
 * A part of a page that polls for its data while the tab is visible. It is redrawn only when the data changes.
 * @template Data
 * @param {AbortSignal} signal
 * @param {() => Promise<Data>} load
 * @param {(data: Data, refresh: () => Promise<void>) => Child} render
 * @param {(data: Data) => boolean} isBusy Whether a change is expected at any moment.
 */
export async function live(signal, load, render, isBusy = () => false) {
  const errorBox = h('div', { class: 'contents' });
  const content = h('div', { class: 'contents' });
  let shown = '';
  let changedAt = 0;
  let timer = 0;
  let turn = 0;

  /** @param {number} pause */
  function wait(pause) {
    clearTimeout(timer);
    timer = setTimeout(() => signal.aborted || (document.hidden ? wait(FAST_POLL_MS) : refresh(true)), pause);
  }

  /** @param {Data} data */
  function show(data) {
    const json = JSON.stringify(data);
    if (json !== shown) {
      [shown, changedAt] = [json, Date.now()];
      refill(content, () => render(data, () => refresh(false)));
    }

    fill(errorBox);
    wait(isBusy(data) && Date.now() - changedAt < MAX_FAST_POLLING_MS ? FAST_POLL_MS : SLOW_POLL_MS);
  }

  /** @param {boolean} canWait */
  async function refresh(canWait) {
    const mine = ++turn;
    try {
      const data = await load();
      if (canWait && isInUse(content)) {
        wait(SLOW_POLL_MS);
      } else if (mine === turn) {
        show(data);
      }
    } catch (error) {
      fill(errorBox, notice('warn', `This may be out of date. ${messageOf(error)}`));
      wait(SLOW_POLL_MS);
    }
  }

  show(await load());
  return [errorBox, content];
}

/**
 * Whether a redraw now would lose a click, or clear a text selection that the user is about to copy.
 * @param {HTMLElement} element
 */
function isInUse(element) {
  const selection = getSelection();
  return element.matches(':active') || (selection?.type === 'Range' && element.contains(selection.anchorNode));
}

/**
 * Debounces a task: it runs after a short pause in the calls. A new call aborts the previous run.
 * @param {AbortSignal} signal
 * @param {(signal: AbortSignal) => Promise<void>} run
 * @param {(error: unknown) => void} fail
 */
export function debounced(signal, run, fail) {
  let current = new AbortController();
  return () => {
    current.abort();
    current = new AbortController();
    const wanted = AbortSignal.any([signal, current.signal]);
    setTimeout(() => wanted.aborted || run(wanted).catch(error => wanted.aborted || fail(error)), 120);
  };
}
