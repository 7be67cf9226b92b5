import { pathOf, post, withQuery } from '../api/client.js';
import { button } from '../ui/buttons.js';
import { confirm } from '../ui/dialog.js';
import { counted } from '../ui/text.js';
import { toast } from '../ui/toast.js';

const DISCARD_WARNING = 'A discarded letter is never retried. A waiting caller is notified that the job failed.';

/** @param {Letter} letter */
export const isOpen = letter => letter.state === 'waiting' || letter.state === 'parked';

/** @param {Letter} letter */
export const isDue = ({ next_try_at: next }) => next !== undefined && Date.parse(next) < Date.now() + 5000;

/**
 * @param {Letter} letter
 * @param {string | null} workspace
 * @param {() => Promise<void>} refresh
 */
export function actionsOnOne(letter, workspace, refresh, isInRow = false) {
  /**
   * @param {string} action
   * @param {string} report
   */
  async function act(action, report) {
    await post(withQuery(`${pathOf('dead-letters', letter.id)}/${action}`, { workspace }));
    toast(report);
    await refresh();
  }

  const replay = button('Replay', () => act('replay', 'The letter is being replayed.'), {
    kind: isInRow ? 'small' : 'primary',
  });
  const discard = button(
    'Discard',
    () => confirm('Discard this letter?', DISCARD_WARNING, 'Discard', () => act('discard', 'The letter is discarded.')),
    { kind: isInRow ? 'small' : 'danger' },
  );

  // Unique names keep the focus in the same row when the list is redrawn.
  [replay.name, discard.name] = [`replay-${letter.id}`, `discard-${letter.id}`];
  return isOpen(letter) && [letter.function !== null && replay, discard];
}

/**
 * Buttons that act on every dead letter that matches the filter, on all pages.
 * @param {Query} filter
 * @param {() => Promise<void>} refresh
 */
export function actionsOnAll(filter, refresh) {
  /**
   * @param {string} action
   * @param {string} verb
   * @param {AbortSignal} [cancelled] Stops the action before the next page.
   */
  async function act(action, verb, cancelled) {
    /** @type {Page<Letter>} */
    let page = { items: [], next: null };
    let count = 0;
    do {
      page = await post(withQuery(`v1/dead-letters/${action}`, { ...filter, all: true, cursor: page.next }));
      count += page.items.filter(letter => action !== 'replay' || letter.function !== null).length;
    } while (page.next && !cancelled?.aborted);

    toast(`${verb} ${counted(count, 'letter')}.`);
    await refresh();
  }

  const question = `Discard every ${filter.state ?? 'open'} letter${filter.workspace ? ' of every workspace' : ''}?`;
  const discardAll = () =>
    confirm(question, DISCARD_WARNING, 'Discard all', closed => act('discard', 'Discarded', closed));
  return [
    button('Replay all', () => act('replay', 'Replaying'), { icon: 'replay' }),
    button('Discard all', discardAll, { kind: 'danger' }),
  ];
}
