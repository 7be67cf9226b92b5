import { get, pathOf } from '../api/client.js';
import { addressOf } from '../app/address.js';
import { button } from '../ui/buttons.js';
import { card, codeBlock, columns, facts, heading, muted } from '../ui/content.js';
import { h } from '../ui/dom.js';
import { live } from '../ui/live.js';
import { prettyJson, words } from '../ui/text.js';
import { exactTime, relativeTime } from '../ui/time.js';
import { copy } from '../ui/transfer.js';
import { actionsOnOne, isDue } from './actions.js';

/** @param {Visit} visit */
export function show({ id, query, signal, catalog }) {
  const workspace = query.get('workspace');
  /** @returns {Promise<Letter>} */
  const load = () => get(pathOf('dead-letters', id), { workspace }, signal);

  /**
   * @param {Letter} letter
   * @param {() => Promise<void>} refresh
   */
  const render = (letter, refresh) => [
    heading(words(letter.reason), {
      about: letter.detail,
      status: letter.state,
      back: ['Dead letters', addressOf('dead-letters', '', { workspace })],
      actions: actionsOnOne(letter, workspace, refresh),
    }),
    columns(
      [payload(letter), letter.event && card('Event', codeBlock(prettyJson(letter.event)))],
      details(letter, letter.workspace === catalog.workspace),
    ),
  ];

  return live(signal, load, render, isDue);
}

/** @param {Letter} letter */
function payload({ payload: text }) {
  return text === undefined ? card('Payload', muted('It is no longer kept.')) : card(
    'Payload',
    [codeBlock(indented(text)), muted('Possible secrets are shown as “…”. A replay sends the original.')],
    button('Copy', () => copy(text), { kind: 'small', icon: 'copy' }),
  );
}

/**
 * Indents JSON, unless that would change its content, as happens with long numbers and duplicate keys.
 * @param {string} text
 */
function indented(text) {
  try {
    const value = JSON.parse(text);
    const compact = text.replace(/("(?:\\.|[^"\\])*")|\s+/g, (_, quoted) =>
      (quoted ? JSON.stringify(JSON.parse(quoted)) : ''));
    return compact === JSON.stringify(value) ? prettyJson(value) : text;
  } catch {
    return text;
  }
}

/**
 * @param {Letter} letter
 * @param {boolean} isOurs
 */
const details = (letter, isOurs) => card('Details', facts([
  ['Function', letter.function ?? 'Unknown, so it cannot be replayed'],
  ['Job', letter.job_id && isOurs ? h('a', { href: addressOf('jobs', letter.job_id) }, letter.job_id) : letter.job_id],
  ['Workspace', letter.workspace],
  ['Tries', letter.tries],
  ['First failed', exactTime(letter.created_at)],
  ['Next try', letter.next_try_at && relativeTime(letter.next_try_at)],
  ['ID', h('code', {}, letter.id)],
]));
