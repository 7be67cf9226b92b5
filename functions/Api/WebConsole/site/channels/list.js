import { get } from '../api/client.js';
import { addressOf } from '../app/address.js';
import { button } from '../ui/buttons.js';
import { badge, empty, heading } from '../ui/content.js';
import { h } from '../ui/dom.js';
import { live } from '../ui/live.js';
import { pager, rowLink, table } from '../ui/table.js';
import { words } from '../ui/text.js';
import { askToAdd } from './editor.js';
import { askToAllowPush } from './push.js';
import { canManage, problemOf, testButton } from './testing.js';

/** @param {Visit} visit */
export async function show(visit) {
  const { query, signal, catalog } = visit;
  /** @returns {Promise<Page<Channel>>} */
  const load = () => get('v1/channels', { cursor: query.get('cursor') }, signal);

  /**
   * @param {Page<Channel>} page
   * @param {() => Promise<void>} refresh
   */
  const render = (page, refresh) => [
    page.items.length === 0 ? noChannels() : table(page.items, {
      Name: channel => rowLink(channel.name, addressOf('channels', channel.name), problemOf(channel)),
      Type: channel => [words(channel.type), channel.shared && h('small', {}, 'Shared')],
      Status: channel => badge(channel.status),
      Actions: channel => canManage(channel, catalog) && testButton(channel, refresh, 'small'),
    }),
    pager(page, visit),
  ];

  return [
    heading('Channels', {
      about: 'Named destinations for messages from jobs, notifications and alarms.',
      actions: [
        button('Notify this browser', () => askToAllowPush(), { icon: 'bell' }),
        button('Add a channel', () => askToAdd(catalog), { kind: 'primary', icon: 'plus' }),
      ],
    }),
    await live(signal, load, render),
  ];
}

const noChannels = () => empty(
  'send',
  'No channels yet',
  ['Add a chat, a mailbox, a pager or a webhook. A job with ', h('code', {}, '"notify": ["team"]'),
    ' then sends its chart there.'],
);
